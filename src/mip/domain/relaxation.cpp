#include "mip/domain/relaxation.hpp"

#include <algorithm>
#include <numeric>

#include "linalg/sparse/filter_entries.hpp"
#include "lp/driver/driver.hpp"
#include "lp/model/renumbering.hpp"
#include "lp/model/start_basis.hpp"

namespace infimum::mip {
namespace {

/// A sum that is this share of its terms, or of the largest sum, is rounding.
constexpr double kCancelled = 1e-11;
/// A ray proves infeasibility if it misses by this share of its terms.
constexpr double kLeastMargin = 1e-10;
// Work that the engine does not count.
constexpr double kWorkPerRun = 3000;
constexpr double kWorkPerIteration = 400;
constexpr double kRunWorkPerNonzero = 6;
constexpr double kRunWorkPerVariable = 30;
constexpr double kRunsPerRebuild = 10;

/// Ends the engine's run as if at its limit of iterations. The first report is of earlier work.
class WorkLimit final : public WorkClock {
 public:
  explicit WorkLimit(double most) : left_(most) {}
  void advance(double work) override {
    if (!std::exchange(is_first_, false) && (left_ -= work + kWorkPerIteration) < 0)
      throw Halt{Status::iteration_limit};
  }
  [[nodiscard]] bool is_beaten() const override { return false; }
  void claim() override {}

