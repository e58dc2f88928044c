#pragma once

#include <span>

#include "infimum/spectrum.hpp"
#include "report/summary.hpp"

namespace infimum {

inline constexpr std::string_view kSpectrumMethod = "root-isolation";

/// Σ lambda².
[[nodiscard]] double weight_of(const SpectrumZero& zero);

[[nodiscard]] Summary spectrum_summary(std::span<const BlockSpectrum> blocks, double seconds,
                                       const std::string& output);
/// `done`, or `numerical_trouble` if a block could not be analysed.
[[nodiscard]] Status status_of(std::span<const BlockSpectrum> blocks);

}  // namespace infimum
