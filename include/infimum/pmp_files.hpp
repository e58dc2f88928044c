#pragma once

#include <filesystem>

#include "infimum/control.hpp"
#include "infimum/pmp.hpp"

namespace infimum {

/// Reads SDPB's .json, .xml, .m or .nsv, plain or packed; coefficients are rounded to `precision`
/// bits. Throws InputError with file, line and cause, and Interrupted on a stop request.
[[nodiscard]] PolynomialProgram read_pmp(const std::filesystem::path& path, int precision,
                                         const StopToken* stop = nullptr);

/// The same, with the matrices going to the sink. Of those that it does not want, only the syntax
/// is checked.
[[nodiscard]] PolynomialProgram stream_pmp(const std::filesystem::path& path, int precision,
                                           const MatrixSink& sink, const StopToken* stop = nullptr);

}  // namespace infimum
