// The decisions of the iteration, as pure functions of its figures.
#pragma once

#include <optional>
#include <string_view>

#include "sdp/numbers.hpp"

namespace infimum::sdp {

struct Steps {
  Real primal;
  Real dual;
};

struct Termination {
  Status status;
  std::string_view reason;
  /// What the check must confirm, beyond positivity.
  bool claims_primal = false;
  bool claims_dual = false;
};

inline constexpr Termination kOutOfTime{Status::time_limit, "maxRuntime exceeded"};
inline constexpr Termination kSignalled{Status::interrupted, kSignalReason};
inline constexpr Termination kDiverged{Status::numerical_trouble, "maxComplementarity exceeded"};
inline constexpr Termination kBrokenDown{Status::numerical_trouble,
                                         "Cholesky factorisation failed"};
inline constexpr Termination kRefuted{Status::numerical_trouble, "solution failed its check"};

class TerminationCriteria {
 public:
  /// The options must be valid.
  TerminationCriteria(const SdpOptions& options, int precision);

  [[nodiscard]] bool is_feasible(const Metrics& figures) const;
  /// `last` is 0 before the first step from a starting point.
  [[nodiscard]] std::optional<Termination> ending(const Metrics& figures, const Steps& last,
                                                  std::int64_t steps_done, double seconds) const;
  [[nodiscard]] bool confirms(const Termination& ending, const Metrics& figures) const;
  [[nodiscard]] bool has_diverged(const Real& mu) const { return mu > max_complementarity_; }

  [[nodiscard]] Real predictor_centering(bool is_feasible) const;
  /// `shrinkage` is what the predictor's full step would multiply μ by.
  [[nodiscard]] Real corrector_centering(bool is_feasible, const Real& shrinkage) const;
  /// Eigenvalues above this allow a full step.
  [[nodiscard]] Real harmless_eigenvalue() const { return -step_reduction_; }
  /// From the least eigenvalues of L⁻¹ dX L⁻ᵀ and its twin for Y.
  [[nodiscard]] Steps steps(bool is_feasible, const Steps& eigenvalues) const;

 private:
  const SdpOptions& options_;
  Real gap_;
  Real primal_error_;
  Real dual_error_;
  Real feasible_centering_;
  Real infeasible_centering_;
  Real step_reduction_;
  Real max_complementarity_;
  Steps least_steps_;
};

}  // namespace infimum::sdp
