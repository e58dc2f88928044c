#pragma once

#include "bigfloat/dense/algebra.hpp"
#include "infimum/sdp.hpp"

namespace infimum::sdp {

using bigfloat::Algebra;
using bigfloat::Product;
using bigfloat::Real;
using bigfloat::Update;
using bigfloat::View;

// For arguments that are not yet views, which lookup would not find.
using bigfloat::add;
using bigfloat::add_scaled;
using bigfloat::add_to_diagonal;
using bigfloat::copy;
using bigfloat::copy_of;
using bigfloat::largest_magnitude;
using bigfloat::mirror_lower;
using bigfloat::negate;
using bigfloat::scale;
using bigfloat::subtract;
using bigfloat::symmetrise;

using Reals = std::vector<Real>;

inline constexpr std::array kParities{0, 1};

/// Throws InputError for a shape that is empty, or beyond any machine.
void require_valid_shape(const SdpShape& shape);

/// Gives every rank all the shapes. Each is known to some ranks, and empty on the others.
void share_shapes(std::vector<SdpShape>& shapes, const Cluster& cluster);

/// Calls visit(r, c) for the upper triangle of a polynomial matrix, in the order of its rows of B.
template <class Visitor>
void for_each_pair(Index order, Visitor visit) {
  for (Index c = 0; c < order; ++c) {
    for (Index r = 0; r <= c; ++r) visit(r, c);
  }
}

/// Calls visit(matrix, rows, columns) for each part of a block's point.
template <class Point, class Visitor>
void for_each_part(Point& point, const SdpShape& shape, Visitor visit) {
  visit(point.x, shape.rows(), 1);
  for (const int e : kParities) {
    visit(point.primal[e], shape.cone_order(e), shape.cone_order(e));
    visit(point.dual[e], shape.cone_order(e), shape.cone_order(e));
  }
}

/// A number, and text that goes with it.
struct Labelled {
  Real number;
  std::string label;
};

/// The figures that judge a point.
struct Metrics {
  Real primal_objective;
  Real dual_objective;
  Real gap;
  Real cone_error;      ///< max |Σ xA − X|.
  Real equation_error;  ///< max |b − Bᵀx|.
  Real dual_error;

  [[nodiscard]] const Real& primal_error() const { return std::max(cone_error, equation_error); }
  [[nodiscard]] SdpFigures as_text() const {
    return {primal_objective.to_string(), dual_objective.to_string(), gap.to_string(),
            primal_error().to_string(), dual_error.to_string()};
  }
};

}  // namespace infimum::sdp
