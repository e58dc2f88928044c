#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>

namespace infimum {

/// A file in $TMPDIR, or else /var/tmp, that has no name and so is never left behind.
/// Failures, such as a full disk, are an InputError that names the folder.
class ScratchFile {
 public:
  ScratchFile();
  ScratchFile(const ScratchFile&) = delete;
  ScratchFile& operator=(const ScratchFile&) = delete;
  ~ScratchFile();

  void write(std::size_t offset, std::span<const std::byte> bytes) const;
  /// The first `size` bytes, read-only. The mapping may outlive this object.
  [[nodiscard]] std::shared_ptr<const void> map(std::size_t size) const;
  /// A path by which this process can open the file again.
  [[nodiscard]] std::string path() const { return "/proc/self/fd/" + std::to_string(descriptor_); }

 private:
  int descriptor_;
};

/// A shared read-only mapping of the first `size` bytes of an open file; null on failure.
[[nodiscard]] std::shared_ptr<const void> map_file(int descriptor, std::size_t size);

}  // namespace infimum
