#pragma once

#include <memory>

#include "lp/driver/driver.hpp"
#include "lp/fpga/kept_device.hpp"
#include "lp/persistent/scaled_simplex.hpp"

namespace infimum {

/// All that a SimplexSolver has beside its model: the engine, or else what the next one starts
/// from.
class SimplexSolver::Session {
 public:
  /// Stands for one matrix or one engine, in the snapshots of it.
  using Token = std::shared_ptr<const bool>;

  LpResult solve(const LinearProgram& lp, const LpOptions& options, const Control& control);
  ReoptimizeResult reoptimize(const LinearProgram& lp, const ReoptimizeOptions& options,
                              const Control& control);
  /// The engine, at the basis where the last solve ended.
  lp::ScaledSimplex& solved_engine(const LinearProgram& lp);

  void update_cost(const LinearProgram& lp, Index col);
  void update_bounds(const LinearProgram& lp, Index variable);
  void reshape();
  void renumber(const std::vector<Index>& rows, const std::vector<Index>& cols) {
    carried_.renumber(rows, cols);
  }
  /// An empty basis forgets everything.
  void set_basis(Basis basis);

  /// Solves use this chip, which others share, until it is taken back with null.
  void lend(const std::shared_ptr<device::Channel>& channel) {
    device_ = {.channel = channel, .is_lent = channel != nullptr};
  }

  [[nodiscard]] const Token& matrix_token();
  [[nodiscard]] const Token& engine_token() const { return engine_token_; }
  /// For the engine of engine_token().
  void restore(const lp::Reoptimizer::Saved& saved);

 private:
  class Watch;

  lp::DriverResult drive(const LinearProgram& lp, const LpOptions& options);
  /// Hands the engine's answer to the driver.
  LpResult check(const LinearProgram& lp, Status status, const LpOptions& options);
  /// Goes on from where the driver ended, unless that is the basis that the engine has `reached`.
  LpResult adopt(lp::DriverResult driven, const Basis& reached);
  void require_valid(const LinearProgram& lp);
  lp::ScaledSimplex& engine(const LinearProgram& lp);
  /// Scales again if the costs call for it.
  lp::ScaledSimplex& engine_to_solve(const LinearProgram& lp);
  void release_engine();
  [[nodiscard]] bool has_basis() const { return engine_ || !carried_.basis.empty(); }

  Monitor monitor_;
  std::unique_ptr<lp::ScaledSimplex> engine_;
  lp::CarriedState carried_;
  lp::KeptDevice device_;
  bool is_valid_ = false;
  bool owes_basis_ = false;  ///< The kept basis may not be that of the last answer.
  Token matrix_token_;
  Token engine_token_;
};

}  // namespace infimum
