#include "sdp/solver/iteration.hpp"

#include <fmt/core.h>

#include "sdp/reductions.hpp"
#include "sdp/solver/shared_cholesky.hpp"

namespace infimum::sdp {

Iteration::Iteration(const SampledProgram& program, SdpPoint& point,
                     const TerminationCriteria& criteria, SdpContext& context)
    : program_(program),
      point_(point),
      criteria_(criteria),
      context_(context),
      algebra_(context.algebra()),
      p_(program.blocks.size()),
      seconds_(program.blocks.size()) {
  for (const SdpShape& shape : program.shapes) total_order_ += 1.0 * shape.order * shape.points;
  std::vector<Index> numbers;
  for (const auto& [number, block] : program.blocks) numbers.push_back(number);
  std::ranges::stable_sort(numbers, std::greater(),
                           [&](Index number) { return program.shapes[number].rows(); });
  blocks_.reserve(numbers.size());
  for (const Index number : numbers) {
    blocks_.emplace_back(number, program.shapes[number], program.blocks.at(number),
                         point.blocks.at(number), p_[blocks_.size()], algebra_);
  }
}

void Iteration::each_block(std::string_view phase, const std::function<void(Block&)>& work) {
  context_.enter_phase(phase);
  // The number makes the lowest failed block the greatest.
  std::vector<Labelled> failures(blocks_.size());
  context_.run(static_cast<Index>(blocks_.size()), [&](Index k) {
    const Stopwatch clock;
    try {
      work(blocks_[k]);
    } catch (const Breakdown& failure) {
      const auto rank = static_cast<double>(std::ssize(program_.shapes) - blocks_[k].number());
      failures[k] = {Real(rank, algebra_.precision()), failure.message};
    }
    seconds_[k] += clock.seconds();
  });
  const Labelled first = greatest_over_ranks(failures, algebra_.precision(), context_.cluster());
  if (!first.label.empty()) throw Breakdown{first.label};
}

BigMatrix Iteration::sum_of_parts(Index size) const {
  std::vector<View> parts;
  for (const Block& block : blocks_) parts.emplace_back(block.part);
  return sum_over_ranks(parts, size, algebra_.precision(), context_.cluster());
}

Real Iteration::mean_of_parts() const {
  return View(sum_of_parts(1)).real(0, 0) / total_order_;
}

Real Iteration::greatest(int which) const {
  std::vector<Labelled> own;
  for (const Block& block : blocks_) own.push_back({block.largest.at(which)});
  return greatest_over_ranks(own, algebra_.precision(), context_.cluster()).number;
}

Labelled Iteration::worst_condition() const {
  std::vector<Labelled> own;
  for (const Block& block : blocks_) own.push_back(block.worst_condition());
  return greatest_over_ranks(own, algebra_.precision(), context_.cluster());
}

Metrics Iteration::evaluate() {
  each_block("residuals", [this](Block& block) { block.evaluate(point_.y); });
  const Index variables = program_.variables();
  const View objective = program_.objective;
  const View b = objective.row_range(1, variables);
  const BigMatrix sums = sum_of_parts(variables + 1);
  equation_residual_ = copy_of(b);
  subtract(equation_residual_, View(sums).row_range(1, variables));

  const Real primal = objective.real(0, 0) + View(sums).real(0, 0);
  const Real dual =
      objective.real(0, 0) + View(algebra_.product_of(b.transposed(), point_.y)).real(0, 0);
  const Real gap =
      abs(primal - dual) / std::max(Real(1, primal.precision()), abs(primal) + abs(dual));
  return {primal, dual, gap, greatest(0), largest_magnitude(equation_residual_), greatest(1)};
}

void Iteration::factor_q() {
  context_.enter_phase("product Q");
  q_ = {};
  if (program_.variables() == 0) return;
  q_ = context_.gram(p_, seconds_);
  context_.enter_phase("factor Q");
  const auto failed = factor_together(q_, context_);
  if (!failed) return;
  const std::string dependence = fmt::format(
      "dependent variables: the polynomials of y[{}] are zero, or a combination of those before it",
      *failed);
  const std::string precision =
      fmt::format("too little precision: try more than {} bits", algebra_.precision());
  // Dependence does not come and go, so it shows at the first step.
  throw Breakdown{"Q is not positive definite. The likely cause is " +
                  (context_.monitor().iterations() == 0
                       ? dependence + ". Otherwise it is " + precision
                       : precision)};
}

void Iteration::find_direction(const Real& target, const std::function<void(Block&)>& then) {
  each_block("directions", [&](Block& block) { block.begin_direction(target); });
  dy_ = equation_residual_;
  subtract(dy_, sum_of_parts(program_.variables()));
  context_.run(1, [this](Index) {
    algebra_.solve(q_, dy_);
    algebra_.solve_transposed(q_, dy_);
  });
  each_block("directions", [&](Block& block) {
    block.finish_direction(target, dy_);
    then(block);
  });
}

Steps Iteration::find_steps(bool is_feasible) {
  each_block("step lengths", &Block::bracket_eigenvalues);
  const Real harmless = criteria_.harmless_eigenvalue();
  const Steps bounds{std::min(harmless, -greatest(0)), std::min(harmless, -greatest(1))};
  each_block("step lengths", [&](Block& block) { block.find_eigenvalues(bounds); });
  return criteria_.steps(is_feasible, {-greatest(0), -greatest(1)});
}

void Iteration::advance(const Steps& steps, Metrics& figures) {
  algebra_.run(static_cast<Index>(blocks_.size()), [&](Index k) { blocks_[k].advance(steps); });
  take_step(point_.y, dy_, steps.dual);
  try {
    figures = evaluate();
  } catch (const Halt&) {
    for (Block& block : blocks_) block.retreat();
    std::swap(point_.y, dy_);
    throw;
  }
}

std::optional<StepReport> Iteration::step(Metrics& figures) {
  const bool is_feasible = criteria_.is_feasible(figures);
  each_block("Schur complement", &Block::form_schur);
  StepReport report{.mu = mean_of_parts()};
  if (criteria_.has_diverged(report.mu)) return std::nullopt;
  each_block("solves for P", [&](Block& block) {
    block.factor_schur();
    block.measure_centring(report.mu);
  });
  report.centring_error = greatest(0);
  report.worst_block = worst_condition();
  factor_q();
  report.q_condition = condition_of(q_);

  find_direction(criteria_.predictor_centering(is_feasible) * report.mu, &Block::prepare_corrector);
  report.beta = criteria_.corrector_centering(is_feasible, mean_of_parts() / report.mu);
  find_direction(report.beta * report.mu, [](Block&) {});
  report.steps = find_steps(is_feasible);
  advance(report.steps, figures);
  return report;
}

std::vector<double> Iteration::block_seconds() const {
  std::vector<double> seconds(program_.shapes.size());
  for (std::size_t k = 0; k < blocks_.size(); ++k) seconds[blocks_[k].number()] = seconds_[k];
  return seconds;
}

}  // namespace infimum::sdp
