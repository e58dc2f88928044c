// A file is refused with an InputError, or gives a valid array that survives both writers.
#include <optional>

#include "infimum/matrix_files.hpp"
#include "scratch_file.hpp"

namespace infimum::fuzz {
namespace {

/// A short sparse file may claim millions of cells, and writing them would slow the search.
constexpr std::int64_t kMostWrittenCells = 10'000;

bool have_same_numbers(const DenseArray& left, const DenseArray& right) {
  if (left.rows != right.rows || left.cols != right.cols) return false;
  for (Index col = 0; col < left.cols; ++col) {
    if (left.column(col) != right.column(col)) return false;
  }
  return true;
}

std::optional<DenseArray> try_read(const std::filesystem::path& path, std::int64_t memory_limit) {
  const MatrixFileOptions options{[](const std::string&) {}, nullptr, memory_limit};
  try {
    const Matrix matrix = read_matrix(path, options);
    require(rows_of(matrix) > 0 && cols_of(matrix) > 0, "a matrix is not empty");
    if (std::int64_t{rows_of(matrix)} * cols_of(matrix) > kMostWrittenCells) return std::nullopt;
    return read_array(path, options);
  } catch (const InputError& error) {
    require(!error.file().empty(), "an error names its file");
    return std::nullopt;
  }
}

}  // namespace
}  // namespace infimum::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  namespace fuzz = infimum::fuzz;
  const auto array = fuzz::try_read(fuzz::input_file(data, size), size % 4 == 0 ? 64 : 1 << 30);
  if (!array) return 0;
  for (const char* name : {"output.npy", "output.csv"}) {
    infimum::write_array(fuzz::scratch_path(name), *array);
    fuzz::require(fuzz::have_same_numbers(*array, infimum::read_array(fuzz::scratch_path(name))),
                  "the numbers survive");
  }
  return 0;
}
