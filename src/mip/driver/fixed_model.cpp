#include "mip/driver/fixed_model.hpp"

#include <algorithm>

#include "lp/check/integers.hpp"
#include "lp/check/scrutiny.hpp"
#include "lp/driver/driver.hpp"

namespace infimum::mip {
namespace {

/// A point may break a row by this share of the tolerance, and not be solved again. A large model
/// is too slow to solve for every point.
constexpr double kSureShare = 1e-3;
constexpr double kLargeSureShare = 0.5;

}  // namespace

LpResult solve_plainly(const LinearProgram& lp, const LpOptions& options, Monitor monitor) {
  LpOptions plain;
  plain.threads = options.threads;
  plain.tolerance = options.tolerance;
  return lp::drive(lp, nullptr, plain, monitor).result;
}

Verifier strict_verifier(const Reformulation& model, const LpOptions& options,
                         const Monitor& monitor) {
  LpOptions alone;
  alone.threads = 1;
  alone.tolerance = options.tolerance;
  return [&model, &monitor, alone](std::vector<double> x) -> std::optional<Solution> {
    const LinearProgram& lp = model.lp;
    for (Index j = 0; j < lp.cols(); ++j) {
      x[j] = std::min(std::max(x[j], lp.col_lower[j]), lp.col_upper[j]);
      if (lp.integer[j]) x[j] = std::rint(x[j]) + 0.0;  // + 0.0 turns -0 into 0.
    }
    clear_slacks(model.disjunctions, x, x);
    const double share = lp::is_modest(lp) ? kSureShare : kLargeSureShare;
    if (!lp::examine_point(lp, x, share * alone.tolerance).is_accepted()) {
      LinearProgram fixed = lp::with_choices_fixed(lp, x);
      clear_slacks(model.disjunctions, x, fixed.col_upper);
      LpResult result = solve_plainly(fixed, alone, monitor.branch());
      if (result.status == Status::infeasible) return std::nullopt;
      if (result.status != Status::optimal) throw Halt{result.status};
      x = std::move(result.x);
    }
    const double objective = objective_of(lp, x);
    return Solution{std::move(x), objective};
  };
}

}  // namespace infimum::mip
