#include "formats/sampled/sampled_folder.hpp"

#include "formats/io/limits.hpp"
#include "formats/io/standard_stream.hpp"
#include "formats/sampled/json_tree.hpp"
#include "infimum/error.hpp"

namespace infimum::formats {
namespace {

namespace fs = std::filesystem;

constexpr const char* kSampledForms = "a sampled program, which is a folder or a zip archive";

/// What stands before each control.json among the archive's names.
std::vector<std::string> program_prefixes(const ZipReader& archive) {
  std::vector<std::string> prefixes;
  for (const std::string& name : archive.files()) {
    const std::size_t start = name.find_last_of("/\\") + 1;
    if (name.substr(start) == kControlFile) prefixes.push_back(name.substr(0, start));
  }
  return prefixes;
}

}  // namespace

bool SampledFolder::is_one(const fs::path& path) {
  std::error_code error;
  if (is_standard_stream(path)) return false;
  if (!fs::is_regular_file(path, error)) return fs::is_directory(path, error);
  // Standard input may be a file that another program has read in part.
  if (path == "/dev/stdin") return false;
  return compression_of_content(ByteSource::open(path)->peek()) == Compression::zip &&
         !program_prefixes(ZipReader(path, "a zip archive")).empty();
}

SampledFolder::SampledFolder(const fs::path& path) : path_(path) {
  std::error_code error;
  if (fs::is_directory(path, error)) return;
  if (!fs::exists(path, error)) throw InputError(path.string(), 0, "no such file or folder");
  const std::vector<std::string> prefixes = program_prefixes(archive_.emplace(path, kSampledForms));
  if (prefixes.size() > 1) throw InputError(path.string(), 0, "this holds several programs");
  if (!prefixes.empty()) prefix_ = prefixes.front();
}

std::optional<std::uint64_t> SampledFolder::size_of(const std::string& name) const {
  if (archive_) {
    const auto sizes = archive_->sizes(prefix_ + name);
    if (!sizes) return std::nullopt;
    // The directory's word counts only as far as the bytes can bear it out.
    std::error_code error;
    const std::uint64_t stored =
        std::min<std::uint64_t>(sizes->stored, fs::file_size(path_, error));
    return std::min(sizes->unpacked, kMaxExpansion * stored);
  }
  std::error_code error;
  const std::uint64_t size = fs::file_size(path_ / name, error);
  return error ? std::nullopt : std::optional(size);
}

std::unique_ptr<ByteSource> SampledFolder::open(const std::string& name) const {
  if (!size_of(name)) {
    throw InputError(path_.string(), 0,
                     "there is no " + name + " here, so this is not all that pmp2sdp writes");
  }
  return archive_ ? ByteSource::unzip(*archive_, prefix_ + name, path_of(name))
                  : ByteSource::open(path_ / name);
}

Index SampledFolder::count_blocks() const {
  return JsonTree(open_text(kControlFile)).root()["num_blocks"].whole_number(1, kMaxSampledBlocks);
}

}  // namespace infimum::formats
