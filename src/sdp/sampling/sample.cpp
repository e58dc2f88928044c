#include <fmt/core.h>

#include "base/stopwatch.hpp"
#include "infimum/error.hpp"
#include "parallel/mpi/messages.hpp"
#include "sdp/magnitudes.hpp"
#include "sdp/sampling/normalization.hpp"
#include "sdp/sampling/program_sampler.hpp"
#include "sdp/sdp_context.hpp"

namespace infimum {
namespace sdp {
namespace {

/// Matrices wait for each thread, up to this size in all, and are then sampled together.
constexpr std::size_t kWaitingPerThread = 4;
constexpr double kMostWaitingBytes = 256e6;

}  // namespace

ProgramSampler::ProgramSampler(const SdpOptions& options, const Control& control)
    : cluster_(options.ranks()),
      max_poles_(options.max_poles),
      algebra_(options.working_precision(), options.threads, memory_for_rank(options),
               [stop = control.stop] { return stop != nullptr && stop->stop_requested(); }) {}

void ProgramSampler::take(Index label, PolynomialMatrix matrix) {
  const BigMatrix& numbers = matrix.coefficients;
  waiting_bytes_ += BigMatrix::bytes(numbers.rows(), numbers.cols(), numbers.precision());
  waiting_.emplace_back(label, std::move(matrix));
  if (waiting_.size() >= kWaitingPerThread * algebra_.threads() ||
      waiting_bytes_ > kMostWaitingBytes) {
    sample_waiting();
  }
}

void ProgramSampler::compute(std::size_t count, const std::function<void(Index)>& task) {
  const Stopwatch clock;
  algebra_.run(static_cast<Index>(count), task);
  if (algebra_.is_stopping()) throw Interrupted();
  program_.seconds += clock.seconds();
}

void ProgramSampler::sample_waiting() {
  const std::size_t first = sampled_.size();
  sampled_.resize(first + waiting_.size());
  compute(waiting_.size(), [&](Index k) {
    const auto& [label, matrix] = waiting_[k];
    sampled_[first + k] = {label, sample_matrix(matrix, label, max_poles_, algebra_)};
  });
  waiting_.clear();
  waiting_bytes_ = 0;
}

void ProgramSampler::take_head(const PolynomialProgram& head) {
  if (head.objective.empty()) throw InputError("the program has no objective");
  if (program_.shapes.empty()) throw InputError("the program has no polynomial matrix");
  const BigMatrix objective = parse_column(head.objective, algebra_.precision());
  const View normalization = program_.normalization =
      parse_column(head.normalization, algebra_.precision());
  if (normalization.rows > 0 && normalization.rows != objective.rows()) {
    throw InputError(fmt::format("the normalization has {} entries, but the objective has {}",
                                 normalization.rows, objective.rows()));
  }
  if (normalization.rows > 0 && largest_magnitude(normalization) == 0.0)
    throw InputError("the normalization is zero");
  const SampledBlock parts = eliminate_normalization(View(objective).transposed(), normalization);
  const View b = program_.objective = BigMatrix(objective.rows(), 1, algebra_.precision());
  copy(b.row_range(0, 1), parts.c);
  subtract(b.row_range(1, b.rows - 1), View(parts.b).transposed());
}

void ProgramSampler::eliminate(std::span<const Index> numbers) {
  for (std::size_t k = 0; k < sampled_.size(); ++k) {
    auto& [label, matrix] = sampled_[k];
    if (matrix.values.cols() != program_.objective.rows()) {
      reject_matrix(matrix.sampling.file, matrix.line, label,
                    fmt::format("its entries have {} polynomials, but the objective has {} entries",
                                matrix.values.cols(), program_.objective.rows()));
    }
    program_.shapes[numbers[k]] = matrix.shape;
    program_.samplings[numbers[k]] = std::move(matrix.sampling);
    program_.blocks[numbers[k]];
  }
  compute(sampled_.size(), [&](Index k) {
    if (algebra_.is_stopping()) return;
    SampledMatrix matrix = std::move(sampled_[k].second);
    SampledBlock& block = program_.blocks.at(numbers[k]);
    block = eliminate_normalization(matrix.values, program_.normalization);
    block.bases = std::move(matrix.bases);
  });
}

SampledProgram ProgramSampler::finish(const PolynomialProgram& head, std::span<const Index> numbers,
                                      Index count) {
  fail_together(cluster_, [&] {
    sample_waiting();
    program_.shapes.resize(count);
    take_head(head);
    eliminate(numbers);
  });
  require_same_on_ranks(cluster_, count, "the program");
  require_same_on_ranks(cluster_, program_.variables(), "the program");
  share_shapes(program_.shapes, cluster_);
  return std::move(program_);
}

}  // namespace sdp

// Until the shapes are known, the ranks take the blocks in turn.
SampledProgram sample(const ProgramSource& source, const SdpOptions& options,
                      const Control& control) {
  validate(options);
  const Cluster& cluster = options.ranks();
  sdp::ProgramSampler sampler(options, control);
  PolynomialProgram head;
  std::vector<Index> numbers;
  Index count = 0;
  const MatrixSink sink{[&](Index number) {
                          count = number + 1;
                          return number % cluster.size() == cluster.rank();
                        },
                        [&](Index number, PolynomialMatrix matrix) {
                          numbers.push_back(number);
                          sampler.take(number, std::move(matrix));
                        }};
  fail_together(cluster, [&] { head = source(sink); });
  return sampler.finish(head, numbers, count);
}

SampledProgram sample(const PolynomialProgram& program, const SdpOptions& options,
                      const Control& control) {
  const auto source = [&program](const MatrixSink& sink) {
    for (Index number = 0; number < std::ssize(program.matrices); ++number) {
      if (sink.wants(number)) sink.take(number, program.matrices[number]);
    }
    return PolynomialProgram{program.objective, program.normalization};
  };
  return sample(source, options, control);
}

}  // namespace infimum
