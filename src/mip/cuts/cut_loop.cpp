#include "mip/cuts/cut_loop.hpp"

namespace infimum::mip {
namespace {

/// What a separator may spend in a round: nanoseconds, and more for each nonzero.
constexpr double kLeastSeparatorWork = 3e6;
constexpr double kSeparatorWork = 300;
/// A round may add this many entries, and this share of the model's.
constexpr double kLeastNewEntries = 5000;
constexpr double kNewEntryShare = 0.3;
constexpr int kOldestSlackCut = 3;

}  // namespace

CutLoop::CutLoop(Worker& worker)
    : worker_(worker),
      variable_bounds_(find_variable_bounds(worker.domain, *worker.implications)),
      graph_(worker.domain, *worker.implications),
      pool_(worker.shared.witness, worker.incumbent) {}

std::vector<Inequality> CutLoop::find_cuts(double effort) {
  Relaxation& relaxation = worker_.relaxation;
  const SeparationPoint point(worker_.domain, relaxation.program(), relaxation.x(),
                              variable_bounds_);
  CutGenerator generator(point, pool_);
  const double entries = worker_.model().lp.matrix.nonzeros();
  const double allowance = effort * (kLeastSeparatorWork + kSeparatorWork * entries);
  separate_implied_bounds(generator, variable_bounds_);
  separate_cliques(generator, graph_, generator.work + allowance / 2);
  separate_aggregations(generator, worker_.random, generator.work + allowance);
  worker_.shared.monitor.halt_if_expired();
  separate_tableau_rows(generator, relaxation, worker_.random, generator.work + allowance);
  separate_zero_half(generator, generator.work + allowance / 4);
  worker_.side_work += generator.work + 50 * entries;

  return pool_.select(point.values, point.bounds,
                      effort * (kLeastNewEntries + kNewEntryShare * entries));
}

bool CutLoop::add_cuts() {
  const std::vector<Inequality> cuts = find_cuts(1);
  if (cuts.empty()) return false;
  remove_slack_cuts(kOldestSlackCut);
  worker_.relaxation.add_rows(cuts);
  ages_.resize(ages_.size() + cuts.size());
  return true;
}

void CutLoop::remove_slack_cuts(int rounds) {
  const Basis basis = worker_.relaxation.basis();
  std::vector<Index> removed;
  std::vector<int> ages;
  for (Index k = 0; k < std::ssize(ages_); ++k) {
    const Index row = worker_.model().rows() + k;
    const int age = basis.rows[row] == BasisStatus::basic ? ages_[k] + 1 : 0;
    age >= rounds ? removed.push_back(row) : ages.push_back(age);
  }
  ages_ = std::move(ages);
  if (!removed.empty()) worker_.relaxation.remove_rows(removed);
}

}  // namespace infimum::mip
