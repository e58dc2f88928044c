#include "lp/tableau/edge_weights.hpp"

#include <algorithm>
#include <array>
#include <limits>

#include "infimum/linear_program.hpp"

namespace infimum::lp::tableau {
namespace {

using linalg::dense_kernels;
using linalg::DenseView;
using linalg::Lines;

constexpr Index kBuckets = linalg::SketchBlock::kBuckets;
constexpr Index kBlockLines = linalg::SketchBlock::kLines;
/// Stands in for a norm that overflows single precision: an infinite weight is never chosen.
constexpr float kMostWeight = std::numeric_limits<float>::max();

}  // namespace

void EdgeWeights::taboo(Index line) {
  weight_[line] = kInfinity;
}

void EdgeWeights::update_and_measure(const DenseView& a, const double* u, const double* v,
                                     Lines lines) {
  weight_.assign(lines == Lines::rows ? a.rows : a.cols, 1.0);
  dense_kernels().rank_one_update(a, u, v, lines, weight_.data());
}

float& EdgeWeights::entry(Index line, Index bucket) {
  return blocks_[line / kBlockLines].entry[bucket][line % kBlockLines];
}

void EdgeWeights::sketch(const DenseView& a, Lines lines) {
  const Index count = lines == Lines::rows ? a.rows : a.cols;
  weight_.resize(count);
  blocks_.assign(linalg::block_count(count, kBlockLines), {});
  along_.assign(blocks_.size() * kBlockLines, 0);
  norms_.resize(along_.size());
  if (lines == Lines::rows) {
    fold_rows(a);
  } else {
    fold_columns(a);
  }
  // The 1 of a weight is the entry of the line's own variable.
  for (Index line = 0; line < count; ++line) {
    const Index bucket = random_.below(kBuckets);
    entry(line, bucket) += static_cast<float>(random_sign());
  }
  update_sketch(std::array<float, kBuckets>{}.data());
}

void EdgeWeights::fold_rows(const DenseView& a) {
  std::vector<double> sum;
  for (Index bucket = 0; bucket < kBuckets; ++bucket) {
    sum.assign(a.rows, 0);
    for (Index j = bucket; j < a.cols; j += kBuckets) {
      dense_kernels().add_scaled(sum, random_sign(), a.column(j).data());
    }
    for (Index i = 0; i < a.rows; ++i) entry(i, bucket) = static_cast<float>(sum[i]);
  }
}

void EdgeWeights::fold_columns(const DenseView& a) {
  std::vector<double> sign(a.rows);
  std::ranges::generate(sign, [&] { return random_sign(); });
  for (Index j = 0; j < a.cols; ++j) {
    std::array<double, kBuckets> sum{};
    for (Index first = 0; first < a.rows; first += kBuckets) {
      const Index count = std::min(kBuckets, a.rows - first);
      for (Index k = 0; k < count; ++k) sum[k] += sign[first + k] * a(first + k, j);
    }
    for (Index k = 0; k < kBuckets; ++k) entry(j, k) = static_cast<float>(sum[k]);
  }
}

void EdgeWeights::follow_pivot(Index pivot_line, std::span<const double> along, double scale) {
  std::array<float, kBuckets> scaled_line{};
  for (Index bucket = 0; bucket < kBuckets; ++bucket) {
    scaled_line[bucket] = static_cast<float>(scale * entry(pivot_line, bucket));
    entry(pivot_line, bucket) = 0;
  }
  std::ranges::transform(along, along_.begin(), [](double x) { return static_cast<float>(x); });
  update_sketch(scaled_line.data());
}

void EdgeWeights::update_sketch(const float* pivot_line) {
  dense_kernels().update_sketch(blocks_, along_.data(), pivot_line, norms_.data());
  for (std::size_t line = 0; line < weight_.size(); ++line) {
    weight_[line] = std::max(1.0F, std::min(kMostWeight, norms_[line]));
  }
}

void EdgeWeights::remove(Index line) {
  const auto last = static_cast<Index>(weight_.size()) - 1;
  weight_[line] = weight_[last];
  weight_.pop_back();
  if (blocks_.empty()) return;
  for (Index bucket = 0; bucket < kBuckets; ++bucket) entry(line, bucket) = entry(last, bucket);
  along_[last] = 0;
  blocks_.resize(linalg::block_count(last, kBlockLines));
}

}  // namespace infimum::lp::tableau
