// The rows of state-driven implicit modelling. With Φ = [X U], each column z of Z gives
//
//     minimise ½‖Φβ − z‖² + λ‖β‖₁  with  β = (a, b),  ‖a‖₁ ≤ κ,
//
// whose answer is a row of A and B. A column of Y gives a row of C and D, without the ball.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "infimum/control.hpp"
#include "infimum/l1_options.hpp"
#include "infimum/matrix.hpp"
#include "infimum/status.hpp"

namespace infimum {

/// Two blocks join the penalty and the ball in one step. Consensus keeps a copy of β for each.
enum class AdmmForm { two_block, consensus };
inline constexpr std::array<std::string_view, 2> kAdmmFormNames{"two-block", "consensus"};

/// What solve_rows and fit_implicit_model share. With a cluster, each rank passes the whole
/// problem, solves its share of the rows, and gets the whole answer.
struct RowSolverOptions : L1Options {
  double kappa = 0.99;
  AdmmForm form = AdmmForm::two_block;
  /// "cpu", "opencl" for all devices, or a list such as "opencl:0,1".
  std::string device = "cpu";
  /// Ends ADMM early, and reaches the optimum from its support by an active-set method. ADMM alone
  /// runs in single precision, and so needs a tolerance of 1e-4 or more.
  bool finish = true;

  /// Calls visit(OptionInfo, member) for each option.
  template <class Self, class Visitor>
  static void describe(Self& self, Visitor&& visit) {
    visit(OptionInfo{"kappa", "The bound on the infinity norm of A", 1e-3, 0.9999}, self.kappa);
    visit(OptionInfo{.name = "method", .help = "The form of ADMM", .choices = kAdmmFormNames},
          self.form);
    visit(
        OptionInfo{"tolerance", "Largest violation of a row's optimality conditions", 1e-11, 1e-1},
        self.tolerance);
    visit(
        OptionInfo{.name = "memory-limit",
                   .help = "Memory for each process, such as 8G; a fit that needs more is refused",
                   .lowest = 1,
                   .is_size = true},
        self.memory_limit);
    Limits::describe(self, visit);
  }
};

/// Each array has a row for each sample.
struct RowData {
  DenseArray x;
  DenseArray u;  ///< With a column of ones, if there are to be biases.
  DenseArray z;  ///< As many columns as x.
  DenseArray y;  ///< May be left empty.
};

struct RowOptions : RowSolverOptions {
  double lambda = 0;
  /// Keeps a state from fitting itself, which would amplify errors by up to 1 / (1 − κ).
  bool mask_diagonal = true;
  /// If given, the number of states in each layer. A state may then use earlier layers only.
  std::vector<Index> layers;
  /// Replaces each row by the least-squares fit on its support, inside the ball.
  bool refit = false;
};

struct RowSolution {
  /// `optimal` once every row has passed the check. After a stop in ADMM, the matrices hold its
  /// last point; after an earlier one, they are empty.
  Status status = Status::optimal;
  SparseMatrix a;
  SparseMatrix b;
  SparseMatrix c;
  SparseMatrix d;
  /// The longest proximal-gradient step of any entry, with Φ's columns and z scaled to norm 1.
  /// Infinite unless the status is `optimal`.
  double residual = 0;
  std::int64_t iterations = 0;
  double seconds = 0;
};

[[nodiscard]] RowSolution solve_rows(const RowData& data, const RowOptions& options,
                                     const Control& control = {});

}  // namespace infimum
