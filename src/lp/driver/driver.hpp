// The driver, for a model and options that are known to be valid. It ignores integer marks.
#pragma once

#include "base/monitor.hpp"
#include "infimum/lp_solve.hpp"

namespace infimum::lp {

struct KeptDevice;

struct DriverResult {
  LpResult result;
  Basis basis;  ///< The last one, also for a status whose result has none. May be empty.
  bool was_retried = false;  ///< The first answer failed the check.
};

/// `start` and `kept` may be null.
[[nodiscard]] DriverResult drive(const LinearProgram& lp, const Basis* start,
                                 const LpOptions& options, Monitor& monitor,
                                 KeptDevice* kept = nullptr);
/// The same, where the sparse simplex has already given `first` as an answer to the working form.
[[nodiscard]] DriverResult check_and_repair(const LinearProgram& lp, LpSolution first,
                                            const LpOptions& options, Monitor& monitor);

}  // namespace infimum::lp
