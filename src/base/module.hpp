// Loading MPI, OpenCL or protobuf takes longer than a small solve. So each sits behind a module,
// which is opened when it is first needed, and never closed.
#pragma once

#include <string_view>

namespace infimum {

/// The address of `symbol` in the module that the build left at `built`; but first in a file of
/// that name beside the program, or along the run path. Throws InputError, naming `what`, if it
/// cannot be loaded.
[[nodiscard]] void* find_in_module(std::string_view built, const char* symbol,
                                   std::string_view what, bool is_global = false);

}  // namespace infimum
