#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "base/scratch_file.hpp"
#include "infimum/matrix.hpp"

namespace infimum::formats {

/// Collects the bytes of a dense array as they arrive: in memory up to a quarter of the memory
/// limit, and past that in a scratch file.
class ArrayStore {
 public:
  explicit ArrayStore(std::int64_t memory_limit);

  void append(std::span<const std::byte> bytes);
  void append(double value) { append(std::as_bytes(std::span(&value, 1))); }
  /// `shape` with the bytes as its data. The store is spent.
  [[nodiscard]] DenseArray finish(DenseArray shape);

 private:
  void spill();

  std::size_t most_held_;
  std::vector<std::byte> held_;
  std::optional<ScratchFile> scratch_;
  std::size_t spilled_ = 0;
};

}  // namespace infimum::formats
