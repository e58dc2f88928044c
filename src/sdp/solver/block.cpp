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
    cones_.emplace_back(shape, data.bases[e], point.primal[e], point.dual[e], algebra);
}

void Block::each_cone(const std::function<void(Cone&)>& work) {
  if (cones_.empty()) return;
  algebra_.share_out(static_cast<Index>(cones_.size()), [&](Index e) { work(cones_[e]); });
}

void Block::sum_figures() {
  Real sum;
  for (const Cone& cone : cones_) sum = sum + cone.figure;
  part = BigMatrix(1, 1, x_.precision());
  View(part).set(0, 0, sum);
}

void Block::evaluate(const View& y) {
  const BlockGroup& group = system_.group();
  group.broadcast(x_);
  strips = group.transposed_terms(data_.b, x_, algebra_);
  slack_ = BigMatrix(x_.rows(), 1, y.precision);
  group.multiply(slack_, data_.b, y, Update::subtract, algebra_);
  part = BigMatrix(1, 1, y.precision);
  largest = {};
  if (!group.leads()) return;
  algebra_.multiply({part, View(data_.c).transposed(), x_});
  add(slack_, data_.c);
  const BigMatrix dual_residual = slack_;
  each_cone([this](Cone& cone) { cone.evaluate(x_); });
  for (const Cone& cone : cones_) {
    raise(largest[0], cone.figure);
    cone.subtract_dual_traces(dual_residual);
  }
  largest[1] = largest_magnitude(dual_residual);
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
  each_cone(&Cone::begin_step);
  for (Cone& cone : cones_)
    system_.add_cone(std::move(cone.inverse_pairing), std::move(cone.dual_pairing));
  sum_figures();
}

void Block::factor_schur() {
  if (!system_.factor()) break_down("the Schur complement");
  schur_condition_ = condition_of(system_.schur.diagonal());
  system_.solve_for_p();
}

void Block::measure_centring(const Real& mu) {
  largest = {};
  for (Cone& cone : cones_) raise(largest[0], cone.centring_error(mu));
}

void Block::begin_direction(const Real& target) {
  dx_ = slack_;
  negate(dx_);
  for (const Cone& cone : cones_) cone.subtract_direction_traces(dx_, target);
  strips = system_.begin_solve(dx_);
}

void Block::finish_direction(const Real& target, const View& dy) {
  system_.finish_solve(dx_, dy);
  each_cone([&](Cone& cone) { cone.find_direction(dx_, target); });
}

void Block::prepare_corrector() {
  each_cone(&Cone::prepare_corrector);
  sum_figures();
}

void Block::bracket_eigenvalues() {
  largest = {};
  each_cone([this](Cone& cone) {
    cone.primal.bracket_eigenvalue(algebra_);
    cone.dual.bracket_eigenvalue(algebra_);
  });
  for (const Cone& cone : cones_) {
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
    cone.primal.advance(steps.primal);
    cone.dual.advance(steps.dual);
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
      Real number = condition_of(View(side->inverse_factor).diagonal());
      if (number > worst.number)
        worst = {std::move(number), fmt::format("{}_cholesky.block_{}_{}", letter, number_, e)};
    }
  }
  return worst;
}

}  // namespace infimum::sdp
