// Zip archives, through libzip. Every failure is an InputError that names the file.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

struct zip;
struct zip_file;

namespace infimum::formats {

/// A file of a ZipReader, which must outlive it.
class ZipMember {
 public:
  ZipMember(std::string file, std::string name, zip* archive);

  /// Fills `piece` unless the end comes first, which is when the checksum is tested.
  std::size_t read(std::span<char> piece);

 private:
  std::string file_;
  std::string name_;
  std::unique_ptr<zip_file, int (*)(zip_file*)> member_;
};

class ZipReader {
 public:
  /// `what` says what the file should have been.
  ZipReader(std::string file, std::string bytes, const char* what);
  /// One that stays on the disk.
  ZipReader(const std::filesystem::path& path, const char* what);

  /// Goes on with a member, if that is a zip archive itself.
  void enter(const std::string& name);
  /// The names of the members, less folders and what macOS adds.
  [[nodiscard]] std::vector<std::string> files() const;
  [[nodiscard]] ZipMember open(const std::string& name) const {
    return {file_, name, archive_.get()};
  }
  struct Sizes {
    std::uint64_t stored;
    std::uint64_t unpacked;
  };
  /// What the directory claims for a member, if there is one of that name.
  [[nodiscard]] std::optional<Sizes> sizes(const std::string& name) const;
  /// The bytes of a member, if there is one of that name.
  [[nodiscard]] std::optional<std::string> read(const std::string& name) const;

 private:
  void require_open(const char* what) const;

  std::string file_;
  std::string bytes_;
  std::unique_ptr<zip, void (*)(zip*)> archive_;
};

/// An archive that stores the members as they are. The same members give the same bytes.
[[nodiscard]] std::string zip_of(const std::map<std::string, std::string>& members);
/// Writes an archive that stores these files as they are, under their own names and at any size.
void write_zip(const std::filesystem::path& path, std::span<const std::filesystem::path> files);
/// An archive of one file of `size` bytes, which zlib has made into `gzip`.
[[nodiscard]] std::string zip_of_gzip(const std::string& name, std::string_view gzip,
                                      std::uint64_t size);

}  // namespace infimum::formats
