#include "formats/array/array_source.hpp"

#include <fmt/core.h>

#include "formats/io/standard_stream.hpp"
#include "formats/io/text.hpp"

namespace infimum::formats {

MemberPath split_member(const std::filesystem::path& path) {
  const auto is_file = [](const std::filesystem::path& file) {
    std::error_code error;
    return is_standard_stream(file) || std::filesystem::exists(file, error);
  };
  if (is_file(path)) return {path, ""};
  const std::string& text = path.native();
  // The name of the file and that of the member may both have colons.
  for (std::size_t colon = text.rfind(':'); colon != kNone && colon > 0;
       colon = text.rfind(':', colon - 1)) {
    if (is_file(text.substr(0, colon))) return {text.substr(0, colon), text.substr(colon + 1)};
  }
  return {path, ""};
}

std::string list_of(std::span<const std::string> names) {
  constexpr std::size_t kMostListed = 12;
  std::string list;
  for (const std::string& name : names.first(std::min(names.size(), kMostListed))) {
    list += (list.empty() ? "" : ", ") + quote(name);
  }
  if (names.size() > kMostListed) list += fmt::format(" and {} more", names.size() - kMostListed);
  return list;
}

ArraySource::ArraySource(const std::filesystem::path& path, const MatrixFileOptions& chosen,
                         Numbers accepted)
    : MemberPath(split_member(path)),
      name(path.string()),
      options(chosen),
      monitor(name, {.on_warning = chosen.on_warning, .stop = chosen.stop}),
      numbers(accepted) {}

std::size_t ArraySource::pick(std::span<const std::string> names, std::string_view noun) const {
  if (names.empty()) fail(fmt::format("the file has no {}", noun));
  if (member.empty() && names.size() == 1) return 0;
  if (member.empty()) {
    fail(fmt::format("the file has {} {}s: {}; pick one, as in {}", names.size(), noun,
                     list_of(names), quote(file.filename().string() + ":" + names[0])));
  }
  const auto found = std::ranges::find(names, member);
  if (found == names.end()) {
    fail(fmt::format("the file has no {} {}, only {}", noun, quote(member), list_of(names)));
  }
  return found - names.begin();
}

}  // namespace infimum::formats
