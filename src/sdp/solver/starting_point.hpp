#pragma once

#include "sdp/numbers.hpp"

namespace infimum::sdp {

/// Zero vectors, and multiples of the identity.
[[nodiscard]] SdpPoint cold_start(const SampledProgram& program, const SdpOptions& options);

/// `start` at the program's precision, with X and Y exactly symmetric. Throws InputError, on all
/// ranks, unless it has the program's shape and blocks.
[[nodiscard]] SdpPoint warm_start(const SampledProgram& program, SdpPoint start,
                                  const Cluster& cluster);

}  // namespace infimum::sdp
