#include "formats/sdpb/file_list.hpp"

#include <fmt/core.h>

#include "formats/io/compression.hpp"
#include "formats/io/input_file.hpp"
#include "formats/io/limits.hpp"
#include "formats/io/standard_stream.hpp"
#include "formats/io/text.hpp"
#include "infimum/error.hpp"

namespace infimum::formats::pmp {
namespace {

namespace fs = std::filesystem;

class ListExpander {
 public:
  explicit ListExpander(bool allows_folders) : allows_folders_(allows_folders) {}

  void add(const fs::path& path) {
    if (format_extension(path) != ".nsv") return files.push_back(path);
    const std::string text = InputFile(path).read_all(kMaxLineBytes);
    std::error_code ignored;
    open_.push_back(fs::canonical(path, ignored));
    std::string_view rest = text;
    if (rest.starts_with("\xEF\xBB\xBF")) rest.remove_prefix(3);
    if (rest.starts_with("\xFF\xFE") || rest.starts_with("\xFE\xFF"))
      throw InputError(path.string(), 0, "a list must be saved as UTF-8, not UTF-16");
    // Editors end a file with a line break, and people part names with them.
    constexpr std::string_view kSeparators("\0\n\r", 3);
    for (std::int64_t number = 0; !rest.empty();) {
      const std::string_view name = rest.substr(0, rest.find_first_of(kSeparators));
      rest.remove_prefix(std::min(name.size() + 1, rest.size()));
      if (trim(name).empty()) continue;
      const fs::path member = path.parent_path() / (is_standard_stream(name) ? "./-" : name);
      ++number;
      if (const std::string cause = objection(member); !cause.empty()) {
        throw InputError(path.string(), 0,
                         fmt::format("name {}, {}: {}", number, quote(name), cause));
      }
      add(member);
    }
    open_.pop_back();
  }

  std::vector<fs::path> files;

 private:
  std::string objection(const fs::path& member) {
    std::error_code error;
    if (!fs::exists(member, error)) return "no such file";
    if (!fs::is_regular_file(member, error) &&
        !(allows_folders_ && fs::is_directory(member, error)))
      return "not a regular file";
    if (files.size() >= kMaxListedFiles)
      return fmt::format("over {} files are listed", kMaxListedFiles);
    if (format_extension(member) != ".nsv") return "";
    if (std::ranges::count(open_, fs::canonical(member, error)) > 0)
      return "the lists are circular";
    if (open_.size() >= kMaxListDepth) return fmt::format("lists nest over {} deep", kMaxListDepth);
    return ++lists_ > kMaxLists ? fmt::format("over {} lists are listed", kMaxLists) : "";
  }

  bool allows_folders_;
  std::vector<fs::path> open_;
  std::size_t lists_ = 0;
};

}  // namespace

std::vector<fs::path> expand_lists(const fs::path& path, bool allows_folders) {
  ListExpander expander(allows_folders);
  expander.add(path);
  return std::move(expander.files);
}

}  // namespace infimum::formats::pmp
