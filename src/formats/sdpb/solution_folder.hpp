// SDPB's output folder, which with x, y, X and Y is also its text checkpoint.
#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string_view>

#include "infimum/sdp.hpp"

namespace infimum::formats {

/// The file that marks a solver state of approx_objective as whole.
inline constexpr const char* kQFactorFile = "Q_cholesky.txt";

/// Of x for block `number`, or of X or Y for twice that plus the parity.
[[nodiscard]] std::string solution_file(char letter, std::int64_t number);
/// Of c − By at the end, or before this step.
[[nodiscard]] std::filesystem::path slacks_path(const std::filesystem::path& folder,
                                                std::optional<std::int64_t> step = std::nullopt);
/// The five lines "name = value", each with this ending.
[[nodiscard]] std::string figure_lines(const SdpFigures& figures, std::string_view ending);

/// The letters of a list such as "x,y" or "x y". Throws InputError for any but x, y, z, X and Y.
[[nodiscard]] std::string solution_letters(std::string_view list);

/// Removes out.txt, so that it cannot pass for the verdict of a run that fails. Throws InputError.
void remove_verdict(const std::filesystem::path& folder);
/// Leaves an empty out.txt instead.
void empty_verdict(const std::filesystem::path& folder);
/// Removes the files of x, y, z, X and Y that writing these letters and blocks would not replace.
void remove_stale_solution(const std::filesystem::path& folder, std::string_view letters,
                           std::span<const SdpShape> shapes);

/// For all ranks to call. out.txt comes last. Throws InputError.
void write_solution_folder(const std::filesystem::path& folder, const SdpResult& result,
                           std::string_view letters, const Cluster& cluster);

void write_slacks(const std::filesystem::path& path, const std::map<Index, BigMatrix>& own,
                  std::int64_t count, const Cluster& cluster);

/// From out.txt; or nothing, if that is missing or has none.
[[nodiscard]] std::string read_terminate_reason(const std::filesystem::path& folder);

// These throw InputError, also for another shape.

/// Reads y, and the parts with these letters of the blocks that `program` holds.
[[nodiscard]] SdpPoint read_text_point(const std::filesystem::path& folder,
                                       const SampledProgram& program, std::string_view letters);
[[nodiscard]] BigMatrix read_solution_matrix(const std::filesystem::path& path, Index rows,
                                             Index cols, int precision);

}  // namespace infimum::formats
