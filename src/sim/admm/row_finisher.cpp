#include "sim/admm/row_finisher.hpp"

#include <numeric>

#include "linalg/dense/dense_kernels.hpp"

namespace infimum::sim {
namespace {

/// A smaller gain is rounding error.
constexpr double kLeastViolation = 2e-12;
constexpr std::size_t kMostAdmitted = 16;
constexpr Index kStepsPerFeature = 10;

}  // namespace

RowFinisher::RowFinisher(const RowPlace& place, const SparseRow& start)
    : place_(place), block_(*place.block), x_(start.value), signs_(l1::signs(x_)) {
  factor_.append(block_.gram.view(), start.index);
}

void RowFinisher::minimise(double lambda) {
  std::vector<Index> candidates(block_.order());
  std::iota(candidates.begin(), candidates.end(), 0);
  std::erase(candidates, place_.info().excluded);
  descend(lambda * place_.info().weight, candidates);
}

void RowFinisher::refit() {
  SparseRow free{factor_.members(), least_squares()};
  const bool is_inside = block_.ball_norm(free) <= place_.info().radius;
  block_.pull_inside(place_.row, free);
  x_ = free.value;
  signs_ = l1::signs(x_);
  if (!is_inside) descend(0, free.index);
}

SparseRow RowFinisher::point() const {
  SparseRow point{factor_.members(), x_};
  block_.pull_inside(place_.row, point);
  return point;
}

Vector RowFinisher::least_squares() const {
  Vector x;
  for (const Index member : factor_.members()) x.push_back(place_.cross()[member]);
  factor_.solve(x);
  return x;
}

void RowFinisher::descend(double lambda, std::span<const Index> candidates) {
  for (Index step = 0; step <= kStepsPerFeature * block_.order(); ++step) {
    if (move_towards(target(lambda), lambda) && !admit(lambda, candidates)) return;
  }
}

Vector RowFinisher::target(double lambda) {
  Vector pull(x_.size());
  Vector normal(x_.size());
  for (Index k = 0; k < factor_.size(); ++k) {
    const Index j = factor_.members()[k];
    pull[k] = place_.cross()[j] - lambda * block_.penalty[j] * signs_[k];
    normal[k] = block_.ball[j] * signs_[k];
  }
  const auto solved = [this](Vector right) {
    factor_.solve(right);
    return right;
  };
  const auto excess = [&](In point) { return l1::dot(normal, point) - place_.info().radius; };
  Vector x = solved(pull);
  multiplier_ = 0;
  if (!(excess(x) > 0)) return x;
  const Vector direction = solved(normal);
  const double slope = l1::dot(normal, direction);
  // With dependent features, x and the direction are huge and cancel. So solve again, nearer.
  multiplier_ = excess(x) / slope;
  x = solved(l1::combined(pull, -multiplier_, normal));
  const double correction = excess(x) / slope;
  multiplier_ += correction;
  return l1::combined(x, -correction, direction);
}

bool RowFinisher::move_towards(const Vector& target, double lambda) {
  const bool has_ball = std::isfinite(place_.info().radius);
  Vector steps(x_.size(), l1::kInfinite);
  double step = 1;
  for (Index k = 0; k < factor_.size(); ++k) {
    const Index j = factor_.members()[k];
    const bool has_kink = lambda * block_.penalty[j] > 0 || (has_ball && block_.ball[j] > 0);
    if (!has_kink || target[k] * signs_[k] > 0) continue;
    steps[k] = x_[k] * signs_[k] > 0 ? x_[k] / (x_[k] - target[k]) : 0;
    step = std::min(step, steps[k]);
  }
  std::vector<Index> dropped;
  Index kept = 0;
  for (Index k = 0; k < factor_.size(); ++k) {
    if (steps[k] <= step) {
      dropped.push_back(k);
      continue;
    }
    x_[kept] = step == 1 ? target[k] : x_[k] + step * (target[k] - x_[k]);
    signs_[kept++] = signs_[k];
  }
  x_.resize(kept);
  signs_.resize(kept);
  factor_.remove(block_.gram.view(), dropped);
  return dropped.empty();
}

bool RowFinisher::admit(double lambda, std::span<const Index> candidates) {
  Vector pull(place_.cross().begin(), place_.cross().end());  // q − Gx.
  const auto add_scaled = linalg::dense_kernels().add_scaled;
  for (Index k = 0; k < factor_.size(); ++k) {
    add_scaled(pull, -x_[k], block_.gram.view().start_of(factor_.members()[k]));
  }
  for (const Index member : factor_.members()) pull[member] = 0;
  const auto violation = [&](Index j) {
    return std::abs(pull[j]) - lambda * block_.penalty[j] - multiplier_ * block_.ball[j];
  };
  std::vector<Index> admitted;
  std::ranges::copy_if(candidates, std::back_inserter(admitted),
                       [&](Index j) { return violation(j) > kLeastViolation; });
  std::ranges::stable_sort(admitted, std::greater(), violation);
  admitted.resize(std::min(admitted.size(), kMostAdmitted));
  factor_.append(block_.gram.view(), admitted);
  for (const Index j : admitted) {
    x_.push_back(0);
    signs_.push_back(std::copysign(1.0, pull[j]));
  }
  return !admitted.empty();
}

}  // namespace infimum::sim
