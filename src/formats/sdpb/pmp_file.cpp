#include "formats/io/compression.hpp"
#include "formats/io/standard_stream.hpp"
#include "formats/sdpb/file_list.hpp"
#include "formats/sdpb/pmp_assembler.hpp"
#include "infimum/error.hpp"
#include "infimum/pmp_files.hpp"

namespace infimum {
namespace formats::pmp {
namespace {

constexpr const char* kConvertedAdvice =
    "this is not a program in JSON, XML or Mathematica's syntax; a program that pmp2sdp has "
    "converted has a control.json, and is read only by itself, as a folder or a plain zip file";

/// By the first mark that can open a program, in any encoding.
std::string extension_by_content(std::string_view start) {
  const std::size_t at = start.find_first_of("{<S(");
  if (at == std::string_view::npos) return "";
  return start[at] == '{' ? ".json" : start[at] == '<' ? ".xml" : ".m";
}

}  // namespace

void read_program_file(const std::filesystem::path& file, PmpAssembler& assembler) {
  std::error_code error;
  if (!is_standard_stream(file) && std::filesystem::is_directory(file, error)) {
    throw InputError(file.string(), 0, kConvertedAdvice);
  }
  InputFile input(file, kConvertedAdvice);
  std::string extension = format_extension(file);
  if (extension.empty()) extension = extension_by_content(input.peek());
  if (extension == ".json") return read_json(std::move(input), assembler);
  if (extension == ".xml") return read_xml(std::move(input), assembler);
  if (extension == ".m") return read_mathematica(std::move(input), assembler);
  throw InputError(file.string(), 0,
                   extension.empty() ? "this is not a program in JSON, XML or Mathematica's syntax"
                                     : "the name must end in .json, .xml, .m or .nsv");
}

}  // namespace formats::pmp

PolynomialProgram stream_pmp(const std::filesystem::path& path, int precision,
                             const MatrixSink& sink, const StopToken* stop) {
  using namespace formats::pmp;
  BigMatrix::require_precision(precision);
  PmpAssembler assembler(precision, sink, stop);
  for (const std::filesystem::path& file : expand_lists(path)) read_program_file(file, assembler);
  return assembler.finish(path, assembler.restart_numbers());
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
