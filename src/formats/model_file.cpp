#include "formats/model_formats.hpp"

namespace infimum {

LinearProgram read_model(const std::filesystem::path& path, const FileOptions& options) {
  formats::LineReader lines(path, options);
  const ModelFormat format = formats::find_model(lines, options.format);
  return formats::read_mps(lines, format == ModelFormat::fixed_mps);
}

}  // namespace infimum
