#include "l1/lasso/active_factor.hpp"

#include <limits>
#include <utility>

#include "linalg/dense/cholesky.hpp"

namespace infimum::l1 {
namespace {

using linalg::DenseView;
using Lower = linalg::Lower<double>;

/// As a share of the diagonal: just above the rounding errors of a Gram matrix.
constexpr double kRidge = 1e-13;
constexpr double kRidgeGrowth = 100;
/// How much faster a blocked factorisation does its arithmetic than rotations do.
constexpr double kBlockedSpeedup = 8;

}  // namespace

void ActiveFactor::append(const DenseView& gram, std::span<const Index> places) {
  const Index needed = size() + static_cast<Index>(places.size());
  if (needed > lower().cols) {
    const Index room = std::min(needed + needed / 2, gram.cols);
    linalg::DenseMatrix larger(room, room);
    larger.view().row_range(0, size()).col_range(0, size()).copy_from(lower().row_range(0, size()));
    lower_ = std::move(larger);
  }
  // A Gram matrix is definite under a ridge of 1 at the latest.
  for (double ridge = kRidge; !try_append(gram, places, ridge);) ridge *= kRidgeGrowth;
  members_.insert(members_.end(), places.begin(), places.end());
}

bool ActiveFactor::try_append(const DenseView& gram, std::span<const Index> places, double ridge) {
  const DenseView& l = lower();
  const Index old = size();
  const auto count = static_cast<Index>(places.size());
  if (count == 0) return true;
  for (Index j = 0; j < old + count; ++j) {
    const double* column = &gram(0, j < old ? members_[j] : places[j - old]);
    for (Index k = std::max(j - old, 0); k < count; ++k) l(old + k, j) = column[places[k]];
    if (j >= old) l(j, j) += ridge * (l(j, j) + std::numeric_limits<double>::min());
  }
  if (count == 1) {  // Spares BLAS a copy of the whole factor.
    Vector row(old);
    for (Index j = 0; j < old; ++j) row[j] = l(old, j);
    Lower::solve(l.data, old, l.stride, linalg::Form::plain, row.data());
    for (Index j = 0; j < old; ++j) l(old, j) = row[j];
  } else {
    Lower::solve_rows(l.data, old, l.stride, &l(old, 0), count, l.stride);
  }
  Lower::add_square(&l(old, old), count, l.stride, -1, &l(old, 0), old, l.stride,
                    linalg::Form::plain);
  return linalg::factor_cholesky(&l(old, old), count, l.stride) || std::isinf(ridge);
}

void ActiveFactor::remove(const DenseView& gram, std::span<const Index> positions) {
  if (positions.empty()) return;
  const double order = size();
  const double kept = positions.front();
  double rotations = 0;
  for (const Index position : positions)
    rotations += 3 * (order - position) * (order - position) + order * position / 64;
  if (kBlockedSpeedup * rotations <
      (order * order * order - kept * kept * kept) / 3 + 8 * order * order) {
    for (auto position = positions.rbegin(); position != positions.rend(); ++position)
      remove_one(*position);
    return;
  }
  for (const Index position : positions) members_[position] = -1;
  std::vector<Index> tail(members_.begin() + positions.front(), members_.end());
  std::erase(tail, -1);
  members_.resize(positions.front());
  append(gram, tail);
}

/// Rotates the removed column into the columns after it, which move up and left.
void ActiveFactor::remove_one(Index position) {
  const DenseView& l = lower();
  const Index last = size() - 1;
  for (Index j = 0; j < position; ++j)
    std::copy(&l(position + 1, j), &l(last + 1, j), &l(position, j));
  Vector spare(&l(0, position), &l(last + 1, position));
  for (Index j = position; j < last; ++j) {
    const double* source = &l(0, j + 1);
    double* target = &l(0, j);
    const double length = std::sqrt(source[j + 1] * source[j + 1] + spare[j + 1] * spare[j + 1]);
    const double cosine = source[j + 1] / length;
    const double sine = spare[j + 1] / length;
    for (Index i = j + 1; i <= last; ++i) {
      target[i - 1] = cosine * source[i] + sine * spare[i];
      spare[i] = cosine * spare[i] - sine * source[i];
    }
  }
  members_.erase(members_.begin() + position);
}

void ActiveFactor::solve(Out x) const {
  Lower::solve(lower().data, size(), lower().stride, linalg::Form::plain, x.data());
  Lower::solve(lower().data, size(), lower().stride, linalg::Form::transposed, x.data());
}

}  // namespace infimum::l1
