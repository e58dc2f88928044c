#pragma once

#include <cstddef>
#include <memory>
#include <vector>

namespace infimum {

/// Bytes that this process can still take without swapping or being killed: the least of the
/// system's available memory, its control group's limit and its address-space limit.
[[nodiscard]] std::size_t available_memory();
/// The same without the address-space limit: what the processes of a job can take together.
[[nodiscard]] double available_machine_memory();
[[nodiscard]] bool fits_in_memory(std::size_t bytes);
/// For an estimate, which may exceed every integer type.
[[nodiscard]] bool doubles_fit_in_memory(double count);

/// Gives the system back what the heap holds free.
void return_free_memory();

inline constexpr std::size_t kMebibyte = std::size_t{1} << 20;
inline constexpr std::size_t kCacheLineBytes = 64;

/// Zeroed doubles that start on a cache line. A large array asks for huge pages, which spare it
/// most page faults and the TLB misses of strided access. Throws std::bad_alloc.
class AlignedArray {
 public:
  AlignedArray() = default;
  explicit AlignedArray(std::size_t count);

  [[nodiscard]] double* data() const { return data_; }

 private:
  struct Release {
    std::size_t mapped_bytes;  ///< 0 for memory from the heap.
    void operator()(void* block) const;
  };

  std::unique_ptr<void, Release> block_;
  double* data_ = nullptr;
};

/// Memory that starts on a cache line, and asks for huge pages if it is large.
[[nodiscard]] void* allocate_aligned(std::size_t bytes);
void release_aligned(void* block) noexcept;

template <class Value>
struct AlignedAllocator {
  using value_type = Value;

  AlignedAllocator() = default;
  template <class Other>
  explicit AlignedAllocator(const AlignedAllocator<Other>& /*other*/) {}

  [[nodiscard]] Value* allocate(std::size_t count) {
    return static_cast<Value*>(allocate_aligned(count * sizeof(Value)));
  }
  void deallocate(Value* block, std::size_t /*count*/) noexcept { release_aligned(block); }
  bool operator==(const AlignedAllocator&) const = default;
};

template <class Value>
using AlignedVector = std::vector<Value, AlignedAllocator<Value>>;

}  // namespace infimum
