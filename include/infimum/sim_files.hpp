// Networks in ONNX, and implicit models in NumPy's .npz. Readers throw InputError with file and
// cause.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>

#include "infimum/sim_fit.hpp"

namespace infimum {

struct NetworkFileOptions {
  /// Gets the number of units and inputs before their weights are unrolled, and may throw.
  std::function<void(std::int64_t)> on_width;
};

/// Weights in an external file are read only from within the folder of `path`.
[[nodiscard]] Network read_network(const std::filesystem::path& path,
                                   const NetworkFileOptions& options = {});

/// The same, but one that is plainly too large for this fit is refused before it is unrolled.
[[nodiscard]] Network read_network_to_fit(const std::filesystem::path& path,
                                          const SimOptions& options);

[[nodiscard]] ImplicitModel read_implicit_model(const std::filesystem::path& path);

/// Writes whole or not at all.
void write_implicit_model(const std::filesystem::path& path, const ImplicitModel& model);

}  // namespace infimum
