#pragma once

#include "diagnosis/subsystem.hpp"
#include "diagnosis/trials.hpp"

namespace infimum::diagnosis {

/// Shrinks an infeasible system to an irreducible one. The system stays proved infeasible at every
/// step, so it is a conflict also after a Halt.
class ConflictSearch {
 public:
  ConflictSearch(Subsystem system, Trials& trials) : system_(std::move(system)), trials_(trials) {}

  /// From the solve that proved the system infeasible. False if some member stays undecided.
  bool run(lp::DriverResult proof);
  [[nodiscard]] const Subsystem& system() const { return system_; }

 private:
  [[nodiscard]] lp::DriverResult test(const Subsystem& part, const Basis& start = {});
  /// A basis from which test() ends at once, or none. `ray` is a proof for `lp`.
  [[nodiscard]] Basis last_basis(LinearProgram lp, const std::vector<double>& ray);
  /// Keeps only these members, if the ray proves that they suffice.
  bool adopt(const std::vector<Member>& members, const std::vector<double>& ray);
  bool filter(std::vector<Member> doubtful);

  Subsystem system_;
  Trials& trials_;
  std::int64_t most_nodes_ = 0;
};

}  // namespace infimum::diagnosis
