// Over-relaxed ADMM for basis pursuit (Boyd et al., 2011), with the soft threshold S:
//   x = Π(z - u);  x̂ = αx + (1 - α)z;  z = S(x̂ + u, 1/ρ);  u = u + x̂ - z
#pragma once

#include "l1/pursuit/admm_state.hpp"
#include "l1/pursuit/projector.hpp"

namespace infimum::l1 {

/// Keeps its factorisation from one right-hand side to the next.
class Admm {
 public:
  Admm(const PursuitMatrix& matrix, bool has_sigma);

  /// Goes on from problem.point(). True once the problem has its answer; false if the iteration
  /// stalls, or has been through `most_iterations`.
  [[nodiscard]] bool solve(PursuitProblem& problem, PursuitResult& timings,
                           std::int64_t most_iterations);

 private:
  enum class Outcome { solved, needs_precision, stalled };

  void prepare(PursuitProblem& problem, PursuitResult& timings, bool may_be_rough);
  Outcome iterate(PursuitProblem& problem, PursuitResult& timings, AdmmState& state,
                  std::int64_t most_iterations);

  const PursuitMatrix& matrix_;
  double gamma_;
  std::unique_ptr<Projector> projector_;
};

}  // namespace infimum::l1
