#include "mip/cuts/cut_generator.hpp"

#include <algorithm>

#include "mip/presolve/tightening.hpp"

namespace infimum::mip {
namespace {

/// A coefficient below this share of the largest is moved to the right-hand side.
constexpr double kLeastCoefficient = 1e-6;
/// Below this, and this share, it is rounding, and is dropped even where its column has no bound.
constexpr double kNoiseCoefficient = 1e-11;
constexpr double kLeastEfficacy = 1e-5;
constexpr double kLargestRightHandSide = 1e9;
/// A cut may have this many entries, and this share of the columns more.
constexpr double kShortCut = 100;
constexpr double kCutShare = 0.15;
/// The same for an equation, many of whose terms drop out.
constexpr double kShortEquation = 2000;
/// A cut is scaled to whole numbers if that takes none larger than this.
constexpr double kLargestWholeCoefficient = 1000;
/// The cover wins ties, as its coefficients are plainer.
constexpr double kCoverBonus = 1.001;
/// A flow that fills less than this share of its variable bound may be left out of a second cut.
constexpr double kDroppedShare = 0.5;
/// Measuring from a bound adds weight × bound to the capacity, and the cut takes it away again.
/// Beyond these, for a flip and for all first choices together, too few digits would be left.
constexpr double kLargestFlip = 1e7;
constexpr double kLargestShift = 1e9;
/// A later cut may magnify this one's errors by a big M, so each step gives way by more than its
/// rounding: this share of the terms, and at last kEpsilon of the scaled cut.
constexpr double kTermError = 2e-12;
constexpr double kWorkPerTerm = 40;

}  // namespace

/// In a tie, the side that gives the item a positive weight, since such an item drops out.
Index CutGenerator::nearest_side(Index variable, double weight) const {
  const Index dropping = side_of(variable, weight < 0);
  const double lead = point_.slack(opposite(dropping)) - point_.slack(dropping);
  if (std::abs(lead) > kTolerance) return lead > 0 ? dropping : opposite(dropping);
  const bool only_other_is_variable =
      point_.best[dropping] == nullptr && point_.best[opposite(dropping)] != nullptr;
  return only_other_is_variable ? opposite(dropping) : dropping;
}

/// False if a variable has no bound of a safe size, or no integer is fractional.
bool CutGenerator::to_knapsack(const Accumulator& equation, double sign, bool drops_more) {
  could_drop_more_ = false;
  base_.integers.clear();
  base_.continuous.clear();
  long double capacity = 0;
  double shifts = 0;
  double weights = 0;
  const auto shift = [&](double weight, double bound) {
    capacity -= static_cast<long double>(weight) * bound;
    shifts += std::abs(weight * bound);
    weights += std::abs(weight);
  };
  sum_.clear();
  for (const Index v : equation.indices()) {
    const double coefficient = sign * equation[v];
    if (coefficient == 0) continue;
    if (point_.is_integral[v] != 0) {
      sum_.add(v, coefficient);
      continue;
    }
    Index side = nearest_side(v, coefficient);
    const double range = -point_.bounds[opposite(side)] - point_.bounds[side];
    if (sign_of(side) * coefficient < 0 && point_.best[side] != nullptr &&
        point_.slack(opposite(side)) < kDroppedShare * std::abs(point_.best[side]->slope)) {
      could_drop_more_ = true;
      if (drops_more) side = opposite(side);
    }
    const double weight = sign_of(side) * coefficient;
    const VariableBound* bound = range > 0 ? point_.best[side] : nullptr;
    if (bound == nullptr && point_.bounds[side] == -kInfinity) return false;
    shift(weight, bound != nullptr ? bound->intercept : point_.bounds[side]);
    if (bound != nullptr) sum_.add(bound->col, weight * bound->slope);
    if (weight < 0 && range > 0)
      base_.continuous.push_back(
          {weight, std::max(point_.slack(side), 0.0), kInfinity, side, bound != nullptr});
  }
  bool has_fraction = false;
  for (const Index v : sum_.indices()) {
    if (sum_[v] == 0) continue;
    const Index side = nearest_side(v, sum_[v]);
    if (point_.bounds[side] == -kInfinity) return false;
    const double weight = sign_of(side) * sum_[v];
    double range = -point_.bounds[opposite(side)] - point_.bounds[side];
    if (range > 1 && std::max(std::abs(weight), 1.0) * range > kLargestFlip) range = kInfinity;
    shift(weight, point_.bounds[side]);
    if (range > 0)
      base_.integers.push_back({weight, std::max(point_.plain_slack(side), 0.0), range, side});
    has_fraction = has_fraction || !is_whole(point_.values[v], 100 * kTolerance);
  }
  base_.capacity = static_cast<double>(capacity) + kTermError * (shifts + weights);
  return has_fraction && shifts <= kLargestShift;
}

Inequality CutGenerator::to_columns(const Knapsack& cut) {
  sum_.clear();
  long double rhs = cut.capacity;
  for (const auto* items : {&cut.integers, &cut.continuous}) {
    for (const KnapsackItem& item : *items) {
      if (item.weight == 0) continue;
      const VariableBound* bound = item.has_variable_bound ? point_.best[item.side] : nullptr;
      const double origin = bound != nullptr ? bound->intercept : point_.bounds[item.side];
      rhs += static_cast<long double>(item.weight) * origin +
             kTermError * std::abs(item.weight * origin);
      if (bound != nullptr) sum_.add(bound->col, -item.weight * bound->slope);
      const double coefficient = sign_of(item.side) * item.weight;
      const Index v = col_of(item.side);
      if (v < point_.cols()) {
        sum_.add(v, coefficient);
        continue;
      }
      work += 5.0 * point_.by_row.length(v - point_.cols());
      for_each_entry(point_.by_row, v - point_.cols(),
                     [&](Index j, double value) { sum_.add(j, coefficient * value); });
    }
  }
  Inequality row;
  for (const Index j : sum_.indices()) {
    if (sum_[j] != 0) row.add(j, sum_[j]);
  }
  row.rhs = static_cast<double>(rhs);
  return row;
}

bool CutGenerator::separate_knapsack(std::string_view source) {
  work += 3 * kWorkPerTerm * static_cast<double>(base_.integers.size());
  std::optional<Knapsack> cut = rounding_cut(base_);
  std::optional<Knapsack> cover = cover_cut(base_);
  if (cover && (!cut || kCoverBonus * cover->efficacy() > cut->efficacy())) cut = std::move(cover);
  if (!cut) return false;
  double size = 0;
  for (const KnapsackItem& item : cut->integers) size = std::max(size, std::abs(item.weight));
  return offer(to_columns(*cut), source, size);
}

bool CutGenerator::separate(const Accumulator& equation, std::string_view source) {
  const auto is_term = [&](Index v) { return equation[v] != 0; };
  const auto terms = static_cast<double>(std::ranges::count_if(equation.indices(), is_term));
  work += static_cast<double>(equation.indices().size());
  if (terms > kShortEquation + kCutShare * point_.cols()) return false;
  bool has_cut = false;
  for (const double sign : {1.0, -1.0}) {
    for (const bool drops_more : {false, true}) {
      work += kWorkPerTerm * static_cast<double>(equation.indices().size());
      if (to_knapsack(equation, sign, drops_more)) has_cut = separate_knapsack(source) || has_cut;
      if (!could_drop_more_) break;
    }
  }
  return has_cut;
}

/// Drops fixed columns and tiny coefficients, and scales. False if that cannot be done safely.
bool CutGenerator::clean(Inequality& cut, double size) const {
  const auto is_fixed = [&](Index j) {
    return point_.bounds[side_of(j, false)] == -point_.bounds[side_of(j, true)];
  };
  double largest = 0;
  for (Index k = 0; k < cut.size(); ++k) {
    if (!is_fixed(cut.index[k])) largest = std::max(largest, std::abs(cut.value[k]));
  }
  if (largest <= kLeastCoefficient * size) return false;
  Inequality kept;
  kept.rhs = cut.rhs;
  bool is_integral = true;
  for (Index k = 0; k < cut.size(); ++k) {
    const Index j = cut.index[k];
    const double weight = std::abs(cut.value[k]);
    const double bound = point_.bounds[side_of(j, cut.value[k] < 0)];
    if (weight > kLeastCoefficient * largest && !is_fixed(j)) {
      kept.add(j, cut.value[k]);
      is_integral = is_integral && point_.is_integral[j] != 0;
    } else if (bound > -kInfinity) {
      kept.rhs -= weight * bound;
    } else if (weight > kNoiseCoefficient * std::min(largest, 1.0)) {
      return false;
    }
  }
  cut = std::move(kept);
  tighten_coefficients(cut, point_.model, point_.bounds);
  largest = std::abs(std::ranges::max(cut.value, {}, [](double v) { return std::abs(v); }));
  const double whole_scale = is_integral ? integral_scale(cut.value) : 0;
  const bool is_made_whole = whole_scale > 0 && whole_scale * largest <= kLargestWholeCoefficient;
  const double scale = is_made_whole ? whole_scale : std::exp2(-std::ilogb(largest));
  for (double& value : cut.value) value = is_made_whole ? std::rint(scale * value) : scale * value;
  cut.rhs =
      is_made_whole ? std::floor(scale * cut.rhs + 100 * kTolerance) : scale * cut.rhs + kEpsilon;
  return std::abs(cut.rhs) < kLargestRightHandSide;
}

bool CutGenerator::offer(Inequality cut, std::string_view source, double size) {
  work += kWorkPerTerm * cut.size();
  if (!clean(cut, size) || cut.size() > kShortCut + kCutShare * point_.cols()) return false;
  const double violation = cut.activity(point_.values) - cut.rhs;
  return violation > kLeastEfficacy + kEpsilon * std::abs(cut.rhs) &&
         pool_.add(std::move(cut), source);
}

}  // namespace infimum::mip
