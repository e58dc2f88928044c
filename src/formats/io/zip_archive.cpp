#include "formats/io/zip_archive.hpp"

#include <fmt/core.h>
#include <zip.h>

#include <ctime>
#include <functional>
#include <new>
#include <utility>

#include "base/memory.hpp"
#include "formats/io/compression.hpp"
#include "formats/io/limits.hpp"
#include "formats/io/text.hpp"
#include "infimum/error.hpp"

namespace infimum::formats {
namespace {

using ZipSource = std::unique_ptr<zip_source_t, void (*)(zip_source_t*)>;

/// In memory, only allocation can fail.
void require_allocated(bool has_worked) {
  if (!has_worked) throw std::bad_alloc();
}

ZipSource owned(zip_source_t* source) {
  require_allocated(source != nullptr);
  return {source, zip_source_free};
}

ZipSource zip_source_of(std::string_view bytes) {
  return owned(zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr));
}

/// The archive shares the source with the caller.
zip* open_archive(const ZipSource& source, int flags) {
  zip* archive = zip_open_from_source(source.get(), flags, nullptr);
  if (archive != nullptr) zip_source_keep(source.get());
  return archive;
}

std::time_t fixed_time() {
  std::tm local{.tm_mday = 1, .tm_year = 100, .tm_isdst = -1};
  return std::mktime(&local);
}

void add_member(zip* archive, const std::string& name, const ZipSource& source, int method) {
  const zip_int64_t index = zip_file_add(archive, name.c_str(), source.get(), 0);
  require_allocated(index >= 0);
  zip_source_keep(source.get());
  require_allocated(zip_set_file_compression(archive, index, method, 0) == 0 &&
                    zip_file_set_mtime(archive, index, fixed_time(), 0) == 0);
}

std::string build_archive(const std::function<void(zip*)>& add_members) {
  const ZipSource buffer = zip_source_of({});
  std::unique_ptr<zip, void (*)(zip*)> archive(open_archive(buffer, ZIP_TRUNCATE), zip_discard);
  require_allocated(archive != nullptr);
  add_members(archive.get());
  require_allocated(zip_close(archive.get()) == 0);
  static_cast<void>(archive.release());

  zip_stat_t status;
  require_allocated(zip_source_stat(buffer.get(), &status) == 0 &&
                    zip_source_open(buffer.get()) == 0);
  std::string bytes(status.size, '\0');
  require_allocated(zip_source_read(buffer.get(), bytes.data(), bytes.size()) == std::ssize(bytes));
  return bytes;
}

/// A source that libzip copies into an archive without compressing it again.
struct DeflatedFile {
  std::string_view unread;
  zip_stat_t status;

  static zip_int64_t serve(void* self, void* data, zip_uint64_t room, zip_source_cmd_t command) {
    DeflatedFile& file = *static_cast<DeflatedFile*>(self);
    if (command == ZIP_SOURCE_SUPPORTS) return ZIP_SOURCE_SUPPORTS_READABLE;
    if (command == ZIP_SOURCE_STAT) *static_cast<zip_stat_t*>(data) = file.status;
    if (command != ZIP_SOURCE_READ) return 0;
    const std::size_t size = file.unread.copy(static_cast<char*>(data), room);
    file.unread.remove_prefix(size);
    return static_cast<zip_int64_t>(size);
  }
};

}  // namespace

ZipMember::ZipMember(std::string file, std::string name, zip* archive)
    : file_(std::move(file)),
      name_(std::move(name)),
      member_(zip_fopen(archive, name_.c_str(), 0), zip_fclose) {
  if (member_) return;
  throw InputError(file_, 0,
                   fmt::format("{} cannot be unzipped ({})", quote(name_), zip_strerror(archive)));
}

std::size_t ZipMember::read(std::span<char> piece) {
  std::size_t filled = 0;
  for (zip_int64_t size = 1; size > 0 && filled < piece.size(); filled += size) {
    size = zip_fread(member_.get(), piece.data() + filled, piece.size() - filled);
    if (size < 0) throw InputError(file_, 0, fmt::format("{} is corrupt", quote(name_)));
  }
  return filled;
}

ZipReader::ZipReader(std::string file, std::string bytes, const char* what)
    : file_(std::move(file)),
      bytes_(std::move(bytes)),
      archive_(bytes_.empty() ? nullptr : open_archive(zip_source_of(bytes_), ZIP_RDONLY),
               zip_discard) {
  require_open(what);
}

ZipReader::ZipReader(const std::filesystem::path& path, const char* what)
    : file_(path.string()), archive_(zip_open(path.c_str(), ZIP_RDONLY, nullptr), zip_discard) {
  require_open(what);
}

