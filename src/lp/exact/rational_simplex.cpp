// Every vertex is solved for exactly. The corrector proposes the next one where that pays and
// helps; otherwise a step of the primal simplex does, in fractions and with Bland's rule against
// cycling.
#include "lp/exact/rational_simplex.hpp"

#include <cmath>
#include <optional>
#include <set>
#include <utility>

#include "lp/exact/corrector.hpp"

namespace infimum::lp::exact {
namespace {

/// Refinement that has not ended by then is going round in circles.
constexpr std::size_t kMostCorrections = 40;
constexpr int kMostFailedCorrections = 3;
/// Until this much work is spent, about a millisecond's, pivots are as cheap as corrections.
constexpr std::int64_t kWorkOnPivotsFirst = 200'000;

class RationalSimplex {
 public:
  RationalSimplex(const LinearProgram& lp, const Program& program, bool seems_infeasible,
                  Monitor& monitor, Effort& effort)
      : lp_(lp),
        program_(program),
        monitor_(monitor),
        effort_(effort),
        seems_infeasible_(seems_infeasible) {}

  Answer solve(std::vector<BasisStatus> statuses) {
    while (true) {
      if (monitor_.progress_due()) monitor_.report({.phase = "exact"});
      Vertex vertex(program_, std::move(statuses), effort_);
      const bool may_correct =
          !std::exchange(wants_pivot_, false) && effort_.spent() > kWorkOnPivotsFirst &&
          failures_ < kMostFailedCorrections && corrected_.size() < kMostCorrections &&
          !corrected_.contains(vertex.statuses());
      // A vertex that is slightly infeasible is corrected with the true costs, to stay optimal.
      const bool phase_one = !vertex.is_feasible() && (seems_infeasible_ || !may_correct);
      vertex.price(phase_one);
      const Index entering = choose_entering(vertex);
      if (entering < 0 && vertex.is_feasible()) return answer(Status::optimal, vertex);
      if (entering < 0 && phase_one) return answer(Status::infeasible, vertex);
      if (may_correct) {
        statuses = correct(vertex, phase_one);
        continue;
      }
      FractionVector edge = vertex.edge(entering);
      const std::optional<Block> block = ratio_test(vertex, edge);
      if (!block) return answer(Status::unbounded, vertex, std::move(edge));
      if (const auto status = monitor_.stop_before_step()) throw Halt{*status};
      monitor_.count_iteration();
      statuses = vertex.statuses();
      statuses[entering] = BasisStatus::basic;
      statuses[block->variable] = block->place;
      is_stalled_ = block->step.sign() == 0;
    }
  }

 private:
  struct Block {
    Index variable;
    BasisStatus place;
    Fraction step;  ///< Up to a factor that all candidates share.
  };

  std::vector<BasisStatus> correct(const Vertex& vertex, bool phase_one) {
    if (!corrector_) corrector_.emplace(lp_, program_, monitor_, effort_);
    Corrector::Advice advice = corrector_->advise(vertex, phase_one);
    if (advice.status == Status::numerical_trouble) ++failures_;
    const bool turns_to_phase_one = advice.status == Status::infeasible && !seems_infeasible_;
    if (!turns_to_phase_one) corrected_.insert(vertex.statuses());
    if (turns_to_phase_one) seems_infeasible_ = true;
    if (advice.status == Status::unbounded) {
      wants_pivot_ = true;
      suggested_ = advice.ray_variable;
    }
    return std::move(advice.statuses);
  }

  /// -1 if no variable can improve the objective.
  Index choose_entering(const Vertex& vertex) {
    const Index suggested = std::exchange(suggested_, -1);
    if (suggested >= 0 && vertex.can_improve(suggested)) return suggested;
    const FractionVector& reduced = vertex.reduced_costs();
    Index best = -1;
    double steepest = -1;
    for (Index v = 0; v < program_.variables(); ++v) {
      if (!vertex.can_improve(v)) continue;
      if (is_stalled_) return v;
      const double slope = std::abs(reduced.entries[v].roughly_over(reduced.shared));
      if (slope <= steepest) continue;
      steepest = slope;
      best = v;
    }
    return best;
  }

  /// The first variable to meet a bound. A violated one stops where it becomes feasible.
  std::optional<Block> ratio_test(const Vertex& vertex, const FractionVector& edge) const {
    std::optional<Block> first;
    for (Index v = 0; v < program_.variables(); ++v) {
      const Fraction& rate = edge.entries[v];
      if (rate.sign() == 0 || rate.sign() == vertex.violation(v)) continue;
      const bool is_upper = vertex.violation(v) == 0 ? rate.sign() > 0 : vertex.violation(v) > 0;
      const Bound& bound = is_upper ? program_.upper[v] : program_.lower[v];
      if (!bound) continue;
      const Fraction distance = vertex.point().excess(v, *bound);
      Fraction step(abs(distance.numerator()) * rate.denominator(),
                    distance.denominator() * abs(rate.numerator()));
      effort_.spend(Effort::kCall * step.size());
      if (first && compare(step, first->step) >= 0) continue;
      first = {v, is_upper ? BasisStatus::at_upper : BasisStatus::at_lower, std::move(step)};
    }
    return first;
  }

  [[nodiscard]] Answer answer(Status status, const Vertex& vertex, FractionVector ray = {}) const {
    const std::vector<BasisStatus>& all = vertex.statuses();
    const auto rows = all.begin() + program_.cols;
    return {status, vertex.point(), vertex.duals(), std::move(ray),
            Basis{{all.begin(), rows}, {rows, all.end()}}};
  }

  const LinearProgram& lp_;
  const Program& program_;
  Monitor& monitor_;
  Effort& effort_;
  std::optional<Corrector> corrector_;
  std::set<std::vector<BasisStatus>> corrected_;
  int failures_ = 0;
  bool seems_infeasible_;
  bool wants_pivot_ = false;
  bool is_stalled_ = false;
  Index suggested_ = -1;
};

}  // namespace

Answer solve_rationally(const LinearProgram& lp, const Program& program, const Basis& start,
                        bool seems_infeasible, Monitor& monitor, Effort& effort) {
  if (program.has_crossed_bounds()) {
    return {.status = Status::infeasible, .duals = {std::vector<Fraction>(program.rows)}};
  }
  return RationalSimplex(lp, program, seems_infeasible, monitor, effort).solve(by_variable(start));
}

}  // namespace infimum::lp::exact
