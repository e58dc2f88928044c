#include "l1/lasso/active_set.hpp"

#include <utility>

#include "linalg/dense/cholesky.hpp"
#include "linalg/dense/dense_kernels.hpp"

namespace infimum::l1 {
namespace {

/// A correlation this little above its penalty, relatively, is rounding.
constexpr double kLeastViolation = 1e-13;
/// A round admits up to this share of the present members, and never fewer than this many.
constexpr double kEntryShare = 0.25;
constexpr Index kFewestEntries = 8;
/// A step that stops several variables at zero is tried this often, shorter each time.
constexpr int kProjectedTrials = 3;
constexpr double kBacktrack = 0.4;

class ActiveSet {
 public:
  ActiveSet(SmallLasso& problem, ActiveFactor& factor, const Monitor& monitor)
      : p_(problem),
        factor_(factor),
        monitor_(monitor),
        sign_(problem.x.size()),
        change_(problem.x.size()) {
    for (const Index place : factor.members()) sign_[place] = std::copysign(1.0, p_.x[place]);
  }

  Vector run() {
    bool moved = descend();
    const std::size_t most_rounds = 100 + 20 * p_.x.size();
    for (std::size_t round = 0; round < most_rounds && !monitor_.expired(); ++round) {
      // After a round without a move, one variable alone is sure of the right sign.
      const Index admitted = admit(moved || round == 0 ? entry_limit() : 1);
      if (admitted == 0) break;
      moved = descend();
      if (!moved && admitted == 1) break;
    }
    return std::move(change_);
  }

 private:
  [[nodiscard]] Index entry_limit() const {
    const auto wanted = std::max(kFewestEntries, static_cast<Index>(kEntryShare * factor_.size()));
    return std::clamp((p_.most_independent - factor_.size()) / 3, 1, wanted);
  }

  [[nodiscard]] double sign_to_enter(Index place) const {
    return p_.is_nonnegative ? 1 : std::copysign(1.0, p_.correlation[place]);
  }

  /// Under a ridge alone, a variable may pass through zero.
  [[nodiscard]] bool stops_at_zero(Index place) const {
    return p_.is_nonnegative || p_.penalty[place] != 0;
  }

  /// Adds the variables that gain the most by leaving zero.
  Index admit(Index limit) {
    std::vector<std::pair<double, Index>> gains;
    for (Index j = 0; j < std::ssize(p_.x); ++j) {
      const double excess = sign_to_enter(j) * p_.correlation[j] - p_.penalty[j];
      if (sign_[j] != 0 || !(excess > 0) || !(p_.gram(j, j) > 0)) continue;
      const double rounding =
          p_.penalty[j] > 0 ? kLeastViolation * p_.penalty[j] : p_.noise * std::sqrt(p_.gram(j, j));
      if (!(excess > rounding)) continue;
      gains.emplace_back(-excess * excess / p_.gram(j, j), j);
    }
    const auto count = std::min(limit, static_cast<Index>(gains.size()));
    std::partial_sort(gains.begin(), gains.begin() + count, gains.end());
    std::vector<Index> places;
    for (Index k = 0; k < count; ++k) {
      places.push_back(gains[k].second);
      sign_[places.back()] = sign_to_enter(places.back());
    }
    factor_.append(p_.gram, places);
    return count;
  }

  /// Newton steps within the members' signs, dropping those that reach zero, until one is whole.
  /// True if a member that began at zero has left it.
  bool descend() {
    std::vector<Index> newcomers;
    Vector pull;  // Minus the gradient, by position in the factor.
    for (const Index place : factor_.members()) {
      pull.push_back(p_.correlation[place] - sign_[place] * p_.penalty[place]);
      if (p_.x[place] == 0) newcomers.push_back(place);
    }
    Vector moved(p_.x.size());
    for (bool is_whole = false; !is_whole && !monitor_.expired();) {
      Vector step = pull;
      factor_.solve(step);
      const std::vector<Index> blocked = shorten(step, pull);
      for (Index k = 0; k < factor_.size(); ++k) {
        moved[factor_.members()[k]] += step[k];
        p_.x[factor_.members()[k]] += step[k];
      }
      drop(blocked, pull);
      is_whole = blocked.empty();
    }
    drop_zeros(pull);
    for (Index j = 0; j < std::ssize(moved); ++j) {
      if (moved[j] != 0)
        linalg::dense_kernels().add_scaled(p_.correlation, -moved[j], &p_.gram(0, j));
    }
    add(change_, 1, moved);
    return std::ranges::any_of(newcomers, [&](Index place) { return p_.x[place] != 0; });
  }

  /// Cuts a Newton step so that no sign changes, and updates `pull` for it. Returns the positions
  /// that it stops at zero.
  std::vector<Index> shorten(Vector& step, Vector& pull) const {
    Vector reach(step.size(), 1.0);  // The share of the step at which each meets zero.
    double first = 1;
    for (Index k = 0; k < factor_.size(); ++k) {
      const Index place = factor_.members()[k];
      if (step[k] * sign_[place] < 0 && stops_at_zero(place))
        reach[k] = std::min(std::abs(p_.x[place] / step[k]), 1.0);
      first = std::min(first, reach[k]);
    }
    if (first == 1) return {};
    std::vector<Index> blocked;
    const auto cut = [&](double share) {
      Vector shorter = times(share, step);
      blocked.clear();
      for (Index k = 0; k < factor_.size(); ++k) {
        if (reach[k] > share || reach[k] == 1) continue;
        shorter[k] = -p_.x[factor_.members()[k]];
        blocked.push_back(k);
      }
      return shorter;
    };
    const double sure_gain = first * (1 - first / 2) * dot(pull, step);
    double share = 1;
    for (int trial = 0; trial < kProjectedTrials && first > 0 && share > first; ++trial) {
      Vector shorter = cut(share);
      if (blocked.size() < 2) break;
      Vector curved = shorter;
      linalg::multiply_lower(factor_.lower(), linalg::Form::transposed, curved);
      if (dot(pull, shorter) - dot(curved, curved) / 2 > sure_gain) {
        linalg::multiply_lower(factor_.lower(), linalg::Form::plain, curved);
        add(pull, -1, curved);
        step = std::move(shorter);
        return blocked;
      }
      share *= kBacktrack;
    }
    step = cut(first);
    for (double& value : pull) value *= 1 - first;
    return blocked;
  }

  void drop(const std::vector<Index>& positions, Vector& pull) {
    for (auto position = positions.rbegin(); position != positions.rend(); ++position) {
      const Index place = factor_.members()[*position];
      p_.x[place] = sign_[place] = 0;
      pull.erase(pull.begin() + *position);
    }
    factor_.remove(p_.gram, positions);
  }

  void drop_zeros(Vector& pull) {
    std::vector<Index> positions;
    for (Index k = 0; k < factor_.size(); ++k) {
      const Index place = factor_.members()[k];
      if (!stops_at_zero(place)) sign_[place] = std::copysign(1.0, p_.x[place]);
      if (!(p_.x[place] * sign_[place] > 0)) positions.push_back(k);
    }
    drop(positions, pull);
  }

  SmallLasso& p_;
  ActiveFactor& factor_;
  const Monitor& monitor_;
  Vector sign_;  ///< 0 for all but the members.
  Vector change_;
};

}  // namespace

Vector solve_small_lasso(SmallLasso& problem, ActiveFactor& factor, const Monitor& monitor) {
  return ActiveSet(problem, factor, monitor).run();
}

}  // namespace infimum::l1
