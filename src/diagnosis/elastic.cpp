// The elastic program: each bound may be passed at a cost of 1 for each unit. On a large model only
// some bounds are elastic, which leaves presolve most of its reductions. More join for as long as
// their duals exceed that cost.
#include "diagnosis/elastic.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/sparse/sparse_dot.hpp"
#include "lp/check/derive.hpp"
#include "lp/model/conditions.hpp"
#include "lp/model/working_form.hpp"

namespace infimum::diagnosis {
namespace {

constexpr Index kLeastPartlyElasticRows = 2000;
/// After so many rounds that were infeasible, or so many in all, every bound becomes elastic.
constexpr int kMostInfeasibleRounds = 2;
constexpr int kMostElasticRounds = 12;
constexpr double kLeastMove = 1e-9;

class ElasticProgram {
 public:
  explicit ElasticProgram(const LinearProgram& model)
      : model_(model), lp_(model), is_elastic_(2 * (std::size_t{0} + model.cols() + model.rows())) {
    // A point between crossed bounds misses them by their distance in all, which is the least.
    for (Index j = 0; j < lp_.cols(); ++j) uncross(lp_.col_lower[j], lp_.col_upper[j]);
    for (Index i = 0; i < lp_.rows(); ++i) uncross(lp_.row_lower[i], lp_.row_upper[i]);
    for (Index j = 0; j < std::ssize(lp_.integer); ++j) {
      if (lp_.integer[j]) hold_integer(j);
    }
    for (const Semicontinuous& semi : lp_.semicontinuous) hold(semi.col);
    for (const OrderedSet& set : lp_.ordered_sets) {
      for (const Index j : set.cols) hold(j);
    }
    indicated_.resize(lp_.rows());
    for (const Indicator& indicator : lp_.indicators) indicated_[indicator.row] = true;
  }

  [[nodiscard]] const LinearProgram& lp() const { return lp_; }

  /// A column's excess is a copy of it, and a row's is a unit column. False if nothing is new.
  bool make_elastic(Member member) {
    const Index v = variable_of(member);
    const bool is_upper = side_of(member) == Side::upper;
    const auto [lower, upper] = lp::bounds_of(model_, v);
    const bool is_col = v < model_.cols();
    const bool is_bound =
        !std::isinf(is_upper ? upper : lower) || (!is_col && indicated_[v - model_.cols()]);
    if (is_elastic_[member] || !is_bound) return false;
    is_elastic_[member] = true;
    SparseMatrix& a = lp_.matrix;
    const auto append = [&a](Index row, double value) {
      a.index.push_back(row);
      a.value.push_back(value);
    };
    const double sign = is_upper ? 1 : -1;
    if (!is_col) append(v - model_.cols(), -sign);
    for (Index k = is_col ? a.start[v] : 0; is_col && k < a.start[v + 1]; ++k)
      append(a.index[k], sign * a.value[k]);
    a.start.push_back(static_cast<Index>(a.index.size()));
    ++a.cols;
    lp_.cost.push_back(1);
    lp_.col_lower.push_back(0);
    lp_.col_upper.push_back(kInfinity);
    if (!lp_.integer.empty()) lp_.integer.push_back(false);
    owners_.push_back(member);
    return true;
  }

  void make_all_elastic() {
    for (Member member = 0; member < std::ssize(is_elastic_); ++member) make_elastic(member);
  }

  /// Makes elastic each bound whose dual, for the rows' multipliers y, is above `least`.
  bool price(const std::vector<double>& y, double least) {
    bool has_grown = false;
    const auto offer = [&](Index v, double dual) {
      if (std::abs(dual) > least)
        has_grown = make_elastic(member_of(v, dual > 0 ? Side::lower : Side::upper)) || has_grown;
    };
    const SparseMatrix& a = model_.matrix;
    for (Index j = 0; j < a.cols; ++j) offer(j, -dot_column(a, j, y.data()));
    for (Index i = 0; i < a.rows; ++i) offer(a.cols + i, y[i]);
    return has_grown;
  }

