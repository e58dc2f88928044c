// In each of the four formats, a file is refused with an InputError or gives a consistent program.
#include "infimum/error.hpp"
#include "infimum/pmp_files.hpp"
#include "scratch_file.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace infimum;
  std::filesystem::path path = fuzz::input_file(data, size);
  for (const char* name : {"input.json", "input.xml", "input.m", "input.nsv"}) {
    std::filesystem::rename(path, fuzz::scratch_path(name));
    path = fuzz::scratch_path(name);
    try {
      const PolynomialProgram program = read_pmp(path, 64 + 64 * static_cast<int>(size % 3));
      fuzz::require(!program.objective.empty() && !program.matrices.empty(), "it is whole");
      for (const PolynomialMatrix& matrix : program.matrices) {
        const Index pairs = matrix.order * (matrix.order + 1) / 2;
        fuzz::require(pairs > 0 && matrix.coefficients.rows() % pairs == 0, "its entries are even");
      }
    } catch (const InputError& error) {
      fuzz::require(!error.file().empty(), "an error names its file");
    }
  }
  return 0;
}
