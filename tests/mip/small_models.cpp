#include "small_models.hpp"

#include <array>
#include <cmath>
#include <numeric>

#include "base/random.hpp"

namespace infimum::testing {
namespace {

class Generator {
 public:
  explicit Generator(std::uint32_t seed)
      : random_(seed), builder_(seed % 3 == 0 ? Sense::maximize : Sense::minimize) {}

  SolvedModel run() {
    if (chance(0.1)) return identical_units();
    if (chance(0.02)) return equal_fixed_charges();
    if (chance(0.05)) return worst_of_sums();
    const bool is_pure = chance(0.45);
    add_integers(is_pure ? 4000 : 60);
    for (int left = is_pure ? 0 : between(1, 5); left > 0; --left) add_continuous();
    for (int left = between(1, 7); left > 0; --left) add_row();
    if (!is_pure && chance(0.35)) add_conditions();
    builder_.set_offset(chance(0.3) ? between(-50, 50) / 4.0 : 0);
    SolvedModel model{builder_.build()};
    enumerate(model);
    return model;
  }

 private:
  /// Units with a row of their own each, and equal shares in a few common rows.
  SolvedModel identical_units() {
    const int size = between(1, 3);
    const int upper = size < 3 ? between(1, 2) : 1;
    const int units = between(2, 4);
    std::vector<std::vector<double>> pattern(between(3, 5));
    for (std::vector<double>& row : pattern) {
      for (int k = 0; k < size; ++k) row.push_back(coefficient());
    }
    for (Index j = 0; j < units * size; ++j) {
      builder_.set_integer(builder_.add_column(pattern[0][j % size], 0, upper));
      boxes_.emplace_back(0, upper);
    }
    const auto add = [&](const std::vector<double>& row, Index first, Index count, double side) {
      std::vector<Term> terms;
      for (Index j = first; j < first + count; ++j) terms.push_back({j, row[j % size]});
      builder_.add_row(-kInfinity, terms, side);
    };
    const double own_side = between(0, 8);
    for (int unit = 0; unit < units; ++unit) add(pattern[1], unit * size, size, own_side);
    for (std::size_t i = 2; i < pattern.size(); ++i)
      add(pattern[i], 0, units * size, between(-10, 30) / 2.0);
    SolvedModel model{builder_.build()};
    enumerate(model);
    return model;
  }

  /// Enough switches of one cost to get a count. Each lets a flow help to meet two demands.
  SolvedModel equal_fixed_charges() {
    constexpr int kSwitches = 9;
    const double charge = between(5, 40) * (builder_.fields().sense == Sense::minimize ? 1 : -1);
    for (int k = 0; k < kSwitches; ++k) {
      builder_.set_integer(builder_.add_column(k == 0 && chance(0.3) ? -charge : charge, 0, 1));
      boxes_.emplace_back(0, 1);
    }
    std::array<std::vector<Term>, 2> demands;
    for (Index on = 0; on < kSwitches; ++on) {
      const Index flow = builder_.add_column(charge * between(1, 8) / 16, 0, kInfinity);
      builder_.add_row(-kInfinity, {{flow, 1}, {on, -1.0 * between(6, 12)}}, 0);
      builder_.add_row(0, {{flow, 1}, {on, -1.0 * between(1, 5)}}, kInfinity);
      for (std::vector<Term>& demand : demands) demand.push_back({flow, 1.0 * between(1, 3)});
    }
    for (const std::vector<Term>& demand : demands) {
      const double least = between(60, 110);
      builder_.add_row(least, demand, least + between(0, 30));
    }
    SolvedModel model{builder_.build()};
    enumerate(model);
    return model;
  }

  /// A continuous column with a cost, such as a makespan, that only sums of integers hold back.
  SolvedModel worst_of_sums() {
    add_integers(60);
    for (int left = between(0, 2); left > 0; --left) add_row();
    const double sign = chance(0.5) ? 1 : -1;
    const double cost =
        sign * between(1, 20) * (builder_.fields().sense == Sense::minimize ? 1 : -1);
    const Index worst = builder_.add_column(cost, chance(0.3) ? -between(0, 90) / 8.0 : -kInfinity,
                                            chance(0.3) ? between(0, 90) / 4.0 : kInfinity);
    for (int left = between(2, 4); left > 0; --left) {
      std::vector<Term> terms{{worst, sign * between(1, 4)}};
      for (Index j = 0; j < worst; ++j) terms.push_back({j, coefficient()});
      builder_.add_row(between(-9, 9) / 2.0, terms, chance(0.1) ? 60 : kInfinity);
    }
    SolvedModel model{builder_.build()};
    enumerate(model);
    return model;
  }

  bool chance(double share) { return random_.fraction() < share; }
  int between(int least, int most) { return least + random_.below(most - least + 1); }
  double coefficient() {
    return (chance(0.35) ? -1 : 1) * between(1, chance(0.3) ? 40 : 6) / (chance(0.15) ? 4.0 : 1.0);
  }
  Index any_integer() { return random_.below(static_cast<Index>(boxes_.size())); }

