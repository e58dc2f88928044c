#pragma once

#include "l1/pursuit/projector.hpp"

namespace infimum::l1 {

/// The iterates of ADMM. Entries past those of x lie in a ball instead of paying the penalty.
class AdmmState {
 public:
  AdmmState(Projector& projector, const GroupNorm& penalty, In start, std::size_t total,
            double radius);

  void step(Projector& projector);
  /// Moves ρ towards equal relative residuals.
  void adapt_rho();

  [[nodiscard]] In x() const { return In(x_).first(penalised_); }
  [[nodiscard]] In z() const { return In(z_).first(penalised_); }
  [[nodiscard]] Vector dual(const Projector& projector) const {
    return times(-1 / threshold_, projector.multipliers());
  }
  /// ‖x - z‖ / ‖z‖ and ‖Δz‖ / ‖u‖.
  [[nodiscard]] double primal_residual() const;
  [[nodiscard]] double dual_residual() const;

 private:
  const GroupNorm& penalty_;
  std::size_t penalised_;
  double radius_;
  double threshold_;  ///< 1 / ρ.
  Vector x_;
  Vector z_;
  Vector u_;
  Vector last_z_;
};

}  // namespace infimum::l1
