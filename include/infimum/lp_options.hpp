#pragma once

#include <array>
#include <string>
#include <string_view>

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
    Limits::describe(self, visit);
  }
};

/// Throws InputError with the name, value and range of the first option out of range.
void validate(const LpOptions& options);

}  // namespace infimum
