// A file is refused with an InputError, or gives a valid model that survives every writer.
// FUZZED_FORMAT names the reader.
#include <optional>

#include "infimum/lp_files.hpp"
#include "scratch_file.hpp"

#ifndef FUZZED_FORMAT
#define FUZZED_FORMAT fixed_mps
#endif

namespace infimum::fuzz {
namespace {

std::optional<LinearProgram> try_read(const std::filesystem::path& path, ModelFormat format) {
  try {
    return read_model(path, {.format = format, .on_warning = [](const std::string&) {}});
  } catch (const InputError& error) {
    require(!error.file().empty(), "an error names its file");
    return std::nullopt;
  }
}

LinearProgram numbers_of(LinearProgram lp) {
  lp.name = lp.objective_name = "";
  lp.col_names = lp.row_names = {};
  lp.matrix = transpose(transpose(lp.matrix));
  return lp;
}

void check_round_trip(const LinearProgram& lp, ModelFormat format) {
  bool renamed = false;
  bool altered = false;
  const auto on_warning = [&](const std::string& text) {
    (text.find(": renamed ") != std::string::npos ? renamed : altered) = true;
  };
  const auto path = scratch_path("output");
  write_model(path, lp, {.format = format, .on_warning = on_warning});
  const LinearProgram copy = read_model(path);
  validate(copy);
  require(altered || numbers_of(copy) == numbers_of(lp), "the numbers survive");
  require(altered || renamed || (copy.col_names == lp.col_names && copy.row_names == lp.row_names),
          "the names survive");
}

}  // namespace
}  // namespace infimum::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using infimum::ModelFormat;
  namespace fuzz = infimum::fuzz;
  const auto format = size % 2 == 0 ? ModelFormat::automatic : ModelFormat::FUZZED_FORMAT;
  const auto lp = fuzz::try_read(fuzz::input_file(data, size), format);
  if (!lp) return 0;
  validate(*lp);
  for (const auto written :
       {ModelFormat::free_mps, ModelFormat::fixed_mps, ModelFormat::cplex_lp}) {
    fuzz::check_round_trip(*lp, written);
  }
  return 0;
}
