#pragma once

#include <functional>
#include <span>

#include "mip/cuts/cut_loop.hpp"

namespace infimum::mip {

/// Strengthens the root with cuts, and looks for solutions there. With several threads, heuristics
/// run on copies of the worker, beside each other and beside the cuts.
class Root {
 public:
  enum class End : std::uint8_t { closed, unbounded, restart, branch };

  /// `report` hears each new bound, and may throw Halt. `work` is what the first relaxation took.
  Root(Worker& worker, std::function<void(double)> report, double work, bool may_restart);

  /// For `branch`, the relaxation is at its optimum if it could be solved.
  End run(bool is_first);

 private:
  using Heuristic = std::function<void(Worker&)>;

  // These return false once the root needs no more work.

  bool solve();
  bool find_first_solution();
  /// For as long as `goes_on` says, and the bound keeps rising.
  bool separate(const std::function<bool()>& goes_on);
  bool separate_beside(const Heuristic& heuristic);
  bool attempt(std::span<const Heuristic> heuristics);
  bool improve_solution();
  /// Small parts of a large model, one after another, for as long as the solution gains.
  bool polish();

  [[nodiscard]] bool has_dense_inverse();
  [[nodiscard]] bool has_fixed(double share) const;
  /// Of work, for one heuristic.
  [[nodiscard]] double allowance() const;

  Worker& worker_;
  const Settings& settings_;
  std::function<void(double)> report_;
  double first_work_;
  bool may_restart_;
  std::optional<CutLoop> cuts_;
  End end_ = End::branch;
  double bound_ = -kInfinity;
  double first_bound_ = -kInfinity;
  int rounds_ = 0;
  int stalls_ = 0;
};

}  // namespace infimum::mip
