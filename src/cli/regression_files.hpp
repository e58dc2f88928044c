// The files of `lasso`, whose matrix may hold the response and the names of its columns.
#pragma once

#include <string>
#include <vector>

#include "cli/recovery.hpp"
#include "infimum/lasso.hpp"

namespace infimum::cli {

struct RegressionRequest : RecoveryRequest {
  std::string weights;
  std::string sample_weights;
  std::string start;
  bool wants_names = false;

  /// Adds A, B, --output and the flags above.
  void add_regression_files(Command& command);
  /// Checks the output, and opens the page.
  void prepare_outputs();
};

/// Reads A and the response, and puts the weights and the start into `options`.
[[nodiscard]] RecoveryInput read_regression(const RegressionRequest& request,
                                            LassoOptions& options);

/// Writes --output, if it is given. It has the names only if the request chose columns by name or
/// asked for them, as other programs read the bare numbers.
void write_coefficients(const RegressionRequest& request, const std::vector<std::string>& names,
                        const std::vector<LassoResult>& results, bool is_path);

}  // namespace infimum::cli
