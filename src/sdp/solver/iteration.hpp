#pragma once

#include <functional>
#include <vector>

#include "sdp/sdp_context.hpp"
#include "sdp/solver/block.hpp"

namespace infimum::sdp {

/// What a step has to tell, beyond the figures of the point that it leaves.
struct StepReport {
  Real mu;
  Real centring_error;
  Real beta;
  Steps steps;
  Real q_condition;
  Labelled worst_block;
};

/// The predictor-corrector iteration over the blocks of all ranks. Its functions throw Halt and
/// Breakdown on all ranks alike, and then leave the point where it was.
class Iteration {
 public:
  /// Keeps references to all of these.
  Iteration(const SampledProgram& program, const SharedBlock& shared, SdpPoint& point,
            const TerminationCriteria& criteria, SdpContext& context);

  /// Of the current point. It must come before the first step.
  [[nodiscard]] Metrics evaluate();
  /// Moves the point, and updates its figures. Nothing if μ has diverged.
  [[nodiscard]] std::optional<StepReport> step(Metrics& figures);

  /// The time that this rank has spent on each block of the program.
  [[nodiscard]] std::vector<double> block_seconds() const;

 private:
  void each_block(std::string_view phase, const std::function<void(Block&)>& work);
  [[nodiscard]] Real sum_of_parts() const;
  [[nodiscard]] std::vector<View> strips() const;
  [[nodiscard]] Real greatest(int which) const;

  void find_direction(const Real& target, const std::function<void(Block&)>& then);
  [[nodiscard]] Steps find_steps(bool is_feasible);
  [[nodiscard]] Labelled worst_condition() const;
  void advance(const Steps& steps, Metrics& figures);

  const SampledProgram& program_;
  const SharedBlock& shared_;
  SdpPoint& point_;
  BlockPoint guest_point_;
  const TerminationCriteria& criteria_;
  SdpContext& context_;
  Algebra& algebra_;
  double total_order_ = 0;
  /// These three are in the order of SharedBlock::blocks_in_order.
  std::vector<BigMatrix> p_;
  std::vector<Block> blocks_;
  std::vector<double> seconds_;
  BigMatrix equation_residual_;  ///< b − Bᵀx.
  TiledTriangle q_;
  BigMatrix dy_;
};

}  // namespace infimum::sdp
