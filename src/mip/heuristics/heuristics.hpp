// The primal heuristics. Each offers what it finds to the worker, spends about `most_work`, and
// leaves the domain at its level. Those that solve relaxations bring the basis back too.
#pragma once

#include "mip/search/worker.hpp"

namespace infimum::mip {

/// Local search that needs no relaxation (Luteberget and Sartor, 2023). It starts near `x`.
void feasibility_jump(Worker& worker, std::vector<double> x, double most_work);

/// Fixes one integer after another near `x`, with propagation, and solves for the rest. A fraction
/// above `threshold` is rounded up.
void round_with_propagation(Worker& worker, const std::vector<double>& x, double threshold,
                            double most_work);

enum class DivingRule : std::uint8_t {
  fractional,
  upward,
  pseudocost,
  vector_length,
  guided,
  locks
};
inline constexpr int kDivingRules = 6;
/// From the relaxation's optimum, rounds a few columns at a time and solves again. It gives up at
/// an objective above `limit`.
void dive(Worker& worker, DivingRule rule, double most_work, double limit = kInfinity);

enum class Neighbourhood : std::uint8_t {
  rens,   ///< The roundings of the relaxation's optimum (Berthold, 2014).
  rins,   ///< Where that optimum and the incumbent agree (Danna and others, 2005).
  local,  ///< The incumbent, but for a connected part of the model.
};
/// Solves the neighbourhood as a model of its own. `global_bound` tells when a solution is good
/// enough.
void search_neighbourhood(Worker& worker, Neighbourhood kind, double global_bound,
                          double most_work);

// What the heuristics share.

/// round_with_propagation(), which leaves the domain and the basis where it ends.
void round_and_solve(Worker& worker, const std::vector<double>& x, double threshold,
                     double most_work);
/// Decides the literal, or its negation if that fails. False if both do.
bool decide_either(Worker& worker, Literal literal);

/// Undoes what a heuristic does to the domain and the basis.
class Excursion {
 public:
  explicit Excursion(Worker& worker)
      : worker_(worker), level_(worker.domain.level()), saved_(worker.relaxation.save()) {
    worker.domain.open_level();
  }
  void end() {
    worker_.domain.backtrack(level_);
    worker_.relaxation.restore(saved_);
    worker_.relaxation.follow(worker_.domain);
  }

 private:
  Worker& worker_;
  int level_;
  Relaxation::Saved saved_;
};

}  // namespace infimum::mip
