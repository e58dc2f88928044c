// The files of `bp` and `lasso` with complex numbers, several signals of one support, or a mask in
// place of the matrix.
#pragma once

#include "cli/recovery.hpp"
#include "infimum/sampling.hpp"
#include "report/matrix_outline.hpp"

namespace infimum::cli {

struct SignalInput : RecoveryInput {
  /// Set for complex data and for joint signals, and then `a` may be empty.
  std::optional<SignalProblem> problem;
  MatrixOutline outline;  ///< Of one solve.
};

/// The problem with only this column of B.
[[nodiscard]] SignalProblem one_signal(SignalProblem problem, Index signal);

/// A guess of x, as the library takes it. An empty path gives none.
[[nodiscard]] std::vector<double> read_start(const std::string& path, const MatrixOutline& outline,
                                             const Console& console);

class SignalFiles {
 public:
  void add_flags(Command& command);

  [[nodiscard]] bool is_joint() const { return is_joint_; }
  [[nodiscard]] const std::string& signal_output() const { return signal_output_; }

  /// Reads A and B, and puts the weights and the start into `options`. Throws InputError.
  template <class Options>
  [[nodiscard]] SignalInput read(const RecoveryRequest& request, Options& options) {
    SignalInput input = read_input(request, options, options.nonnegative);
    options.weights = read_weights(request.weights, input.outline.cols, request.console);
    options.start = read_start(request.start, input.outline, request.console);
    return input;
  }

  /// Writes --signal-output, if it is given.
  void write_signal(std::span<const double> x, const MatrixOutline& outline,
                    const Console& console) const;

 private:
  [[nodiscard]] SignalInput read_input(const RecoveryRequest& request, const L1Options& options,
                                       bool is_nonnegative);
  [[nodiscard]] RecoveryInput read_samples(const RecoveryRequest& request);

  bool is_joint_ = false;
  bool is_real_ = false;
  bool has_mask_ = false;
  Sampling sampling_;
  std::shared_ptr<const ComplexOperator> spectrum_;
  std::string signal_output_;
};

/// Writes arrays that each have `signals` columns, row by row, side by side. Their entries have one
/// part or two. A single column is a vector unless `as_matrix`. An empty path stands for no file.
void write_signals(const std::string& path, const std::vector<std::span<const double>>& arrays,
                   Index signals, Index parts, bool as_matrix, const Console& console);

}  // namespace infimum::cli
