#include "sdp/solver/block.hpp"

#include <fmt/core.h>

namespace infimum::sdp {
namespace {

void raise(Real& largest, const Real& candidate) {
  if (candidate > largest) largest = candidate;
}

}  // namespace

Real condition_of(const View& diagonal) {
  Index least = 0;
  Index most = 0;
  for (Index i = 1; i < diagonal.rows; ++i) {
    if (mpfr_cmp(diagonal(i, 0).get(), diagonal(least, 0).get()) < 0) least = i;
    if (mpfr_cmp(diagonal(i, 0).get(), diagonal(most, 0).get()) > 0) most = i;
  }
  if (diagonal.rows == 0) return {1, diagonal.precision};
  const Real ratio = diagonal.real(most, 0) / diagonal.real(least, 0);
  return ratio * ratio;
}

Block::Block(Index number, const SdpShape& shape, const BlockGroup& group, const SampledBlock& data,
             BlockPoint& point, BigMatrix& p, Algebra& algebra)
    : number_(number),
      parities_(shape.basis_size(1) > 0 ? 2 : 1),
      data_(data),
      x_(point.x),
      algebra_(algebra),
      system_(shape, group, data.b, p, algebra) {
  for (int e = 0; e < parities_ && group.leads(); ++e)
    cones_.push_back({{shape, data.bases[e], algebra}, {point.primal[e]}, {point.dual[e]}});
}

void Block::evaluate(const View& y) {
  const BlockGroup& group = system_.group();
  group.broadcast(x_);
  strips = group.transposed_terms(data_.b, x_, algebra_);
  dual_residual_ = BigMatrix(x_.rows(), 1, y.precision);
  group.multiply(dual_residual_, data_.b, y, Update::subtract, algebra_);
  part = BigMatrix(1, 1, y.precision);
  largest = {};
  if (!group.leads()) return;
  algebra_.multiply({part, View(data_.c).transposed(), x_});
  add(dual_residual_, data_.c);
  for (Cone& cone : cones_) {
    cone.residual = cone.constraints.combination(x_);
    subtract(cone.residual, cone.primal.value);
    raise(largest[0], largest_magnitude(cone.residual));
    cone.pairing = cone.constraints.pairing(cone.dual.value);
    cone.constraints.subtract_paired_traces(dual_residual_, cone.pairing);
  }
  largest[1] = largest_magnitude(dual_residual_);
}

void Block::break_down(std::string_view matrix) const {
  throw Breakdown{fmt::format(
      "{} of block {} is not positive definite. The likely cause is too little precision: try more "
      "than {} bits",
      matrix, number_, algebra_.precision())};
}

void Block::form_schur() {
  double failures = 0;  // 2 for X, and 1 for Y.
  for (Cone& cone : cones_) {
    if (failures > 0) break;
    failures = !cone.primal.factorise(algebra_) ? 2 : !cone.dual.factorise(algebra_) ? 1 : 0;
  }
  system_.group().cluster().max({&failures, 1});
  if (failures > 0) break_down(failures == 2 ? "X" : "Y");
  system_.clear();
  for (int e = 0; e < parities_ && cones_.empty(); ++e) system_.add_cone({}, {});
  Real sum;
  for (Cone& cone : cones_) {
    system_.add_cone(cone.constraints.inverse_pairing(cone.primal.factor), std::move(cone.pairing));
    cone.product = algebra_.product_of(cone.primal.value, cone.dual.value);
    cone.residual_y = algebra_.product_of(cone.residual, cone.dual.value);
    sum = sum + bigfloat::trace(cone.product);
  }
  part = BigMatrix(1, 1, x_.precision());
  View(part).set(0, 0, sum);
}

void Block::factor_schur() {
  if (!system_.factor()) break_down("the Schur complement");
  schur_condition_ = condition_of(system_.schur.diagonal());
  system_.solve_for_p();
}

void Block::measure_centring(const Real& mu) {
  largest = {};
  for (const Cone& cone : cones_) {
    const BigMatrix difference = cone.product;
    add_to_diagonal(difference, -mu);
    raise(largest[0], largest_magnitude(difference));
  }
}

void Block::solve_for_target(const Cone& cone, const View& sum, const Real& target) {
  add(sum, cone.product);
  add_to_diagonal(sum, -target);
  algebra_.solve(cone.primal.factor, sum);
  algebra_.solve_transposed(cone.primal.factor, sum);
  symmetrise(sum);
}

void Block::begin_direction(const Real& target) {
  dx_ = dual_residual_;
  negate(dx_);
  for (const Cone& cone : cones_) {
    const BigMatrix z = cone.residual_y;
    solve_for_target(cone, z, target);
    cone.constraints.subtract_traces(dx_, z);
  }
  strips = system_.begin_solve(dx_);
}

void Block::finish_direction(const Real& target, const View& dy) {
  system_.finish_solve(dx_, dy);
  for (Cone& cone : cones_) {
    cone.primal.direction = cone.constraints.combination(dx_);
    add(cone.primal.direction, cone.residual);
    cone.dual.direction = algebra_.product_of(cone.primal.direction, cone.dual.value);
    solve_for_target(cone, cone.dual.direction, target);
    negate(cone.dual.direction);
  }
}

void Block::prepare_corrector() {
  part = BigMatrix(1, 1, x_.precision());
  for (Cone& cone : cones_) {
    algebra_.multiply({cone.product, cone.primal.direction, cone.dual.direction, Update::add});
    add(cone.primal.direction, cone.primal.value);
    add(cone.dual.direction, cone.dual.value);
    const View x = cone.primal.direction;
    const View y = cone.dual.direction;
    for (Index i = 0; i < x.rows; ++i) {
      algebra_.multiply({part, x.row_range(i, 1), y.col_range(i, 1), Update::add});
    }
  }
}

void Block::bracket_eigenvalues() {
  largest = {};
  for (Cone& cone : cones_) {
    cone.primal.bracket_eigenvalue(algebra_);
    cone.dual.bracket_eigenvalue(algebra_);
    raise(largest[0], -cone.primal.eigenvalue.high);
    raise(largest[1], -cone.dual.eigenvalue.high);
  }
}

void Block::find_eigenvalues(const Steps& bounds) {
  const auto find = [this](ConeSide& side, const Real& bound, Real& most) {
    const BigMatrix scaled = std::move(side.scaled);
    if (side.eigenvalue.low > bound) return;
    raise(most, -bigfloat::least_eigenvalue(scaled, side.eigenvalue,
                                            [this] { return algebra_.is_stopping(); }));
  };
  largest = {};
  for (Cone& cone : cones_) {
    find(cone.primal, bounds.primal, largest[0]);
    find(cone.dual, bounds.dual, largest[1]);
  }
}

void Block::advance(const Steps& steps) {
  take_step(x_, dx_, steps.primal);
  for (Cone& cone : cones_) {
    take_step(cone.primal.value, cone.primal.direction, steps.primal);
    take_step(cone.dual.value, cone.dual.direction, steps.dual);
  }
}

void Block::retreat() {
  std::swap(x_, dx_);
  for (Cone& cone : cones_) {
    std::swap(cone.primal.value, cone.primal.direction);
    std::swap(cone.dual.value, cone.dual.direction);
  }
}

Labelled Block::worst_condition() const {
  Labelled worst{schur_condition_, fmt::format("schur_complement_cholesky.block_{}", number_)};
  for (std::size_t e = 0; e < cones_.size(); ++e) {
    for (const auto& [letter, side] : {std::pair('X', &cones_[e].primal), {'Y', &cones_[e].dual}}) {
      Real number = condition_of(View(side->factor).diagonal());
      if (number > worst.number)
        worst = {std::move(number), fmt::format("{}_cholesky.block_{}_{}", letter, number_, e)};
    }
  }
  return worst;
}

}  // namespace infimum::sdp