  void add_integers(int most_points) {
    for (int points = 1; boxes_.empty() || (points * 2 <= most_points && !chance(0.06));) {
      const int lower = chance(0.15) ? between(-3, 3) : 0;
      const int upper = lower + (chance(0.25) ? between(2, 5) : 1);
      points *= upper - lower + 1;
      boxes_.emplace_back(lower, upper);
      planted_.push_back(between(lower, upper));
      const double cost = chance(0.15) ? 0 : coefficient();
      if (chance(0.9)) {
        builder_.add_column(cost, lower - (chance(0.05) ? 0.5 : 0), upper);
      } else {
        builder_.add_row(2 * lower - 1, {{builder_.add_column(cost, -kInfinity), 2}},
                         2 * upper + 1);
      }
      builder_.set_integer(builder_.cols() - 1);
    }
  }

  void add_continuous() {
    const double lower = chance(0.1) ? -kInfinity : chance(0.2) ? between(-5, 0) : 0;
    const Index col = builder_.add_column(chance(0.2) ? 0 : coefficient(), lower, kInfinity);
    if (chance(0.5)) builder_.set_column_bounds(col, lower, between(2, 20));
    planted_.push_back(between(0, 8) / 4.0);
    if (chance(0.5)) return;
    const Index on = any_integer();
    const double big = chance(0.3) ? std::pow(10, between(3, 8)) : between(2, 12);
    builder_.add_row(-kInfinity, {{col, 1}, {on, -big}}, -big * boxes_[on].first);
    if (planted_[on] == boxes_[on].first) planted_.back() = 0;
  }

  void add_row() {
    const bool is_unit = chance(0.25);
    const double density = is_unit ? 0.4 : 0.2 + 0.6 * random_.fraction();
    std::vector<Term> terms;
    double activity = 0;
    for (Index j = 0; j < builder_.cols(); ++j) {
      if (!chance(density)) continue;
      terms.push_back({j, is_unit ? (chance(0.2) ? -1 : 1) : coefficient()});
      activity += terms.back().coefficient * planted_[j];
    }
    if (chance(0.08)) activity += between(-8, 8) / 2.0;
    const auto room = [&] { return between(0, is_unit ? 2 : 12) / 2.0; };
    const int kind = between(0, 9);
    double lower = -kInfinity;
    double upper = kInfinity;
    if (kind >= 4) lower = activity - (kind < 8 ? room() : 0);
    if (kind < 4 || kind >= 7) upper = activity + (kind < 8 ? room() : 0);
    builder_.add_row(lower, terms, upper);
  }

  void add_conditions() {
    const auto first = static_cast<Index>(boxes_.size());
    if (const Index col = between(first, builder_.cols() - 1); chance(0.4)) {
      builder_.set_column_bounds(col, between(1, 4) / 2.0, builder_.fields().col_upper[col]);
      builder_.make_semicontinuous(col);
    }
    if (chance(0.5)) {
      OrderedSet set{between(1, 2), {}};
      for (Index j = builder_.cols() - 1; j >= 0; --j) {
        if (chance(j >= first ? 0.8 : 0.2)) set.cols.push_back(j);
      }
      builder_.add_ordered_set(set);
    }
    for (int left = between(0, 3); left > 0; --left) {
      const Index on = any_integer();
      if (builder_.fields().col_lower[on] != 0 || builder_.fields().col_upper[on] != 1) continue;
      add_row();
      builder_.make_indicator(builder_.rows() - 1, on, chance(0.5));
    }
  }

  /// All numbers are small multiples of a sixteenth, so these sums are exact.
  static bool can_meet_rows(const LinearProgram& lp) {
    std::vector<double> least(lp.rows());
    std::vector<double> most(lp.rows());
    const SparseMatrix& a = lp.matrix;
    for (Index j = 0; j < a.cols; ++j) {
      if (lp.col_lower[j] > lp.col_upper[j]) return false;
      for (Index k = a.start[j]; k < a.start[j + 1]; ++k) {
        least[a.index[k]] += a.value[k] * (a.value[k] > 0 ? lp.col_lower : lp.col_upper)[j];
        most[a.index[k]] += a.value[k] * (a.value[k] > 0 ? lp.col_upper : lp.col_lower)[j];
      }
    }
    for (Index i = 0; i < a.rows; ++i) {
      if (least[i] > lp.row_upper[i] || most[i] < lp.row_lower[i]) return false;
    }
    return true;
  }

