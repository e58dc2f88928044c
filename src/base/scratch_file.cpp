#include "base/scratch_file.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <string>

#include "infimum/error.hpp"

namespace infimum {
namespace {

/// Not /tmp, which is often held in memory.
std::string scratch_folder() {
  const char* chosen = std::getenv("TMPDIR");
  return chosen != nullptr && *chosen != '\0' ? chosen : "/var/tmp";
}

[[noreturn]] void fail() {
  const std::string cause = std::strerror(errno);
  throw InputError(scratch_folder(), 0,
                   "cannot hold a scratch file: " + cause + "; TMPDIR names another folder");
}

int open_nameless() {
  std::string path = scratch_folder() + "/infimum-XXXXXX";
  const int descriptor = ::mkostemp(path.data(), O_CLOEXEC);
  if (descriptor < 0) fail();
  ::unlink(path.c_str());
  return descriptor;
}

}  // namespace

ScratchFile::ScratchFile() : descriptor_(open_nameless()) {}

ScratchFile::~ScratchFile() {
  ::close(descriptor_);
}

void ScratchFile::write(std::size_t offset, std::span<const std::byte> bytes) const {
  while (!bytes.empty()) {
    const ssize_t written =
        ::pwrite(descriptor_, bytes.data(), bytes.size(), static_cast<off_t>(offset));
    if (written < 0 && errno == EINTR) continue;
    if (written <= 0) fail();
    offset += written;
    bytes = bytes.subspan(written);
  }
}

std::shared_ptr<const void> ScratchFile::map(std::size_t size) const {
  auto mapping = map_file(descriptor_, size);
  if (!mapping) fail();
  return mapping;
}

std::shared_ptr<const void> map_file(int descriptor, std::size_t size) {
  const std::size_t length = std::max<std::size_t>(size, 1);
  void* start = ::mmap(nullptr, length, PROT_READ, MAP_SHARED, descriptor, 0);
  if (start == MAP_FAILED) return nullptr;
  return {start, [length](void* address) { ::munmap(address, length); }};
}

}  // namespace infimum
