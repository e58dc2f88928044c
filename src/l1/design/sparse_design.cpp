#include "l1/design/sparse_design.hpp"

#include <utility>

#include "infimum/error.hpp"
#include "l1/extended/double_double.hpp"
#include "linalg/sparse/sparse_dot.hpp"
#include "parallel/parallel_for.hpp"

namespace infimum::l1 {
namespace {

/// In time: the product waits for memory.
constexpr double kFlopsPerNonzero = 50;

/// Whether the rows rise within each column. It counts, rather than branches, to be quick.
bool has_rising_rows(const SparseMatrix& a) {
  Index falls = 0;
  for (Index k = 1; k < a.nonzeros(); ++k) falls += a.index[k] <= a.index[k - 1] ? 1 : 0;
  for (Index j = 0; j < a.cols; ++j) {
    const Index k = a.start[j];
    if (k > 0 && k < a.start[j + 1]) falls -= a.index[k] <= a.index[k - 1] ? 1 : 0;
  }
  return falls == 0;
}

void require_no_repeats(const SparseMatrix& a) {
  std::vector<Index> last_col_of_row(a.rows, -1);
  for (Index j = 0; j < a.cols; ++j) {
    for (Index k = a.start[j]; k < a.start[j + 1]; ++k) {
      if (std::exchange(last_col_of_row[a.index[k]], j) == j) {
        throw InputError("column " + std::to_string(j + 1) + " of A has a row that is repeated");
      }
    }
  }
}

/// dot_column(), but a long column has several sums, so that none waits for its last addition.
double dot_long_column(const SparseMatrix& a, Index j, const double* y) {
  constexpr Index kSums = 4;
  constexpr Index kLong = 48;
  Index k = a.start[j];
  if (a.start[j + 1] - k < kLong) return dot_column(a, j, y);
  std::array<double, kSums> sums{};
  for (; k + kSums <= a.start[j + 1]; k += kSums) {
    for (Index lane = 0; lane < kSums; ++lane)
      sums[lane] += a.value[k + lane] * y[a.index[k + lane]];
  }
  for (; k < a.start[j + 1]; ++k) sums[0] += a.value[k] * y[a.index[k]];
  return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

SparseMatrix within(const SparseMatrix& a, Range rows) {
  SparseMatrix part{.rows = a.rows, .cols = a.cols};
  for (Index j = 0; j < a.cols; ++j) {
    for (Index k = a.start[j]; k < a.start[j + 1]; ++k) {
      if (a.index[k] < rows.first || a.index[k] >= rows.end()) continue;
      part.index.push_back(a.index[k]);
      part.value.push_back(a.value[k]);
    }
    part.start.push_back(static_cast<Index>(part.index.size()));
  }
  return part;
}

}  // namespace

SparseDesign::SparseDesign(std::shared_ptr<const SparseMatrix> matrix, const L1Context& context)
    : GivenDesign(matrix->rows, matrix->cols, context), own_(std::move(matrix)) {
  if (!has_valid_indices(*own_))
    throw InputError("the start, index and value of A do not fit together");
  is_sorted_ = has_rising_rows(*own_);
  if (!is_sorted_) require_no_repeats(*own_);
  work_ = static_cast<double>(own_->nonzeros()) + rows() + cols();
  if (context.cluster().size() > 1)
    own_ = std::make_shared<SparseMatrix>(within(*own_, own_rows()));
}

Vector SparseDesign::multiply(In x) const {
  const SparseMatrix& a = *own_;
  Vector y(rows());
  for (Index j = 0; j < a.cols; ++j) {
    if (x[j] == 0) continue;
    for (Index k = a.start[j]; k < a.start[j + 1]; ++k) y[a.index[k]] += a.value[k] * x[j];
  }
  context().cluster().sum(y);
  return y;
}

Vector SparseDesign::multiply_transposed(In y) const {
  const SparseMatrix& a = *own_;
  Vector x(cols());
  for_each_share(context().pool(), a.cols, kFlopsPerNonzero * a.nonzeros(), [&](Range share) {
    for (Index j = share.first; j < share.end(); ++j) x[j] = dot_long_column(a, j, y.data());
  });
  context().cluster().sum(x);
  return x;
}

void SparseDesign::read_columns(std::span<const Index> columns,
                                const linalg::DenseView& out) const {
  const SparseMatrix& a = *own_;
  out.fill(0);
  for (Index place = 0; place < out.cols; ++place) {
    for (Index k = a.start[columns[place]]; k < a.start[columns[place] + 1]; ++k) {
      out(a.index[k] - own_rows().first, place) = a.value[k];
    }
  }
}

void SparseDesign::read_row_block(Range rows, const linalg::DenseView& out) const {
  const SparseMatrix& a = *own_;
  out.fill(0);
  for (Index j = 0; j < a.cols; ++j) {
    auto first = a.index.begin() + a.start[j];
    auto last = a.index.begin() + a.start[j + 1];
    if (is_sorted_) {
      first = std::lower_bound(first, last, rows.first);
      last = std::lower_bound(first, last, rows.end());
    }
    for (; first != last; ++first) {
      if (*first >= rows.first && *first < rows.end())
        out(*first - rows.first, j) = a.value[first - a.index.begin()];
    }
  }
}

LineNorms SparseDesign::line_norms(In centres) const {
  const SparseMatrix& a = *own_;
  LineNorms norms{Vector(rows()), Vector(cols())};
  std::fill_n(norms.rows.begin() + own_rows().first, own_rows().size, dot(centres, centres));
  for (Index j = 0; j < a.cols; ++j) {
    const double centre = centres.empty() ? 0 : centres[j];
    norms.cols[j] = centre * centre * (own_rows().size - (a.start[j + 1] - a.start[j]));
    for (Index k = a.start[j]; k < a.start[j + 1]; ++k) {
      const double entry = a.value[k] - centre;
      norms.cols[j] += entry * entry;
      norms.rows[a.index[k]] += entry * entry - centre * centre;
    }
  }
  context().cluster().sum(norms.rows);
  context().cluster().sum(norms.cols);
  return norms;
}

Vector SparseDesign::column_squares(In centres, In scales) const {
  const SparseMatrix& a = *own_;
  // The weight of a column's zeros is a difference, so it is summed in double-double.
  const auto weight_of = [&](Index i) { return DoubleDouble{scales[i] * scales[i]}; };
  DoubleDouble total{scales.empty() ? static_cast<double>(own_rows().size) : 0};
  for (Index i = own_rows().first; !scales.empty() && i < own_rows().end(); ++i)
    total = total + weight_of(i);
  Vector squares(cols());
  for (Index j = 0; j < a.cols; ++j) {
    const double centre = centres.empty() ? 0 : centres[j];
    double sum = 0;
    for (Index k = a.start[j]; k < a.start[j + 1]; ++k) {
      const double entry = (a.value[k] - centre) * (scales.empty() ? 1 : scales[a.index[k]]);
      sum += entry * entry;
    }
    DoubleDouble of_zeros{total.high - (a.start[j + 1] - a.start[j])};
    if (centre != 0 && !scales.empty()) {
      of_zeros = total;
      for (Index k = a.start[j]; k < a.start[j + 1]; ++k)
        of_zeros = of_zeros - weight_of(a.index[k]);
    }
    squares[j] = sum + centre * centre * std::max(of_zeros.high, 0.0);
  }
  context().cluster().sum(squares);
  return squares;
}

}  // namespace infimum::l1
