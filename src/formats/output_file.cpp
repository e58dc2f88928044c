#include "formats/output_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include <cerrno>
#include <charconv>
#include <system_error>
#include <utility>

#include "formats/text.hpp"
#include "infimum/error.hpp"

namespace infimum::formats {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kBufferBytes = std::size_t{64} << 10U;

[[noreturn]] void fail(const fs::path& path, int error = errno) {
  throw InputError(path.string(), 0, "cannot write: " + std::generic_category().message(error));
}

/// The descriptor that a path such as /dev/fd/1 stands for, or -1.
int descriptor_named_by(const fs::path& path) {
  if (path.parent_path() != "/dev/fd" && path.parent_path() != "/proc/self/fd") return -1;
  const std::string number = path.filename().string();
  int descriptor = -1;
  std::from_chars(number.data(), number.data() + number.size(), descriptor);
  return descriptor;
}

/// The end of a chain of links, which need not exist.
fs::path follow_links(const fs::path& path) {
  constexpr int kMaxLinks = 40;
  fs::path target = path;
  for (int links = 0; links < kMaxLinks; ++links) {
    std::error_code not_a_link;
    const fs::path next = fs::read_symlink(target, not_a_link);
    if (not_a_link || descriptor_named_by(target) >= 0) return target;
    target = target.parent_path() / next;
  }
  fail(path, ELOOP);
}

/// True for a device, pipe or open descriptor. Fails for what exists and may not be written.
bool is_stream(const fs::path& path, const fs::path& target) {
  struct stat status {};
  if (::stat(target.c_str(), &status) != 0) {
    if (errno != ENOENT || !target.has_filename()) fail(path);
    return false;
  }
  if (S_ISDIR(status.st_mode)) fail(path, EISDIR);
  if (descriptor_named_by(target) >= 0) return true;
  if (::access(target.c_str(), W_OK) != 0) fail(path);
  return !S_ISREG(status.st_mode);
}

}  // namespace

bool has_gzip_extension(const fs::path& path) {
  return is_keyword(path.extension().string(), ".gz");
}

OutputFile::OutputFile(const fs::path& path) : path_(path), target_(follow_links(path)) {
  if (!is_stream(path_, target_)) {
    open_temporary();
  } else if (const int open = descriptor_named_by(target_); open >= 0) {
    descriptor_ = ::dup(open);  // Shares the position, so redirected output is not overwritten.
  } else {
    descriptor_ = ::open(target_.c_str(), O_WRONLY | O_CLOEXEC);
  }
  if (descriptor_ < 0) fail(path_);
  if (has_gzip_extension(path_)) {
    gzip_ = gzdopen(::dup(descriptor_), "wb");
    if (gzip_ == nullptr) {
      const int error = errno;
      discard();
      fail(path_, error);
    }
  }
}

void OutputFile::open_temporary() {
  constexpr mode_t kAnyoneBeforeUmask = 0666;
  for (int attempt = 0; descriptor_ < 0; ++attempt) {
    temporary_ = target_.parent_path() / fmt::format(".infimum-{}-{}.tmp", ::getpid(), attempt);
    descriptor_ =
        ::open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, kAnyoneBeforeUmask);
    if (descriptor_ < 0 && errno != EEXIST) fail(path_);
  }
  struct stat old {};
  if (::stat(target_.c_str(), &old) == 0) ::fchmod(descriptor_, old.st_mode & ACCESSPERMS);
}

OutputFile& OutputFile::operator<<(std::string_view text) {
  buffer_ += text;
  if (buffer_.size() >= kBufferBytes) flush();
  return *this;
}

void OutputFile::flush() {
  for (std::string_view rest = buffer_; !rest.empty();) {
    const auto size = static_cast<unsigned>(std::min(rest.size(), kBufferBytes));
    const ssize_t written = gzip_ != nullptr ? gzwrite(gzip_, rest.data(), size)
                                             : ::write(descriptor_, rest.data(), size);
    if (written > 0) {
      rest.remove_prefix(written);
    } else if (gzip_ != nullptr || errno != EINTR) {
      fail(path_);
    }
  }
  buffer_.clear();
}

void OutputFile::commit() {
  flush();
  if (gzip_ != nullptr && gzclose(std::exchange(gzip_, nullptr)) != Z_OK) fail(path_);
  if (!temporary_.empty() && ::fsync(descriptor_) != 0 && errno != EINVAL) fail(path_);
  if (::close(std::exchange(descriptor_, -1)) != 0) fail(path_);
  if (!temporary_.empty() && ::rename(temporary_.c_str(), target_.c_str()) != 0) fail(path_);
  temporary_.clear();
}

void OutputFile::discard() noexcept {
  if (gzip_ != nullptr) gzclose(gzip_);
  if (descriptor_ >= 0) ::close(descriptor_);
  if (!temporary_.empty()) ::unlink(temporary_.c_str());
}

void require_writable(const fs::path& path) {
  // Opening a pipe would wait for its reader, and closing it would end that reader's input.
  if (is_stream(path, follow_links(path))) return;
  const OutputFile never_committed(path);
}

}  // namespace infimum::formats
