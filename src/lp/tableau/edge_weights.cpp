#include "lp/tableau/edge_weights.hpp"

#include <algorithm>
#include <array>

#include "infimum/linear_program.hpp"

namespace infimum::lp::tableau {
namespace {

using linalg::dense_kernels;
using linalg::DenseView;
using linalg::Lines;

/// A sketch that understates its line by more than this has cancelled by chance, and will not stay
/// so small.
constexpr double kMostCalibration = 8;

}  // namespace

EdgeWeights::EdgeWeights(Index capacity, bool sketched) : weight_(capacity) {
  if (!sketched) return;
  calibration_.resize(capacity);
  sign_.resize(capacity);
  sketch_ = linalg::DenseMatrix(capacity, kBuckets);
}

void EdgeWeights::set_aside(Index line) {
  weight_[line] = kInfinity;
}

void EdgeWeights::update_and_measure(const DenseView& a, const double* u, const double* v,
                                     Lines lines) {
  count_ = lines == Lines::rows ? a.rows : a.cols;
  std::fill_n(weight_.begin(), count_, 1.0);
  dense_kernels().rank_one_update(a, u, v, lines, weight_.data());
}

void EdgeWeights::begin_measuring(Index count) {
  count_ = count;
  for (double& sign : sign_) sign = 2 * random_.below(2) - 1;
  std::fill_n(weight_.begin(), count_, 1.0);
  sketch().fill(0);
  // The 1 of a weight is the entry of the line's own variable.
  for (Index line = 0; line < count_; ++line) {
    sketch()(line, random_.below(kBuckets)) = 2 * random_.below(2) - 1;
  }
}

void EdgeWeights::measure(const DenseView& tile, Lines lines, Index first_line, Index first_entry) {
  dense_kernels().fold_lines(tile, lines, &sign_[first_entry],
                             sketch().row_range(first_line, count_), &weight_[first_line]);
}

void EdgeWeights::end_measuring() {
  const std::array<double, 128> no_change{};
  std::fill_n(calibration_.begin(), count_, 0.0);
  dense_kernels().rank_one_update(sketch(), sign_.data(), no_change.data(), Lines::rows,
                                  calibration_.data());
  for (Index line = 0; line < count_; ++line) {
    calibration_[line] = std::min(weight_[line] / calibration_[line], kMostCalibration);
  }
}

void EdgeWeights::follow_pivot(Index pivot_line, std::span<const double> along, double scale) {
  const DenseView folded = sketch();
  std::array<double, 128> scaled_line{};
  for (Index bucket = 0; bucket < kBuckets; ++bucket) {
    scaled_line[bucket] = scale * folded(pivot_line, bucket);
    folded(pivot_line, bucket) = 0;
  }
  std::fill_n(weight_.begin(), count_, 0.0);
  dense_kernels().rank_one_update(folded, along.data(), scaled_line.data(), Lines::rows,
                                  weight_.data());
  for (Index line = 0; line < count_; ++line) {
    weight_[line] = std::max(weight_[line] * calibration_[line], 1.0);
  }
}

void EdgeWeights::remove(Index line) {
  --count_;
  weight_[line] = weight_[count_];
  if (calibration_.empty()) return;
  calibration_[line] = calibration_[count_];
  const DenseView& folded = sketch_.view();
  for (Index bucket = 0; bucket < kBuckets; ++bucket) folded(line, bucket) = folded(count_, bucket);
}

}  // namespace infimum::lp::tableau
