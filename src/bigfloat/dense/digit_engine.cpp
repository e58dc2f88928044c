#include "bigfloat/dense/digit_engine.hpp"

#include "bigfloat/number/entry_product.hpp"

namespace infimum::bigfloat {
namespace {

constexpr Index kChunkTerms = 96;
/// The numbers of a strip of a's rows, which should stay in the second-level cache.
constexpr Index kStripSlots = 1024;

constexpr Index triangle_start(Index row) {
  return row * (row - 1) / 2;
}

constexpr Index kSlots = triangle_start(DigitEngine::kMostOrder + 1);
static_assert(kStripSlots + kChunkTerms <= kSlots && kChunkTerms <= kMostTerms);

}  // namespace

DigitEngine::DigitEngine(int precision, const DigitKernels& kernels)
    : precision_(precision),
      format_(precision),
      kernels_(kernels),
      digits_(static_cast<std::size_t>(kSlots + 1) * format_.stride()),
      places_(kSlots),
      sum_(BigMatrix::words_per_entry(precision)) {}

DigitRow DigitEngine::slots(Index first) {
  return {digits_.data() + first * format_.stride() + format_.count, places_.data() + first};
}

void DigitEngine::spread(const View& source, Index row, Index col, Index count, Index first_slot) {
  kernels_.spread(source.at(row, col), source.col_step, count, format_, slots(first_slot));
}

void DigitEngine::subtract_dot(Limb* entry, Index a, Index b, Index count) {
  if (count == 0) return;
  kernels_.dot(slots(a), slots(b), count, format_, sum_.data());
  update(entry, precision_, mpfr_sub, MpfrView(sum_.data(), precision_).get());
}

void DigitEngine::multiply(const Product& product,
                           const std::function<bool(Index, Index)>& wanted) {
  Product chunk = product;
  const View columns = product.b.transposed();
  for (Index done = 0; done < product.depth(); done += kChunkTerms) {
    const Index terms = std::min(kChunkTerms, product.depth() - done);
    const Index strip_rows = kStripSlots / terms;
    for (Index top = 0; top < product.c.rows; top += strip_rows) {
      const Index end = std::min(top + strip_rows, product.c.rows);
      for (Index i = top; i < end; ++i) spread(product.a, i, done, terms, (i - top + 1) * terms);
      for (Index j = 0; j < product.row_size(end - 1); ++j) {
        spread(columns, j, done, terms, 0);
        for (Index i = std::max(top, j - product.reach); i < end; ++i) {
          if (wanted && !wanted(i, j)) continue;
          const bool is_direct = chunk.update == Update::set;
          kernels_.dot(slots((i - top + 1) * terms), slots(0), terms, format_,
                       is_direct ? product.c.at(i, j) : sum_.data());
          if (!is_direct) chunk.deliver(i, j, sum_.data());
        }
      }
    }
    if (chunk.update == Update::set) chunk.update = Update::add;
  }
}

void DigitEngine::solve(const View& factor, const View& b) {
  const Index solved = triangle_start(b.rows);
  for (Index i = 1; i < b.rows; ++i) spread(factor, i, 0, i, triangle_start(i));
  for (Index j = 0; j < b.cols; ++j) {
    for (Index i = 0; i < b.rows; ++i) {
      subtract_dot(b.at(i, j), triangle_start(i), solved, i);
      multiply_entries(b.at(i, j), b.at(i, j), factor.at(i, i), precision_);
      if (i + 1 < b.rows) spread(b, i, j, 1, solved + i);
    }
  }
}

std::optional<Index> DigitEngine::factor(const View& a) {
  for (Index i = 0; i < a.rows; ++i) {
    const Index row = triangle_start(i);
    for (Index j = 0; j < i; ++j) {
      subtract_dot(a.at(i, j), triangle_start(j), row, j);
      multiply_entries(a.at(i, j), a.at(i, j), a.at(j, j), precision_);
      spread(a, i, j, 1, row + j);
    }
    subtract_dot(a.at(i, i), row, row, i);
    if (a.entry(i, i).is_zero() || a.entry(i, i).is_negative()) return i;
    assign(sum_.data(), precision_,
           [&](mpfr_ptr root) { mpfr_rec_sqrt(root, a(i, i).get(), MPFR_RNDN); });
    a.copy_entry(i, i, sum_.data());
  }
  return std::nullopt;
}

}  // namespace infimum::bigfloat
