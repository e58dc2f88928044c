// The factors that approx_objective saves beside a solution. All ranks make the same calls, and
// rank 0 holds the whole factor of Q meanwhile. Both throw InputError.
#pragma once

#include <filesystem>

#include "sdp/objective_model.hpp"

namespace infimum::formats {

void write_solver_state(const std::filesystem::path& folder, const SampledProgram& program,
                        const sdp::ObjectiveModel& model, const Cluster& cluster);
void read_solver_state(const std::filesystem::path& folder, const SampledProgram& program,
                       sdp::ObjectiveModel& model, const Cluster& cluster);

}  // namespace infimum::formats
