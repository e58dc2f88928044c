#include <fmt/core.h>

#include "base/stopwatch.hpp"
#include "infimum/error.hpp"
#include "parallel/mpi/messages.hpp"
#include "sdp/magnitudes.hpp"
#include "sdp/sampling/matrix_sampling.hpp"
#include "sdp/sampling/normalization.hpp"
#include "sdp/sdp_context.hpp"

namespace infimum {
namespace sdp {
namespace {

/// Matrices wait for each thread, up to this size in all, and are then sampled together.
constexpr std::size_t kWaitingPerThread = 4;
constexpr double kMostWaitingBytes = 256e6;

BigMatrix parse_column(const Decimals& decimals, int precision) {
  BigMatrix column(static_cast<Index>(decimals.size()), 1, precision);
  for (Index i = 0; i < column.rows(); ++i)
    View(column).set(i, 0, parse_real(decimals[i], precision));
  return column;
}

/// Until the shapes are known, the ranks take the blocks in turn.
class ProgramSampler {
 public:
  ProgramSampler(const SdpOptions& options, const Control& control)
      : cluster_(options.ranks()),
        max_poles_(options.max_poles),
        algebra_(options.working_precision(), options.threads, memory_for_rank(options),
                 [stop = control.stop] { return stop != nullptr && stop->stop_requested(); }) {}

  SampledProgram run(const ProgramSource& source) {
    fail_together(cluster_, [&] {
      const PolynomialProgram head = source(
          {[this](Index number) {
             count_ = number + 1;
             return number % cluster_.size() == cluster_.rank();
           },
           [this](Index number, PolynomialMatrix matrix) { take(number, std::move(matrix)); }});
      sample_waiting();
      take_head(head);
      eliminate();
    });
    share_shapes();
    return std::move(program_);
  }

 private:
  void take(Index number, PolynomialMatrix matrix) {
    const BigMatrix& numbers = matrix.coefficients;
    waiting_bytes_ += BigMatrix::bytes(numbers.rows(), numbers.cols(), numbers.precision());
    waiting_.emplace_back(number, std::move(matrix));
    if (waiting_.size() >= kWaitingPerThread * algebra_.threads() ||
        waiting_bytes_ > kMostWaitingBytes) {
      sample_waiting();
    }
  }

  void compute(std::size_t count, const std::function<void(Index)>& task) {
    const Stopwatch clock;
    algebra_.run(static_cast<Index>(count), task);
    if (algebra_.is_stopping()) throw Interrupted();
    program_.seconds += clock.seconds();
  }

  void sample_waiting() {
    const std::size_t first = sampled_.size();
    sampled_.resize(first + waiting_.size());
    compute(waiting_.size(), [&](Index k) {
      const auto& [number, matrix] = waiting_[k];
      sampled_[first + k] = {number, sample_matrix(matrix, number, max_poles_, algebra_)};
    });
    waiting_.clear();
    waiting_bytes_ = 0;
  }

  void take_head(const PolynomialProgram& head) {
    if (head.objective.empty()) throw InputError("the program has no objective");
    if (count_ == 0) throw InputError("the program has no polynomial matrix");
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

  void eliminate() {
    program_.shapes.resize(count_);
    for (const auto& [number, matrix] : sampled_) {
      if (matrix.values.cols() != program_.objective.rows()) {
        reject_matrix(
            matrix.file, matrix.line, number,
            fmt::format("its entries have {} polynomials, but the objective has {} entries",
                        matrix.values.cols(), program_.objective.rows()));
      }
      program_.shapes[number] = matrix.shape;
      program_.blocks[number];
    }
    compute(sampled_.size(), [&](Index k) {
      if (algebra_.is_stopping()) return;
      SampledMatrix matrix = std::move(sampled_[k].second);
      SampledBlock& block = program_.blocks.at(sampled_[k].first);
      block = eliminate_normalization(matrix.values, program_.normalization);
      block.bases = std::move(matrix.bases);
    });
  }

  void share_shapes() {
    const double variables = program_.variables();
    std::array<double, 4> extremes{1.0 * count_, -1.0 * count_, variables, -variables};
    cluster_.max(extremes);
    if (extremes[0] != -extremes[1] || extremes[2] != -extremes[3])
      throw InputError("the program differs between the ranks");
    std::vector<double> sizes;
    for (const SdpShape& shape : program_.shapes) {
      sizes.insert(sizes.end(), {1.0 * shape.order, 1.0 * shape.points});
    }
    cluster_.max(sizes);
    for (std::size_t j = 0; j < program_.shapes.size(); ++j) {
      program_.shapes[j] = {static_cast<Index>(sizes[2 * j]), static_cast<Index>(sizes[2 * j + 1])};
    }
  }

  const Cluster& cluster_;
  std::int64_t max_poles_;
  Algebra algebra_;
  Index count_ = 0;
  std::vector<std::pair<Index, PolynomialMatrix>> waiting_;
  double waiting_bytes_ = 0;
  std::vector<std::pair<Index, SampledMatrix>> sampled_;
  SampledProgram program_;
};

}  // namespace
}  // namespace sdp

SampledProgram sample(const ProgramSource& source, const SdpOptions& options,
                      const Control& control) {
  validate(options);
  return sdp::ProgramSampler(options, control).run(source);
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
