#include "formats/sampled/spectrum_files.hpp"

#include "formats/io/json_text.hpp"
#include "formats/io/output_file.hpp"
#include "formats/sampled/json_tree.hpp"

namespace infimum::formats {

Index read_slacks(InputFile input, const std::function<void(Index, Decimals)>& visit) {
  Index count = 0;
  const JsonTree tree(std::move(input), [&](const JsonValue& block) {
    if (block.key == "c_minus_By") visit(count++, block.decimals());
  });
  static_cast<void>(tree.root()["c_minus_By"].list());
  return count;
}

void write_spectrum(const std::filesystem::path& path, std::span<const BlockSpectrum> blocks) {
  OutputFile file(path);
  file << "[";
  for (const BlockSpectrum& block : blocks) {
    file << fmt::format("{}\n  {{\n    \"block_path\": {},\n    \"zeros\": [",
                        &block == blocks.data() ? "" : ",", json_string(block.file));
    for (const SpectrumZero& zero : block.zeros) {
      file << fmt::format("{}\n      {{\"zero\": \"{}\", \"lambda\": {}}}",
                          &zero == block.zeros.data() ? "" : ",", zero.position,
                          json_list(zero.lambda));
    }
    file << fmt::format("],\n    \"error\": \"{}\"\n  }}", block.error);
  }
  file << "\n]\n";
  file.commit();
}

}  // namespace infimum::formats
