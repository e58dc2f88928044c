#pragma once

#include <cstring>
#include <memory>
#include <optional>
#include <span>

#include "base/memory.hpp"
#include "base/scratch_file.hpp"
#include "l1/design/mapped_prefetcher.hpp"

namespace infimum::l1 {

/// Zeroed numbers that start on a cache line.
template <class Real>
class Buffer {
 public:
  explicit Buffer(std::size_t count = 0) : storage_(count * sizeof(Real) / sizeof(double) + 1) {}
  [[nodiscard]] Real* data() const { return reinterpret_cast<Real*>(storage_.data()); }

 private:
  AlignedArray storage_;
};

/// Numbers that are written once and then read many times: in memory, or from a scratch file.
template <class Real>
class RowStore {
 public:
  RowStore(std::size_t count, bool on_disk)
      : bytes_(count * sizeof(Real)), memory_(on_disk ? 0 : count) {
    if (on_disk) file_.emplace();
  }

  void write(std::size_t offset, std::span<const Real> numbers) {
    if (file_) {
      file_->write(offset * sizeof(Real), std::as_bytes(numbers));
    } else {
      std::memcpy(memory_.data() + offset, numbers.data(), numbers.size_bytes());
    }
  }
  /// Ends the writing, which must have covered everything.
  void finish() {
    if (file_) mapping_ = file_->map(bytes_);
  }

  [[nodiscard]] const Real* data() const {
    return file_ ? static_cast<const Real*>(mapping_.get()) : memory_.data();
  }
  [[nodiscard]] MappedPrefetcher prefetcher() const { return {data(), bytes_, file_.has_value()}; }

 private:
  std::size_t bytes_;
  Buffer<Real> memory_;
  std::optional<ScratchFile> file_;
  std::shared_ptr<const void> mapping_;
};

}  // namespace infimum::l1
