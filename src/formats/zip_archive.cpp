#include "formats/zip_archive.hpp"

#include <fmt/core.h>
#include <zip.h>

#include <ctime>
#include <new>

#include "base/memory.hpp"
#include "formats/input_file.hpp"
#include "formats/limits.hpp"
#include "formats/output_file.hpp"
#include "infimum/error.hpp"

namespace infimum::formats {
namespace {

using ZipSource = std::unique_ptr<zip_source_t, void (*)(zip_source_t*)>;

ZipSource zip_source_of(std::string_view bytes) {
  ZipSource source(zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr),
                   zip_source_free);
  if (!source) throw std::bad_alloc();
  return source;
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

}  // namespace

ZipReader::ZipReader(const std::filesystem::path& path, const char* what)
    : file_(path.string()),
      bytes_(InputFile(path).read_all(available_memory() / 2)),
      archive_(bytes_.empty() ? nullptr : open_archive(zip_source_of(bytes_), ZIP_RDONLY),
               zip_discard) {
  if (!archive_) {
    throw InputError(file_, 0, fmt::format("this is not {}, or it is corrupt or truncated", what));
  }
}

std::optional<std::string> ZipReader::read(const std::string& name) const {
  zip_stat_t status;
  if (zip_stat(archive_.get(), name.c_str(), 0, &status) != 0) return std::nullopt;
  if (status.size >
      std::min(kGzipAllowanceBytes + kMaxGzipRatio * bytes_.size(), available_memory() / 4)) {
    throw InputError(file_, 0,
                     fmt::format("{} claims {} bytes, which is too many", name, status.size));
  }
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> member(
      zip_fopen(archive_.get(), name.c_str(), 0), zip_fclose);
  std::string bytes(status.size, '\0');
  char spare = 0;  // The checksum is tested on reading past the end.
  if (!member || zip_fread(member.get(), bytes.data(), bytes.size()) != std::ssize(bytes) ||
      zip_fread(member.get(), &spare, 1) != 0) {
    throw InputError(file_, 0, fmt::format("{} is corrupt", name));
  }
  return bytes;
}

void write_zip(const std::filesystem::path& path,
               const std::map<std::string, std::string>& members) {
  const ZipSource buffer = zip_source_of({});
  std::unique_ptr<zip, void (*)(zip*)> archive(open_archive(buffer, ZIP_TRUNCATE), zip_discard);
  // In memory, only allocation can fail.
  const auto require = [](bool has_worked) {
    if (!has_worked) throw std::bad_alloc();
  };
  require(archive != nullptr);
  for (const auto& [name, bytes] : members) {
    const ZipSource source = zip_source_of(bytes);
    const zip_int64_t index = zip_file_add(archive.get(), name.c_str(), source.get(), 0);
    require(index >= 0);
    zip_source_keep(source.get());
    require(zip_set_file_compression(archive.get(), index, ZIP_CM_STORE, 0) == 0 &&
            zip_file_set_mtime(archive.get(), index, fixed_time(), 0) == 0);
  }
  require(zip_close(archive.get()) == 0);
  static_cast<void>(archive.release());

  require(zip_source_open(buffer.get()) == 0);
  OutputFile out(path);
  std::string piece(std::size_t{1} << 16U, '\0');
  for (zip_int64_t size = 1; size > 0;) {
    size = zip_source_read(buffer.get(), piece.data(), piece.size());
    require(size >= 0);
    out << std::string_view(piece).substr(0, size);
  }
  out.commit();
}

}  // namespace infimum::formats
