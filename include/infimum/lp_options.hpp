#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "infimum/cluster.hpp"
#include "infimum/options.hpp"

namespace infimum {

enum class LpMethod { automatic, simplex, tableau, barrier, pdhg };
inline constexpr std::array<std::string_view, 5> kLpMethodNames{"auto", "simplex", "tableau",
                                                                "barrier", "pdhg"};

enum class SimplexVariant { automatic, dual, primal };
inline constexpr std::array<std::string_view, 3> kSimplexVariantNames{"auto", "dual", "primal"};

/// How the barrier method solves its linear systems.
enum class LinearSolver { automatic, direct, iterative };
inline constexpr std::array<std::string_view, 3> kLinearSolverNames{"auto", "direct", "iterative"};

struct LpOptions : Limits {
  LpMethod method = LpMethod::automatic;
  SimplexVariant variant = SimplexVariant::automatic;
  double tolerance = 1e-6;
  bool relax = false;
  bool presolve = true;
  bool scaling = true;
  /// "cpu"; or "opencl" or "opencl:N", which runs PDHG; or an accelerator as device.hpp names them,
  /// which runs its own primal tableau method.
  std::string device = "cpu";
  /// Without it, an optimum that the barrier method or PDHG finds has no basis.
  bool crossover = true;
  /// Proves the answer in rational arithmetic, and returns it as fractions too.
  bool exact = false;
  /// With several ranks, all call solve() with the method `pdhg`. Only rank 0's model is read, and
  /// only its result has vectors. Null stands for this process alone.
  const Cluster* cluster = nullptr;
  LinearSolver linear_solver = LinearSolver::automatic;

  // The rest is for models with integer columns.

  /// The search ends once |objective - bound| is at most gap × |objective|, or absolute_gap.
  double gap = 1e-4;
  double absolute_gap = 1e-6;
  std::int64_t node_limit = std::numeric_limits<std::int64_t>::max();
  int seed = 0;
  bool cuts = true;
  bool heuristics = true;
  /// Empty, or a value or NaN for each column. The integer values are completed to a first
  /// solution.
  std::vector<double> start;
  /// The same for a known solution. Any step that wrongly cuts it off throws std::logic_error.
  std::vector<double> debug_solution;

  /// Calls visit(OptionInfo, member) for each option.
  template <class Self, class Visitor>
  static void describe(Self& self, Visitor&& visit) {
    visit(
        OptionInfo{
            .name = "method",
            .help =
                "Engine: sparse simplex, dense tableau, barrier, first-order, or a race among them",
            .choices = kLpMethodNames},
        self.method);
    visit(OptionInfo{.name = "variant",
                     .help = "Dual or primal simplex, or chosen from the starting basis",
                     .choices = kSimplexVariantNames},
          self.variant);
    visit(OptionInfo{.name = "linear-solver",
                     .help = "The barrier method factors, uses conjugate gradients, or chooses",
                     .choices = kLinearSolverNames},
          self.linear_solver);
    visit(OptionInfo{"tolerance", "Largest residual and relative gap that the check accepts", 1e-12,
                     1e-2},
          self.tolerance);
    visit(OptionInfo{"relax", "Treat integer columns as continuous"}, self.relax);
    visit(OptionInfo{"presolve", "Reduce the model first"}, self.presolve);
    visit(OptionInfo{"scaling", "Scale rows and columns first"}, self.scaling);
    visit(OptionInfo{"crossover", "Go on from the point of barrier or pdhg to a vertex"},
          self.crossover);
    visit(OptionInfo{"exact", "Prove the answer in rational arithmetic, with no tolerance"},
          self.exact);
    visit(OptionInfo{"gap", "With integers: stop at this relative gap to the bound"}, self.gap);
    visit(OptionInfo{"absolute-gap", "With integers: stop at this distance to the bound"},
          self.absolute_gap);
    visit(OptionInfo{"node-limit", "With integers: stop after this many nodes"}, self.node_limit);
    visit(OptionInfo{"seed", "With integers: seed of the search's random choices", 0, 2e9},
          self.seed);
    visit(OptionInfo{"cuts", "Add cutting planes to an integer model"}, self.cuts);
    visit(OptionInfo{"heuristics", "Look for integer solutions by heuristics"}, self.heuristics);
    Limits::describe(self, visit);
  }
};

/// Throws InputError with the name, value and range of the first option out of range.
void validate(const LpOptions& options);

}  // namespace infimum
