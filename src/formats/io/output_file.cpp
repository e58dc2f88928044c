#include "formats/io/output_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <charconv>
#include <system_error>
#include <utility>

#include "formats/io/standard_stream.hpp"
#include "formats/io/zip_archive.hpp"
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
  fs::path target = is_standard_stream(path) ? "/dev/fd/1" : path;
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

OutputFile::OutputFile(const fs::path& path)
    : path_(path), target_(follow_links(path)), compression_(compression_of_name(path)) {
  if (compression_ != Compression::none) {
    packer_ = Codec::make(compression_ == Compression::zip ? Compression::gzip : compression_,
                          Codec::Direction::pack);
  }
  if (!is_stream(path_, target_)) {
    open_temporary();
  } else if (const int open = descriptor_named_by(target_); open >= 0) {
    descriptor_ = ::dup(open);  // Shares the position, so redirected output is not overwritten.
  } else {
    descriptor_ = ::open(target_.c_str(), O_WRONLY | O_CLOEXEC);
  }
  if (descriptor_ < 0) fail(path_);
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
  text_bytes_ += buffer_.size();
  for (std::size_t done = 0; done < buffer_.size(); done += kBufferBytes) {
    const std::string_view piece = std::string_view(buffer_).substr(done, kBufferBytes);
    if (packer_) {
      pack(piece);
    } else {
      write(piece);
    }
  }
  buffer_.clear();
}

void OutputFile::pack(std::string_view text) {
  const bool ends = text.empty();
  for (bool is_done = false; !is_done;) {
    packed_.resize(packed_.size() + kBufferBytes);
    std::span<char> room = std::span(packed_).last(kBufferBytes);
    const bool has_ended = packer_->step(text, room);
    is_done = ends ? has_ended : text.empty();
    packed_.resize(packed_.size() - room.size());
  }
  if (compression_ == Compression::zip) return;
  write(packed_);
  packed_.clear();
}

void OutputFile::write(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written > 0) {
      bytes.remove_prefix(written);
    } else if (errno != EINTR) {
      fail(path_);
    }
  }
}

void OutputFile::commit() {
  flush();
  if (packer_) pack({});
  if (compression_ == Compression::zip) {
    write(zip_of_gzip(path_.stem().string(), packed_, text_bytes_));
  }
  if (!temporary_.empty() && ::fsync(descriptor_) != 0 && errno != EINVAL) fail(path_);
  if (::close(std::exchange(descriptor_, -1)) != 0) fail(path_);
  if (!temporary_.empty() && ::rename(temporary_.c_str(), target_.c_str()) != 0) fail(path_);
  temporary_.clear();
}

void OutputFile::discard() noexcept {
  if (descriptor_ >= 0) ::close(descriptor_);
  if (!temporary_.empty()) ::unlink(temporary_.c_str());
}

void require_writable(const fs::path& path) {
  // Opening a pipe would wait for its reader, and closing it would end that reader's input.
  if (is_stream(path, follow_links(path))) return;
  const OutputFile never_committed(path);
}

}  // namespace infimum::formats
