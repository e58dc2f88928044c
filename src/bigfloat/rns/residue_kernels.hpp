// The vector loops around BLAS. A batch is a table with kBatch numbers side by side in each row,
// and starts on a cache line.
#pragma once

#include <cstddef>
#include <span>

#include "bigfloat/rns/prime_basis.hpp"
#include "linalg/simd.hpp"

namespace infimum::bigfloat {

/// A multiple of every vector's and BLAS kernel's width whose rows spread over the cache's sets.
inline constexpr int kBatch = 144;

struct ResidueKernels {
  /// Cuts a batch of limbs, which has one row to spare, into digits with these sign bits.
  void (*split_digits)(const std::uint64_t* limbs, const std::uint64_t* signs, Digits digits,
                       double* out);
  /// out = x mod prime.
  void (*reduce)(std::span<const double> x, const Modulus& modulus, float* out);
  /// sum = (sum + x) mod prime.
  void (*add_reduced)(std::span<const double> x, const Modulus& modulus, float* sum);
  void (*widen)(std::span<const float> x, double* out);
  /// Turns a batch with a row for each prime into the yᵢ, and sets the next row to −q.
  void (*weigh)(std::span<const Modulus> moduli, double* batch);
  /// Carries a batch of oversized digits into the whole limbs of their two's complement.
  void (*carry)(const double* sums, Digits digits, std::uint64_t* limbs);
};

[[nodiscard]] ResidueKernels residue_kernels(linalg::SimdLevel level = linalg::best_simd_level());

}  // namespace infimum::bigfloat
