#include "sdp/solver/iteration.hpp"

#include "sdp/reductions.hpp"

namespace infimum::sdp {

Iteration::Iteration(const SampledProgram& program, const SharedBlock& shared, SdpPoint& point,
                     const TerminationCriteria& criteria, SdpContext& context)
    : program_(program),
      shared_(shared),
      point_(point),
      criteria_(criteria),
      context_(context),
      algebra_(context.algebra()) {
  for (const SdpShape& shape : program.shapes) total_order_ += 1.0 * shape.order * shape.points;
  const std::vector<Index> numbers = shared.blocks_in_order(program);
  p_.resize(numbers.size());
  seconds_.resize(numbers.size());
  blocks_.reserve(numbers.size());
  for (const Index number : numbers) {
    const SdpShape& shape = program.shapes[number];
    const BlockGroup group = shared.group_of(number, program);
    if (!group.leads()) guest_point_.x = BigMatrix(shape.rows(), 1, program.precision());
    blocks_.emplace_back(number, shape, group, shared.data_of(number, program),
                         group.leads() ? point.blocks.at(number) : guest_point_, p_[blocks_.size()],
                         algebra_);
  }
}

void Iteration::each_block(std::string_view phase, const std::function<void(Block&)>& work) {
  context_.enter_phase(phase);
  // The number makes the lowest failed block the greatest.
  std::vector<Labelled> failures(blocks_.size());
  shared_.for_blocks(blocks_.size(), std::bind_front(&SdpContext::run, &context_), [&](Index k) {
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

Real Iteration::sum_of_parts() const {
  std::vector<View> parts;
  for (const Block& block : blocks_) parts.emplace_back(block.part);
  return View(sum_over_ranks(parts, 1, algebra_.precision(), context_.cluster())).real(0, 0);
}

std::vector<View> Iteration::strips() const {
  std::vector<View> all;
  for (const Block& block : blocks_)
    all.insert(all.end(), block.strips.begin(), block.strips.end());
  return all;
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
  equation_residual_ = copy_of(b);
  subtract(equation_residual_,
           sum_over_ranks(strips(), variables, algebra_.precision(), context_.cluster()));

  const Real primal = objective.real(0, 0) + sum_of_parts();
  const Real dual =
      objective.real(0, 0) + View(algebra_.product_of(b.transposed(), point_.y)).real(0, 0);
  const Real gap =
      abs(primal - dual) / std::max(Real(1, primal.precision()), abs(primal) + abs(dual));
  return {primal, dual, gap, greatest(0), largest_magnitude(equation_residual_), greatest(1)};
}

void Iteration::find_direction(const Real& target, const std::function<void(Block&)>& then) {
  each_block("directions", [&](Block& block) { block.begin_direction(target); });
  dy_ = solve_with_q(q_, equation_residual_, strips(), context_);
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
  StepReport report{.mu = sum_of_parts() / total_order_};
  if (criteria_.has_diverged(report.mu)) return std::nullopt;
  each_block("solves for P", [&](Block& block) {
    block.factor_schur();
    block.measure_centring(report.mu);
  });
  report.centring_error = greatest(0);
  report.worst_block = worst_condition();
  q_ = {};
  q_ = factor_of_q(p_, program_.variables(), seconds_, context_);
  report.q_condition = condition_of(q_.diagonal());

  find_direction(criteria_.predictor_centering(is_feasible) * report.mu, &Block::prepare_corrector);
  report.beta =
      criteria_.corrector_centering(is_feasible, sum_of_parts() / total_order_ / report.mu);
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
