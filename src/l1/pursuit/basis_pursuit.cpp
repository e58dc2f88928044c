#include "infimum/basis_pursuit.hpp"

#include <optional>

#include "base/option_ranges.hpp"
#include "l1/pursuit/admm.hpp"
#include "l1/pursuit/continuation.hpp"
#include "l1/pursuit/fpga_admm.hpp"
#include "l1/pursuit/gradient_pursuit.hpp"
#include "l1/pursuit/long_path.hpp"
#include "l1/pursuit/method_choice.hpp"
#include "l1/pursuit/split_program.hpp"
#include "l1/pursuit/support_finish.hpp"
#include "l1/signal/real_form.hpp"

namespace infimum::l1 {
namespace {

/// Under `auto`, gradient steps and ADMM each get this many iterations, so that a solve ends.
constexpr std::int64_t kMostAutomaticSteps = 100'000;
/// The linear program gets this many for each row and column.
constexpr std::int64_t kPivotsPerLine = 30;
constexpr std::int64_t kUnlimited = std::numeric_limits<std::int64_t>::max();

class PursuitDriver {
 public:
  using MakeDesign = std::function<std::unique_ptr<GivenDesign>(const L1Context&)>;

  PursuitDriver(const Matrix& a, Index rows_of_b, const PursuitOptions& options,
                const Control& control)
      : PursuitDriver([&a, rows_of_b](
                          const L1Context& context) { return make_design(a, rows_of_b, context); },
                      1, 1, options, control) {
    plain_ = &a;
  }

  /// A row of x has `width` real numbers, and one of b has `row_width`.
  PursuitDriver(MakeDesign make, Index width, Index row_width, const PursuitOptions& options,
                const Control& control)
      : make_(std::move(make)),
        width_(width),
        row_width_(row_width),
        options_(options),
        control_(control),
        context_(options, control) {
    if (!uses_device()) return;
    const bool runs_admm =
        options.method == PursuitMethod::automatic || options.method == PursuitMethod::admm;
    if (options.sigma > 0 || !runs_admm || context_.cluster().size() > 1) {
      throw InputError(
          "a device runs ADMM for Ax = b on one rank: it takes no sigma, working set or cluster");
    }
    if (row_width > 1 || options.nonnegative || !options.weights.empty())
      throw InputError("a device takes one real signal, with no weights and no bound on x");
  }

  PursuitResult solve(In b) {
    const double start = context_.monitor().seconds();
    const std::int64_t iterations_before = context_.monitor().iterations();
    PursuitResult result{.method = uses_device()    ? PursuitMethod::admm
                                   : is_automatic() ? PursuitMethod::working_set
                                                    : options_.method};
    Vector chip_point;
    try {
      if (!matrix_) prepare();
      if (uses_device() && !chip_) chip_.emplace(options_.device, context_.monitor());
      PursuitProblem problem(context_, *matrix_, b, *penalty_, options_, result);
      const std::vector methods =
          uses_device() ? std::vector{PursuitMethod::admm} : methods_for(problem);
      result.method = methods.front();
      bool is_solved = is_trivial(problem) || (chip_ && by_chip(problem, chip_point));
      for (auto method = methods.begin(); !is_solved && method != methods.end(); ++method)
        is_solved = by_method(*method, problem, result);
      result.evidence.tolerance = problem.tolerance;
    } catch (const Halt& halt) {
      result.status = halt.status;
      result.x.resize(cols_);
    }
    result.iterations = context_.monitor().iterations() - iterations_before;
    if (chip_) result.device = usage_of(result, chip_point);
    result.seconds = context_.monitor().seconds() - start;
    return result;
  }

 private:
  [[nodiscard]] bool uses_device() const { return options_.device != "cpu"; }
  [[nodiscard]] bool is_automatic() const { return options_.method == PursuitMethod::automatic; }

  void prepare() {
    std::unique_ptr<GivenDesign> given = make_(context_);
    cols_ = given->cols();
    penalty_.emplace(given->cols() / width_, width_, options_.weights, options_.nonnegative);
    matrix_.emplace(std::move(given), row_width_, options_.sigma == 0);
  }

