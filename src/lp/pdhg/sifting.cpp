#include "lp/pdhg/sifting.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/sparse/sparse_dot.hpp"
#include "lp/model/renumbering.hpp"
#include "lp/pdhg/search.hpp"
#include "lp/pdhg/working_set.hpp"

namespace infimum::lp::pdhg {
namespace {

/// A line is idle if its margin exceeds these multiples of how far its product, and the typical
/// line's, moved in the last epoch.
constexpr double kOwnMotion = 2;
constexpr double kTypicalMotion = 1;
/// A working set must be at most this share of the whole, and of one that still serves.
constexpr double kWorthwhileShare = 0.8;
/// The set is stale once the steps that idle lines forgo reach this share of the others, in
/// squares.
constexpr double kMostForgoneShare = 0.2;
/// Before this many iterations the products say little.
constexpr std::int64_t kFirstSifting = 400;
/// Sifting ends if the squared step grows to this multiple of the least so far.
constexpr double kWorstSetback = 1e8;

class SiftingBackend final : public Backend {
 public:
  SiftingBackend(const LinearProgram& lp, Preconditioner scaling, BackendMaker make,
                 Monitor& monitor)
      : lp_(lp),
        scaling_(std::move(scaling)),
        make_(std::move(make)),
        monitor_(monitor),
        inner_(make_(lp, scaling_.steps)),
        was_missed_{std::vector<bool>(lp.cols()), std::vector<bool>(lp.rows())} {}

  void iterate(const Stepping& stepping, int count) override {
    inner_->iterate(stepping, count);
    iterations_ += count;
  }
  void multiply(Side side, Vector from, Vector to) override { inner_->multiply(side, from, to); }
  void look_ahead(Side side, const Stepping& stepping) override {
    inner_->look_ahead(side, stepping);
  }
  void restart() override { inner_->restart(); }
  Footprint footprint() override { return inner_->footprint(); }
  [[nodiscard]] bool is_stale() const override { return forgone_ > kMostForgoneShare * taken_; }
  [[nodiscard]] double share_of_work() const override { return share_; }

  std::vector<double> read(Side side, Vector vector) override {
    std::vector<double> part = inner_->read(side, vector);
    if (!is_sifted()) return part;
    std::vector<double> whole =
        vector == Vector::next ? point_[side] : std::vector<double>(line_count(lp_, side));
    for (std::size_t k = 0; k < part.size(); ++k) whole[working_[side][k]] = part[k];
    return whole;
  }

  /// Another run begins, for which other lines matter.
  void write_next(Side side, std::span<const double> values) override {
    if (is_sifted()) {
      read_point();
      use_whole();
    }
    inner_->write_next(side, values);
  }

  Tally tally(Side side, const Stepping& stepping) override {
    Tally total = inner_->tally(side, stepping);
    if (side == kCols) {
      taken_ = forgone_ = 0;
      if (is_sifted()) read_point();
    }
    taken_ += total[kStepSquares] / stepping.length[side];
    if (is_sifted()) merge(total, tally_idle(side, stepping));
    return total;
  }

  void sift() override {
    if (iterations_ < kFirstSifting || has_ended_) return;
    if (!is_sifted()) read_point();
    has_ended_ = is_sifted() && taken_ + forgone_ > kWorstSetback * least_squares_;
    least_squares_ = std::min(least_squares_, taken_ + forgone_);
    if (has_ended_) {
      use_whole();
    } else if (!anchor_products_[kCols].empty()) {
      choose_working_set();
    }
    anchor_products_ = products_;
  }

 private:
  [[nodiscard]] bool is_sifted() const { return share_ < 1; }
  [[nodiscard]] Line line(Side side, Index v) const {
    return {.lower = lower_of(lp_, side)[v],
            .upper = upper_of(lp_, side)[v],
            .cost = side == kCols ? lp_.cost[v] : 0};
  }

  void read_point() {
    point_ = {read(kCols, Vector::next), read(kRows, Vector::next)};
    products_[kRows] = times(lp_.matrix, point_[kCols]);
    products_[kCols].resize(lp_.cols());
    for (Index j = 0; j < lp_.cols(); ++j)
      products_[kCols][j] = dot_column(lp_.matrix, j, point_[kRows].data());
  }

  Tally tally_idle(Side side, const Stepping& stepping) {
    Tally total{};
    const bool is_row = side == kRows;
    for (const Index v : idle_[side]) {
      const double z = point_[side][v];
      const double product = products_[side][v];
      const double other_product = is_row ? 0 : product;
      const double length = stepping.length[side] * scaling_.steps[side][v];
      const double step = next_value(is_row, line(side, v), z, length, product, other_product) - z;
      forgone_ += step * step / length;
      if (step != 0) was_missed_[side][v] = true;
      tally_line(at_next(is_row, line(side, v), z, 0, product, other_product), total.data());
    }
    return total;
  }

