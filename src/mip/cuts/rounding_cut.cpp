#include <algorithm>

#include "mip/cuts/knapsack.hpp"
#include "mip/model/literal.hpp"

namespace infimum::mip {
namespace {

/// A right-hand side nearer than this to a whole number gives a cut of wild coefficients.
constexpr double kLeastFraction = 0.01;
constexpr double kLargestQuotient = 1e8;
constexpr double kLeastDivisor = 1e-6;
constexpr std::size_t kMostDivisors = 8;
constexpr int kMostFlips = 20;

/// The rounding function for a right-hand side with this fraction.
double rounded(double weight, double fraction) {
  const double whole = std::floor(weight + 1e-12);
  return whole + std::max(weight - whole - fraction, 0.0) / (1 - fraction);
}

class Rounding {
 public:
  explicit Rounding(Knapsack& base) : base_(base) {
    for (const KnapsackItem& item : base.continuous) {
      activity_ += item.weight * item.value;
      squares_ += item.weight * item.weight;
    }
    // An item at zero adds nothing to the violation, so the search passes over it.
    const auto at_zero =
        std::partition(base.integers.begin(), base.integers.end(),
                       [](const KnapsackItem& item) { return item.value > kTolerance; });
    active_ = {base.integers.begin(), at_zero};
  }

  void search() {
    std::vector<double> tried;
    double largest = 0;
    for (const KnapsackItem& item : active_) {
      const double divisor = std::abs(item.weight);
      largest = std::max(largest, divisor);
      const auto is_same = [=](double other) { return std::abs(other / divisor - 1) < kTolerance; };
      if (tried.size() == kMostDivisors || std::ranges::any_of(tried, is_same)) continue;
      tried.push_back(divisor);
      attempt(divisor);
    }
    attempt(1);
    attempt(largest + 1);
    if (divisor_ == 0) return;
    const double first = divisor_;
    for (const double factor : {0.5, 0.25, 0.125, 2.0}) attempt(factor * first);
    int flips = 0;
    for (KnapsackItem& item : active_) {
      if (item.range == kInfinity || ++flips > kMostFlips) continue;
      base_.flip(item);
      if (!attempt(divisor_)) base_.flip(item);
    }
  }

  /// Turns the base into the cut.
  bool apply() {
    if (divisor_ == 0) return false;
    const double whole = std::floor(base_.capacity / divisor_);
    const double fraction = base_.capacity / divisor_ - whole;
    for (KnapsackItem& item : base_.integers)
      item.weight = rounded(item.weight / divisor_, fraction);
    for (KnapsackItem& item : base_.continuous) item.weight /= divisor_ * (1 - fraction);
    base_.capacity = whole;
    return true;
  }

 private:
  /// True if this divisor is the best so far.
  bool attempt(double divisor) {
    const double quotient = base_.capacity / divisor;
    const double fraction = quotient - std::floor(quotient);
    if (divisor < kLeastDivisor || std::abs(quotient) > kLargestQuotient ||
        fraction < kLeastFraction || fraction > 1 - kLeastFraction)
      return false;
    const double scale = 1 / (divisor * (1 - fraction));
    double violation = scale * activity_ - std::floor(quotient);
    double squares = scale * scale * squares_;
    for (const KnapsackItem& item : active_) {
      const double weight = rounded(item.weight / divisor, fraction);
      violation += weight * item.value;
      squares += weight * weight;
    }
    const double efficacy = violation / std::sqrt(squares + kEpsilon);
    if (efficacy <= best_ * (1 + kTolerance)) return false;
    best_ = efficacy;
    divisor_ = divisor;
    return true;
  }

  Knapsack& base_;
  std::span<KnapsackItem> active_;
  // Of the continuous items.
  double activity_ = 0;
  double squares_ = 0;
  double best_ = 10 * kTolerance;
  double divisor_ = 0;
};

}  // namespace

void Knapsack::flip(KnapsackItem& item) {
  capacity -= item.weight * item.range;
  item = {-item.weight, item.range - item.value, item.range, opposite(item.side)};
}

double Knapsack::efficacy() const {
  double violation = -capacity;
  double squares = kEpsilon;
  for (const auto* items : {&integers, &continuous}) {
    for (const KnapsackItem& item : *items) {
      violation += item.weight * item.value;
      const bool is_held = item.value <= kTolerance
                               ? item.weight > 0
                               : item.value >= item.range - kTolerance && item.weight < 0;
      if (!is_held) squares += item.weight * item.weight;
    }
  }
  return violation / std::sqrt(squares);
}

std::optional<Knapsack> rounding_cut(Knapsack base) {
  Rounding rounding(base);
  rounding.search();
  return rounding.apply() ? std::optional(std::move(base)) : std::nullopt;
}

}  // namespace infimum::mip
