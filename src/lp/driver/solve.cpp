#include "lp/driver/driver.hpp"

namespace infimum {
namespace {

LpResult validate_and_drive(const LinearProgram& lp, const Basis* start, const LpOptions& options,
                            const Control& control) {
  validate(options);
  Monitor monitor(options, control);
  validate(lp);
  if (!options.relax) lp::require_continuous(lp);
  return lp::drive(lp, start, options, monitor).result;
}

}  // namespace

LpResult solve(const LinearProgram& lp, const LpOptions& options, const Control& control) {
  return validate_and_drive(lp, nullptr, options, control);
}

LpResult solve_from(const LinearProgram& lp, const Basis& start, const LpOptions& options,
                    const Control& control) {
  return validate_and_drive(lp, &start, options, control);
}

}  // namespace infimum
