#include "infimum/linear_program.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <string_view>

#include "infimum/error.hpp"
#include "lp/model/conditions.hpp"
#include "lp/model/working_form.hpp"

namespace infimum {
namespace {

template <class Vector>
void require_size(const Vector& vector, std::string_view name, std::int64_t size) {
  if (std::ssize(vector) != size) {
    throw InputError(fmt::format("{} has {} entries, but needs {}", name, vector.size(), size));
  }
}

void validate_sizes(const LinearProgram& lp) {
  if (lp.rows() < 0 || lp.cols() < 0) throw InputError("the matrix has a negative size");
  require_size(lp.cost, "cost", lp.cols());
  require_size(lp.col_lower, "col_lower", lp.cols());
  require_size(lp.col_upper, "col_upper", lp.cols());
  require_size(lp.row_lower, "row_lower", lp.rows());
  require_size(lp.row_upper, "row_upper", lp.rows());
  if (!lp.col_names.empty()) require_size(lp.col_names, "col_names", lp.cols());
  if (!lp.row_names.empty()) require_size(lp.row_names, "row_names", lp.rows());
  if (!lp.integer.empty()) require_size(lp.integer, "integer", lp.cols());
  const SparseMatrix& a = lp.matrix;
  require_size(a.start, "matrix.start", std::int64_t{a.cols} + 1);
  if (a.start[0] != 0 || !std::is_sorted(a.start.begin(), a.start.end())) {
    throw InputError("matrix.start must begin at 0 and never decrease");
  }
  require_size(a.index, "matrix.index", a.nonzeros());
  require_size(a.value, "matrix.value", a.nonzeros());
}

void validate_column(const LinearProgram& lp, Index j, std::vector<Index>& last_col_of_row) {
  const auto fail = [&](const std::string& cause) {
    throw InputError(fmt::format("column {} has {}", lp.col_name(j), cause));
  };
  if (!std::isfinite(lp.cost[j])) fail(fmt::format("the cost {}", lp.cost[j]));
  if (!lp::usable_bounds(lp.col_lower[j], lp.col_upper[j])) {
    fail(fmt::format("the bounds [{}, {}]", lp.col_lower[j], lp.col_upper[j]));
  }
  const SparseMatrix& a = lp.matrix;
  for (Index k = a.start[j]; k < a.start[j + 1]; ++k) {
    const Index i = a.index[k];
    if (i < 0 || i >= a.rows) fail(fmt::format("an entry at row index {} of {}", i, a.rows));
    if (last_col_of_row[i] == j) fail("two entries in row " + lp.row_name(i));
    if (!std::isfinite(a.value[k])) fail(fmt::format("{} in row {}", a.value[k], lp.row_name(i)));
    last_col_of_row[i] = j;
  }
}

}  // namespace

std::string LinearProgram::col_name(Index col) const {
  return col_names.empty() ? fmt::format("C{}", col + 1) : col_names[col];
}

std::string LinearProgram::row_name(Index row) const {
  return row_names.empty() ? fmt::format("R{}", row + 1) : row_names[row];
}

void validate(const LinearProgram& lp) {
  validate_sizes(lp);
  if (!std::isfinite(lp.offset)) throw InputError(fmt::format("the offset is {}", lp.offset));
  std::vector<Index> last_col_of_row(lp.rows(), -1);
  for (Index j = 0; j < lp.cols(); ++j) validate_column(lp, j, last_col_of_row);
  for (Index i = 0; i < lp.rows(); ++i) {
    if (!lp::usable_bounds(lp.row_lower[i], lp.row_upper[i])) {
      throw InputError(fmt::format("row {} has the bounds [{}, {}]", lp.row_name(i),
                                   lp.row_lower[i], lp.row_upper[i]));
    }
  }
  lp::validate_conditions(lp);
}

}  // namespace infimum
