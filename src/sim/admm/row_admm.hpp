#pragma once

#include "parallel/task_pool.hpp"
#include "sim/admm/iterates.hpp"

namespace infimum::sim {

/// The one ADMM loop, for all blocks at once and for every back end (Boyd et al., 2011). Decisions
/// rest on sums over all ranks, so the iterates do not depend on who holds which row.
class RowAdmm {
 public:
  /// Without devices, it runs on the context's threads.
  RowAdmm(std::span<const RowBlock> blocks, AdmmForm form, const ComputeDevices& devices,
          L1Context& context);

  /// Goes on from the last point, at this λ, until every block's relative residuals are within
  /// `accuracy`, or for a few hundred steps. Throws Halt.
  void run(double lambda, double accuracy);

  /// In the order of places_of(), by places, and inside their balls.
  [[nodiscard]] Rows points();
  /// Over all ranks.
  [[nodiscard]] double nonzeros() const;
  [[nodiscard]] double step_seconds() const { return step_seconds_; }
  [[nodiscard]] double step_flops() const { return step_flops_; }

 private:
  struct Group {
    const RowBlock& block;
    std::vector<std::unique_ptr<Iterates>> slices;
    FloatRows inverse;
    double rho = 0;
    int changes_left = 0;
    double nonzeros = 0;
    bool is_settled = false;
  };

  void set_rho(Group& group, double rho);
  void take_steps();
  /// Settles groups and adapts their ρ. Returns the largest residual.
  double review(double accuracy);

  L1Context& context_;
  bool is_on_devices_;
  std::vector<Group> groups_;
  double lambda_ = 0;
  double step_seconds_ = 0;
  double step_flops_ = 0;
};

}  // namespace infimum::sim