 private:
  double left_;
  bool is_first_ = true;
};

LpOptions relaxation_options() {
  LpOptions options;
  options.threads = 1;
  options.relax = true;
  return options;
}

}  // namespace

Relaxation::Relaxation(const Model& model, LinearProgram lp, lp::CarriedState start,
                       const Monitor& monitor)
    : model_(model),
      limits_(monitor),
      monitor_(std::make_unique<Monitor>(monitor.branch())),
      lp_(std::move(lp)) {
  rebuild(std::move(start));
}

void Relaxation::count_run() {
  work_ += kWorkPerRun + kRunWorkPerNonzero * lp_.matrix.nonzeros() +
           kRunWorkPerVariable * (lp_.rows() + lp_.cols());
}

void Relaxation::rebuild(lp::CarriedState carried) {
  if (simplex_) work_ = work();
  for (int run = 0; run < kRunsPerRebuild; ++run) count_run();
  simplex_.reset();
  simplex_ = std::make_unique<lp::ScaledSimplex>(lp_, std::move(carried), *monitor_);
  simplex_->trust_updates();
  x_.clear();
}

double Relaxation::work() const {
  return work_ + simplex_->engine().last_state().work();
}

void Relaxation::follow(Domain& domain) {
  for (const Index j : domain.take_touched()) {
    if (model_.is_followed[j] == 0) continue;
    if (lp_.col_lower[j] == domain.lower(j) && lp_.col_upper[j] == domain.upper(j)) continue;
    lp_.col_lower[j] = domain.lower(j);
    lp_.col_upper[j] = domain.upper(j);
    simplex_->update_bounds(lp_, j);
  }
}

void Relaxation::add_rows(std::span<const Inequality> rows) {
  append_inequalities(lp_, rows);
  rebuild(simplex_->carried());
}

void Relaxation::drop_rows(std::span<const Index> rows, lp::CarriedState& carried) {
  const std::vector<Index> numbers = lp::renumbered(rows, lp_.rows(), "row");
  carried.renumber(numbers, lp::renumbered({}, lp_.cols(), "column"));
  SparseMatrix& a = lp_.matrix;
  filter_entries(a, [&](Index, Index k, Index) { return numbers[a.index[k]] >= 0; });
  for (Index& i : a.index) i = numbers[i];
  a.rows -= static_cast<Index>(rows.size());
  lp::keep_numbered(numbers, lp_.row_lower, lp_.row_upper);
}

void Relaxation::remove_rows(std::span<const Index> rows) {
  lp::CarriedState carried = simplex_->carried();
  drop_rows(rows, carried);
  rebuild(std::move(carried));
}

void Relaxation::add_node_cuts(std::vector<Inequality> cuts) {
  lp::CarriedState carried = simplex_->carried();
  std::vector<Index> slack;
  Index row = lp_.rows() - static_cast<Index>(node_cuts_.size());
  for (auto& cut : std::exchange(node_cuts_, {})) {
    carried.basis.rows[row] == BasisStatus::basic ? slack.push_back(row)
                                                  : node_cuts_.push_back(std::move(cut));
    ++row;
  }
  drop_rows(slack, carried);
  append_inequalities(lp_, cuts);
  for (Inequality& cut : cuts) node_cuts_.push_back(std::make_shared<Inequality>(std::move(cut)));
  rebuild(std::move(carried));
}

void Relaxation::load(const WarmStart& start) {
  if (start.cuts != node_cuts_) {
    lp::CarriedState carried = simplex_->carried();
    std::vector<Index> rows(node_cuts_.size());
    std::iota(rows.begin(), rows.end(), lp_.rows() - std::ssize(rows));
    drop_rows(rows, carried);
    node_cuts_ = start.cuts;
    std::vector<Inequality> cuts;
    for (const auto& cut : node_cuts_) cuts.push_back(*cut);
    append_inequalities(lp_, cuts);
    carried.basis = start.basis;
    carried.row_weights.resize(lp_.rows());
    // Unknown weights would be computed, which costs more than it saves.
    for (auto* weights : {&carried.col_weights, &carried.row_weights})
      std::ranges::replace(*weights, 0.0, 1.0);
    return rebuild(std::move(carried));
  }
  simplex_->engine().set_basis(start.basis);
}

Relaxation Relaxation::copy(const Domain& domain) const {
  LinearProgram lp = lp_;
  domain.copy_bounds_to(lp);
  Relaxation other(model_, std::move(lp), simplex_->carried(), limits_);
  other.node_cuts_ = node_cuts_;
  return other;
}

Status Relaxation::solve(const SolveLimits& limits) {
  const double cutoff = limits.cutoff;
  limits_.halt_if_expired();
  x_.clear();
  *monitor_ = limits_.branch(limits.iterations);
  WorkLimit work_limit(limits.work);
  monitor_->set_work_clock(&work_limit);
  status_ = simplex_->run(lp_, relaxation_options(), false,
                          cutoff < kInfinity ? std::optional(cutoff) : std::nullopt);
  monitor_->set_work_clock(nullptr);
  count_run();
  iterations_ += monitor_->iterations();
  work_ += kWorkPerIteration * static_cast<double>(monitor_->iterations());
  if (status_ == Status::time_limit || status_ == Status::interrupted) throw Halt{status_};
  if (!is_proved(status_)) status_ = solve_with_check(cutoff);
  if (status_ == Status::optimal && bound_ > cutoff) status_ = Status::cutoff;
  return status_;
}

/// Sets the bound.
bool Relaxation::is_proved(Status status) {
  if (status == Status::unbounded || status == Status::numerical_trouble) return false;
  if (status == Status::infeasible) {
    bound_ = kInfinity;
    farkas_ = combine(simplex_->solution(status).dual_ray, 0);
    return is_broken(farkas_);
  }
  const bool is_in_doubt = status == Status::optimal && !simplex_->engine().is_surely_optimal();
  // The bound of an unfinished run comes from the duals alone.
  bound_ = simplex_->bound(lp_, is_in_doubt ? Status::iteration_limit : status);
  if (!is_in_doubt) return true;
  const double objective = simplex_->bound(lp_, status);
  return objective - bound_ <= kEpsilon * (1 + std::abs(objective));
}

Status Relaxation::solve_with_check(double cutoff) {
  Monitor monitor = limits_.branch();
  lp::DriverResult driven =
      lp::check_and_repair(lp_, simplex_->solution(status_), relaxation_options(), monitor);
  limits_.halt_if_expired();
  iterations_ += monitor.iterations();
  const LpResult& result = driven.result;
  const bool is_optimal = result.status == Status::optimal;
  if (is_optimal || driven.was_retried) rebuild({.basis = std::move(driven.basis)});
  if (result.status == Status::infeasible) farkas_ = combine(result.dual_ray, 0);
  bound_ = is_optimal                            ? result.objective
           : result.status == Status::infeasible ? kInfinity
                                                 : -kInfinity;
  if (is_optimal) x_ = result.x;
  return is_optimal && bound_ > cutoff ? Status::cutoff : result.status;
}

const std::vector<double>& Relaxation::x() {
  if (x_.empty()) x_ = simplex_->values();
  return x_;
}

double Relaxation::edge_weight(Index variable) {
  const lp::SimplexState& state = simplex_->engine().current_state();
  return state.is_basic[variable] ? state.basic[state.position_of[variable]].weight : 0;
}

void Relaxation::restore(const lp::Reoptimizer::Saved& saved) {
  simplex_->engine().restore(saved);
  x_.clear();
}

/// (cost_factor × cost - Aᵀy) x <= -y · sides, where each multiplier takes the side that its sign
/// calls for.
Proof Relaxation::combine(const std::vector<double>& multipliers, double cost_factor) const {
  std::vector<double> y = multipliers;
  Proof proof;
  double largest = 0;
  for (Index i = 0; i < lp_.rows(); ++i) {
    const double side = y[i] > 0 ? lp_.row_lower[i] : lp_.row_upper[i];
    if (std::isinf(side)) y[i] = 0;
    if (y[i] != 0) proof.rhs -= y[i] * side;
    largest = std::max(largest, std::abs(y[i]));
  }
  const SparseMatrix& a = lp_.matrix;
  for (Index j = 0; j < a.cols; ++j) {
    double sum = cost_factor * lp_.cost[j];
    double size = std::abs(sum);
    for (Index k = a.start[j]; k < a.start[j + 1]; ++k) {
      const double term = y[a.index[k]] * a.value[k];
      sum -= term;
      size += std::abs(term);
    }
    if (std::abs(sum) <= kCancelled * size) continue;
    const bool is_open = std::isinf(sum > 0 ? lp_.col_lower[j] : lp_.col_upper[j]);
    if (is_open && std::abs(sum) <= kCancelled * largest) continue;
    proof.terms.push_back({side_of(j, sum < 0), 0, std::abs(sum)});
  }
  proof.rhs += kEpsilon * (largest + std::abs(proof.rhs));
  return proof;
}

bool Relaxation::is_broken(const Proof& proof) const {
  double least = 0;
  double size = 0;
  for (const Weighted& term : proof.terms) {
    const Index j = col_of(term.index);
    const double bound = sign_of(term.index) > 0 ? lp_.col_lower[j] : -lp_.col_upper[j];
    least += term.weight * bound;
    size += term.weight * std::abs(bound);
  }
  return least - proof.rhs > kLeastMargin * size;
}

Proof Relaxation::proof(double cutoff) {
  if (status_ == Status::infeasible) return farkas_;
  Proof result = combine(simplex_->duals(), 1);
  result.rhs += cutoff - lp_.offset + kEpsilon * std::abs(cutoff);
  return result;
}

}  // namespace infimum::mip
