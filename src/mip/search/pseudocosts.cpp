#include "mip/search/pseudocosts.hpp"

namespace infimum::mip {
namespace {

constexpr double kBlameGrowth = 1.02;
constexpr double kLargestBlame = 1e50;
/// A gain counts as at least this share of the mean, so that a product keeps its other factor.
constexpr double kLeastGainShare = 1e-6;
constexpr double kConflictWeight = 1e-2;
constexpr double kHistoryWeight = 1e-4;

/// A product of two figures over the square of their mean, mapped into [0, 1).
double relative_product(double down, double up, double mean) {
  if (!(mean > 0)) return 0;
  const double product =
      std::max(down / mean, kLeastGainShare) * std::max(up / mean, kLeastGainShare);
  return product / (1 + product);
}

}  // namespace

void Pseudocosts::blame(const Clause& clause) {
  for (const Literal& literal : clause) {
    sides_[opposite(literal.side)].blame += blame_weight_;
    all_.blame += blame_weight_;
  }
  blame_weight_ *= kBlameGrowth;
  if (blame_weight_ < kLargestBlame) return;
  for (Record& record : sides_) record.blame /= blame_weight_;
  all_.blame /= blame_weight_;
  blame_weight_ = 1;
}

double Pseudocosts::least_gain(const std::vector<Index>& cols, const std::vector<double>& x) const {
  double total = 0;
  for (const Index j : cols) {
    const auto [down, up] = gains(j, x[j]);
    total += std::min(down, up);
  }
  return total;
}

double Pseudocosts::score(Index col, std::pair<double, double> gains) const {
  const Record& down = sides_[side_of(col, true)];
  const Record& up = sides_[side_of(col, false)];
  const auto of = [&](const auto& figure) {
    return relative_product(figure(down), figure(up), figure(all_));
  };
  const double mean_gain = all_.gain > 0 ? all_.gain / all_.gains : 0;
  return relative_product(gains.first, gains.second, mean_gain) +
         kConflictWeight * relative_product(down.blame, up.blame,
                                            all_.blame / static_cast<double>(sides_.size())) +
         kHistoryWeight * (of([](const Record& r) { return 1 - (r.gains + 1) / (r.tries + 1); }) +
                           of([](const Record& r) { return r.deductions / (r.tries + 1); }));
}

Pseudocosts Pseudocosts::restricted(const std::vector<Index>& cols, Index count) const {
  Pseudocosts part = *this;
  part.sides_.clear();
  for (const Index j : cols)
    part.sides_.insert(part.sides_.end(), {sides_[side_of(j, false)], sides_[side_of(j, true)]});
  part.sides_.resize(2 * static_cast<std::size_t>(count));
  return part;
}

}  // namespace infimum::mip
