#pragma once

#include <optional>

#include "sdp/sdp_context.hpp"

namespace infimum::sdp {

/// As Algebra::factor, for a matrix that every rank holds: all threads of all ranks share the work.
/// A pivot that has lost nearly all its bits fails too. Throws Halt.
[[nodiscard]] std::optional<Index> factor_together(const View& a, SdpContext& context);

}  // namespace infimum::sdp
