#include "l1/lasso/packed_lasso.hpp"

#include <numeric>
#include <utility>

#include "l1/lasso/method_choice.hpp"
#include "l1/stall_guard.hpp"

namespace infimum::l1 {
namespace {

/// Columns longer than this are swept in random order, as they tend to be correlated. The others
/// converge faster in a fixed one.
constexpr Index kLongestOrdered = 48;
/// Sweeps end for good if so many of them reduce the gap by less than this.
constexpr int kSweepsPerReview = 24;
constexpr double kSweepsReduction = 0.1;
/// Steps between two looks at the columns that are zero: more while none leaves it.
constexpr int kShortestPause = 2;
constexpr int kLongestPause = 8;
constexpr double kLeastReduction = 0.2;
constexpr std::int64_t kPatientSteps = 100;
constexpr int kMostSteps = 5000;
/// Two directions count as one if the squared sine between them is below this.
constexpr double kLeastSquaredSine = 1e-8;
/// A difference of two shifts has enough digits while its square is above this share of theirs.
constexpr double kLeastSquaredChange = 1e-14;
/// Stopping coefficients at zero may cost all but this share of a step's gain.
constexpr double kLeastGainShare = 0.1;

}  // namespace

PackedLasso::PackedLasso(const PackedColumns& columns, Penalty penalty, Vector x, In residual,
                         Vector correlation)
    : a_(columns),
      penalty_(std::move(penalty)),
      x_(std::move(x)),
      start_(columns.image_of(residual)),
      shift_(start_.size()),
      start_correlation_(std::move(correlation)),
      inverse_curvatures_(x_.size()),
      all_(x_.size()),
      descent_image_(start_.size()),
      last_step_(x_.size()),
      last_image_(start_.size()) {
  std::iota(all_.begin(), all_.end(), 0);
  for (const Index place : all_) {
    const double curvature = a_.square(place) + penalty_.ridge(place);
    inverse_curvatures_[place] = std::isnormal(curvature) ? 1 / curvature : 0;
  }
}

void PackedLasso::solve(double gap, double most_work, Random& random, const Monitor& monitor) {
  StallGuard guard(kPatientSteps);
  bool prefers_sweeps = true;
  bool has_stumbled = false;
  double reviewed = kInfinite;
  int pause = kShortestPause;
  for (int count = 0, until_look = 0; count < kMostSteps && !monitor.expired(); ++count) {
    const bool sees_all = until_look-- == 0;
    const bool is_sweep = prefers_sweeps || has_stumbled;
    const std::vector<Index>& places = sees_all ? all_ : nonzeros_;
    is_sweep ? sweep(places, random) : find_gradient(places);
    const double estimate = estimated_gap();
    if (count == 0) gap = std::min(gap, kLeastReduction * estimate);
    if (sees_all && !(estimate > gap)) return;
    if (count > 0 && (work_ > most_work || guard.has_stalled(estimate))) return;
    if (sees_all) {
      pause =
          movers_.size() > nonzeros_.size() ? kShortestPause : std::min(2 * pause, kLongestPause);
      until_look = pause;
    }
    if (!(estimate > gap)) until_look = 0;
    if (count % kSweepsPerReview == 0 &&
        estimate > kSweepsReduction * std::exchange(reviewed, estimate))
      prefers_sweeps = false;
    has_stumbled = !step(is_sweep) && !is_sweep;
  }
}

void PackedLasso::sweep(std::vector<Index> places, Random& random) {
  const auto is_short = [&](Index place) { return a_.length(place) <= kLongestOrdered; };
  const std::span<Index> shuffled(std::ranges::find_if_not(places, is_short), places.end());
  for (auto k = static_cast<Index>(shuffled.size()); k > 1; --k)
    std::swap(shuffled[k - 1], shuffled[random.below(k)]);
  movers_.clear();
  descent_image_ = shift_;
  double work = work_of_column(static_cast<double>(shift_.size()), false);
  for (const Index place : places) {
    const double x = x_[place];
    const double slope = penalty_.slopes[place];
    const double linear =
        a_.square(place) * x + start_correlation_[place] + a_.times(place, shift_);
    work += work_of_column(a_.length(place), a_.is_dense(place));
    const double excess = std::max(penalty_.pull(linear) - slope, 0.0);
    if (x == 0 && excess == 0) continue;
    const double sign = penalty_.is_nonnegative ? 1 : std::copysign(1.0, linear);
    x_[place] = sign * excess * inverse_curvatures_[place];
    const double change = x_[place] - x;
    a_.add_to(shift_, -change, place);
    movers_.push_back({place, sign, change * (a_.square(place) + penalty_.ridge(place)), change});
  }
  work_ += work;
  add(descent_image_, -1, shift_);
}

void PackedLasso::find_gradient(std::span<const Index> places) {
  movers_.clear();
  std::ranges::fill(descent_image_, 0);
  double work = work_of_column(static_cast<double>(shift_.size()), false);
  for (const Index place : places) {
    const double x = x_[place];
    const double slope = penalty_.slopes[place];
    const double correlation =
        start_correlation_[place] + a_.times(place, shift_) - penalty_.ridge(place) * x;
    work += work_of_column(a_.length(place), a_.is_dense(place));
    if (x == 0 && !(penalty_.pull(correlation) > slope)) continue;
    const double sign = penalty_.is_nonnegative ? 1 : std::copysign(1.0, x != 0 ? x : correlation);
    const double gradient = correlation - sign * slope;
    const double descent = gradient * inverse_curvatures_[place];
    a_.add_to(descent_image_, descent, place);
    movers_.push_back({place, sign, gradient, descent});
  }
  work_ += work;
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
  const double loss =
      a_.inner(start_, start_) / 2 + a_.inner(start_, shift_) + a_.inner(shift_, shift_) / 2;
  double gap = std::min(share * (cost + share * loss) + std::abs(signed_sum), loss + cost);
  if (!penalty_.ridges.empty() && (by_ridges < gap || std::isinf(share))) gap = by_ridges;
  return (gap + without_slopes) / (loss + cost);
}

double PackedLasso::pull_at_start(const Mover& mover) const {
  return start_correlation_[mover.place] - mover.sign * penalty_.slopes[mover.place] -
         penalty_.ridge(mover.place) * x_[mover.place];
}

PackedLasso::Combination PackedLasso::best_combination() const {
  double descent_gain = a_.inner(shift_, descent_image_);
  double last_gain = a_.inner(shift_, last_image_);
  double descent_curve = a_.inner(descent_image_, descent_image_);
  double mixed_curve = a_.inner(descent_image_, last_image_);
  double last_curve = a_.inner(last_image_, last_image_);
  for (const Mover& mover : movers_) {
    const double last = last_step_[mover.place];
    const double pull = pull_at_start(mover);
    descent_gain += pull * mover.descent;
    last_gain += pull * last;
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
  return {of_descent, of_last, (of_descent * descent_gain + of_last * last_gain) / 2};
}

/// A coefficient that would change its sign stops at zero.
bool PackedLasso::step(bool follows_sweep) {
  bool is_sound = true;
  if (follows_sweep) {
    for (Mover& mover : movers_) {
      if (x_[mover.place] == 0)
        a_.add_to(descent_image_, -std::exchange(mover.descent, 0), mover.place);
    }
    drop_zeros();
    is_sound = dot(descent_image_, descent_image_) > kLeastSquaredChange * dot(shift_, shift_);
  }
  const auto [of_descent, of_last, full_gain] = best_combination();
  is_sound = is_sound && full_gain > 0 && full_gain < kInfinite;

  double gain = 0;
  if (is_sound) {
    for (std::size_t i = 0; i < last_image_.size(); ++i)
      last_image_[i] = of_descent * descent_image_[i] + of_last * last_image_[i];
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
      gain += change * (pull_at_start(mover) - penalty_.ridge(mover.place) * change / 2);
    }
    gain = is_cut ? gain + a_.inner(shift_, last_image_) - a_.inner(last_image_, last_image_) / 2
                  : full_gain;
  }
  if (gain > 0) {
    add(shift_, -1, last_image_);
    for (const Mover& mover : movers_) x_[mover.place] += last_step_[mover.place];
  } else {
    std::ranges::fill(last_step_, 0);
    std::ranges::fill(last_image_, 0);
  }
  if (follows_sweep) {
    add(last_image_, 1, descent_image_);
    for (const Mover& mover : movers_) last_step_[mover.place] += mover.descent;
  }
  drop_zeros();
  return is_sound && gain > kLeastGainShare * full_gain;
}

void PackedLasso::drop_zeros() {
  nonzeros_.clear();
  for (const Mover& mover : movers_) {
    if (x_[mover.place] != 0) {
      nonzeros_.push_back(mover.place);
    } else {
      a_.add_to(last_image_, -std::exchange(last_step_[mover.place], 0), mover.place);
    }
  }
}

}  // namespace infimum::l1
