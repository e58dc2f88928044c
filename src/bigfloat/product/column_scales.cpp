// With e the largest exponent in a column, each entry gives an integer t with
// t − 1 ≤ |x| 2^(24−e) < t. The largest t exceeds 2^23, so for up to 2^31 rows, √Σt² overstates
// the scaled norm by at most √rows / 2^23 < 0.6%. The scale is the next power of two.
#include "bigfloat/product/column_scales.hpp"

#include <fmt/core.h>

#include <bit>
#include <cstdlib>
#include <utility>

#include "base/range.hpp"
#include "infimum/error.hpp"

namespace infimum::bigfloat {
namespace {

using Wide = __uint128_t;

constexpr int kLeadingBits = 24;
/// Sums over ranks stay exact in a double for pieces of this many bits.
constexpr int kPieceBits = 28;
constexpr int kPieces = 3;
/// Twice this, and the bits of a mantissa, are within MPFR's exponents of ±2^30.
constexpr std::int64_t kMostScale = 500'000'000;
/// What a cache miss costs.
constexpr double kFlopsPerVisit = 200;

/// Folds visit(value, entry, col) over the rows, with a value for each thread and column.
template <class Value, class Visitor>
std::vector<std::vector<Value>> fold_rows(const Operand& operand, ProductContext& context,
                                          Value start, Visitor visit) {
  std::vector<std::vector<Value>> values(context.threads(),
                                         std::vector<Value>(operand.cols, start));
  const LongRange all{0, std::ssize(operand.rows)};
  context.run(kFlopsPerVisit * static_cast<double>(all.size * operand.cols), [&](int thread) {
    const LongRange rows = all.part(thread, context.threads());
    for (std::int64_t row = rows.first; row < rows.end() && !context.is_stopping(); ++row) {
      for (std::int64_t col = 0; col < operand.cols; ++col) {
        const Entry entry = operand.at(row, col);
        if (!entry.is_zero()) visit(values[thread][col], entry, col);
      }
    }
  });
  return values;
}

std::vector<std::int64_t> largest_exponents(const Operand& operand, ProductContext& context) {
  const auto by_thread =
      fold_rows(operand, context, kZeroScale, [](std::int64_t& most, Entry entry, std::int64_t) {
        most = std::max(most, entry.exponent());
      });
  std::vector<double> largest(operand.cols, static_cast<double>(kZeroScale));
  for (const auto& own : by_thread) {
    for (std::int64_t col = 0; col < operand.cols; ++col) {
      largest[col] = std::max(largest[col], static_cast<double>(own[col]));
    }
  }
  context.cluster().max(largest);
  return {largest.begin(), largest.end()};
}

std::vector<Wide> sums_of_squares(const Operand& operand, std::span<const std::int64_t> exponents,
                                  ProductContext& context) {
  const auto by_thread =
      fold_rows(operand, context, Wide{0}, [&](Wide& sum, Entry entry, std::int64_t col) {
        const auto below = std::min<std::int64_t>(exponents[col] - entry.exponent(), kLeadingBits);
        const Limb bound = (entry.top() >> (kLimbBits - kLeadingBits) >> below) + 1;
        sum += static_cast<Wide>(bound * bound);
      });
  std::vector<double> pieces(kPieces * operand.cols);
  for (const auto& own : by_thread) {
    for (std::int64_t k = 0; k < std::ssize(pieces); ++k) {
      const Wide piece = own[k / kPieces] >> (k % kPieces * kPieceBits);
      pieces[k] += static_cast<double>(piece % (Wide{1} << kPieceBits));
    }
  }
  context.cluster().sum(pieces);
  std::vector<Wide> sums(operand.cols);
  for (std::int64_t k = 0; k < std::ssize(pieces); ++k) {
    sums[k / kPieces] += static_cast<Wide>(pieces[k]) << (k % kPieces * kPieceBits);
  }
  return sums;
}

/// The least b with √sum ≤ 2^b.
int bits_of_root(Wide sum) {
  const Wide below = sum - 1;
  const auto high = static_cast<Limb>(below >> kLimbBits);
  const auto bits =
      high != 0 ? kLimbBits + std::bit_width(high) : std::bit_width(static_cast<Limb>(below));
  return static_cast<int>(bits + 1) / 2;
}

}  // namespace

ScaledOperand scale_columns(Operand operand, ProductContext& context) {
  std::vector<std::int64_t> scales = largest_exponents(operand, context);
  context.halt_together();
  const std::vector<Wide> sums = sums_of_squares(operand, scales, context);
  context.halt_together();
  for (std::int64_t col = 0; col < operand.cols; ++col) {
    if (sums[col] == 0) continue;
    scales[col] += bits_of_root(sums[col]) - kLeadingBits;
    if (std::abs(scales[col]) > kMostScale) {
      throw InputError(fmt::format(
          "a factor has numbers near 2^{}, whose products are out of range", scales[col]));
    }
  }
  return {std::move(operand), std::move(scales)};
}

}  // namespace infimum::bigfloat
