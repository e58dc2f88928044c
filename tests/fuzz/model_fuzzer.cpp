// A file is refused with an InputError, or gives a valid model that survives every writer.
// Read exactly, it gives overrides that hold. FUZZED_FORMAT names the reader.
#include <cmath>
#include <optional>

#include "base/rational.hpp"
#include "infimum/lp_files.hpp"
#include "scratch_file.hpp"

#ifndef FUZZED_FORMAT
#define FUZZED_FORMAT fixed_mps
#endif

namespace infimum::fuzz {
namespace {

std::optional<LinearProgram> try_read(const std::filesystem::path& path, ModelFormat format,
                                      bool exact) {
  try {
    return read_model(path,
                      {.format = format, .on_warning = [](const std::string&) {}, .exact = exact});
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

double stored_at(const LinearProgram& lp, const ExactNumber& number) {
  using Place = ExactNumber::Place;
  if (number.place == Place::offset) return lp.offset;
  if (number.place == Place::cost) return lp.cost.at(number.col);
  if (number.place == Place::col_lower) return lp.col_lower.at(number.col);
  if (number.place == Place::col_upper) return lp.col_upper.at(number.col);
  if (number.place == Place::row_lower) return lp.row_lower.at(number.row);
  if (number.place == Place::row_upper) return lp.row_upper.at(number.row);
  const SparseMatrix& a = lp.matrix;
  for (Index k = a.start.at(number.col); k < a.start.at(number.col + 1); ++k) {
    if (a.index[k] == number.row) return a.value[k];
  }
  return kInfinity;
}

void check_overrides(const LinearProgram& exact) {
  validate(exact);
  for (const ExactNumber& number : exact.exact_numbers) {
    require(std::isfinite(number.rounded) && stored_at(exact, number) == number.rounded,
            "an override holds");
    require(parse_rational(number.value).value() != shortest_decimal(number.rounded),
            "an override is needed");
  }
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
  const auto path = fuzz::input_file(data, size);
  const auto exact = fuzz::try_read(path, format, true);
  if (exact) fuzz::check_overrides(*exact);
  const auto lp = fuzz::try_read(path, format, false);
  if (!lp) return 0;
  validate(*lp);
  for (const auto written :
       {ModelFormat::free_mps, ModelFormat::fixed_mps, ModelFormat::cplex_lp}) {
    fuzz::check_round_trip(*lp, written);
  }
  return 0;
}
