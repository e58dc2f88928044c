#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

#include "infimum/cluster.hpp"
#include "infimum/options.hpp"

namespace infimum {

/// What basis pursuit and the lasso share.
struct L1Options : Limits {
  double tolerance = 1e-8;
  std::int64_t memory_limit = std::numeric_limits<std::int64_t>::max();
  /// With several ranks, each passes the whole problem, works on its share of the rows, and gets
  /// the whole answer. Null stands for this process alone.
  const Cluster* cluster = nullptr;

  /// Calls visit(OptionInfo, member) for each option.
  template <class Self, class Visitor>
  static void describe(Self& self, Visitor&& visit) {
    visit(OptionInfo{"tolerance",
                     "Largest duality gap over the objective, and residual over the norm of b",
                     1e-13, 1e-1},
          self.tolerance);
    visit(OptionInfo{.name = "memory-limit",
                     .help = "Memory for each process, such as 512M; the rest streams from disk",
                     .lowest = 1,
                     .is_size = true},
          self.memory_limit);
    Limits::describe(self, visit);
  }
};

enum class PursuitMethod { automatic, admm, working_set, gradient, lp };
inline constexpr std::array<std::string_view, 5> kPursuitMethodNames{"auto", "admm", "working-set",
                                                                     "gradient", "lp"};

struct PursuitOptions : L1Options {
  PursuitMethod method = PursuitMethod::automatic;
  double sigma = 0;
  /// "cpu", or an accelerator as device.hpp names them. That runs ADMM, on one rank and without
  /// sigma.
  std::string device = "cpu";
  bool nonnegative = false;  ///< Keeps x at 0 or more.
  /// Multiplies |x[j]| in the objective; 0 leaves it free, and infinity holds it at 0. Empty stands
  /// for all ones.
  std::vector<double> weights;
  /// A guess of x, such as the answer to a similar problem.
  std::vector<double> start;

  template <class Self, class Visitor>
  static void describe(Self& self, Visitor&& visit) {
    visit(OptionInfo{.name = "method",
                     .help = "ADMM, a working set of columns, gradient steps, a linear program, "
                             "or whichever suits the problem",
                     .choices = kPursuitMethodNames},
          self.method);
    visit(OptionInfo{"sigma", "Ask for a residual norm of at most this, instead of Ax = b", 0,
                     std::numeric_limits<double>::max()},
          self.sigma);
    visit(OptionInfo{"nonnegative", "Keep every coefficient at 0 or more"}, self.nonnegative);
    L1Options::describe(self, visit);
  }
};

enum class LassoMethod { automatic, working_set, coordinate, gram, gradient };
inline constexpr std::array<std::string_view, 5> kLassoMethodNames{
    "auto", "working-set", "coordinate", "gram", "gradient"};

struct LassoOptions : L1Options {
  bool intercept = false;
  bool standardize = false;
  double path_ratio = 1e-3;
  /// Multiplies the penalty of each column; 0 leaves it unpenalised. Empty stands for all ones.
  std::vector<double> weights;
  /// The share of the penalty that is on |x|; the rest is on x² / 2. Below 1, the elastic net.
  double l1_ratio = 1;
  bool nonnegative = false;  ///< Keeps x, but not the intercept, at 0 or more.
  /// Multiplies the squared residual of each row; 0 leaves it out. Empty stands for all ones.
  std::vector<double> sample_weights;
  /// A guess of x for the first lambda. It is ignored if x = 0 is better.
  std::vector<double> start;
  /// Another takes over from one that runs out of memory or stalls.
  LassoMethod method = LassoMethod::automatic;

  template <class Self, class Visitor>
  static void describe(Self& self, Visitor&& visit) {
    visit(OptionInfo{.name = "method",
                     .help = "Newton steps on a working set, coordinate descent, the whole Gram "
                             "matrix, proximal gradients, or whichever suits the problem",
                     .choices = kLassoMethodNames},
          self.method);
    visit(OptionInfo{"intercept", "Fit a constant term, without a penalty"}, self.intercept);
    visit(OptionInfo{"standardize",
                     "Penalise each column as if its standard deviation were 1 (without "
                     "--intercept, its root mean square)"},
          self.standardize);
    visit(OptionInfo{"path-ratio", "The last lambda of a path, as a share of the first", 1e-12, 1},
          self.path_ratio);
    visit(OptionInfo{"l1-ratio",
                     "The share of the penalty on |x|; the rest is on half the square of x", 0, 1},
          self.l1_ratio);
    visit(OptionInfo{"nonnegative", "Keep every coefficient at 0 or more"}, self.nonnegative);
    L1Options::describe(self, visit);
  }
};

}  // namespace infimum
