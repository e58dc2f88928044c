#include <fmt/core.h>

#include "formats/io/output_file.hpp"
#include "infimum/big_matrix_files.hpp"

namespace infimum {

void write_big_matrix(const std::filesystem::path& path, const BigMatrix& matrix,
                      const StopToken* stop) {
  formats::OutputFile file(path);
  file << fmt::format("{} {}\n", matrix.rows(), matrix.cols());
  for (Index row = 0; row < matrix.rows() && matrix.cols() > 0; ++row) {
    if (stop != nullptr && stop->stop_requested()) throw Interrupted();
    for (Index col = 0; col < matrix.cols(); ++col) {
      file << matrix.to_string(row, col) << (col + 1 < matrix.cols() ? " " : "\n");
    }
  }
  file.commit();
}

}  // namespace infimum
