#include "l1/lasso/packed_lasso.hpp"

#include <numeric>
#include <utility>

#include "l1/lasso/method_choice.hpp"
#include "l1/stall_guard.hpp"

namespace infimum::l1 {
namespace {

/// So many sweeps come first if the relative gap is above this.
constexpr double kUnsettledGap = 1e-2;
constexpr int kFirstSweeps = 3;
/// The columns that are zero are looked at once in so many steps.
constexpr int kStepsPerEntry = 4;
constexpr double kLeastReduction = 0.2;
constexpr std::int64_t kPatientSteps = 100;
/// Two directions count as one if the squared sine between them is below this.
constexpr double kLeastSquaredSine = 1e-8;
/// Stopping coefficients at zero may cost all but this share of a step's gain.
constexpr double kLeastGainShare = 0.1;

}  // namespace

PackedLasso::PackedLasso(const PackedColumns& columns, Penalty penalty, Vector x, In residual)
    : a_(columns),
      penalty_(std::move(penalty)),
      x_(std::move(x)),
      residual_(columns.image_of(residual)),
      inverse_curvatures_(x_.size()),
      all_(x_.size()),
      descent_image_(residual_.size()),
      last_step_(x_.size()),
      last_image_(residual_.size()) {
  std::iota(all_.begin(), all_.end(), 0);
  for (const Index place : all_) {
    const double curvature = a_.square(place) + penalty_.ridge(place);
    inverse_curvatures_[place] = std::isnormal(curvature) ? 1 / curvature : 0;
  }
}

void PackedLasso::solve(double gap, double most_work, Random& random, const Monitor& monitor) {
  StallGuard guard(kPatientSteps);

  for (int count = 0, until_entry = 0; !monitor.expired(); ++count) {
    const bool sees_all = until_entry-- == 0;
    find_movers(sees_all ? all_ : nonzeros_);
    const double estimate = estimated_gap();
    if (count == 0) gap = std::min(gap, kLeastReduction * estimate);
    if (sees_all && !(estimate > gap)) return;
    if (count > 0 && (work_ > most_work || guard.has_stalled(estimate))) return;
    if (sees_all) until_entry = kStepsPerEntry - 1;
    if (!(estimate > gap)) until_entry = 0;
    if (count == 0 && estimate > kUnsettledGap) {
      for (int k = 0; k < kFirstSweeps; ++k) sweep(random);
    } else if (!step()) {
      sweep(random);
    }
  }
}

void PackedLasso::sweep(Random& random) {
  std::vector<Index> order = all_;
  for (Index k = a_.size(); k > 1; --k) std::swap(order[k - 1], order[random.below(k)]);
  for (const Index place : order) {
    if (inverse_curvatures_[place] == 0) continue;
    const double square = a_.square(place);
    const double linear = square * x_[place] + a_.times(place, residual_);
    const double value = penalty_.minimiser(place, square, linear);
    if (value != x_[place]) a_.add_to(residual_, x_[place] - value, place);
    x_[place] = value;
    work_ += work_of_column(a_.length(place), a_.is_dense(place));
  }
  nonzeros_ = support_of(x_);
  forget_last_step();
}

void PackedLasso::forget_last_step() {
  std::ranges::fill(last_step_, 0);
  std::ranges::fill(last_image_, 0);
}

void PackedLasso::find_movers(std::span<const Index> places) {
  movers_.clear();
  std::ranges::fill(descent_image_, 0);
  double work = 0;
  for (const Index place : places) {
    const double x = x_[place];
    const double slope = penalty_.slopes[place];
    const double correlation = a_.times(place, residual_) - penalty_.ridge(place) * x;
    work += work_of_column(a_.length(place), a_.is_dense(place));
    if (x == 0 && !(penalty_.pull(correlation) > slope)) continue;
    const double sign = penalty_.is_nonnegative ? 1 : std::copysign(1.0, x != 0 ? x : correlation);
    const double gradient = correlation - sign * slope;
    const double descent = gradient * inverse_curvatures_[place];
    a_.add_to(descent_image_, descent, place);
    movers_.push_back({place, sign, gradient, descent});
  }
  work_ += work + work_of_column(static_cast<double>(residual_.size()), false);
}

/// To first order, the gap of lasso_bounds.hpp: the residual must shrink by the largest share that
/// a correlation is off its slope.
double PackedLasso::estimated_gap() const {
  double cost = 0;
  double share = 0;
  double signed_sum = 0;
  double without_slopes = 0;
  double by_ridges = 0;
  for (const Mover& mover : movers_) {
    const double size = std::abs(x_[mover.place]);
    const double slope = penalty_.slopes[mover.place];
    const double ridge = penalty_.ridge(mover.place);
    const double miss = std::abs(mover.gradient);
    cost += (slope + ridge * size / 2) * size;
    signed_sum += mover.gradient * x_[mover.place];
    if (ridge > 0) {
      by_ridges += miss * miss / ridge / 2;
    } else if (!(slope > 0)) {
      without_slopes += miss * (size + std::abs(mover.descent));
      continue;
    }
    if (miss > share * slope) share = miss / slope;
  }
  const double loss = a_.inner(residual_, residual_) / 2;
  double gap = std::min(share * (cost + share * loss) + std::abs(signed_sum), loss + cost);
  if (!penalty_.ridges.empty() && (by_ridges < gap || std::isinf(share))) gap = by_ridges;
  return (gap + without_slopes) / (loss + cost);
}

/// Takes the best combination of the descent and the last step, which within fixed signs is a step
/// of conjugate gradients. A coefficient that would change its sign stops at zero.
bool PackedLasso::step() {
  double descent_gain = 0;
  double last_gain = 0;
  double descent_curve = a_.inner(descent_image_, descent_image_);
  double mixed_curve = a_.inner(descent_image_, last_image_);
  double last_curve = a_.inner(last_image_, last_image_);
  for (const Mover& mover : movers_) {
    const double last = last_step_[mover.place];
    descent_gain += mover.gradient * mover.descent;
    last_gain += mover.gradient * last;
    if (penalty_.ridges.empty()) continue;
    const double ridge = penalty_.ridges[mover.place];
    descent_curve += ridge * mover.descent * mover.descent;
    mixed_curve += ridge * mover.descent * last;
    last_curve += ridge * last * last;
  }
  const double along = mixed_curve / descent_curve;
  const double rest_curve = last_curve - along * mixed_curve;
  const double of_last = rest_curve > kLeastSquaredSine * last_curve
                             ? (last_gain - along * descent_gain) / rest_curve
                             : 0;
  const double of_descent = descent_gain / descent_curve - along * of_last;
  const double full_gain = (of_descent * descent_gain + of_last * last_gain) / 2;
  if (!(full_gain > 0 && full_gain < kInfinite)) return false;

  for (std::size_t i = 0; i < last_image_.size(); ++i)
    last_image_[i] = of_descent * descent_image_[i] + of_last * last_image_[i];
  double gain = 0;
  bool is_cut = false;
  for (const Mover& mover : movers_) {
    double& change = last_step_[mover.place];
    change = of_descent * mover.descent + of_last * change;
    const double value = x_[mover.place] + change;
    if (value * mover.sign < 0 && penalty_.has_corner(mover.place)) {
      a_.add_to(last_image_, -value, mover.place);
      change = -x_[mover.place];
      is_cut = true;
    }
    gain += change * (mover.gradient - penalty_.ridge(mover.place) * change / 2);
  }
  gain = is_cut ? gain - a_.inner(last_image_, last_image_) / 2 : full_gain;
  if (!(gain > 0)) return false;

  add(residual_, -1, last_image_);
  nonzeros_.clear();
  for (const Mover& mover : movers_) {
    double& change = last_step_[mover.place];
    x_[mover.place] += change;
    if (x_[mover.place] != 0) {
      nonzeros_.push_back(mover.place);
    } else {
      a_.add_to(last_image_, -std::exchange(change, 0), mover.place);
    }
  }
  return gain > kLeastGainShare * full_gain;
}

}  // namespace infimum::l1
