// The primes of a product, and the tables that turn both conversions into matrix products.
//
// Why doubles are exact here. Integers up to 2^53 are, and so is a sum of them in any order if
// the sum of their magnitudes is at most 2^53.
//
// Reduction. For |x| ≤ 2^53 − p, take q = round(x × fl(1/p)) and r = x − pq. The two roundings
// move x/p by at most 2^-52 |x|/p ≤ 2/p, so |r| ≤ p/2 + 2 < h = ⌊p/2⌋ + 3, and |pq| ≤ 2^53.
//
// The bound on the primes. A sum starts from one residue and gains the products of K rows before
// it is reduced again, so it stays within K h² + h. Hence K h² + h + p ≤ 2^53 is enough. Signs
// double the size of p, and K is a chunk of the rows, not all of them.
//
// The number of primes. Columns become integers of norm below 2^N, so by Cauchy and Schwarz an
// entry X of the product has |X| < 2^2N. The primes multiply to M > 2^(2N+2). With
// yᵢ ≡ X (M/pᵢ)⁻¹ mod pᵢ, the sum Σ yᵢ/pᵢ is an integer q plus X/M, which is less than ¼ in
// size. So doubles find q, and X = Σ yᵢ M/pᵢ − qM.
#pragma once

#include <cstdint>
#include <vector>

#include "linalg/dense/dense_matrix.hpp"

namespace infimum::bigfloat {

/// h: no reduced residue modulo `prime` is larger in magnitude.
[[nodiscard]] constexpr std::int64_t residue_bound(std::int64_t prime) {
  return prime / 2 + 3;
}

/// The largest p that meets the bound for chunks of K rows, whose residues fit a float, and for
/// which a sum of one residue from each node fits 32 bits.
[[nodiscard]] std::int64_t largest_modulus(std::int64_t chunk_rows, int nodes);

/// N: cutting `rows` numbers to integers moves a column of norm 2^(N−1) by 2^(2−precision) of it.
[[nodiscard]] int integer_bits_for(int precision, std::int64_t rows);

struct Modulus {
  double prime;
  double inverse;  ///< fl(1 / prime).
  double weight;   ///< (M / prime)⁻¹ mod prime, signed.
};

/// Integers in base 2^bits.
struct Digits {
  int bits = 0;
  int count = 0;
};

struct PrimeBasis {
  PrimeBasis(int bits, std::int64_t chunk, int nodes);

  [[nodiscard]] int size() const { return static_cast<int>(moduli.size()); }

  int integer_bits;         ///< N.
  std::int64_t chunk_rows;  ///< K.
  std::vector<Modulus> moduli;

  Digits factor_digits;
  /// Entry (d, i) is the value of digit d's place, modulo prime i.
  linalg::DenseMatrix places;

  int product_limbs;  ///< They hold M, and so any X with its sign.
  Digits product_digits;
  /// Row i has the digits of M / pᵢ, and the last row those of M.
  linalg::DenseMatrix cofactors;
};

}  // namespace infimum::bigfloat
