#include <exception>

#include "infimum/error.hpp"
#include "lp/driver/driver.hpp"
#include "lp/model/conditions.hpp"
#include "lp/pdhg/ranks.hpp"
#include "mip/driver/driver.hpp"
#include "parallel/mpi/launched.hpp"
#include "parallel/mpi/messages.hpp"

namespace infimum {
namespace {

LpResult validate_and_drive(const LinearProgram& lp, const Basis* start, const LpOptions& options,
                            const Control& control) {
  Monitor monitor(options, control);
  validate(lp);
  if (!options.relax && lp::is_discrete(lp)) return mip::solve(lp, start, options, control);
  return lp::drive(lp, start, options, monitor).result;
}

/// Rank 0 solves, and the others serve it. All end with its status and objective, or its
/// InputError.
LpResult solve_on_ranks(const LinearProgram& lp, const Basis* start, LpOptions options,
                        const Control& control) {
  const Cluster& cluster = *options.cluster;
  options.threads = threads_for_rank(cluster, options.threads);
  LpResult result;
  std::exception_ptr refusal;
  if (cluster.rank() > 0) {
    lp::pdhg::serve(cluster, options.threads);
  } else {
    try {
      result = validate_and_drive(lp, start, options, control);
    } catch (const InputError&) {
      refusal = std::current_exception();
    }
    lp::pdhg::dismiss(cluster);
  }
  fail_together(cluster, [&] {
    if (refusal) std::rethrow_exception(refusal);
  });
  const auto share = [&](auto&... values) {
    (cluster.broadcast(std::as_writable_bytes(std::span(&values, 1))), ...);
  };
  share(result.status, result.objective, result.evidence.passed, result.method, result.iterations);
  return result;
}

LpResult solve_anywhere(const LinearProgram& lp, const Basis* start, const LpOptions& options,
                        const Control& control) {
  validate(options);
  return options.cluster != nullptr && options.cluster->size() > 1
             ? solve_on_ranks(lp, start, options, control)
             : validate_and_drive(lp, start, options, control);
}

}  // namespace

LpResult solve(const LinearProgram& lp, const LpOptions& options, const Control& control) {
  return solve_anywhere(lp, nullptr, options, control);
}

LpResult solve_from(const LinearProgram& lp, const Basis& start, const LpOptions& options,
                    const Control& control) {
  return solve_anywhere(lp, &start, options, control);
}

}  // namespace infimum
