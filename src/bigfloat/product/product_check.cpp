#include "bigfloat/product/product_check.hpp"

#include <gmpxx.h>

#include <array>
#include <bit>

#include "base/random.hpp"
#include "base/range.hpp"

namespace infimum::bigfloat {
namespace {

/// Limbs below a mantissa's last, which make the sums' own errors negligible.
constexpr int kGuardLimbs = 2;
/// Each entry may be off by 2^(this − precision) times the norms of its columns.
constexpr int kLostBits = 4;
/// A column over its scale has a squared norm between these.
constexpr double kLeastSquaredNorm = 0.24;
constexpr double kMostSquaredNorm = 1.001;
/// Doubles add pieces of this many bits over the ranks without error.
constexpr int kExactPieceBits = 32;
constexpr double kFlopsPerLimb = 50;

/// A sum of numbers below 2, in fixed point.
class FixedSum {
 public:
  explicit FixedSum(int limbs) { parts_.fill(std::vector<Limb>(limbs + kGuardLimbs + 1)); }

  [[nodiscard]] static int fraction_bits(int limbs) { return kLimbBits * (limbs + kGuardLimbs); }

  /// Adds or subtracts entry / 2^scale. False if that is too large.
  bool add(Entry entry, std::int64_t scale, bool subtracts) {
    if (entry.is_zero()) return true;
    if (entry.exponent() - scale > 1) return false;
    const std::int64_t place = entry.exponent() - scale + kLimbBits * kGuardLimbs;
    const std::int64_t dropped = place < 0 ? ceil_div(-place, kLimbBits) : 0;
    if (dropped >= entry.limbs) return true;
    std::vector<Limb>& part = parts_[subtracts != entry.is_negative() ? 1 : 0];
    Limb* first = part.data() + std::max<std::int64_t>(place, 0) / kLimbBits;
    const mp_size_t size = entry.limbs - dropped;
    const Limb carry =
        mpn_addmul_1(first, entry.mantissa + dropped, size, Limb{1} << (place & (kLimbBits - 1)));
    mpn_add_1(first + size, first + size, part.data() + part.size() - (first + size), carry);
    return true;
  }

  /// Moves the sum to `out`, and starts again from zero.
  void take(mpz_class& out) {
    mpz_t added;
    mpz_t subtracted;
    mpz_sub(out.get_mpz_t(), mpz_roinit_n(added, parts_[0].data(), std::ssize(parts_[0])),
            mpz_roinit_n(subtracted, parts_[1].data(), std::ssize(parts_[1])));
    for (std::vector<Limb>& part : parts_) std::ranges::fill(part, 0);
  }

 private:
  std::array<std::vector<Limb>, 2> parts_;
};

/// An operand with its vector of signs.
struct Probe {
  const ScaledOperand& operand;
  std::vector<char> is_negative;

  Probe(const ScaledOperand& scaled, std::uint32_t seed) : operand(scaled) {
    Random random(seed);
    for (std::int64_t col = 0; col < scaled.cols; ++col) {
      is_negative.push_back(static_cast<char>(random.below(2)));
    }
  }
};

/// One thread's part of the test.
struct Tally {
  Tally(int limbs, std::int64_t cols) : row_sum(limbs), squares(cols) {}

  /// Sets `out` to the row times the probe's vector, and adds to the columns' squared norms.
  void probe_row(const Probe& probe, std::int64_t row, double* column_squares, mpz_class& out) {
    for (std::int64_t col = 0; col < probe.operand.cols; ++col) {
      const Entry entry = probe.operand.at(row, col);
      const std::int64_t scale = probe.operand.scales[col];
      is_in_range &= row_sum.add(entry, scale, probe.is_negative[col] != 0);
      const auto below = std::clamp<std::int64_t>(scale - entry.exponent(), 0, kLimbBits - 1);
      const auto leading = static_cast<std::int64_t>(entry.top() >> 1U >> below);
      const double size = static_cast<double>(leading) * 0x1p-63;
      column_squares[col] += size * size;
    }
    row_sum.take(out);
  }