  /// How far the product may move before the line does.
  [[nodiscard]] double margin(Side side, Index v) const {
    const Line own = line(side, v);
    const double z = point_[side][v];
    const double product = products_[side][v];
    if (side == kRows) return z != 0 ? 0 : std::min(product - own.lower, own.upper - product);
    if (z == own.lower) return own.cost - product;
    return z == own.upper ? product - own.cost : 0;
  }

  /// A line that was once missed stays, so the sets cannot cycle.
  [[nodiscard]] std::vector<bool> find_active(Side side) const {
    const std::vector<double>& steps = scaling_.steps[side];
    const auto motion = [&](Index v) {
      return std::abs(products_[side][v] - anchor_products_[side][v]);
    };
    const Index count = line_count(lp_, side);
    double squares = 0;
    for (Index v = 0; v < count; ++v) squares += motion(v) * motion(v) * steps[v];
    std::vector<bool> is_active = was_missed_[side];
    for (Index v = 0; v < count; ++v) {
      const double typical = std::sqrt(squares / count / steps[v]);
      if (!(margin(side, v) > kOwnMotion * motion(v) + kTypicalMotion * typical))
        is_active[v] = true;
    }
    return is_active;
  }

  /// A row without an active column is idle too, if its dual stands still.
  void drop_unreached_rows(BySide<std::vector<bool>>& is_active) const {
    const SparseMatrix& a = lp_.matrix;
    std::vector<bool> is_reached(a.rows);
    for (Index j = 0; j < a.cols; ++j) {
      if (!is_active[kCols][j]) continue;
      for (Index k = a.start[j]; k < a.start[j + 1]; ++k) is_reached[a.index[k]] = true;
    }
    for (Index i = 0; i < a.rows; ++i) {
      const double y = point_[kRows][i];
      if (!is_reached[i] &&
          next_dual(y, 1, products_[kRows][i], lp_.row_lower[i], lp_.row_upper[i]) == y)
        is_active[kRows][i] = false;
    }
  }

  void choose_working_set() {
    BySide<std::vector<bool>> is_active{find_active(kCols), find_active(kRows)};
    drop_unreached_rows(is_active);
    LineLists active;
    LineLists idle;
    for (const Side side : kSides) {
      for (Index v = 0; v < line_count(lp_, side); ++v)
        (is_active[side][v] ? active : idle)[side].push_back(v);
    }
    WorkingSet set = make_working_set(lp_, std::move(active), point_[kCols]);
    const double share = iteration_work(set.lp) / iteration_work(lp_);
    if (share > kWorthwhileShare || set.lp.matrix.nonzeros() == 0) {
      if (is_sifted()) use_whole();
    } else if (forgone_ > 0 || share < kWorthwhileShare * share_) {
      monitor_.count_work(kSetUpIterations * iteration_work(set.lp));
      inner_ = make_(set.lp, steps_for(set));
      working_ = std::move(set.lines);
      idle_ = std::move(idle);
      share_ = share;
      for (const Side side : kSides) inner_->write_next(side, picked(point_[side], working_[side]));
    }
  }

  /// The primal weight keeps its meaning if the steps of both sides grow by the same mean factor.
  /// The loop divides them by the whole matrix's norm, which is undone here.
  [[nodiscard]] LineValues steps_for(const WorkingSet& set) const {
    LineValues steps = equilibrated_steps(set.lp.matrix, true, monitor_);
    BySide<double> growth{};
    for (const Side side : kSides) {
      for (std::size_t k = 0; k < steps[side].size(); ++k)
        growth[side] += std::log(steps[side][k] / scaling_.steps[side][set.lines[side][k]]);
      growth[side] /= static_cast<double>(steps[side].size());
    }
    for (const Side side : kSides) {
      const double factor = scaling_.norm * std::exp((growth[other(side)] - growth[side]) / 2);
      for (double& step : steps[side]) step *= factor;
    }
    return steps;
  }

  void use_whole() {
    inner_ = make_(lp_, scaling_.steps);
    share_ = 1;
    for (const Side side : kSides) inner_->write_next(side, point_[side]);
  }

  const LinearProgram& lp_;
  Preconditioner scaling_;
  BackendMaker make_;
  Monitor& monitor_;
  std::unique_ptr<Backend> inner_;
  double share_ = 1;  ///< Of the whole model's work.
  std::int64_t iterations_ = 0;
  bool has_ended_ = false;
  LineLists working_;
  LineLists idle_;
  BySide<std::vector<bool>> was_missed_;  ///< The line was idle when it should have moved.
  LineValues point_;
  LineValues products_;  ///< Aᵀy and A x.
  LineValues anchor_products_;
  // Squares of the next step.
  double taken_ = 0;
  double forgone_ = 0;
  double least_squares_ = kInfinity;
};

}  // namespace

std::unique_ptr<Backend> make_sifting_backend(const LinearProgram& lp, Preconditioner scaling,
                                              BackendMaker make, Monitor& monitor) {
  return std::make_unique<SiftingBackend>(lp, std::move(scaling), std::move(make), monitor);
}

}  // namespace infimum::lp::pdhg
