// All ranks make the same calls, and get the same InputError.
#pragma once

#include "infimum/sampled_files.hpp"

namespace infimum::formats {

/// Throws unless write_sampled could take this place without the loss of another file.
void require_place_for_sampled(const ConversionFiles& files, const Cluster& cluster);

/// Builds the program in the output's name with "_temp", and then moves it. Throws Interrupted too.
void write_sampled(const ConversionFiles& files, const SampledProgram& program,
                   const SdpOptions& options, const StopToken* stop);

}  // namespace infimum::formats
