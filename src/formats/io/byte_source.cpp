#include "formats/io/byte_source.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <system_error>
#include <utility>
#include <vector>

#include "base/memory.hpp"
#include "formats/io/codec.hpp"
#include "formats/io/limits.hpp"
#include "formats/io/standard_stream.hpp"
#include "formats/io/text.hpp"
#include "formats/io/zip_archive.hpp"
#include "infimum/error.hpp"

namespace infimum::formats {
namespace {

/// Even, so that no UTF-16 unit straddles two pieces.
constexpr std::size_t kPieceBytes = std::size_t{64} << 10U;

std::FILE* open_standard_input() {
  const int descriptor = ::fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0);
  std::FILE* file = descriptor < 0 ? nullptr : ::fdopen(descriptor, "rb");
  if (file == nullptr && descriptor >= 0) ::close(descriptor);
  return file;
}

class StoredBytes final : public ByteSource {
 public:
  explicit StoredBytes(const std::filesystem::path& path)
      : ByteSource(path.string()),
        file_(is_standard_stream(path) ? open_standard_input() : std::fopen(path.c_str(), "rbe"),
              std::fclose) {
    if (!file_) fail("cannot open: " + std::generic_category().message(errno));
  }

  /// Standard input may be a file of which another program has read a part.
  [[nodiscard]] int plain_descriptor() const override {
    struct stat status {};
    const int descriptor = ::fileno(file_.get());
    const bool is_regular = ::fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode);
    return is_regular && std::cmp_equal(::ftello(file_.get()), count_) ? descriptor : -1;
  }
  [[nodiscard]] std::size_t stored_bytes() const override { return count_; }
  [[nodiscard]] std::size_t most_expansion() const override { return 1; }

 private:
  std::size_t fill(std::span<char> piece) override {
    if (std::feof(file_.get()) != 0) return 0;  // A terminal would wait for a second end.
    const std::size_t size = std::fread(piece.data(), 1, piece.size(), file_.get());
    if (std::ferror(file_.get()) != 0) {
      fail("cannot read: " + std::generic_category().message(errno));
    }
    count_ += size;
    return size;
  }

  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
  std::size_t count_ = 0;
};

class UnpackedBytes : public ByteSource {
 public:
  UnpackedBytes(std::unique_ptr<ByteSource> packed, Compression compression)
      : ByteSource(packed->name()), packed_(std::move(packed)), compression_(compression) {}

  [[nodiscard]] std::size_t stored_bytes() const override { return packed_->stored_bytes(); }
  [[nodiscard]] std::size_t most_expansion() const override {
    const bool is_deflate = compression_ == Compression::gzip || compression_ == Compression::zip;
    return std::max(is_deflate ? kMaxDeflateExpansion : kMaxExpansion, packed_->most_expansion());
  }

 protected:
  std::unique_ptr<ByteSource> packed_;
  Compression compression_;
};

/// The members of a compressed stream, joined. Zeros may pad them.
class JoinedMembers final : public UnpackedBytes {
 public:
  using UnpackedBytes::UnpackedBytes;

 private:
  std::size_t fill(std::span<char> piece) override {
    std::span<char> room = piece;
    try {
      while (!room.empty() && unpack_into(room)) {
      }
    } catch (const CodecError& error) {
      fail(fmt::format("the {} data {}", name_of(compression_), error.what()));
    }
    return piece.size() - room.size();
  }

  /// False at the end of the last member.
  bool unpack_into(std::span<char>& room) {
    if (input_.empty()) input_ = packed_->read();
    const bool has_input = !input_.empty();
    if (!member_) {
      input_.remove_prefix(std::min(input_.find_first_not_of('\0'), input_.size()));
      if (input_.empty()) return has_input;
      member_ = Codec::make(compression_, Codec::Direction::unpack);
    }
    const std::size_t room_before = room.size();
    if (member_->step(input_, room)) {
      member_.reset();
    } else if (!has_input && room.size() == room_before) {
      throw CodecError("is truncated");
    }
    return true;
  }

  std::string_view input_;
  std::unique_ptr<Codec> member_;
};

/// A zip's directory comes last, so the archive is held in memory.
class OnlyZippedFile final : public UnpackedBytes {
 public:
  OnlyZippedFile(std::unique_ptr<ByteSource> packed, std::string_view advice)
      : UnpackedBytes(std::move(packed), Compression::zip),
        archive_(name(), packed_->read_all(available_memory() / 2), "a zip archive") {
    const std::vector<std::string> files = archive_.files();
    if (files.empty()) fail("this zip archive holds no file");
    if (files.size() == 1) file_ = archive_.open(files[0]);
    if (file_ || advice == kKeepArchive) return;
    fail(fmt::format("this is a zip archive of {} files, such as {} and {}; {}", files.size(),
                     quote(files[0]), quote(files[1]), advice));
  }

  [[nodiscard]] const ZipReader* archive() const override { return &archive_; }

 private:
  std::size_t fill(std::span<char> piece) override { return file_ ? file_->read(piece) : 0; }

  ZipReader archive_;
  std::optional<ZipMember> file_;
};

class ZippedBytes final : public ByteSource {
 public:
  ZippedBytes(const ZipReader& archive, const std::string& member, std::string name)
      : ByteSource(std::move(name)),
        member_(archive.open(member)),
        stored_(archive.sizes(member).value().stored) {}

  [[nodiscard]] std::size_t stored_bytes() const override { return stored_; }
  [[nodiscard]] std::size_t most_expansion() const override { return kMaxDeflateExpansion; }

 private:
  std::size_t fill(std::span<char> piece) override { return member_.read(piece); }

  ZipMember member_;
  std::size_t stored_;
};

}  // namespace

std::unique_ptr<ByteSource> ByteSource::unzip(const ZipReader& archive, const std::string& member,
                                              std::string name) {
  return std::make_unique<ZippedBytes>(archive, member, std::move(name));
}

std::unique_ptr<ByteSource> ByteSource::open(const std::filesystem::path& path) {
  return std::make_unique<StoredBytes>(path);
}

std::unique_ptr<ByteSource> ByteSource::unpack(std::unique_ptr<ByteSource> packed,
                                               Compression compression,
                                               std::string_view zip_advice) {
  if (compression == Compression::zip) {
    return std::make_unique<OnlyZippedFile>(std::move(packed), zip_advice);
  }
  return std::make_unique<JoinedMembers>(std::move(packed), compression);
}

void ByteSource::fail(const std::string& cause) const {
  throw InputError(name_, 0, cause);
}

std::string_view ByteSource::peek() {
  if (!unread_.empty()) return unread_;
  buffer_.resize(kPieceBytes);
  unread_ = {buffer_.data(), fill(buffer_)};
  total_ += unread_.size();
  if (total_ > kExpansionAllowanceBytes && total_ / most_expansion() > stored_bytes()) {
    fail(fmt::format("the data expands more than {} times; unpack it first if that is meant",
                     most_expansion()));
  }
  return unread_;
}

std::string_view ByteSource::read() {
  peek();
  return std::exchange(unread_, {});
}

std::string ByteSource::read_all(std::size_t most) {
  std::string bytes;
  for (std::string_view piece = read(); !piece.empty(); piece = read()) {
    if (piece.size() > most - bytes.size()) {
      fail(fmt::format("the file is too large: the limit is {} bytes", most));
    }
    bytes += piece;
  }
  return bytes;
}

}  // namespace infimum::formats
