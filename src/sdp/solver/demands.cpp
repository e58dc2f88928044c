#include "sdp/solver/demands.hpp"

#include <algorithm>

#include "bigfloat/dense/digit_engine.hpp"
#include "sdp/solver/block_group.hpp"

namespace infimum::sdp {
namespace {

/// Of a digit, and of a prime.
constexpr double kBitsPerDouble = 23;
/// The guard bits of a modular product, and the digits to spare.
constexpr double kSpareDoubles = 3;

// In squares of the number of digits, fitted to the kernels.
constexpr double kDigitTerm = 0.7;
constexpr double kSpreading = 0.5;
constexpr double kGathering = 3;
constexpr double kMpfrProduct = 3;
/// What the loops around BLAS add to a product of residues, and to a conversion.
constexpr double kResidueOverhead = 1.2;
constexpr double kConversionOverhead = 2;

/// X, Y, their factors and directions, Π, W and C.
constexpr double kMatricesPerCone = 9;
/// Products of a cone's order in a step.
constexpr double kProductsPerCone = 9;

}  // namespace

CostModel::CostModel(int precision)
    : precision_(precision),
      digits_(precision / kBitsPerDouble + kSpareDoubles),
      primes_(2 * digits_) {}

double CostModel::converting() const {
  return kConversionOverhead * digits_ * primes_;
}

double CostModel::restoring() const {
  return kConversionOverhead * primes_ * primes_;
}

double CostModel::digit_term(double side, double depth) const {
  return digits_ * digits_ * (kDigitTerm + 2 * kSpreading / side + kGathering / depth);
}

double CostModel::term(double side, double depth) const {
  side = std::clamp<double>(side, 1, Algebra::kWidestModularTile);
  depth = std::max(depth, 1.0);
  return std::min(digit_term(side, depth),
                  kResidueOverhead * primes_ + 2 * converting() / side + restoring() / depth);
}

double CostModel::solved_term(double order, double columns) const {
  const double half = std::max(order / 2, 1.0);
  if (order <= bigfloat::DigitEngine::kMostOrder)
    return digit_term(half, half) + kMpfrProduct * digits_ * digits_ / half;
  return (solved_term(half, columns) + term(std::min(half, columns), half)) / 2;
}

double CostModel::gram_row(double variables) const {
  return variables * (variables / 2 * kResidueOverhead * primes_ + converting());
}

BlockDemand CostModel::demand(const SdpShape& shape, Index variables) const {
  const double points = shape.points;
  const double paired = shape.order * points;
  const double rows = shape.rows();
  const double entry = BigMatrix::bytes(1, 1, precision_);
  BlockDemand demand{.rows = shape.rows()};
  for (const int e : kParities) {
    const double size = shape.basis_size(e);
    const double order = shape.cone_order(e);
    demand.cone_cost += kProductsPerCone * order * order * order * term(order, order) +
                        rows * size * (3 * size + points) * term(size, size) +
                        order * paired * (paired + order) / 2 * term(paired, order);
    demand.cone_bytes += entry * (kMatricesPerCone * order * order + size * points);
  }
  const double schur_terms = rows * rows * (shape.order > 1 ? 3 : 1);
  demand.row_cost = schur_terms * kMpfrProduct * digits_ * digits_ +
                    rows * rows * (rows / 6 + variables / 2.0) * solved_term(rows, variables) +
                    rows * (6.0 * variables + 2 * rows) * digit_term(2, rows) +
                    rows * gram_row(variables);
  // B and P; the Schur complement; and some columns.
  const double strips = strips_of(shape.rows());
  demand.row_bytes =
      entry * (rows * (2.0 * variables + rows * (1 + 1 / strips) / 2 + 4) + strips * variables);
  return demand;
}

std::vector<BlockDemand> CostModel::demands(const SdpSizes& sizes) const {
  std::vector<BlockDemand> all;
  for (const SdpShape& shape : sizes.shapes) all.push_back(demand(shape, sizes.variables));
  return all;
}

}  // namespace infimum::sdp