  FixedSum row_sum;
  std::vector<double> squares;  ///< Of A's columns, and then of B's.
  mpz_class total;
  bool is_in_range = true;
};

mpz_class sum_over_ranks(mpz_class own, int bits, const Cluster& cluster) {
  std::vector<double> pieces(ceil_div(bits, kExactPieceBits));
  for (double& piece : pieces) {
    piece = sgn(own) * static_cast<double>(mpz_tdiv_ui(own.get_mpz_t(), 1UL << kExactPieceBits));
    mpz_tdiv_q_2exp(own.get_mpz_t(), own.get_mpz_t(), kExactPieceBits);
  }
  cluster.sum(pieces);
  mpz_class total;
  for (auto piece = pieces.rbegin(); piece != pieces.rend(); ++piece) {
    total = (total << kExactPieceBits) + mpz_class(*piece);
  }
  return total;
}

bool fit_their_scales(const double* squares, std::span<const std::int64_t> scales) {
  return std::ranges::all_of(scales, [&](std::int64_t scale) {
    const double square = *squares++;
    return scale == kZeroScale || (square > kLeastSquaredNorm && square < kMostSquaredNorm);
  });
}

/// (Au)·(Bv) with twice the bits of a FixedSum after the point; none if a scale is wrong.
std::optional<mpz_class> probe_factors(const Probe& u, const Probe& v, ProductContext& context) {
  const int limbs = u.operand.limbs;
  const std::int64_t v_first = &u == &v ? 0 : u.operand.cols;
  std::vector<Tally> tallies(context.threads(), Tally(limbs, v_first + v.operand.cols));
  const LongRange all{0, std::ssize(u.operand.rows)};
  context.run(
      kFlopsPerLimb * limbs * static_cast<double>(all.size * v.operand.cols), [&](int thread) {
        Tally tally = tallies[thread];  // A copy, so that no two threads write to one cache line.
        mpz_class left;
        mpz_class right;
        const LongRange rows = all.part(thread, context.threads());
        for (std::int64_t row = rows.first; row < rows.end() && !context.is_stopping(); ++row) {
          tally.probe_row(u, row, tally.squares.data(), left);
          if (&u != &v) tally.probe_row(v, row, tally.squares.data() + v_first, right);
          tally.total += left * (&u == &v ? left : right);
        }
        tallies[thread] = std::move(tally);
      });

  Tally& own = tallies.front();
  for (const Tally& other : std::span(tallies).subspan(1)) {
    std::ranges::transform(own.squares, other.squares, own.squares.begin(), std::plus());
    own.total += other.total;
    own.is_in_range &= other.is_in_range;
  }
  context.cluster().sum(own.squares);
  const int bits = 2 * (FixedSum::fraction_bits(limbs) + kLimbBits);
  mpz_class total = sum_over_ranks(own.total, bits, context.cluster());
  if (!own.is_in_range || !fit_their_scales(own.squares.data(), u.operand.scales) ||
      !fit_their_scales(own.squares.data() + v_first, v.operand.scales)) {
    return std::nullopt;
  }
  return total;
}

/// Entries of the product, from this row and column on.
struct ProductPart {
  View entries;
  Index row = 0;
  Index col = 0;
  /// Its entries below the product's diagonal count twice, and those above it not at all.
  bool is_mirrored = false;
};

/// The parts' terms of uᵀCv as a FixedSum gives them; none if an entry exceeds what its columns
/// allow.
std::optional<mpz_class> probe_product(const Probe& u, std::span<const ProductPart> parts,
                                       const Probe& v, ProductContext& context) {
  const int limbs = u.operand.limbs;
  double entries = 0;
  for (const ProductPart& part : parts) entries += 1.0 * part.entries.rows * part.entries.cols;
  std::vector<std::optional<mpz_class>> totals(context.threads());
  context.run(kFlopsPerLimb * limbs * entries, [&](int thread) {
    std::array sums{FixedSum(limbs), FixedSum(limbs)};  // Of the terms that count once, and twice.
    for (const auto& [matrix, row, col, is_mirrored] : parts) {
      const Range rows = Range{row, matrix.rows}.part(thread, context.threads());
      for (Index i = rows.first; i < rows.end() && !context.is_stopping(); ++i) {
        const Index end = is_mirrored ? std::min(col + matrix.cols, i + 1) : col + matrix.cols;
        for (Index j = col; j < end; ++j) {
          if (!sums[is_mirrored && j < i ? 1 : 0].add(matrix.entry(i - row, j - col),
                                                      u.operand.scales[i] + v.operand.scales[j],
                                                      u.is_negative[i] != v.is_negative[j])) {
            return;
          }
        }
      }
    }
    mpz_class twice;
    sums[0].take(totals[thread].emplace());
    sums[1].take(twice);
    *totals[thread] += 2 * twice;
  });
  mpz_class total;
  for (const auto& own : totals) {
    if (!own) return std::nullopt;
    total += *own;
  }
  return total;
}

/// With `is_spread`, the parts of all ranks together are the product. Otherwise each rank has all
/// of it, or nothing.
bool parts_pass_check(const Factors& factors, std::span<const ProductPart> parts, bool is_spread,
                      ProductContext& context) {
  const Probe u(factors.left, 1);
  const Probe second(factors.right, 2);
  const Probe& v = factors.is_symmetric() ? u : second;
  const std::optional<mpz_class> expected = probe_factors(u, v, context);
  const std::optional<mpz_class> own = probe_product(u, parts, v, context);
  const int point = FixedSum::fraction_bits(factors.left.limbs);
  mpz_class found = own.value_or(0);
  if (is_spread) found = sum_over_ranks(found, point + 2 * kLimbBits, context.cluster());
  const mpz_class tolerance = mpz_class(factors.left.cols * factors.right.cols)
                              << (point + kLostBits - factors.precision);
  const bool passes =
      expected && own && (parts.empty() || abs(found - (*expected >> point)) <= tolerance);
  context.halt_together();
  double failures = passes ? 0 : 1;
  context.cluster().max({&failures, 1});
  return failures == 0;
}

}  // namespace

bool passes_check(const Factors& factors, const BigMatrix* product, ProductContext& context) {
  std::vector<ProductPart> parts;
  if (product != nullptr) parts.push_back({*product});
  return parts_pass_check(factors, parts, false, context);
}

bool tiles_pass_check(const Factors& factors, const TiledTriangle& product,
                      ProductContext& context) {
  std::vector<ProductPart> parts;
  for (const auto& [i, j, entries] : product.own())
    parts.push_back({entries, product.range(i).first, product.range(j).first, true});
  return parts_pass_check(factors, parts, true, context);
}

}  // namespace infimum::bigfloat
