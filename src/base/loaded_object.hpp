#pragma once

namespace infimum {

/// The program or one of its shared libraries.
struct LoadedObject {
  int position = -1;  ///< In the order of loading, where each precedes those that it brought in.
  const char* path = "";  ///< Empty for the program.
};

/// Unlike dladdr, it searches no symbols, which in OpenBLAS would slow the command's start.
[[nodiscard]] LoadedObject object_holding(const void* address);

}  // namespace infimum
