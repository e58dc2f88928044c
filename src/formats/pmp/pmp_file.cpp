#include "formats/pmp/draft.hpp"
#include "formats/pmp/file_list.hpp"
#include "infimum/error.hpp"
#include "infimum/pmp_files.hpp"

namespace infimum {

PolynomialProgram stream_pmp(const std::filesystem::path& path, int precision,
                             const MatrixSink& sink, const StopToken* stop) {
  using namespace formats::pmp;
  BigMatrix::require_precision(precision);
  Draft draft(precision, sink, stop);
  for (const std::filesystem::path& file : expand_lists(path)) {
    const std::string extension = extension_of(file);
    std::error_code error;
    if (extension == ".json") {
      read_json(file, draft);
    } else if (extension == ".xml") {
      read_xml(file, draft);
    } else if (extension == ".m") {
      read_mathematica(file, draft);
    } else if (extension == ".zip" || std::filesystem::is_directory(file, error)) {
      throw InputError(file.string(), 0,
                       "this is not a program, but may be one that pmp2sdp converted; pass the "
                       ".json, .xml, .m or .nsv file that went into it");
    } else {
      throw InputError(file.string(), 0, "the name must end in .json, .xml, .m or .nsv");
    }
  }
  return draft.finish(path);
}

PolynomialProgram read_pmp(const std::filesystem::path& path, int precision,
                           const StopToken* stop) {
  std::vector<PolynomialMatrix> matrices;
  const MatrixSink sink{
      [](Index) { return true; },
      [&matrices](Index, PolynomialMatrix matrix) { matrices.push_back(std::move(matrix)); }};
  PolynomialProgram program = stream_pmp(path, precision, sink, stop);
  program.matrices = std::move(matrices);
  return program;
}

}  // namespace infimum
