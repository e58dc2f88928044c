// A file is refused with an InputError, or gives a valid array that survives both writers.
#include <optional>

#include "base/module.hpp"
#include "formats/array/mat_file.hpp"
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

void try_table(const std::filesystem::path& path, const MatrixFileOptions& options) {
  try {
    const Table table = read_table(path, options);
    const Index rows = rows_of(table.real);
    const Index cols = cols_of(table.real);
    require(rows > 0 && cols > 0, "a table is not empty");
    require(table.column_names.empty() || std::ssize(table.column_names) == cols, "names fit");
    require(table.response.empty() || std::ssize(table.response) == rows, "the response fits");
    if (!table.imaginary || std::int64_t{rows} * cols > kMostWrittenCells) return;
    const DenseArray imaginary = to_finite_array(*table.imaginary, path);
    write_complex_array(scratch_path("output.tsv"), to_finite_array(table.real, path), imaginary);
    const Table again = read_table(scratch_path("output.tsv"));
    require(again.imaginary && have_same_numbers(imaginary, std::get<DenseArray>(*again.imaginary)),
            "the imaginary parts survive");
  } catch (const InputError& error) {
    require(error.file().find("input") != std::string::npos, "an error names the input");
  }
}

}  // namespace
}  // namespace infimum::fuzz

/// The matio module is linked in, so that the fuzzer sees its branches.
void* infimum::find_in_module(std::string_view /*built*/, const char* /*symbol*/,
                              std::string_view /*what*/, bool /*is_global*/) {
  return reinterpret_cast<void*>(&infimum_open_mat);
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  namespace fuzz = infimum::fuzz;
  const std::filesystem::path path = fuzz::input_file(data, size);
  for (const char* member : {"", ":dense", ":sparse", ":s.a"})
    fuzz::try_table(path.string() + member, {});
  fuzz::try_table(path, {.response_column = "y", .dropped_columns = {"city"}});
  const auto array = fuzz::try_read(path, size % 4 == 0 ? 64 : 1 << 30);
  if (!array) return 0;
  for (const char* name : {"output.npy", "output.csv"}) {
    infimum::write_array(fuzz::scratch_path(name), *array);
    fuzz::require(fuzz::have_same_numbers(*array, infimum::read_array(fuzz::scratch_path(name))),
                  "the numbers survive");
  }
  return 0;
}
