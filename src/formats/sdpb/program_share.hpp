// Reading a polynomial matrix program in part: one rank's matrices, or only their sizes.
#pragma once

#include <filesystem>
#include <functional>
#include <vector>

#include "infimum/control.hpp"
#include "infimum/pmp.hpp"
#include "infimum/sdp_options.hpp"

namespace infimum::formats::pmp {

struct ProgramShare {
  PolynomialProgram head;      ///< Without matrices.
  std::vector<Index> numbers;  ///< In the whole program, of the matrices that were taken.
  Index count = 0;             ///< Of all matrices.
};

/// For all ranks to call. The files of a list are dealt out by size, so that a rank opens only its
/// own. Ranks with the same file take its matrices in turn. `take` gets a matrix's number within
/// its file. Throws InputError or Interrupted on all ranks alike.
[[nodiscard]] ProgramShare read_share(const std::filesystem::path& path, const SdpOptions& options,
                                      const std::function<void(Index, PolynomialMatrix)>& take,
                                      const StopToken* stop);

/// Calls visit(matrix, degree) for each matrix, which has no coefficients. Returns the rest.
[[nodiscard]] PolynomialProgram read_outline(
    const std::filesystem::path& path,
    const std::function<void(const PolynomialMatrix&, Index)>& visit, const StopToken* stop);

}  // namespace infimum::formats::pmp