void ZipReader::require_open(const char* what) const {
  if (archive_) return;
  throw InputError(file_, 0, fmt::format("this is not {}, or it is corrupt or truncated", what));
}

void ZipReader::enter(const std::string& name) {
  std::string inner = read(name).value_or("");
  if (compression_of_content(inner) != Compression::zip) return;
  archive_.reset();
  bytes_ = std::move(inner);
  archive_.reset(open_archive(zip_source_of(bytes_), ZIP_RDONLY));
  if (!archive_) throw InputError(file_, 0, fmt::format("{} is corrupt", quote(name)));
}

std::vector<std::string> ZipReader::files() const {
  std::vector<std::string> names;
  for (zip_int64_t k = 0; k < zip_get_num_entries(archive_.get(), 0); ++k) {
    const char* found = zip_get_name(archive_.get(), k, 0);
    const std::string_view name = found == nullptr ? "" : found;
    const bool is_folder = name.ends_with('/') || name.ends_with('\\');
    if (!is_folder && !name.starts_with("__MACOSX/") && !name.ends_with(".DS_Store")) {
      names.emplace_back(name);
    }
  }
  return names;
}

std::optional<ZipReader::Sizes> ZipReader::sizes(const std::string& name) const {
  zip_stat_t status;
  if (zip_stat(archive_.get(), name.c_str(), 0, &status) != 0) return std::nullopt;
  return Sizes{status.comp_size, status.size};
}

std::optional<std::string> ZipReader::read(const std::string& name) const {
  const std::optional<Sizes> claimed = sizes(name);
  if (!claimed) return std::nullopt;
  const std::uint64_t size = claimed->unpacked;
  if (size > kExpansionAllowanceBytes + kMaxDeflateExpansion * bytes_.size() ||
      !fits_in_memory(4 * size)) {
    throw InputError(file_, 0, fmt::format("{} claims {} bytes, which is too many", name, size));
  }
  std::string bytes(size + 1, '\0');  // The spare byte makes the read reach the end.
  if (open(name).read(bytes) != size) {
    throw InputError(file_, 0, fmt::format("{} is corrupt", quote(name)));
  }
  bytes.pop_back();
  return bytes;
}

std::string zip_of(const std::map<std::string, std::string>& members) {
  return build_archive([&members](zip* archive) {
    for (const auto& [name, bytes] : members) {
      add_member(archive, name, zip_source_of(bytes), ZIP_CM_STORE);
    }
  });
}

void write_zip(const std::filesystem::path& path, std::span<const std::filesystem::path> files) {
  const auto fail = [&path](const char* cause) {
    throw InputError(path.string(), 0, fmt::format("cannot write: {}", cause));
  };
  std::unique_ptr<zip, void (*)(zip*)> archive(
      zip_open(path.c_str(), ZIP_CREATE | ZIP_TRUNCATE, nullptr), zip_discard);
  if (!archive) fail("the archive cannot be made");
  for (const std::filesystem::path& file : files) {
    zip_source_t* source = zip_source_file(archive.get(), file.c_str(), 0, -1);
    if (source == nullptr) fail(zip_strerror(archive.get()));
    add_member(archive.get(), file.filename().string(), owned(source), ZIP_CM_STORE);
  }
  if (zip_close(archive.get()) != 0) fail(zip_strerror(archive.get()));
  static_cast<void>(archive.release());
}

std::string zip_of_gzip(const std::string& name, std::string_view gzip, std::uint64_t size) {
  // Both formats hold the same deflate stream and CRC-32 (RFC 1952).
  constexpr std::size_t kHeaderBytes = 10;
  constexpr std::size_t kTrailerBytes = 8;
  const std::size_t trailer = gzip.size() - kTrailerBytes;
  DeflatedFile file{gzip.substr(kHeaderBytes, trailer - kHeaderBytes)};
  file.status = {.valid = ZIP_STAT_SIZE | ZIP_STAT_COMP_SIZE | ZIP_STAT_CRC | ZIP_STAT_COMP_METHOD,
                 .size = size,
                 .comp_size = file.unread.size(),
                 .comp_method = ZIP_CM_DEFLATE};
  for (unsigned k = 0; k < 4; ++k) {
    file.status.crc |= std::uint32_t{static_cast<unsigned char>(gzip[trailer + k])} << (8 * k);
  }
  return build_archive([&](zip* archive) {
    add_member(archive, name,
               owned(zip_source_function_create(DeflatedFile::serve, &file, nullptr)),
               ZIP_CM_DEFAULT);
  });
}

}  // namespace infimum::formats
