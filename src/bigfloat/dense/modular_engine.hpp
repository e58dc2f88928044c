// A product within one thread by Chinese remaindering, as accurate as floating point.
//
// Rows of a and columns of b are cut to integers with guard bits, which makes an entry's error
// relative to their norms. An entry whose largest term is further below those norms than the guard
// bits reach is left to the digit engine.
#pragma once

#include <vector>

#include "bigfloat/dense/digit_engine.hpp"
#include "bigfloat/rns/crt_reconstructor.hpp"
#include "bigfloat/rns/rns_converter.hpp"

namespace infimum::bigfloat {

[[nodiscard]] PrimeBasis guarded_basis(int precision);

/// Whether this is quicker than digits. It looks at the shape, and at a sample of the entries.
[[nodiscard]] bool modular_product_pays(const Product& product);

class ModularEngine {
 public:
  /// The least memory for residues, which grows with the square of the rows and columns of c.
  [[nodiscard]] static double bytes_for(Index side, const PrimeBasis& basis);

  explicit ModularEngine(const PrimeBasis& basis);

  /// An entry's bits depend on its row of a and its column of b alone.
  void multiply(const Product& product, DigitEngine& digits);

 private:
  void add_chunk(const ScaledOperand& left, const ScaledOperand& right, LongRange terms,
                 const Window& sums);
  Window planes_in(std::vector<float>& storage, const Tile& tile) const;
  Window residues_of(const ScaledOperand& operand, LongRange terms, std::vector<float>& storage);

  const PrimeBasis& basis_;
  ResidueKernels kernels_ = residue_kernels();
  RnsConverter converter_;
  CrtReconstructor reconstructor_;
  std::vector<float> left_;
  std::vector<float> right_;
  std::vector<float> sums_;
  std::vector<double> wide_;
};

}  // namespace infimum::bigfloat
