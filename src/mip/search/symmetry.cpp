// Colour refinement says which columns might correspond. A swap of two of them is then spread along
// the matrix, and every pair that it makes is checked exactly.
#include "mip/search/symmetry.hpp"

#include <algorithm>
#include <bit>
#include <map>
#include <tuple>

namespace infimum::mip {
namespace {

constexpr int kMostRefinements = 12;
/// Entries that the search for swaps may read, for each nonzero.
constexpr double kSwapVisits = 20;
constexpr int kMostFailedSwaps = 3;
constexpr std::size_t kMostFamiliesOfColumn = 2;
constexpr double kWidespreadShare = 0.3;

std::uint64_t mixed(std::uint64_t colour, double value) {
  std::uint64_t word =
      (colour ^ std::rotl(std::bit_cast<std::uint64_t>(value + 0.0), 17)) * 0x9e3779b97f4a7c15;
  word = (word ^ word >> 32U) * 0xbf58476d1ce4e5b9;
  return word ^ word >> 29U;
}

/// A vertex is a column, or cols() plus a row.
class SwapFinder {
 public:
  explicit SwapFinder(const Model& model)
      : model_(model),
        image_(model.cols() + model.rows(), -1),
        visits_left_(kSwapVisits * model.lp.matrix.nonzeros() + 1e4) {
    for (Index v = 0; v < std::ssize(image_); ++v) {
      const auto [lower, upper, cost, kind] = label(v);
      colours_.push_back(mixed(mixed(mixed(kind, lower), upper), cost));
    }
    for (int round = 0; round < kMostRefinements && has_twins(); ++round) refine();
  }

  /// The integer columns, with equal colours side by side.
  [[nodiscard]] std::vector<Index> by_colour() const {
    std::vector<Index> cols = model_.integers;
    std::ranges::stable_sort(cols, {}, [this](Index j) { return colours_[j]; });
    return cols;
  }
  [[nodiscard]] bool look_alike(Index a, Index b) const { return colours_[a] == colours_[b]; }
  [[nodiscard]] bool is_spent() const { return visits_left_ < 0; }

  /// The pairs of integer columns in a symmetry that swaps these two, sorted. Empty if it finds
  /// none.
  std::vector<std::pair<Index, Index>> find(Index first, Index second) {
    pairs_.clear();
    bool is_symmetry = pair(first, second);
    for (std::size_t k = 0; is_symmetry && k < pairs_.size(); ++k)
      is_symmetry = spread(pairs_[k].first, pairs_[k].second);
    for (std::size_t k = 0; is_symmetry && k < pairs_.size(); ++k)
      is_symmetry = maps_entries(pairs_[k].first, pairs_[k].second);
    for (const auto& [a, b] : pairs_) image_[a] = image_[b] = -1;
    std::erase_if(pairs_, [&](const auto& p) {
      return !is_symmetry || p.first >= model_.cols() || model_.is_integer[p.first] == 0;
    });
    std::ranges::sort(pairs_);
    return pairs_;
  }

 private:
  using Entries = std::vector<std::pair<Index, double>>;

  [[nodiscard]] std::tuple<double, double, double, std::uint64_t> label(Index v) const {
    const LinearProgram& lp = model_.lp;
    if (v < lp.cols())
      return {lp.col_lower[v], lp.col_upper[v], lp.cost[v], model_.is_integer[v] + 1};
    return {lp.row_lower[v - lp.cols()], lp.row_upper[v - lp.cols()], 0, 3};
  }

  template <class Visit>
  void for_each_neighbour(Index v, const Visit& visit) const {
    if (v >= model_.cols()) return for_each_entry(model_.by_row, v - model_.cols(), visit);
    for_each_entry(model_.lp.matrix, v,
                   [&](Index i, double value) { visit(model_.cols() + i, value); });
  }

  [[nodiscard]] bool has_twins() const {
    const std::vector<Index> cols = by_colour();
    return std::ranges::adjacent_find(
               cols, [this](Index a, Index b) { return look_alike(a, b); }) != cols.end();
  }

  void refine() {
    const auto recolour = [this](Index first, Index end) {
      for (Index v = first; v < end; ++v) {
        std::uint64_t sum = mixed(colours_[v], 1);
        for_each_neighbour(
            v, [&](Index other, double value) { sum += mixed(colours_[other], value); });
        colours_[v] = sum;
      }
    };
    recolour(model_.cols(), static_cast<Index>(colours_.size()));
    recolour(0, model_.cols());
  }

  bool pair(Index a, Index b) {
    if (a == b || image_[a] >= 0 || image_[b] >= 0 || label(a) != label(b)) return false;
    image_[a] = b;
    image_[b] = a;
    pairs_.emplace_back(a, b);
    return true;
  }

