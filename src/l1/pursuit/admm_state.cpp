#include "l1/pursuit/admm_state.hpp"

#include <limits>

namespace infimum::l1 {
namespace {

constexpr double kRelaxation = 1.6;
/// The first threshold, in root mean squares of the point of least norm.
constexpr double kFirstThreshold = 0.5;
/// ρ changes when one residual is this many times the other, and by at most this factor.
constexpr double kImbalance = 4;

}  // namespace

AdmmState::AdmmState(Projector& projector, std::size_t penalised, std::size_t total, double radius)
    : penalised_(penalised), radius_(radius), x_(total), z_(total), u_(total), last_z_(total) {
  projector.project(x_);
  threshold_ = kFirstThreshold * norm(x_) / std::sqrt(total) + std::numeric_limits<double>::min();
}

void AdmmState::step(Projector& projector) {
  for (std::size_t j = 0; j < x_.size(); ++j) x_[j] = z_[j] - u_[j];
  projector.project(x_);
  last_z_.swap(z_);
  const double threshold = threshold_;
  for (std::size_t j = 0; j < x_.size(); ++j)
    u_[j] += kRelaxation * x_[j] + (1 - kRelaxation) * last_z_[j];
  for (std::size_t j = 0; j < penalised_; ++j) z_[j] = soft_threshold(u_[j], threshold);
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
