#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "base/memory.hpp"
#include "bigfloat/dense/digit_kernels.hpp"
#include "bigfloat/dense/product_terms.hpp"

namespace infimum::bigfloat {

/// Products, solves and factorisations by dot products of digits, with no allocation. An entry's
/// error is relative to the largest of its terms, and zeros cost nothing. For one thread.
class DigitEngine {
 public:
  /// The largest order of solve() and factor().
  static constexpr Index kMostOrder = 64;

  explicit DigitEngine(int precision, const DigitKernels& kernels = digit_kernels());

  /// If `wanted` is given, it names the entries to compute.
  void multiply(const Product& product, const std::function<bool(Index, Index)>& wanted = {});
  /// As Algebra's functions.
  void solve(const View& factor, const View& b);
  [[nodiscard]] std::optional<Index> factor(const View& a);

 private:
  /// The spread numbers from slot `first` on.
  [[nodiscard]] DigitRow slots(Index first);
  /// Spreads `count` entries of a row of `source`, from column `col` on.
  void spread(const View& source, Index row, Index col, Index count, Index first_slot);
  /// entry −= Σ over `count` slots from `a` and from `b` on.
  void subtract_dot(Limb* entry, Index a, Index b, Index count);

  int precision_;
  DigitFormat format_;
  DigitKernels kernels_;
  AlignedArray digits_;
  std::vector<std::int32_t> places_;
  std::vector<Limb> sum_;
};

}  // namespace infimum::bigfloat
