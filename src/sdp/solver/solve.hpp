#pragma once

#include "infimum/sdp.hpp"

namespace infimum::sdp {

/// A program that may have been read straight into its planned_layout().
struct LoadedProgram {
  SampledProgram program;  ///< The leader of a group has only its own rows of B.
  BigMatrix guest_rows;    ///< Of B, on the other ranks of a group.
};

/// As solve_sdp.
[[nodiscard]] SdpResult solve_loaded(LoadedProgram loaded, const SdpOptions& options,
                                     const Control& control, std::optional<SdpPoint> start,
                                     const SdpHooks& hooks);

}  // namespace infimum::sdp
