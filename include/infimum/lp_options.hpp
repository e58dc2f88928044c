#pragma once

#include <array>
#include <string>
#include <string_view>

#include "infimum/options.hpp"

namespace infimum {

enum class LpMethod { automatic, simplex, tableau, barrier };
inline constexpr std::array<std::string_view, 4> kLpMethodNames{"auto", "simplex", "tableau",
                                                                "barrier"};

enum class SimplexVariant { automatic, dual, primal };
inline constexpr std::array<std::string_view, 3> kSimplexVariantNames{"auto", "dual", "primal"};

struct LpOptions : Limits {
  LpMethod method = LpMethod::automatic;
  SimplexVariant variant = SimplexVariant::automatic;
  double tolerance = 1e-6;
  bool relax = false;
  bool presolve = true;
  bool scaling = true;
  /// "cpu", or an accelerator as device.hpp names them. That runs its own primal tableau method.
  std::string device = "cpu";
  /// Without it, an optimum that the barrier method finds has no basis.
  bool crossover = true;
  /// Proves the answer in rational arithmetic, and returns it as fractions too.
  bool exact = false;

  /// Calls visit(OptionInfo, member) for each option.
  template <class Self, class Visitor>
  static void describe(Self& self, Visitor&& visit) {
    visit(OptionInfo{.name = "method",
                     .help =
                         "Engine: sparse simplex, dense tableau, barrier, or chosen from the model",
                     .choices = kLpMethodNames},
          self.method);
    visit(OptionInfo{.name = "variant",
                     .help = "Dual or primal simplex, or chosen from the starting basis",
                     .choices = kSimplexVariantNames},
          self.variant);
    visit(OptionInfo{"tolerance", "Largest residual and relative gap that the check accepts", 1e-12,
                     1e-2},
          self.tolerance);
    visit(OptionInfo{"relax", "Treat integer columns as continuous"}, self.relax);
    visit(OptionInfo{"presolve", "Reduce the model first"}, self.presolve);
    visit(OptionInfo{"scaling", "Scale rows and columns first"}, self.scaling);
    visit(OptionInfo{"crossover", "Go on from the barrier method's point to a vertex"},
          self.crossover);
    visit(OptionInfo{"exact", "Prove the answer in rational arithmetic, with no tolerance"},
          self.exact);
    Limits::describe(self, visit);
  }
};

/// Throws InputError with the name, value and range of the first option out of range.
void validate(const LpOptions& options);

}  // namespace infimum
