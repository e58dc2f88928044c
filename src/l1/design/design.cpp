#include "l1/design/design.hpp"

#include <fmt/core.h>

#include <bit>

#include "base/random.hpp"
#include "infimum/error.hpp"
#include "l1/design/dense_design.hpp"
#include "l1/design/operator_design.hpp"
#include "l1/design/sparse_design.hpp"

namespace infimum::l1 {
namespace {

LineNorms estimated_norms(const Design& a) {
  Random random;
  Vector signs(a.cols());
  for (double& sign : signs) sign = random.below(2) == 0 ? -1 : 1;
  const Vector image = a.multiply(signs);
  const double total = dot(image, image);  // Its mean is the sum of all squared entries.
  return {Vector(a.rows(), total / a.rows()), Vector(a.cols(), total / a.cols())};
}

[[noreturn]] void refuse_column(const Design& a, Index col) {
  const Range own = a.own_rows();
  const linalg::DenseMatrix entries(own.size, 1);
  a.read_columns({&col, 1}, entries.view());
  const Vector column = whole_column(a, entries.view().column(0));
  const auto bad = std::ranges::find_if(column, [](double v) { return !std::isfinite(v); });
  if (bad == column.end()) {
    throw InputError(fmt::format("column {} of A is too large: its squares overflow", col + 1));
  }
  throw InputError(fmt::format("A has {} in row {}, column {}",
                               std::isnan(*bad) ? "NaN" : "an infinity", bad - column.begin() + 1,
                               col + 1));
}

}  // namespace

Vector whole_column(const Design& a, In own_part) {
  Vector column(a.rows());
  std::ranges::copy(own_part, column.begin() + a.own_rows().first);
  a.context().cluster().sum(column);
  return column;
}

void for_each_column(const Design& a, std::span<const Index> columns,
                     const std::function<void(Index, In)>& visit) {
  constexpr std::size_t kColumnsAtOnce = 64;
  for (std::size_t first = 0; first < columns.size(); first += kColumnsAtOnce) {
    a.context().halt_together();
    const auto batch = columns.subspan(first, std::min(kColumnsAtOnce, columns.size() - first));
    std::vector<Index> sorted(batch.begin(), batch.end());
    std::erase(sorted, kIntercept);
    std::ranges::sort(sorted);
    const linalg::DenseMatrix entries(a.own_rows().size, static_cast<Index>(sorted.size()));
    a.read_columns(sorted, entries.view());
    for (const Index j : batch) {
      const auto place = static_cast<Index>(std::ranges::lower_bound(sorted, j) - sorted.begin());
      visit(j, j == kIntercept ? Vector(a.rows(), 1.0)
                               : whole_column(a, entries.view().column(place)));
    }
  }
}

std::vector<Index> support_of(In x) {
  std::vector<Index> support;
  constexpr std::size_t kRun = 8;  // Runs of zeros are skipped by their bits, with one branch.
  for (std::size_t first = 0; first < x.size(); first += kRun) {
    if (first + kRun <= x.size()) {
      std::uint64_t bits = 0;
      for (std::size_t k = 0; k < kRun; ++k) bits |= std::bit_cast<std::uint64_t>(x[first + k]);
      if (bits == 0) continue;
    }
    for (std::size_t j = first; j < std::min(first + kRun, x.size()); ++j) {
      if (x[j] != 0) support.push_back(static_cast<Index>(j));
    }
  }
  return support;
}

void require_fitting_shape(Index rows, Index cols, Index rows_of_b) {
  if (rows <= 0 || cols <= 0)
    throw InputError(fmt::format("A is empty: it has {} rows and {} columns", rows, cols));
  if (rows != rows_of_b) {
    throw InputError(
        fmt::format("A has {} rows and {} columns, but b has {} rows", rows, cols, rows_of_b));
  }
}

std::unique_ptr<GivenDesign> make_design(const Matrix& a, Index rows_of_b,
                                         const L1Context& context) {
  const auto* dense = std::get_if<DenseArray>(&a);
  const auto* sparse = std::get_if<1>(&a);
  if (dense == nullptr && (sparse != nullptr ? !*sparse : !std::get<2>(a))) {
    throw InputError("A is a null pointer");
  }
  require_fitting_shape(rows_of(a), cols_of(a), rows_of_b);
  if (dense != nullptr) return std::make_unique<DenseDesign>(*dense, context);
  if (sparse != nullptr) return std::make_unique<SparseDesign>(*sparse, context);
  return std::make_unique<OperatorDesign>(std::get<2>(a), context);
}

LineNorms checked_norms(const GivenDesign& a, In centres, bool must_be_exact) {
  LineNorms norms =
      must_be_exact || a.has_quick_norms() ? a.line_norms(centres) : estimated_norms(a);
  for (Index j = 0; j < a.cols(); ++j) {
    if (!std::isfinite(norms.cols[j])) refuse_column(a, j);
  }
  return norms;
}

Vector GivenDesign::column_squares(In centres, In scales) const {
  Vector squares(cols());
  Vector picker(rows());
  for (Index i = 0; i < rows(); ++i) {
    context().halt_together();
    const double scale = picker[i] = scales.empty() ? 1 : scales[i];
    Vector row = multiply_transposed(picker);
    picker[i] = 0;
    if (!centres.empty()) add(row, -scale, centres);
    for (Index j = 0; j < cols(); ++j) squares[j] += row[j] * row[j];
  }
  return squares;
}

void GivenDesign::read_row_block(Range rows, const linalg::DenseView& out) const {
  const linalg::DenseMatrix column(own_rows().size, 1);
  for (Index j = 0; j < cols(); ++j) {
    read_columns({&j, 1}, column.view());
    out.col_range(j, 1).copy_from(
        column.view().row_range(rows.first - own_rows().first, rows.size));
  }
}

Vector checked_column_squares(const GivenDesign& a, In centres, In scales, bool must_be_exact) {
  const double largest = scales.empty() ? 1 : norm_max(scales);
  Vector squares = must_be_exact || a.has_quick_norms()
                       ? a.column_squares(centres, scales)
                       : times(largest * largest, estimated_norms(a).cols);
  for (Index j = 0; j < a.cols(); ++j) {
    if (!std::isfinite(squares[j])) refuse_column(a, j);
  }
  return squares;
}

double checked_scale(In values, std::string_view name) {
  for (std::size_t k = 0; k < values.size(); ++k) {
    if (std::isfinite(values[k])) continue;
    throw InputError(fmt::format("{} has {} in row {}", name,
                                 std::isnan(values[k]) ? "NaN" : "an infinity", k + 1));
  }
  return unit_of(values);
}

}  // namespace infimum::l1
