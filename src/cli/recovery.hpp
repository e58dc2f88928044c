// What `bp` and `lasso` share: their files, and their part in a job of several ranks.
#pragma once

#include <functional>
#include <initializer_list>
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
  std::string response;  ///< This and `dropped` are names in the header of A.
  std::vector<std::string> dropped;
  Console console;

  /// Adds A, B and --output.
  void add_files(Command& command, std::string b_help);
};

struct RecoveryInput {
  Matrix a;
  DenseArray b;                    ///< As many rows as `a`.
  std::vector<std::string> names;  ///< Of the columns of `a`, or none.
};

/// The header and the first column of an output; none for bare numbers.
struct OutputNames {
  std::vector<std::string> headings;
  std::vector<std::string> rows;
};

/// Gives `options` the ranks of the job, and this rank's share of the cores.
void place_on_ranks(L1Options& options);

/// require_safe_output for an array, on the rank that will write it.
void require_array_output(const std::string& path, std::initializer_list<std::string> others);

/// Without B, the file of A must hold the response.
[[nodiscard]] RecoveryInput read_problem(const RecoveryRequest& request, const L1Options& options);
/// Reads one `noun` for each of the `count` `lines` of A, which are its rows or columns.
[[nodiscard]] std::vector<double> read_vector(const std::string& path, Index count,
                                              const Console& console, std::string_view noun,
                                              std::string_view lines);
/// The same for weights, which may not be negative.
[[nodiscard]] std::vector<double> read_weights(const std::string& path, Index count,
                                               const Console& console,
                                               std::string_view lines = "columns");

/// Runs `solve` with a progress line. Its complaints about A gain the name of the file.
void solve_with_progress(const RecoveryRequest& request,
                         const std::function<void(const Control&)>& solve);

/// Writes the columns side by side, or a single one as a vector unless `as_matrix`. An empty column
/// becomes NaN; if all are empty, there is only a warning.
void write_columns(const std::string& path, std::span<const std::span<const double>> columns,
                   bool as_matrix, const Console& console, const OutputNames& names = {});

/// write_columns for one member of each result. An empty path stands for no file.
template <class Result>
void write_each(const std::string& path, const std::vector<Result>& results,
                std::vector<double> Result::*member, bool as_matrix, const Console& console,
                const OutputNames& names = {}) {
  if (path.empty()) return;
  std::vector<std::span<const double>> columns;
  columns.reserve(results.size());
  for (const Result& result : results) columns.emplace_back(result.*member);
  write_columns(path, columns, as_matrix, console, names);
}

}  // namespace infimum::cli
