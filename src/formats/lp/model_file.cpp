#include "formats/ampl/ampl_files.hpp"
#include "formats/io/compression.hpp"
#include "formats/io/standard_stream.hpp"
#include "formats/lp/model_formats.hpp"
#include "formats/lp/stated_conditions.hpp"
#include "lp/model/conditions.hpp"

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

/// Not for a pipe, on which a helper could go on waiting after the parser has ended.
bool is_worth_helpers(const std::filesystem::path& path) {
  constexpr std::uintmax_t kLeastBytes = 200'000;
  std::error_code not_regular;
  const std::uintmax_t bytes = std::filesystem::file_size(path, not_regular);
  return !formats::is_standard_stream(path) && !not_regular && bytes >= kLeastBytes;
}

}  // namespace

LinearProgram read_model(const std::filesystem::path& path, const FileOptions& options) {
  if (options.format == ModelFormat::ampl_nl ||
      (options.format == ModelFormat::automatic && formats::format_extension(path) == ".nl"))
    return formats::read_nl(path, options).lp;
  formats::LineReader lines(path, options);
  const ModelFormat format = formats::find_model(lines, options.format);
  LinearProgram lp;
  lines.scan_ahead(is_worth_helpers(path) ? options.threads : 1, [&] {
    lp = format == ModelFormat::cplex_lp
             ? formats::read_lp(lines, options.exact)
             : formats::read_mps(lines, format == ModelFormat::fixed_mps, options.exact);
  });
  return lp;
}

void require_model_extension(const std::filesystem::path& path) {
  format_by_extension(path);
}

void write_model(const std::filesystem::path& path, const LinearProgram& lp,
                 const FileOptions& options) {
  validate(lp);
  const ModelFormat format =
      options.format == ModelFormat::automatic ? format_by_extension(path) : options.format;
  if (format == ModelFormat::ampl_nl) throw InputError(path.string(), 0, ".nl files are only read");
  formats::FileMonitor monitor(path.string(), options);
  formats::OutputFile out(path);
  const bool has_conditions = lp::has_conditions(lp);
  const LinearProgram restated = has_conditions ? formats::as_stated(lp) : LinearProgram();
  const LinearProgram& stated = has_conditions ? restated : lp;
  if (format == ModelFormat::cplex_lp) {
    formats::write_lp(out, stated, monitor);
  } else {
    formats::write_mps(out, stated, format == ModelFormat::fixed_mps, monitor);
  }
  out.commit();
}

}  // namespace infimum
