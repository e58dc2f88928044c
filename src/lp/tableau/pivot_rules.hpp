#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "base/monitor.hpp"
#include "base/random.hpp"
#include "lp/engine.hpp"
#include "lp/tableau/state.hpp"
#include "lp/tableau/tableau.hpp"

namespace infimum::lp::tableau {

/// What the primal and the dual method decide alike: which violation to take next, whether a pivot
/// can be trusted, what to do about a stall, and when to stop.
class PivotRules {
 public:
  enum class Verdict {
    accept,
    rebuild,  ///< The tableau has gathered too much error.
    taboo,    ///< The pivot is tiny: try the other candidates first.
  };

  /// A step no longer than this is degenerate.
  static constexpr double kLeastProgress = 1e-11;

  PivotRules(State& state, const EngineSettings& settings, const TableauTuning& tuning,
             Monitor& monitor);

  /// Starts to price the rows, for the dual method, or the columns, for the primal.
  void begin(linalg::Lines lines);
  /// The position of the violation to work on; -1 if there is none but those that are taboo.
  [[nodiscard]] Index choose_violation() const;
  Verdict judge(Index row, Index col, std::span<const double> col_entries);
  /// False if nothing is taboo. Otherwise the next pivot is accepted however small.
  bool relax_pivot_tolerance();

  /// Throws Halt at a limit.
  void before_step(std::string_view phase);
  void after_step(bool made_progress);
  [[nodiscard]] bool uses_least_index() const { return stalled_steps_ >= tuning_.stall_limit; }
  [[nodiscard]] bool wants_perturbation() const;
  /// A random amount for a bound or a cost of the given size.
  [[nodiscard]] double perturbation(double size);
  /// Later perturbations are smaller, so that mending one does not call for the next.
  void weaken_perturbation();

  [[nodiscard]] const EngineSettings& settings() const { return settings_; }

 private:
  [[nodiscard]] bool prices_rows() const { return priced_ == linalg::Lines::rows; }

  State& state_;
  const EngineSettings& settings_;
  const TableauTuning& tuning_;
  Monitor& monitor_;
  Random random_;
  linalg::Lines priced_ = linalg::Lines::rows;
  std::int64_t steps_left_;
  Index stalled_steps_ = 0;
  double perturbation_;
  bool has_taboo_ = false;
  bool is_lenient_ = false;
};

/// The violations above a tolerance.
struct Violations {
  Index count = 0;
  double sum = 0;
};
[[nodiscard]] Violations violations(const Side& side, double tolerance);

}  // namespace infimum::lp::tableau
