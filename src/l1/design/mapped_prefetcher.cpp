#include "l1/design/mapped_prefetcher.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cstdint>

namespace infimum::l1 {
namespace {

/// A page fault also maps cached pages around it, up to a huge page.
constexpr std::size_t kFaultReach = std::size_t{2} << 20;

}  // namespace

void MappedPrefetcher::prefetch(std::size_t offset, std::size_t bytes) const {
  advise(offset, bytes, MADV_WILLNEED);
}

void MappedPrefetcher::release(std::size_t offset, std::size_t bytes) const {
  const std::size_t before = std::min(offset, kFaultReach);
  advise(offset - before, bytes + before, MADV_DONTNEED);
}

void MappedPrefetcher::advise(std::size_t offset, std::size_t bytes, int advice) const {
  if (!streams_ || offset >= bytes_) return;
  static const auto page = static_cast<std::size_t>(::sysconf(_SC_PAGESIZE));
  const std::byte* start = data_ + offset;
  const std::size_t lead = reinterpret_cast<std::uintptr_t>(start) % page;
  ::madvise(const_cast<std::byte*>(start - lead), std::min(bytes, bytes_ - offset) + lead, advice);
}

}  // namespace infimum::l1
