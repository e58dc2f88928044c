#include "l1/pursuit/admm_state.hpp"

#include <limits>

namespace infimum::l1 {
namespace {

constexpr double kRelaxation = 1.6;
/// The first threshold, in root mean squares of the point of least norm.
constexpr double kFirstThreshold = 0.5;
/// ρ changes when one residual is this many times the other, and by at most this factor.
constexpr double kImbalance = 4;

/// The median of those that are finite and above 0.
double typical_weight(In weights) {
  Vector paid;
  std::ranges::copy_if(weights, std::back_inserter(paid),
                       [](double w) { return std::isnormal(w); });
  if (paid.empty()) return 1;
  const auto middle = paid.begin() + std::ssize(paid) / 2;
  std::ranges::nth_element(paid, middle);
  return *middle;
}

}  // namespace

AdmmState::AdmmState(Projector& projector, const GroupNorm& penalty, In start, std::size_t total,
                     double radius)
    : penalty_(penalty),
      penalised_(start.size()),
      radius_(radius),
      x_(total),
      z_(total),
      u_(total),
      last_z_(total) {
  projector.project(x_);
  threshold_ = kFirstThreshold * norm(x_) / std::sqrt(total) / typical_weight(penalty.weights()) +
               std::numeric_limits<double>::min();
  std::ranges::copy(start, z_.begin());
}

void AdmmState::step(Projector& projector) {
  for (std::size_t j = 0; j < x_.size(); ++j) x_[j] = z_[j] - u_[j];
  projector.project(x_);
  last_z_.swap(z_);
  for (std::size_t j = 0; j < x_.size(); ++j)
    u_[j] += kRelaxation * x_[j] + (1 - kRelaxation) * last_z_[j];
  penalty_.shrink(In(u_).first(penalised_), threshold_, z_);
  const double length = norm(In(u_).subspan(penalised_));
  const double shrink = length > radius_ ? radius_ / length : 1;
  for (std::size_t j = penalised_; j < z_.size(); ++j) z_[j] = shrink * u_[j];
  add(u_, -1, z_);
}

double AdmmState::primal_residual() const {
  return norm(combined(x_, -1, z_)) / std::max(norm(x_), norm(z_));
}

double AdmmState::dual_residual() const {
  return norm(combined(z_, -1, last_z_)) / norm(u_);
}

void AdmmState::adapt_rho() {
  const double ratio = primal_residual() / dual_residual();
  if (!(ratio > kImbalance || ratio < 1 / kImbalance)) return;
  const double growth = std::clamp(std::sqrt(ratio), 1 / kImbalance, kImbalance);
  threshold_ /= growth;
  for (double& value : u_) value /= growth;
}

}  // namespace infimum::l1
