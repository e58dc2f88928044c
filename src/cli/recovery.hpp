// What `bp` and `lasso` share: their files, and their part in a job of several ranks.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "cli/console.hpp"
#include "cli/ranks.hpp"
#include "infimum/l1_options.hpp"
#include "infimum/matrix.hpp"
#include "infimum/status.hpp"

namespace infimum::cli {

struct RecoveryRequest {
  std::string a;
  std::string b;
  std::string output;
  std::string weights;
  std::string start;
  std::string response;  ///< This and `dropped` are names in the header of A.
  std::vector<std::string> dropped;
  Console console;

  /// Adds A, B, --output, --weights and --start.
  void add_files(Command& command, std::string b_help);
  /// Checks --output and the other arrays to write against all files, and opens the page.
  void prepare_outputs(std::vector<std::string> outputs, const std::string& other_input = {});
};

struct RecoveryInput {
  Matrix a;
  DenseArray b;                    ///< As many rows as `a`.
  std::vector<std::string> names;  ///< Of the columns of `a`, or none.
  std::optional<Matrix> imaginary_a;
  std::optional<DenseArray> imaginary_b;
};

/// The header and the first column of an output; none for bare numbers.
struct OutputNames {
  std::vector<std::string> headings;
  std::vector<std::string> rows;
};

/// require_safe_output for an array, on the rank that will write it.
void require_array_output(const std::string& path, const std::vector<std::string>& others);
/// Ranks that read different problems would fall out of step, and hang.
void require_same_numbers(const DenseArray& array, const std::string& path);

/// Without B, the file of A must hold the response.
[[nodiscard]] RecoveryInput read_problem(const RecoveryRequest& request, const L1Options& options);
/// Reads a weight for each of the `count` `lines` of A, which are its rows or columns. An empty
/// path gives none.
[[nodiscard]] std::vector<double> read_weights(const std::string& path, Index count,
                                               const Console& console,
                                               std::string_view lines = "columns");

/// Runs `solve` with a progress line. Its complaints about A gain the name of the file.
void solve_with_progress(const RecoveryRequest& request,
                         const std::function<void(const Control&)>& solve);

/// An empty column becomes NaN, and if all are empty there is no array. `console` gets warnings of
/// both, unless it is null.
[[nodiscard]] std::optional<DenseArray> side_by_side(
    const std::string& path, std::span<const std::span<const double>> columns,
    const Console* console);

/// Writes the columns side by side, or a single one as a vector unless `as_matrix`.
void write_columns(const std::string& path, std::span<const std::span<const double>> columns,
                   bool as_matrix, const Console& console, const OutputNames& names = {});

}  // namespace infimum::cli
