#include <algorithm>

#include "diagnosis/conflict_search.hpp"
#include "diagnosis/least_relaxation.hpp"
#include "infimum/error.hpp"
#include "lp/model/conditions.hpp"
#include "lp/model/renumbering.hpp"

namespace infimum {
namespace diagnosis {
namespace {

class Explainer {
 public:
  Explainer(const LinearProgram& lp, const ExplainOptions& options, const Control& control)
      : lp_(lp),
        options_(options),
        is_discrete_(!options.relax && lp::is_discrete(lp)),
        trials_(options, control) {}

  Explanation run() {
    try {
      result_.status = find_cause();
    } catch (const Halt& halt) {
      result_.status = halt.status;
    }
    result_.iterations = trials_.iterations();
    result_.seconds = trials_.seconds();
    return std::move(result_);
  }

 private:
  /// Without the objective, presolve removes far more, and any point ends the solve.
  Status find_cause() {
    for (const bool keeps_integers : {false, true}) {
      if (keeps_integers && !is_discrete_) break;
      trials_.set_phase("feasibility");
      Subsystem system(lp_, keeps_integers);
      lp::DriverResult driven = trials_.solve(system.lp(), options_);
      if (driven.result.status == Status::infeasible)
        return explain_conflict(std::move(system), std::move(driven));
      if (driven.result.status != Status::optimal) return driven.result.status;
    }
    return look_for_ray();
  }

  Status look_for_ray() {
    trials_.set_phase("ray");
    LpOptions options = options_;
    options.relax = true;
    LpResult result = trials_.solve(lp_, options).result;
    // A bounded relaxation spares the search.
    if (result.status == Status::unbounded && is_discrete_)
      result = trials_.solve(lp_, options_).result;
    result_.ray = std::move(result.primal_ray);
    return result.status;
  }

  Status explain_conflict(Subsystem system, lp::DriverResult proof) {
    trials_.set_phase("conflict");
    ConflictSearch search(std::move(system), trials_);
    try {
      const bool is_irreducible = search.run(std::move(proof));
      record(search.system(), is_irreducible);
    } catch (const Halt&) {
      record(search.system(), false);
      throw;
    }
    if (!options_.relaxation) return Status::infeasible;
    trials_.set_phase("relaxation");
    result_.relaxation =
        least_relaxation(Subsystem(lp_, is_discrete_), search.system().members(), trials_);
    if (!result_.relaxation || !result_.relaxation->is_least) trials_.halt_if_expired();
    return Status::infeasible;
  }

  void record(const Subsystem& system, bool is_irreducible) {
    Conflict conflict{.is_irreducible = is_irreducible,
                      .needs_integers = lp::is_discrete(system.lp())};
    for (const Member member : system.members()) {
      const Index v = variable_of(member);
      v < lp_.cols() ? conflict.cols.push_back({v, side_of(member)})
                     : conflict.rows.push_back({v - lp_.cols(), side_of(member)});
    }
    result_.conflict = std::move(conflict);
  }

  const LinearProgram& lp_;
  const ExplainOptions& options_;
  bool is_discrete_;
  Trials trials_;
  Explanation result_;
};

}  // namespace
}  // namespace diagnosis

Explanation explain(const LinearProgram& lp, const ExplainOptions& options,
                    const Control& control) {
  validate(options);
  validate(lp);
  if (options.cluster != nullptr && options.cluster->size() > 1)
    throw InputError("explain runs in one process");
  return diagnosis::Explainer(lp, options, control).run();
}

LinearProgram conflict_model(const LinearProgram& lp, const Conflict& conflict) {
  validate(lp);
  std::vector<diagnosis::Member> members;
  for (const auto [col, side] : conflict.cols)
    members.push_back(diagnosis::member_of(lp::checked_index(col, lp.cols(), "column"), side));
  for (const auto [row, side] : conflict.rows)
    members.push_back(
        diagnosis::member_of(lp.cols() + lp::checked_index(row, lp.rows(), "row"), side));
  std::ranges::sort(members);
  return diagnosis::Subsystem(lp, conflict.needs_integers).part(members).named_after(lp);
}

}  // namespace infimum
