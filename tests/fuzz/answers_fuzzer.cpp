// A basis or solution file is refused with an InputError, or survives being written and read.
#include <optional>

#include "infimum/lp_files.hpp"
#include "scratch_file.hpp"

namespace infimum::fuzz {
namespace {

LinearProgram small_model() {
  LinearProgram lp;
  lp.matrix = {.rows = 2, .cols = 3, .start = {0, 1, 2, 3}, .index = {0, 1, 1}, .value = {1, 2, 3}};
  lp.cost = {1, 2, 3};
  lp.col_lower = {0, -kInfinity, 1};
  lp.col_upper = {4, kInfinity, 2};
  lp.row_lower = {1, -kInfinity};
  lp.row_upper = {2, 5};
  lp.col_names = {"x", "y", "my z"};
  lp.row_names = {"a", "b"};
  return lp;
}

template <class Read, class Write, class Same>
void check(const std::filesystem::path& input, Read read, Write write, Same same) {
  static const LinearProgram lp = small_model();
  std::optional<decltype(read(input, lp))> answer;
  try {
    answer = read(input, lp);
  } catch (const InputError&) {
    return;
  }
  const auto output = scratch_path("output");
  write(output, lp, *answer);
  require(same(read(output, lp), *answer), "the answer survives");
}

}  // namespace
}  // namespace infimum::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using infimum::LpSolution;
  const auto input = infimum::fuzz::input_file(data, size);
  infimum::fuzz::check(input, infimum::read_basis, infimum::write_basis, std::equal_to<>());
  infimum::fuzz::check(input, infimum::read_solution, infimum::write_solution,
                       [](const LpSolution& a, const LpSolution& b) {
                         return a.status == b.status && a.x == b.x && a.y == b.y &&
                                a.basis == b.basis && a.dual_ray == b.dual_ray;
                       });
  try {
    const infimum::LinearProgram lp = infimum::fuzz::small_model();
    infimum::fuzz::require(std::ssize(infimum::read_start(input, lp)) == lp.cols(),
                           "a start has every column");
  } catch (const infimum::InputError&) {
    return 0;
  }
  return 0;
}
