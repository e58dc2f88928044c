// The standard output of the program `sdpb`, laid out as SDPB's.
#pragma once

#include <string>

#include "infimum/sdp_job.hpp"

namespace infimum {

/// The files, the parameters and the head of the table of steps.
[[nodiscard]] std::string sdpb_heading(std::string_view sdpb_version, const SdpFiles& files,
                                       const SdpOptions& options, const SdpJob& job);
[[nodiscard]] std::string sdpb_step_row(const SdpStep& step);
[[nodiscard]] std::string sdpb_verdict(const SdpResult& result);

}  // namespace infimum
