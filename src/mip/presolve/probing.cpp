#include "mip/presolve/probing.hpp"

#include <algorithm>
#include <array>

namespace infimum::mip {
namespace {

/// Each reduction earns this share of the first budget, up to this multiple of it.
constexpr double kReward = 0.05;
constexpr double kMostBudgets = 20;
constexpr double kMostEarnedWork = 2e8;
/// Of implications, for each nonzero of the model.
constexpr double kMostImplications = 5;

class Prober {
 public:
  explicit Prober(Domain& domain)
      : domain_(domain),
        when_down_(domain.bounds()),
        is_replaced_(domain.model().cols()),
        room_(kMostImplications * domain.model().lp.matrix.nonzeros()) {}

  /// Returns the number of reductions.
  int probe(Index col) {
    if (domain_.upper(col) - domain_.lower(col) != 1 || is_replaced_[col]) return 0;
    const std::array decisions{at_most(col, domain_.lower(col)), at_least(col, domain_.upper(col))};
    std::array<std::vector<Literal>, 2> deduced;
    for (const int way : {1, 0}) {
      const bool is_feasible = domain_.decide(decisions[way]);
      for (const Domain::Change& change : domain_.trail()) {
        if (col_of(change.side) != col && change.value == domain_.bound(change.side))
          deduced[way].push_back({change.side, change.value});
      }
      domain_.backtrack(0);
      if (is_feasible) continue;
      domain_.impose(decisions[1 - way]);
      domain_.propagate();
      return 1;
    }
    for (const int way : {0, 1}) {
      if (static_cast<double>(result.implications.size()) > room_) break;
      for (const Literal& literal : deduced[way])
        result.implications.push_back({decisions[way], literal});
    }
    return compare(col, deduced[0], deduced[1]);
  }

  ProbingResult result;

 private:
  /// A deduced bound of a continuous column is rounded, and would give a row that nearly repeats
  /// another.
  [[nodiscard]] bool may_replace(Index j) const {
    const Model& model = domain_.model();
    return !is_replaced_[j] &&
           (model.is_integral[j] != 0 || (domain_.lower(j) == model.lp.col_lower[j] &&
                                          domain_.upper(j) == model.lp.col_upper[j]));
  }

  /// A bound holds if both ways give it, and a column that both ways fix follows the binary.
  int compare(Index binary, const std::vector<Literal>& down, const std::vector<Literal>& up) {
    for (const Literal& literal : down) when_down_[literal.side] = literal.value;
    const auto bound_when_down = [&](Index side) {
      return std::max(when_down_[side], domain_.bound(side));
    };
    std::vector<Literal> common;
    int reductions = 0;
    for (const auto [side, value] : up) {
      const Index j = col_of(side);
      if (bound_when_down(side) > domain_.bound(side)) {
        common.push_back({side, std::min(value, bound_when_down(side))});
        reductions += domain_.model().is_integer[j];
      } else if (value == -domain_.bound(opposite(side)) &&
                 bound_when_down(opposite(side)) == -domain_.bound(side) && may_replace(j)) {
        const double slope = sign_of(side) * (value - domain_.bound(side));
        const double first = sign_of(side) * domain_.bound(side);
        result.equivalences.push_back({j, binary, slope, first - slope * domain_.lower(binary)});
        is_replaced_[j] = true;
        ++reductions;
      }
    }
    for (const Literal& literal : down) when_down_[literal.side] = -kInfinity;
    for (const Literal& literal : common) domain_.impose(literal);
    domain_.propagate();
    return reductions;
  }

  Domain& domain_;
  std::vector<double> when_down_;  ///< By side. It counts only where it beats the domain's bound.
  std::vector<bool> is_replaced_;
  double room_;
};

}  // namespace

ProbingResult probe(Domain& domain, double work, const Monitor& monitor) {
  const Model& model = domain.model();
  std::vector<Index> order = model.integers;
  std::ranges::stable_sort(order, std::greater(),
                           [&](Index j) { return model.lp.matrix.length(j); });
  Prober prober(domain);
  const double start = domain.work();
  double budgets = 1;
  for (const Index col : order) {
    if (domain.is_infeasible() ||
        domain.work() - start > std::min(budgets * work, work + kMostEarnedWork))
      break;
    monitor.halt_if_expired();
    budgets = std::min(budgets + kReward * prober.probe(col), kMostBudgets);
  }
  return std::move(prober.result);
}

}  // namespace infimum::mip
