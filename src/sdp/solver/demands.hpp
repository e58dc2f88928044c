// What a step costs, from the sizes alone. Costs count multiply-adds of doubles at BLAS's rate.
#pragma once

#include <vector>

#include "infimum/sdp_plan.hpp"

namespace infimum::sdp {

/// The part for the cones stays with a block's leader. That for its rows divides among its group.
struct BlockDemand {
  Index rows = 0;
  double cone_cost = 0;
  double row_cost = 0;
  double cone_bytes = 0;
  double row_bytes = 0;
};

class CostModel {
 public:
  explicit CostModel(int precision);

  [[nodiscard]] double primes() const { return primes_; }
  /// Of a term in a product with about this many rows and columns, and this depth.
  [[nodiscard]] double term(double side, double depth) const;
  /// Of a term in a triangular solve of this order.
  [[nodiscard]] double solved_term(double order, double columns) const;
  /// Of one row of P in PᵀP. The ranks of a node share this evenly.
  [[nodiscard]] double gram_row(double variables) const;
  /// Of one entry of Q, from its residues.
  [[nodiscard]] double restoring() const;

  [[nodiscard]] std::vector<BlockDemand> demands(const SdpSizes& sizes) const;

 private:
  [[nodiscard]] double digit_term(double side, double depth) const;
  [[nodiscard]] double converting() const;
  [[nodiscard]] BlockDemand demand(const SdpShape& shape, Index variables) const;

  int precision_;
  double digits_;
  double primes_;
};

[[nodiscard]] inline SdpSizes sizes_of(const SampledProgram& program) {
  return {program.variables(), program.shapes};
}

}  // namespace infimum::sdp
