#include "formats/sdpb/root_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

namespace infimum::formats {
namespace {

/// An existing file, of which other machines write other parts.
class FilePart {
 public:
  FilePart(const std::string& file, std::string name)
      : name_(std::move(name)), descriptor_(::open(file.c_str(), O_WRONLY | O_CLOEXEC)) {
    if (descriptor_ < 0) fail();
  }
  FilePart(const FilePart&) = delete;
  FilePart& operator=(const FilePart&) = delete;
  ~FilePart() { ::close(descriptor_); }

  void write(std::size_t offset, std::string_view bytes) const {
    // Under a lock, NFS writes back these bytes alone and not whole pages. File systems that have
    // no locks do not need them.
    struct flock range {
      .l_type = F_WRLCK, .l_whence = SEEK_SET, .l_start = static_cast<off_t>(offset),
      .l_len = std::ssize(bytes)
    };
    ::fcntl(descriptor_, F_SETLKW, &range);
    while (!bytes.empty()) {
      const ssize_t written =
          ::pwrite(descriptor_, bytes.data(), bytes.size(), static_cast<off_t>(offset));
      if (written <= 0 && errno != EINTR) fail();
      if (written <= 0) continue;
      bytes.remove_prefix(written);
      offset += written;
    }
    range.l_type = F_UNLCK;
    ::fcntl(descriptor_, F_SETLK, &range);
  }

  void sync() const {
    if (::fsync(descriptor_) != 0 && errno != EINVAL) fail();
  }

 private:
  [[noreturn]] void fail() const {
    throw InputError(name_, 0, "cannot write: " + std::generic_category().message(errno));
  }

  std::string name_;
  int descriptor_;
};

}  // namespace

void RootFile::write_in_parallel(const std::function<void(const Writer&)>& work) {
  const std::string temporary =
      gather_messages(cluster_, file_ ? file_->temporary().string() : "").front();
  fail_together(cluster_, [&] {
    const FilePart part(temporary, path_.string());
    work([&part](std::size_t offset, std::string_view bytes) { part.write(offset, bytes); });
    if (!file_) part.sync();  // Rank 0 does so as it commits.
  });
}

}  // namespace infimum::formats
