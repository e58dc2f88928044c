#include "bigfloat/dense/modular_engine.hpp"

#include <bit>

#include "linalg/dense/blas.hpp"

namespace infimum::bigfloat {
namespace {

constexpr int kGuardBits = 96;
constexpr std::int64_t kModularChunk = 128;
/// Converting one entry, and restoring one, in units of the time that a term saves.
constexpr double kConversionTerms = 8;
constexpr double kRestoringTerms = 10;
constexpr int kSampledEntries = 8;

std::int64_t exponent_of(Entry entry) {
  return entry.is_zero() ? kZeroScale : entry.exponent();
}

/// Bits that the norm of `count` numbers has beyond the largest of them, at most.
int norm_bits(Index count) {
  return static_cast<int>(std::bit_width(static_cast<unsigned>(count)) + 1) / 2;
}

/// An s for which the norm of the row is below 2^s.
std::int64_t row_scale(const View& a, Index row) {
  std::int64_t largest = kZeroScale;
  for (Index k = 0; k < a.cols; ++k) largest = std::max(largest, exponent_of(a.entry(row, k)));
  return largest + norm_bits(a.cols);
}

/// The rows of `a` as the columns of an operand.
ScaledOperand scaled_rows(const View& a) {
  ScaledOperand operand{{{}, a.rows, a.row_step, limbs_for(a.precision)}};
  for (Index k = 0; k < a.cols; ++k) operand.rows.push_back(a.at(0, k));
  for (Index i = 0; i < a.rows; ++i) operand.scales.push_back(row_scale(a, i));
  return operand;
}

/// Cutting moves an entry by up to 2 √depth × 2^(scale − N). Numbers with at least this exponent
/// have no digit that small.
std::int64_t least_safe_exponent(const Product& product, std::int64_t scale) {
  return scale - kGuardBits + norm_bits(product.depth()) + 3;
}

/// Whether some term has this exponent, or all are zero.
bool has_term_from(const Product& product, Index row, Index col, std::int64_t exponent) {
  bool are_all_zero = true;
  for (Index k = 0; k < product.depth(); ++k) {
    const Entry a = product.a.entry(row, k);
    const Entry b = product.b.entry(k, col);
    if (a.is_zero() || b.is_zero()) continue;
    if (a.exponent() + b.exponent() >= exponent) return true;
    are_all_zero = false;
  }
  return are_all_zero;
}

}  // namespace

PrimeBasis guarded_basis(int precision) {
  return {precision + kGuardBits, kModularChunk, 1};
}

bool modular_product_pays(const Product& product) {
  const double rows = product.c.rows;
  const double cols = product.c.cols;
  const double share = product.reach == Product::kLower && rows <= cols ? 0.5 : 1;
  if (kConversionTerms * (1 / rows + 1 / cols) + kRestoringTerms / product.depth() >= share)
    return false;
  int unsafe = 0;
  for (std::int64_t k = 0; k < kSampledEntries; ++k) {
    const auto row = static_cast<Index>(product.c.rows * k / kSampledEntries);
    const auto col =
        static_cast<Index>(product.c.cols * (3 * k % kSampledEntries) / kSampledEntries);
    const std::int64_t scale = row_scale(product.a, row) + row_scale(product.b.transposed(), col);
    if (!has_term_from(product, row, col, least_safe_exponent(product, scale))) ++unsafe;
  }
  return 4 * unsafe <= kSampledEntries;
}

double ModularEngine::bytes_for(Index side, const PrimeBasis& basis) {
  return (side + 2.0 * kModularChunk) * side * (basis.size() * 4.0 + sizeof(double));
}

ModularEngine::ModularEngine(const PrimeBasis& basis)
    : basis_(basis), converter_(basis, kernels_), reconstructor_(basis, kernels_) {}

Window ModularEngine::planes_in(std::vector<float>& storage, const Tile& tile) const {
  // An odd number of cache lines apart, the planes spread over the cache's sets.
  const std::int64_t stride = (tile.size() + 15) / 16 * 16 | 16;
  if (std::ssize(storage) < stride * basis_.size()) storage.resize(stride * basis_.size());
  return {storage.data(), stride};
}

Window ModularEngine::residues_of(const ScaledOperand& operand, LongRange terms,
                                  std::vector<float>& storage) {
  const Tile part{terms, {0, operand.cols}};
  const Window window = planes_in(storage, part);
  LongRange{0, part.size()}.for_parts(
      kBatch, [&](LongRange batch) { converter_.make(operand, part, batch, window); });
  return window;
}

void ModularEngine::add_chunk(const ScaledOperand& left, const ScaledOperand& right,
                              LongRange terms, const Window& sums) {
  const Window a = residues_of(left, terms, left_);
  const Window b = residues_of(right, terms, right_);
  const auto rows = static_cast<Index>(left.cols);
  const auto cols = static_cast<Index>(right.cols);
  const auto depth = static_cast<Index>(terms.size);
  const std::size_t a_size = static_cast<std::size_t>(rows) * depth;
  const std::size_t b_size = static_cast<std::size_t>(cols) * depth;
  const std::size_t c_size = static_cast<std::size_t>(rows) * cols;
  wide_.resize(std::max(wide_.size(), a_size + b_size + c_size));
  const linalg::DenseView wide_a{wide_.data(), rows, depth, rows};
  const linalg::DenseView wide_b{wide_a.data + a_size, cols, depth, cols};
  const linalg::DenseView products{wide_b.data + b_size, cols, rows, cols};
  const auto reduce = terms.first == 0 ? kernels_.reduce : kernels_.add_reduced;
  for (int prime = 0; prime < basis_.size(); ++prime) {
    kernels_.widen({a.plane(prime), a_size}, wide_a.data);
    kernels_.widen({b.plane(prime), b_size}, wide_b.data);
    linalg::set_product(products, wide_b, wide_a, linalg::Form::transposed);
    reduce({products.data, c_size}, basis_.moduli[prime], sums.plane(prime));
  }
}

void ModularEngine::multiply(const Product& product, DigitEngine& digits) {
  const ScaledOperand left = scaled_rows(product.a);
  const ScaledOperand right = scaled_rows(product.b.transposed());
  const Tile whole{{0, left.cols}, {0, right.cols}};
  const Window sums = planes_in(sums_, whole);
  LongRange{0, product.depth()}.for_parts(
      kModularChunk, [&](LongRange terms) { add_chunk(left, right, terms, sums); });

  const BigMatrix storage(1, 1, product.c.precision);
  const View value = storage;
  std::vector<bool> is_unsafe(whole.size());
  for (Index i = 0; i < product.c.rows; ++i) {
    LongRange{0, product.row_size(i)}.for_parts(kBatch, [&](LongRange batch) {
      reconstructor_.restore(sums.data + whole.row_start(i) + batch.first, sums.stride, batch.size);
      for (int slot = 0; slot < batch.size; ++slot) {
        const auto j = static_cast<Index>(batch.first + slot);
        const std::int64_t scale = left.scales[i] + right.scales[j];
        const std::int64_t least = least_safe_exponent(product, scale);
        assign_rounded(value.data, value.precision,
                       reconstructor_.number(slot, scale - 2 * basis_.integer_bits));
        if (exponent_of(value.entry(0, 0)) >= least || has_term_from(product, i, j, least)) {
          product.deliver(i, j, value.data);
        } else {
          is_unsafe[whole.row_start(i) + j] = true;
        }
      }
    });
  }
  if (std::find(is_unsafe.begin(), is_unsafe.end(), true) == is_unsafe.end()) return;
  digits.multiply(product, [&](Index i, Index j) { return is_unsafe[whole.row_start(i) + j]; });
}

}  // namespace infimum::bigfloat
