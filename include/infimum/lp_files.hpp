// Models, bases and solutions on disk. Readers throw InputError with file, line and cause.
// Writers replace the file whole or not at all, and compress it if its name ends in .gz, .bz2, .xz,
// .zst or .zip. Readers tell these by content. The path "-" is standard input or output.
#pragma once

#include <filesystem>
#include <functional>
#include <string>

#include "infimum/control.hpp"
#include "infimum/error.hpp"
#include "infimum/linear_program.hpp"
#include "infimum/lp_solution.hpp"

namespace infimum {

enum class ModelFormat {
  automatic,  ///< Reading: by content. Writing: by extension, with .mps as free MPS.
  free_mps,
  fixed_mps,
  cplex_lp,
  ampl_nl,  ///< For reading only. `automatic` tells it by the extension .nl.
};

/// Thrown by read_solution for a well-formed solution whose names are not those of the model.
class SolutionMismatch : public InputError {
 public:
  using InputError::InputError;
};

struct FileOptions {
  ModelFormat format = ModelFormat::automatic;
  WarningHandler on_warning;
  const StopToken* stop = nullptr;
  bool exact = false;  ///< read_model keeps each decimal as written, in exact_numbers.
  int threads = 0;     ///< For read_model, as in Limits.
};

[[nodiscard]] LinearProgram read_model(const std::filesystem::path& path,
                                       const FileOptions& options = {});
void write_model(const std::filesystem::path& path, const LinearProgram& lp,
                 const FileOptions& options = {});
/// Throws the InputError that write_model would if this name had to tell the format.
void require_model_extension(const std::filesystem::path& path);

/// MPS basis files (XU, XL, UL, LL), keyed by the names of `lp`.
[[nodiscard]] Basis read_basis(const std::filesystem::path& path, const LinearProgram& lp);
void write_basis(const std::filesystem::path& path, const LinearProgram& lp, const Basis& basis);

/// The versioned JSON solution, keyed by the names of `lp`.
[[nodiscard]] LpSolution read_solution(const std::filesystem::path& path, const LinearProgram& lp);
/// Values for LpOptions::start, with NaN for the columns that the file leaves out. It is a JSON
/// solution, of which only "x" is needed, or has a name and a value on each line.
[[nodiscard]] std::vector<double> read_start(const std::filesystem::path& path,
                                             const LinearProgram& lp);
void write_solution(const std::filesystem::path& path, const LinearProgram& lp,
                    const LpSolution& solution);
/// A solution's point, by the name's extension: .sol has a line "name value" for each column, and
/// .csv is a table of the columns and rows with their duals. Throws InputError without a point.
void write_values(const std::filesystem::path& path, const LinearProgram& lp,
                  const LpSolution& solution);
/// Throws the InputError that write_values would for this name.
void require_values_extension(const std::filesystem::path& path);

}  // namespace infimum
