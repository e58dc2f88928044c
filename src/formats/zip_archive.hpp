// Zip archives in memory, through libzip.
#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <string>

struct zip;

namespace infimum::formats {

/// Every failure is an InputError that names the file.
class ZipReader {
 public:
  /// `what` says what the file should have been.
  ZipReader(const std::filesystem::path& path, const char* what);

  /// The bytes of a member, if there is one of that name.
  [[nodiscard]] std::optional<std::string> read(const std::string& name) const;

 private:
  std::string file_;
  std::string bytes_;
  std::unique_ptr<zip, void (*)(zip*)> archive_;
};

/// Stores the members as they are, whole or not at all. The same members give the same bytes.
void write_zip(const std::filesystem::path& path,
               const std::map<std::string, std::string>& members);

}  // namespace infimum::formats
