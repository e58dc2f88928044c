#include "run/lp_outputs.hpp"

#include "infimum/lp_files.hpp"
#include "infimum/lp_ranging.hpp"
#include "run/lp_queries.hpp"

namespace infimum {

void LpOutputs::save(const LinearProgram& lp, const LpResult& result, const WarningHandler& warn,
                     const StopToken* stop) const {
  const auto is_due = [&](const std::string& path, bool is_there, const std::string& what) {
    if (!path.empty() && !is_there)
      warn(path + ": not written, as the solve ended without " + what);
    return !path.empty() && is_there;
  };
  const bool is_optimal = result.status == Status::optimal;
  const bool is_solved = has_solution(result);
  if (!solution.empty()) write_solution(solution, lp, result);
  if (is_due(basis, !result.basis.empty() || (is_optimal && lp.cols() + lp.rows() == 0), "a basis"))
    write_basis(basis, lp, result.basis);
  if (is_due(values, is_solved, "a solution")) write_values(values, lp, result);
  try {
    if (is_due(ranging, is_solved, "a solution"))
      write_ranging(ranging, lp, infimum::ranging(lp, result, stop));
  } catch (const Interrupted&) {
    warn(ranging + ": not written, as the run was interrupted");
  }
}

}  // namespace infimum
