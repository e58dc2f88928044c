#pragma once

#include <cstddef>

namespace infimum::l1 {

/// Streams through a mapped file: the kernel reads the next block while this one is used, and a
/// used block leaves the process. Does nothing for memory that may stay.
class MappedPrefetcher {
 public:
  /// The blocks of a stream, and those between two polls for a stop request otherwise.
  static constexpr std::size_t kStreamedBlockBytes = std::size_t{4} << 20;
  static constexpr std::size_t kResidentBlockBytes = std::size_t{256} << 20;

  MappedPrefetcher(const void* data, std::size_t bytes, bool streams)
      : data_(static_cast<const std::byte*>(data)), bytes_(bytes), streams_(streams) {}

  [[nodiscard]] bool streams() const { return streams_; }
  [[nodiscard]] std::size_t block_bytes() const {
    return streams_ ? kStreamedBlockBytes : kResidentBlockBytes;
  }
  void prefetch(std::size_t offset, std::size_t bytes) const;
  void release(std::size_t offset, std::size_t bytes) const;

 private:
  void advise(std::size_t offset, std::size_t bytes, int advice) const;

  const std::byte* data_;
  std::size_t bytes_;
  bool streams_;
};

}  // namespace infimum::l1
