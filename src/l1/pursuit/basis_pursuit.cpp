#include "infimum/basis_pursuit.hpp"

#include <optional>

#include "base/option_ranges.hpp"
#include "l1/pursuit/admm.hpp"
#include "l1/pursuit/continuation.hpp"
#include "l1/pursuit/fpga_admm.hpp"

namespace infimum::l1 {
namespace {

class PursuitDriver {
 public:
  PursuitDriver(const Matrix& a, const PursuitOptions& options, const Control& control)
      : a_(a), options_(options), context_(options, control) {
    if (uses_device() && (options.sigma > 0 || options.method == PursuitMethod::working_set ||
                          context_.cluster().size() > 1)) {
      throw InputError(
          "a device runs ADMM for Ax = b on one rank: it takes no sigma, working set or cluster");
    }
  }

  PursuitResult solve(In b) {
    const double start = context_.monitor().seconds();
    const std::int64_t iterations_before = context_.monitor().iterations();
    const bool forces_admm = options_.method == PursuitMethod::admm || uses_device();
    PursuitResult result{.method = forces_admm ? PursuitMethod::admm : PursuitMethod::working_set};
    Vector chip_point;
    try {
      if (uses_device()) connect_device();
      if (!matrix_)
        matrix_.emplace(a_, static_cast<Index>(b.size()), options_.sigma == 0, context_);
      PursuitProblem problem(context_, *matrix_, b, options_, result);
      problem.keep(Vector(problem.a.cols()));
      if (!is_trivial(problem) && !(chip_ && by_chip(problem, chip_point)) &&
          (forces_admm || !by_working_set(problem)) &&
          options_.method != PursuitMethod::working_set) {
        result.method = PursuitMethod::admm;
        if (!admm_) admm_.emplace(*matrix_, options_.sigma > 0);
        (void)admm_->solve(problem, result);
      }
    } catch (const Halt& halt) {
      result.status = halt.status;
      result.x.resize(cols_of(a_));
    }
    result.iterations = context_.monitor().iterations() - iterations_before;
    if (chip_) result.device = usage_of(result, chip_point);
    result.seconds = context_.monitor().seconds() - start;
    return result;
  }

 private:
  [[nodiscard]] bool uses_device() const { return options_.device != "cpu"; }

  /// Each right-hand side has its own counts.
  void connect_device() {
    if (!chip_)
      chip_.emplace(device::open_link(options_.device), options_.device, context_.monitor());
    chip_->usage() = {options_.device, chip_->usage().arithmetic};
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
    DeviceUsage usage = chip_->usage();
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
    WorkingSet set(context_, problem.a, problem.b, matrix_->norms(),
                   kWorkingSetShare * context_.memory());
    return follow_lasso_path(problem, set, std::numeric_limits<double>::infinity());
  }

  const Matrix& a_;
  const PursuitOptions& options_;
  L1Context context_;
  std::optional<PursuitMatrix> matrix_;
  std::optional<Admm> admm_;
  std::optional<device::Accelerator> chip_;
  std::optional<FpgaAdmm> fpga_admm_;
};

}  // namespace
}  // namespace infimum::l1

namespace infimum {

PursuitResult basis_pursuit(const Matrix& a, std::span<const double> b,
                            const PursuitOptions& options, const Control& control) {
  require_options_in_range(options);
  return l1::PursuitDriver(a, options, control).solve(b);
}

std::vector<PursuitResult> basis_pursuit_each(const Matrix& a, const DenseArray& b,
                                              const PursuitOptions& options,
                                              const Control& control) {
  require_options_in_range(options);
  for (Index k = 0; k < b.cols; ++k)
    l1::checked_scale(b.column(k), fmt::format("column {} of b", k + 1));
  l1::PursuitDriver driver(a, options, control);
  std::vector<PursuitResult> results;
  results.reserve(std::max(b.cols, 0));
  for (Index k = 0; k < b.cols; ++k) results.push_back(driver.solve(b.column(k)));
  return results;
}

}  // namespace infimum