  static LpSolution solve_rest(const LinearProgram& fixed) {
    if (!can_meet_rows(fixed)) return {.status = Status::infeasible};
    if (fixed.col_lower == fixed.col_upper) {
      const double objective = std::inner_product(fixed.cost.begin(), fixed.cost.end(),
                                                  fixed.col_lower.begin(), fixed.offset);
      return {.status = Status::optimal, .objective = objective, .x = fixed.col_lower};
    }
    LpOptions options;
    options.exact = true;
    options.presolve = false;
    return solve(fixed, options);
  }

  /// Digit k of `choice` picks among the ways to meet condition k. False if it is past the last.
  static bool meet_conditions(const LinearProgram& lp, std::size_t choice, LinearProgram& fixed) {
    const auto hold = [&](Index j, double lower, double upper) {
      fixed.col_lower[j] = std::max(fixed.col_lower[j], lower);
      fixed.col_upper[j] = std::min(fixed.col_upper[j], upper);
    };
    for (const auto& [row, col, value, lower, upper] : lp.indicators) {
      if ((fixed.col_lower[col] == 1) != value) continue;
      fixed.row_lower[row] = lower;
      fixed.row_upper[row] = upper;
    }
    for (const auto& [col, lower, upper] : lp.semicontinuous) {
      choice % 2 == 0 ? hold(col, 0, 0) : hold(col, lower, upper);
      choice /= 2;
    }
    for (const auto& [type, cols] : lp.ordered_sets) {
      const std::size_t first = choice % (cols.size() + 1);
      for (std::size_t k = 0; k < cols.size(); ++k) {
        if (k < first || k >= first + type) hold(cols[k], 0, 0);
      }
      choice /= cols.size() + 1;
    }
    return choice == 0;
  }

  static void try_integers(const LinearProgram& integers, SolvedModel& model) {
    const double sign = integers.sense == Sense::minimize ? 1 : -1;
    for (std::size_t choice = 0; model.status != Status::unbounded; ++choice) {
      LinearProgram fixed = integers;
      if (!meet_conditions(model.lp, choice, fixed)) return;
      const LpSolution rest = solve_rest(fixed);
      if (rest.status == Status::infeasible) continue;
      if (rest.status == Status::unbounded || model.x.empty() ||
          sign * rest.objective < sign * model.objective) {
        model.status = rest.status;
        model.objective = rest.objective;
        model.x = rest.x;
      }
    }
  }

  void enumerate(SolvedModel& model) const {
    const LinearProgram& lp = model.lp;
    LinearProgram fixed{lp.sense,     lp.offset,    lp.cost,      lp.col_lower,
                        lp.col_upper, lp.row_lower, lp.row_upper, lp.matrix};
    for (std::size_t j = 0; j < boxes_.size(); ++j)
      fixed.col_lower[j] = fixed.col_upper[j] = boxes_[j].first;
    for (std::size_t carry = 0; carry < boxes_.size();) {
      try_integers(fixed, model);
      for (carry = 0; carry < boxes_.size(); ++carry) {
        const bool wraps = fixed.col_lower[carry] == boxes_[carry].second;
        fixed.col_lower[carry] = fixed.col_upper[carry] =
            wraps ? boxes_[carry].first : fixed.col_lower[carry] + 1;
        if (!wraps) break;
      }
    }
  }

  Random random_;
  LpBuilder builder_;
  std::vector<std::pair<int, int>> boxes_;  ///< Of the integer columns, which come first.
  std::vector<double> planted_;             ///< Most rows hold at this point.
};

}  // namespace

SolvedModel market_split(std::uint32_t seed) {
  constexpr int kItems = 18;
  constexpr int kRows = 3;
  Random random(seed);
  LpBuilder builder;
  for (int j = 0; j < kItems; ++j) builder.set_integer(builder.add_column(0, 0, 1));
  std::array<std::vector<Term>, kRows> rows;
  std::array<double, kRows> halves{};
  for (int i = 0; i < kRows; ++i) {
    for (Index j = 0; j < kItems; ++j) {
      rows[i].push_back({j, 1.0 + random.below(400)});
      halves[i] += rows[i].back().coefficient / 2;
    }
    std::vector<Term> terms = rows[i];
    for (const double sign : {1.0, -1.0}) terms.push_back({builder.add_column(1), sign});
    builder.add_row(halves[i], terms, halves[i]);
  }
  SolvedModel model{builder.build(), Status::optimal, kInfinity};
  std::vector<double> x(model.lp.cols());
  for (unsigned subset = 0; subset < 1U << kItems; ++subset) {
    for (int j = 0; j < kItems; ++j) x[j] = subset >> j & 1U;
    double misses = 0;
    for (int i = 0; i < kRows; ++i) {
      double miss = halves[i];
      for (const Term& term : rows[i]) miss -= term.coefficient * x[term.col];
      misses += std::abs(miss);
    }
    if (misses >= model.objective) continue;
    model.objective = misses;
    model.x = x;
  }
  return model;
}

SolvedModel small_integer_model(std::uint32_t seed) {
  return Generator(seed).run();
}

}  // namespace infimum::testing
