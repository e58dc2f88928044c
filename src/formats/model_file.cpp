#include "formats/model_formats.hpp"
#include "formats/text.hpp"

namespace infimum {
namespace {

/// A name without an extension, such as /dev/stdout, gets free MPS.
ModelFormat format_by_extension(const std::filesystem::path& path) {
  const std::string extension =
      (formats::has_gzip_extension(path) ? path.stem() : path).extension().string();
  if (formats::is_keyword(extension, ".lp")) return ModelFormat::cplex_lp;
  if (formats::is_any_keyword(extension, {".mps", ""})) return ModelFormat::free_mps;
  throw InputError(path.string(), 0,
                   "the name does not tell the format; end it in .mps or .lp, with or without .gz");
}

}  // namespace

LinearProgram read_model(const std::filesystem::path& path, const FileOptions& options) {
  formats::LineReader lines(path, options);
  const ModelFormat format = formats::find_model(lines, options.format);
  if (format == ModelFormat::cplex_lp) return formats::read_lp(lines, options.exact);
  return formats::read_mps(lines, format == ModelFormat::fixed_mps, options.exact);
}

void write_model(const std::filesystem::path& path, const LinearProgram& lp,
                 const FileOptions& options) {
  validate(lp);
  const ModelFormat format =
      options.format == ModelFormat::automatic ? format_by_extension(path) : options.format;
  formats::FileMonitor monitor(path.string(), options);
  formats::OutputFile out(path);
  if (format == ModelFormat::cplex_lp) {
    formats::write_lp(out, lp, monitor);
  } else {
    formats::write_mps(out, lp, format == ModelFormat::fixed_mps, monitor);
  }
  out.commit();
}

}  // namespace infimum
