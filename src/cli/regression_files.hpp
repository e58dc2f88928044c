// The files of `lasso`, whose matrix may hold the response and the names of its columns.
#pragma once

#include <string>
#include <vector>

#include "cli/signal_files.hpp"
#include "infimum/lasso.hpp"

namespace infimum::cli {

struct RegressionRequest : RecoveryRequest {
  SignalFiles signals;
  std::string sample_weights;
  bool wants_names = false;

  /// Adds A, B, --output and the flags above.
  void add_regression_files(Command& command);
};

/// Reads A and the response, and puts the weights and the start into `options`.
[[nodiscard]] SignalInput read_regression(RegressionRequest& request, LassoOptions& options);

/// Writes --output, if it is given. It has the names only if the request chose columns by name or
/// asked for them, as other programs read the bare numbers.
void write_coefficients(const RegressionRequest& request, const std::vector<std::string>& names,
                        const std::vector<LassoResult>& results, bool is_path);

}  // namespace infimum::cli
