// The files of `bp` and `lasso` with complex numbers, several signals of one support, or a mask in
// place of the matrix.
#pragma once

#include "cli/recovery.hpp"
#include "infimum/sampling.hpp"
#include "report/matrix_outline.hpp"

namespace infimum::cli {

class SignalFiles {
 public:
  void add_flags(Command& command);

  [[nodiscard]] bool is_joint() const { return is_joint_; }
  [[nodiscard]] bool has_mask() const { return has_mask_; }
  [[nodiscard]] const std::string& signal_output() const { return signal_output_; }

  /// A and B. Throws InputError.
  [[nodiscard]] RecoveryInput read(const RecoveryRequest& request, const L1Options& options);
  /// Null for real signals that are each on their own.
  [[nodiscard]] std::optional<SignalProblem> problem_of(const RecoveryInput& input) const;

  /// Writes --signal-output, if it is given.
  void write_signal(std::span<const double> x, const MatrixOutline& outline,
                    const Console& console) const;

 private:
  [[nodiscard]] RecoveryInput read_samples(const RecoveryRequest& request);

  bool is_joint_ = false;
  bool is_real_ = false;
  bool has_mask_ = false;
  Sampling sampling_;
  std::shared_ptr<const ComplexOperator> spectrum_;
  std::string signal_output_;
};

/// A guess of x, as the library takes it.
[[nodiscard]] std::vector<double> read_start(const std::string& path, const MatrixOutline& outline,
                                             const Console& console);

/// Writes arrays that each have `signals` columns, row by row, side by side. Their entries have one
/// part or two. A single column is a vector unless `as_matrix`. An empty path stands for no file.
void write_signals(const std::string& path, const std::vector<std::span<const double>>& arrays,
                   Index signals, Index parts, bool as_matrix, const Console& console);

}  // namespace infimum::cli