  bool by_method(PursuitMethod method, PursuitProblem& problem, PursuitResult& result) {
    const PursuitMethod before = std::exchange(result.method, method);
    const std::int64_t most_steps = is_automatic() ? kMostAutomaticSteps : kUnlimited;
    const std::int64_t lines = std::int64_t{problem.a.rows()} + problem.a.cols();
    switch (method) {
      case PursuitMethod::working_set:
        return by_working_set(problem);
      case PursuitMethod::gradient:
        return pursue_by_gradient(problem, is_automatic() && !problem.has_sigma(), most_steps);
      case PursuitMethod::lp:
        return pursue_by_linear_program(problem, control_,
                                        is_automatic() ? kPivotsPerLine * lines : kUnlimited);
      default:
        if (!admm_) admm_.emplace(*matrix_, options_.sigma > 0);
        // A working set that ran out of room stopped far from the answer.
        if (before == PursuitMethod::working_set) problem.keep(Vector(cols_));
        return admm_->solve(problem, result, most_steps);
    }
  }

  /// Sets `point` to the chip's own x, in the caller's units.
  bool by_chip(PursuitProblem& problem, Vector& point) {
    if (matrix_->row_norm() == 0) return false;
    if (!fpga_admm_) fpga_admm_.emplace(problem.a, *chip_);
    const bool is_solved = fpga_admm_->solve(problem, point);
    point = times(problem.unit(), point);
    return is_solved;
  }

  DeviceUsage usage_of(const PursuitResult& result, In chip_point) {
    DeviceUsage usage = chip_->take_usage();
    usage.host_steps = result.iterations - usage.steps;
    if (result.status == Status::optimal && chip_point.size() == result.x.size()) {
      usage.error = norm(combined(chip_point, -1, result.x)) / norm(result.x);
    }
    return usage;
  }

  static bool is_trivial(PursuitProblem& problem) {
    return norm(problem.b) <= problem.sigma * (1 + problem.tolerance) &&
           problem.offer_optimum(Vector(problem.a.cols()), Vector(problem.b.size()));
  }

  bool by_working_set(PursuitProblem& problem) {
    const double bytes = kWorkingSetShare * context_.memory();
    if (const Vector start = problem.point(); norm_max(start) > 0) {
      const Vector r = combined(problem.b, -1, problem.a.multiply(start));
      const Vector y = times(1 / penalty_->dual_norm(problem.a.multiply_transposed(r)), r);
      if (SupportFinish(problem, bytes).try_path(start, y)) return true;
    }
    if (WorkingSet set(context_, problem.a, problem.b, matrix_->norms(), bytes);
        follow_lasso_path(problem, set, kInfinite))
      return true;
    return plain_ != nullptr && follow_long_path(problem, *plain_);
  }

  MakeDesign make_;
  const Matrix* plain_ = nullptr;  ///< Set for one real signal.
  Index width_;
  Index row_width_;
  Index cols_ = 0;
  const PursuitOptions& options_;
  const Control& control_;
  L1Context context_;
  std::optional<GroupNorm> penalty_;
  std::optional<PursuitMatrix> matrix_;
  std::optional<Admm> admm_;
  std::optional<device::AdmmChips> chip_;
  std::optional<FpgaAdmm> fpga_admm_;
};

}  // namespace
}  // namespace infimum::l1

namespace infimum {

PursuitResult signal_basis_pursuit(const SignalProblem& problem, const PursuitOptions& options,
                                   const Control& control) {
  require_options_in_range(options);
  const l1::Widths widths(problem, options.nonnegative);
  if (widths.of_b() == 1)
    return basis_pursuit(std::get<Matrix>(problem.a), problem.b.column(0), options, control);
  const auto make = [&](const l1::L1Context& context) {
    return l1::real_form_of_a(problem, widths, context);
  };
  return l1::PursuitDriver(make, widths.of_x(), widths.of_b(), options, control)
      .solve(l1::real_form_of_b(problem, widths));
}

PursuitResult basis_pursuit(const Matrix& a, std::span<const double> b,
                            const PursuitOptions& options, const Control& control) {
  require_options_in_range(options);
  return l1::PursuitDriver(a, static_cast<Index>(b.size()), options, control).solve(b);
}

std::vector<PursuitResult> basis_pursuit_each(const Matrix& a, const DenseArray& b,
                                              const PursuitOptions& options,
                                              const Control& control) {
  require_options_in_range(options);
  for (Index k = 0; k < b.cols; ++k)
    l1::checked_scale(b.column(k), fmt::format("column {} of b", k + 1));
  l1::PursuitDriver driver(a, b.rows, options, control);
  std::vector<PursuitResult> results;
  results.reserve(std::max(b.cols, 0));
  for (Index k = 0; k < b.cols; ++k) results.push_back(driver.solve(b.column(k)));
  return results;
}

}  // namespace infimum