  /// With each neighbour replaced by its image if `is_mapped`, and sorted.
  Entries entries(Index v, bool is_mapped) {
    Entries found;
    for_each_neighbour(v, [&](Index other, double value) {
      found.emplace_back(is_mapped && image_[other] >= 0 ? image_[other] : other, value);
    });
    visits_left_ -= static_cast<double>(found.size());
    std::ranges::sort(found);
    return found;
  }

  bool maps_entries(Index a, Index b) { return entries(a, true) == entries(b, false); }

  /// Pairs the neighbours that do not match yet. Among equals, the model's own order decides.
  bool spread(Index a, Index b) {
    const std::array<Entries, 2> all{entries(a, true), entries(b, false)};
    std::array<Entries, 2> own;
    for (const int k : {0, 1}) {
      std::ranges::set_difference(all[k], all[1 - k], std::back_inserter(own[k]));
      std::ranges::stable_sort(own[k], {}, [this](const auto& entry) {
        return std::pair(colours_[entry.first], entry.second);
      });
    }
    return std::ranges::equal(own[0], own[1], [this](const auto& x, const auto& y) {
      return x.second == y.second && look_alike(x.first, y.first) && pair(x.first, y.first);
    });
  }

  const Model& model_;
  std::vector<std::uint64_t> colours_;
  std::vector<Index> image_;
  std::vector<std::pair<Index, Index>> pairs_;
  double visits_left_;
};

/// Adds the unit if it swaps with the family's first, and shares no column with any.
bool join(Symmetry::Family& family, const std::vector<std::pair<Index, Index>>& pairs,
          std::vector<bool>& is_member) {
  std::vector<Index> first;
  std::vector<Index> unit;
  for (const auto& [a, b] : pairs) {
    if (is_member[b]) return false;
    first.push_back(a);
    unit.push_back(b);
  }
  if (first.empty() || (!family.empty() && family.front() != first)) return false;
  if (family.empty()) family.push_back(first);
  for (const auto& [a, b] : pairs) is_member[a] = is_member[b] = true;
  family.push_back(std::move(unit));
  return true;
}

}  // namespace

Symmetry::Symmetry(const Model& model) {
  if (!model.disjunctions.empty()) return;
  SwapFinder finder(model);
  const std::vector<Index> cols = finder.by_colour();
  places_.resize(model.cols());
  std::vector<bool> is_member(model.cols());
  for (std::size_t k = 0; k < cols.size() && !finder.is_spent(); ++k) {
    if (!places_[cols[k]].empty()) continue;
    Family family;
    int failures = 0;
    for (std::size_t other = k + 1;
         other < cols.size() && finder.look_alike(cols[k], cols[other]) &&
         failures < kMostFailedSwaps && !finder.is_spent();
         ++other) {
      if (is_member[cols[other]] || places_[cols[other]].size() >= kMostFamiliesOfColumn) continue;
      failures = join(family, finder.find(cols[k], cols[other]), is_member) ? 0 : failures + 1;
    }
    for (Index unit = 0; unit < std::ssize(family); ++unit) {
      for (Index position = 0; position < std::ssize(family[unit]); ++position) {
        places_[family[unit][position]].push_back(
            {static_cast<Index>(families_.size()), unit, position});
        is_member[family[unit][position]] = false;
      }
    }
    if (family.empty()) continue;
    covered_share_ += static_cast<double>(family.size() * family.front().size()) /
                      static_cast<double>(cols.size());
    families_.push_back(std::move(family));
  }
}

bool Symmetry::is_widespread() const {
  return covered_share_ > kWidespreadShare;
}

std::vector<Index> Symmetry::orbit(Index col, std::span<const Literal> branchings) const {
  std::vector<Index> found{col};
  if (families_.empty() || places_[col].empty()) return found;
  const Place own = places_[col].front();
  const Family& family = families_[own.family];
  std::vector<std::map<Index, double>> bounds(family.size());
  for (const Literal& literal : branchings) {
    for (const Place& place : places_[literal.col()]) {
      if (place.family != own.family) continue;
      const Index side = side_of(place.position, sign_of(literal.side) < 0);
      double& bound = bounds[place.unit].try_emplace(side, literal.value).first->second;
      bound = std::max(bound, literal.value);
    }
  }
  for (Index unit = 0; unit < std::ssize(family); ++unit) {
    if (unit != own.unit && bounds[unit] == bounds[own.unit])
      found.push_back(family[unit][own.position]);
  }
  return found;
}

}  // namespace infimum::mip
