// What one thread searches with, at the root, in a heuristic or in the tree.
#pragma once

#include "base/random.hpp"
#include "mip/domain/relaxation.hpp"
#include "mip/model/witness.hpp"
#include "mip/presolve/probing.hpp"
#include "mip/search/pseudocosts.hpp"
#include "mip/search/settings.hpp"
#include "mip/search/symmetry.hpp"

namespace infimum::mip {

/// What all workers read, and none changes.
struct Shared {
  const Model& model;
  const Settings& settings;
  const Monitor& monitor;
  const Witness& witness;
  const Symmetry& symmetry;
};

/// What a worker has found out that holds everywhere.
struct Lessons {
  std::vector<Clause> clauses;
  std::vector<Pseudocosts::Observation> observations;
};

class Worker {
 public:
  Worker(const Shared& common, Domain bounds, Relaxation lp, Incumbent best, Pseudocosts history,
         std::uint32_t seed);

  /// One at level 0, with the same relaxation and knowledge, and no work done.
  [[nodiscard]] Worker copy();
  /// Takes over what a copy has found.
  void absorb(const Worker& other);

  [[nodiscard]] const Model& model() const { return shared.model; }
  [[nodiscard]] double work() const { return domain.work() + relaxation.work() + side_work; }
  [[nodiscard]] std::int64_t iterations() const {
    return relaxation.iterations() + side_iterations;
  }

  // These three learn a clause from a failure.

  bool propagate();
  bool decide(Literal literal);
  Status solve(SolveLimits limits = {});

  /// The integer columns that are fractional at `x`.
  [[nodiscard]] std::vector<Index> fractional(const std::vector<double>& x) const;
  /// The same for the counts.
  [[nodiscard]] std::vector<Index> fractional_counts(const std::vector<double>& x) const;
  /// Rounds the integers, and returns the objective of the solution that they give.
  std::optional<double> offer(std::vector<double> x);
  /// Whether the domain, with this bound on its objective, can be left. If so, the bound is noted.
  bool prunes(double bound);
  /// The bounds that an optimum's reduced costs prove for solutions up to the cutoff, as far as
  /// they are tighter than `bounds`.
  [[nodiscard]] std::vector<Literal> fix_by_reduced_costs(const std::vector<double>& x,
                                                          const std::vector<double>& reduced_costs,
                                                          double objective,
                                                          std::span<const double> bounds) const;

  void observe(const Pseudocosts::Observation& seen);
  void adopt(const Lessons& others);
  void adopt(const Incumbent& other);
  /// Goes to level 0, and applies the global bounds that wait. False if nothing is left to search.
  bool return_to_root();
  /// It waits for return_to_root().
  void impose_globally(Literal literal) { waiting_.push_back(literal); }
  [[nodiscard]] bool has_waiting_bounds() const { return !waiting_.empty(); }

  Shared shared;
  Domain domain;
  Relaxation relaxation;
  Incumbent incumbent;
  Pseudocosts pseudocosts;
  Random random;
  std::shared_ptr<const std::vector<Implication>> implications;  ///< For cuts, or null.
  std::array<double, 3> freedoms{};        ///< How wide each kind of neighbourhood is to be.
  std::vector<double> last_neighbourhood;  ///< Its bounds, by side.
  std::function<void(double)> on_work;     ///< Hears work() after each solve.
  Lessons lessons;                         ///< Since they were last taken.
  /// The least bound of what was left because it is within the gap.
  double least_pruned = kInfinity;
  // Of all else than the domain and the relaxation.
  double side_work = 0;
  std::int64_t side_iterations = 0;

 private:
  void learn(std::optional<Clause> clause);
  void store(const Clause& clause);

  std::vector<Literal> waiting_;
};

}  // namespace infimum::mip
