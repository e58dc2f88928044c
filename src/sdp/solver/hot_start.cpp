#include "sdp/solver/hot_start.hpp"

#include <numeric>

namespace infimum::sdp {
namespace {

/// A hot start that works may need several short steps to leave the boundary.
constexpr std::size_t kWatchedSteps = 15;

}  // namespace

HotStart::HotStart(const SdpOptions& options, const TerminationCriteria& criteria, int precision)
    : criteria_(criteria),
      scale_(std::min(Real::parse(options.initial_primal_scale, precision),
                      Real::parse(options.initial_dual_scale, precision))) {}

void HotStart::record(const Metrics& before, const StepReport& report) {
  if (lengths_.empty()) {
    const Real& error = std::max(before.primal_error(), before.dual_error);
    is_suspect_ = !criteria_.is_feasible(before) && error * scale_ > report.mu;
  }
  lengths_.push_back(std::min(report.steps.primal, report.steps.dual).to_double());
  if (lengths_.size() > kWatchedSteps) lengths_.pop_front();
}

bool HotStart::has_stalled() const {
  // A good step goes stepLengthReduction of the way.
  return is_suspect_ && lengths_.size() == kWatchedSteps &&
         std::reduce(lengths_.begin(), lengths_.end()) <
             -criteria_.harmless_eigenvalue().to_double();
}

}  // namespace infimum::sdp
