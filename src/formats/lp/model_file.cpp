#include "formats/io/compression.hpp"
#include "formats/lp/model_formats.hpp"

namespace infimum {
namespace {

/// A name without an extension, such as "-", gets free MPS.
ModelFormat format_by_extension(const std::filesystem::path& path) {
  const std::string extension = formats::format_extension(path);
  if (extension == ".lp") return ModelFormat::cplex_lp;
  if (extension == ".mps" || extension.empty()) return ModelFormat::free_mps;
  throw InputError(path.string(), 0,
                   "the name does not tell the format; end it in .mps or .lp, and then in .gz, "
                   ".bz2, .xz, .zst or .zip to compress");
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
