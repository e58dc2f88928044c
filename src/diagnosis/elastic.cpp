// The elastic program: each bound may be passed at a cost of 1 for each unit.
#include "diagnosis/elastic.hpp"

#include <algorithm>
#include <cmath>

#include "lp/check/derive.hpp"
#include "lp/model/conditions.hpp"
#include "lp/model/working_form.hpp"

namespace infimum::diagnosis {
namespace {

constexpr double kLeastMove = 1e-9;
/// A bound is worth moving if its dual is above this, as a move costs 1.
constexpr double kWorthMoving = 1 + 1e-7;
constexpr int kMostPricingRounds = 3;

class ElasticProgram {
 public:
  /// `members` are in the numbers of `model`.
  ElasticProgram(const LinearProgram& model, const std::vector<Member>& members)
      : model_(model), lp_(model), is_held_(model.cols() + model.rows()) {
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
    for (const Member member : members) {
      if (!is_held_[variable_of(member)]) make_elastic(member);
    }
  }

  [[nodiscard]] const LinearProgram& lp() const { return lp_; }

  [[nodiscard]] Repair repair_at(const std::vector<double>& elastic_x) const {
    LpSolution point;
    point.x.assign(elastic_x.begin(), elastic_x.begin() + model_.cols());
    std::vector<bool> is_passed(model_.rows());
    for (Index k = 0; k < std::ssize(owners_); ++k) {
      const Index v = variable_of(owners_[k]);
      const double sign = side_of(owners_[k]) == Side::upper ? 1 : -1;
      const double excess = elastic_x[model_.cols() + k];
      if (v < model_.cols()) point.x[v] += sign * excess;
      if (v >= model_.cols() && excess > 0) is_passed[v - model_.cols()] = true;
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
    for (Index i = 0; i < model_.rows(); ++i) {
      // Any other row is missed only by the solve's rounding.
      if (is_passed[i] || model_.row_lower[i] > model_.row_upper[i])
        note(repair.rows, i, point.row_activity[i], model_.row_lower[i], model_.row_upper[i]);
    }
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

  /// A column's excess is a copy of it, and a row's is a unit column.
  void make_elastic(Member member) {
    const Index v = variable_of(member);
    const bool is_col = v < model_.cols();
    SparseMatrix& a = lp_.matrix;
    const auto append = [&a](Index row, double value) {
      a.index.push_back(row);
      a.value.push_back(value);
    };
    const double sign = side_of(member) == Side::upper ? 1 : -1;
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
  }

  void hold(Index col) { is_held_[col] = true; }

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
  std::vector<bool> is_held_;   ///< By variable.
  std::vector<Member> owners_;  ///< Of the added columns.
};

LpResult solve_program(const ElasticProgram& program, Trials& trials) {
  LpOptions options = trials.options();
  options.relax = !lp::is_discrete(program.lp());
  options.crossover = true;
  options.exact = false;
  return trials.solve(program.lp(), options).result;
}

Repair repair_of(const Subsystem& system, const ElasticProgram& program, const LpResult& result) {
  Repair repair = program.repair_at(result.x);
  repair.is_least = result.status == Status::optimal;
  for (MovedBound& move : repair.cols) move.index = system.original_col(move.index);
  for (MovedBound& move : repair.rows) move.index = system.original_row(move.index);
  return repair;
}

}  // namespace

std::optional<Repair> solve_elastic(const Subsystem& system, Trials& trials) {
  const ElasticProgram program(system.lp(), system.own_members());
  const LpResult result = solve_program(program, trials);
  if (result.status != Status::optimal && !(result.search && !result.x.empty()))
    return std::nullopt;
  return repair_of(system, program, result);
}

std::optional<Repair> price_elastic(const Subsystem& system, const std::vector<bool>& is_first,
                                    Trials& trials) {
  const Index cols = system.lp().cols();
  std::vector<Member> rigid = system.own_members();
  std::vector<Member> elastic;
  const auto admit = [&](const auto& is_wanted) {
    std::ranges::copy_if(rigid, std::back_inserter(elastic), is_wanted);
    return std::erase_if(rigid, is_wanted) > 0;
  };
  if (!admit([&](Member member) { return is_first[variable_of(member)]; })) return std::nullopt;
  for (int round = 0; round < kMostPricingRounds; ++round) {
    const ElasticProgram program(system.lp(), elastic);
    const LpResult result = solve_program(program, trials);
    if (result.status != Status::optimal) break;
    const auto is_worth_moving = [&](Member member) {
      const Index v = variable_of(member);
      const double dual = v < cols ? result.reduced_costs[v] : result.y[v - cols];
      return (side_of(member) == Side::lower ? dual : -dual) > kWorthMoving;
    };
    if (!admit(is_worth_moving)) return repair_of(system, program, result);
  }
  return std::nullopt;
}

}  // namespace infimum::diagnosis
