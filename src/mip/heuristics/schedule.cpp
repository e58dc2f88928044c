#include "mip/heuristics/heuristics.hpp"

namespace infimum::mip {

void run_node_heuristic(Worker& worker, int turn, double global_bound, double most_work) {
  const bool has_solution = worker.incumbent.best() != nullptr;
  const auto rule = static_cast<DivingRule>(turn / 2 % kDivingRules);
  if (!has_solution) {
    turn % 2 == 0 ? dive(worker, rule, most_work)
                  : search_neighbourhood(worker, Neighbourhood::rens, global_bound, most_work);
    return;
  }
  switch (turn % 5) {
    case 1:
      return dive(worker, rule, most_work);
    case 3:
      return search_neighbourhood(worker, Neighbourhood::local, global_bound, most_work);
    case 4:
      return search_neighbourhood(worker, Neighbourhood::rens, global_bound, most_work);
    default:
      return search_neighbourhood(worker, Neighbourhood::rins, global_bound, most_work);
  }
}

}  // namespace infimum::mip
