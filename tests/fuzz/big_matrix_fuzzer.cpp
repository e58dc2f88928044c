// A file is refused with an InputError, or gives a matrix that survives being written and read.
#include "infimum/big_matrix_files.hpp"
#include "scratch_file.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace infimum;
  const int precision = BigMatrix::kLeastPrecision + static_cast<int>(size % 200);
  // A short file may claim millions of rows, and the sanitizer would touch their memory.
  const auto first_rows = [](Index rows, Index cols) {
    return std::vector{BlockShare{.rows = cols > 1000 ? 0 : std::min(rows, 1000)}};
  };
  BigMatrix matrix;
  try {
    matrix = read_big_shares(fuzz::input_file(data, size), precision, first_rows,
                             {.most_exponent = 1'000'000})[0];
  } catch (const InputError& error) {
    fuzz::require(!error.file().empty(), "an error names its file");
    return 0;
  }
  write_big_matrix(fuzz::scratch_path("output.txt"), matrix);
  fuzz::require(read_big_matrix(fuzz::scratch_path("output.txt"), precision) == matrix,
                "the numbers survive");
  return 0;
}