  [[nodiscard]] Repair repair_at(const std::vector<double>& elastic_x) const {
    LpSolution point;
    point.x.assign(elastic_x.begin(), elastic_x.begin() + model_.cols());
    for (Index k = 0; k < std::ssize(owners_); ++k) {
      const Index v = variable_of(owners_[k]);
      const double sign = side_of(owners_[k]) == Side::upper ? 1 : -1;
      if (v < model_.cols()) point.x[v] += sign * elastic_x[model_.cols() + k];
    }
    lp::derive_values(model_, point);
    Repair repair;
    const auto note = [&repair](std::vector<MovedBound>& moves, Index index, double value,
                                double lower, double upper) {
      const double least = kLeastMove * std::max(1.0, std::abs(value) * 1e-3);
      if (value < lower - least) moves.push_back({{index, Side::lower}, lower, value + 0.0});
      if (value > upper + least) moves.push_back({{index, Side::upper}, upper, value + 0.0});
      repair.total += std::max(lower - value, 0.0) + std::max(value - upper, 0.0);
    };
    for (Index j = 0; j < model_.cols(); ++j)
      note(repair.cols, j, point.x[j], model_.col_lower[j], model_.col_upper[j]);
    for (Index i = 0; i < model_.rows(); ++i)
      note(repair.rows, i, point.row_activity[i], model_.row_lower[i], model_.row_upper[i]);
    for (const Indicator& indicator : model_.indicators) {
      if ((point.x[indicator.col] > 0.5) == indicator.value)
        note(repair.rows, indicator.row, point.row_activity[indicator.row], indicator.lower,
             indicator.upper);
    }
    return repair;
  }

 private:
  static void uncross(double& lower, double& upper) {
    if (lower > upper) std::swap(lower, upper);
  }

  void hold(Index col) {
    is_elastic_[member_of(col, Side::lower)] = is_elastic_[member_of(col, Side::upper)] = true;
  }

  /// A binary column that may be 2 is no repair, so bounds move only if they hold no integer.
  void hold_integer(Index col) {
    hold(col);
    double& lower = lp_.col_lower[col];
    double& upper = lp_.col_upper[col];
    if (std::ceil(lower) <= upper) return;
    lower = upper =
        std::ceil(lower) - upper < lower - std::floor(upper) ? std::ceil(lower) : std::floor(upper);
  }

  const LinearProgram& model_;
  LinearProgram lp_;
  std::vector<bool> is_elastic_;  ///< By member. Also true for those that must hold.
  std::vector<bool> indicated_;   ///< By row.
  std::vector<Member> owners_;    ///< Of the added columns.
};

}  // namespace

std::optional<Repair> least_relaxation(const Subsystem& whole, std::span<const Member> conflict,
                                       Trials& trials) {
  ElasticProgram program(whole.lp());
  LpOptions options = trials.options();
  options.relax = !lp::is_discrete(whole.lp());
  options.crossover = true;
  options.exact = false;
  for (const Member member : conflict) program.make_elastic(member);
  const bool is_partial = options.relax && whole.lp().rows() >= kLeastPartlyElasticRows;
  std::optional<Repair> best;
  Basis basis;
  for (int round = 0;; ++round) {
    const bool is_last =
        !is_partial || round == (best ? kMostElasticRounds : kMostInfeasibleRounds);
    if (is_last) program.make_all_elastic();
    const LpResult result =
        trials.solve(program.lp(), options, basis.empty() ? nullptr : &basis).result;
    const bool is_optimal = result.status == Status::optimal;
    if (is_optimal || (result.search && !result.x.empty())) best = program.repair_at(result.x);
    if (is_optimal && (is_last || !program.price(result.y, 1 + options.tolerance))) {
      best->is_least = true;
      return best;
    }
    if (is_last || !is_definite(result.status)) return best;
    if (!is_optimal) program.price(result.dual_ray, 0);
    basis = result.basis;
  }
}

}  // namespace infimum::diagnosis
