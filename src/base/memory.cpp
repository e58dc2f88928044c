#include "base/memory.hpp"

#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <new>

#include "base/control_group.hpp"

namespace infimum {
namespace {

constexpr std::size_t kHugePageBytes = std::size_t{2} << 20;
constexpr double kKibibyte = 1024;

}  // namespace

double available_machine_memory() {
  const double installed = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * getpagesize();
  return std::min(
      kKibibyte * read_keyed_number("/proc/meminfo", "MemAvailable:", installed / kKibibyte),
      ControlGroup().memory_left());
}

std::size_t available_memory() {
  double bytes = available_machine_memory();
  if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
    const double used = kKibibyte * read_keyed_number("/proc/self/status", "VmSize:", 0);
    bytes = std::clamp(static_cast<double>(limit.rlim_cur) - used, 0.0, bytes);
  }
  return static_cast<std::size_t>(bytes);
}

bool fits_in_memory(std::size_t bytes) {
  // Asking the system takes longer than a job this small.
  return bytes <= 32 * kMebibyte || bytes <= available_memory();
}

bool doubles_fit_in_memory(double count) {
  return count < 0x1p59 && fits_in_memory(sizeof(double) * static_cast<std::size_t>(count));
}

void return_free_memory() {
  malloc_trim(0);
}

void* allocate_aligned(std::size_t bytes) {
  void* const block = ::operator new (bytes, std::align_val_t{kCacheLineBytes});
  void* pages = block;
  if (std::align(kHugePageBytes, kHugePageBytes, pages, bytes) != nullptr)
    madvise(pages, bytes / kHugePageBytes * kHugePageBytes, MADV_HUGEPAGE);
  return block;
}

void release_aligned(void* block) noexcept {
  ::operator delete (block, std::align_val_t{kCacheLineBytes});
}

AlignedArray::AlignedArray(std::size_t count) {
  const std::size_t bytes = count * sizeof(double);
  const bool is_large = bytes >= kHugePageBytes;
  const std::size_t alignment = is_large ? kHugePageBytes : kCacheLineBytes;
  std::size_t space = bytes + alignment;
  void* block =
      is_large ? mmap(nullptr, space, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0)
               : std::calloc(space, 1);
  if (block == nullptr || block == MAP_FAILED) throw std::bad_alloc();
  block_ = {block, Release{is_large ? space : 0}};
  if (is_large) madvise(block, space, MADV_HUGEPAGE);
  data_ = static_cast<double*>(std::align(alignment, bytes, block, space));
}

void AlignedArray::Release::operator()(void* block) const {
  if (mapped_bytes > 0) {
    munmap(block, mapped_bytes);
  } else {
    std::free(block);
  }
}

}  // namespace infimum
