// What `spectrum` reads of a solution, and what it writes. Both throw InputError.
#pragma once

#include <functional>
#include <span>

#include "formats/io/input_file.hpp"
#include "infimum/spectrum.hpp"

namespace infimum::formats {

/// Calls visit(number, c − By) for each block of a c_minus_By.json, and returns their count.
Index read_slacks(InputFile input, const std::function<void(Index, Decimals)>& visit);

void write_spectrum(const std::filesystem::path& path, std::span<const BlockSpectrum> blocks);

}  // namespace infimum::formats
