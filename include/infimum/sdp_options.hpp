#pragma once

#include <cstdint>
#include <limits>
#include <string>

#include "infimum/big_matrix.hpp"
#include "infimum/cluster.hpp"
#include "infimum/options.hpp"

namespace infimum {

/// SDPB's parameters. Reals are text, as they may need more digits or range than a double has.
struct SdpOptions : Limits {
  SdpOptions() { max_iterations = 500; }

  int precision = 400;
  std::string gap_threshold = "1e-30";
  std::string primal_error_threshold = "1e-30";
  std::string dual_error_threshold = "1e-30";
  std::string initial_primal_scale = "1e20";
  std::string initial_dual_scale = "1e20";
  std::string feasible_centering = "0.1";
  std::string infeasible_centering = "0.3";
  std::string step_reduction = "0.7";
  std::string max_complementarity = "1e100";
  std::string min_primal_step = "0";
  std::string min_dual_step = "0";
  bool find_primal_feasible = false;
  bool find_dual_feasible = false;
  bool detect_primal_jump = false;
  bool detect_dual_jump = false;
  std::int64_t max_poles = -1;
  std::int64_t memory_limit = std::numeric_limits<std::int64_t>::max();
  /// With several ranks, all make the same calls. Null stands for this process alone.
  const Cluster* cluster = nullptr;

  [[nodiscard]] int working_precision() const { return (precision + 63) / 64 * 64; }
  [[nodiscard]] const Cluster& ranks() const {
    return cluster != nullptr ? *cluster : single_process();
  }

  /// Calls visit(OptionInfo, member) for each option.
  template <class Self, class Visitor>
  static void describe(Self& self, Visitor&& visit) {
    constexpr double kAny = std::numeric_limits<double>::infinity();
    visit(OptionInfo{"precision", "Bits of each number, rounded up to a multiple of 64", 1,
                     BigMatrix::kMostPrecision},
          self.precision);
    visit(OptionInfo{"dualityGapThreshold", "Optimal below this gap"}, self.gap_threshold);
    visit(OptionInfo{"primalErrorThreshold", "Primal feasible below this error"},
          self.primal_error_threshold);
    visit(OptionInfo{"dualErrorThreshold", "Dual feasible below this error"},
          self.dual_error_threshold);
    visit(OptionInfo{"initialMatrixScalePrimal", "X starts as this times the identity"},
          self.initial_primal_scale);
    visit(OptionInfo{"initialMatrixScaleDual", "Y starts as this times the identity"},
          self.initial_dual_scale);
    visit(OptionInfo{"feasibleCenteringParameter", "The least beta while feasible", 0, 1},
          self.feasible_centering);
    visit(OptionInfo{"infeasibleCenteringParameter", "The least beta while infeasible"},
          self.infeasible_centering);
    visit(OptionInfo{"stepLengthReduction", "The share of the way to the boundary to go", 0, 1},
          self.step_reduction);
    visit(OptionInfo{"maxComplementarity", "Stop when mu exceeds this"}, self.max_complementarity);
    visit(OptionInfo{"minPrimalStep", "Stop after a shorter primal step"}, self.min_primal_step);
    visit(OptionInfo{"minDualStep", "Stop after a shorter dual step"}, self.min_dual_step);
    visit(OptionInfo{"findPrimalFeasible", "Stop at a primal feasible point"},
          self.find_primal_feasible);
    visit(OptionInfo{"findDualFeasible", "Stop at a dual feasible point"}, self.find_dual_feasible);
    visit(OptionInfo{"detectPrimalFeasibleJump", "Stop after a primal step of 1"},
          self.detect_primal_jump);
    visit(OptionInfo{"detectDualFeasibleJump", "Stop after a dual step of 1"},
          self.detect_dual_jump);
    visit(OptionInfo{"maxNumPoles", "The poles that a reduced prefactor keeps; negative for all",
                     -kAny},
          self.max_poles);
    visit(OptionInfo{.name = "memory-limit",
                     .help = "Memory for the residues of each node, such as 512M",
                     .lowest = 1,
                     .is_size = true},
          self.memory_limit);
    Limits::describe(self, visit);
  }
};

/// Throws InputError for an option that is not a number, or out of its range.
void validate(const SdpOptions& options);

}  // namespace infimum
