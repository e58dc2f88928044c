// A MATLAB file as plain structs, so that only the matio module knows matio.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "infimum/matrix.hpp"

namespace infimum::formats {

/// A variable, or a field of a struct, which is named as in Problem.A.
struct MatVariable {
  std::string name;
  std::size_t record = 0;  ///< The place in the file of the variable that holds it.
  std::vector<std::size_t> extents;
  std::string other_content;  ///< Such as "text"; empty for numbers.
  bool is_sparse = false;
};

/// Each array is one column of what the file lists.
struct MatNumbers {
  DenseArray real;
  std::optional<DenseArray> imaginary;
  DenseArray row;    ///< Of a sparse matrix, the row of each entry,
  DenseArray start;  ///< and the first entry of each column.
};

class MatFile {
 public:
  virtual ~MatFile() = default;

  /// How many variables matio could make out, including those without a name.
  [[nodiscard]] virtual std::size_t records() const = 0;
  [[nodiscard]] virtual const std::vector<MatVariable>& variables() const = 0;
  /// The numbers of one of variables(); nothing if they are corrupt.
  [[nodiscard]] virtual std::optional<MatNumbers> read(std::size_t variable) = 0;
};

}  // namespace infimum::formats

/// The entry of the matio module. Leaves `file` null unless `path` is a MATLAB file.
extern "C" void infimum_open_mat(const char* path,
                                 std::unique_ptr<infimum::formats::MatFile>& file);
