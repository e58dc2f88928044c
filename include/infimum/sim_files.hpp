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

/// Writes whole or not at all, in the oldest version of the format that can hold the model.
void write_implicit_model(const std::filesystem::path& path, const ImplicitModel& model);

struct ExportOptions {
  SimPrecision precision = SimPrecision::float32;
  bool sparse = false;

  /// Calls visit(OptionInfo, member) for each option.
  template <class Self, class Visitor>
  static void describe(Self& self, Visitor&& visit) {
    visit(kSimPrecisionOption, self.precision);
    visit(OptionInfo{"sparse", "Store only the nonzero weights, which not every runtime can read"},
          self.sparse);
  }
};

/// What export_network wrote.
struct ExportedNetwork {
  bool iterates = false;  ///< A loop finds the fixed point, in place of plain layers.
  SimPrecision precision = SimPrecision::float32;
  Index layers = 0;                 ///< With that of the outputs.
  Index states = 0;                 ///< Those that an output depends on.
  std::int64_t stored_weights = 0;  ///< With the zeros of dense matrices.
  std::int64_t bytes = 0;           ///< Before any compression.
};

/// Writes the model as an ONNX network from "input", samples × inputs, to "output", whole or not at
/// all. Throws InputError unless the model is well posed.
ExportedNetwork export_network(const std::filesystem::path& path, const ImplicitModel& model,
                               const ExportOptions& options = {});

}  // namespace infimum
