#include "l1/pursuit/fpga_admm.hpp"

#include <numeric>

#include "l1/pursuit/support_finish.hpp"
#include "linalg/dense/cholesky.hpp"

namespace infimum::l1 {
namespace {

/// As a share of the mean diagonal. It makes dependent rows of W vanish.
constexpr double kChipRidge = 1e-13;
constexpr double kChipRelaxation = 1.5;
/// The chip stops once no entry of z - x exceeds this share of ‖x‖.
constexpr double kChipTolerance = 3e-7;
/// ‖x‖ starts at this share of a fixed-point range.
constexpr double kChipHeadroom = 1.0 / 16;
constexpr std::int64_t kMostChipIterations = 2000;
constexpr double kChipFinishShare = 0.3;

device::Words encoded(In values, double scale, const device::NumberFormat& format) {
  device::Words words(values.size());
  std::ranges::transform(values, words.begin(), [&](double x) { return format.encode(scale * x); });
  return words;
}

Vector decoded(const device::Words& words, double scale, const device::NumberFormat& format) {
  Vector values(words.size());
  std::ranges::transform(words, values.begin(),
                         [&](device::Word x) { return scale * format.decode(x); });
  return values;
}

}  // namespace

FpgaAdmm::FpgaAdmm(const Design& a, device::AdmmChips& chips) : chips_(chips) {
  using Lower = linalg::Lower<double>;
  chips.require_room(a.rows(), a.cols());
  std::vector<Index> all(a.cols());
  std::iota(all.begin(), all.end(), 0);
  const linalg::DenseMatrix columns(a.rows(), a.cols());
  a.read_columns(all, columns.view());
  rows_ = linalg::DenseMatrix(a.cols(), a.rows());
  const linalg::DenseView& w = rows_.view();
  double squares = std::numeric_limits<double>::min();
  for (Index i = 0; i < a.rows(); ++i) {
    for (Index j = 0; j < a.cols(); ++j) w(j, i) = columns.view()(i, j);
    squares += dot(w.column(i), w.column(i));
  }

  for (double ridge = kChipRidge;; ridge *= 100) {
    lower_ = linalg::DenseMatrix(a.rows(), a.rows());
    const linalg::DenseView& l = lower_.view();
    Lower::add_square(l.data, l.rows, l.stride, 1, w.data, w.rows, w.stride,
                      linalg::Form::transposed);
    for (Index i = 0; i < l.rows; ++i) l(i, i) += ridge * squares / l.rows;
    if (linalg::factor_cholesky(l.data, l.rows, l.stride, [&] { a.context().halt_together(); }))
      break;
  }
  Lower::solve_rows(lower_.view().data, w.cols, lower_.view().stride, w.data, w.rows, w.stride);
  for (Index i = 0; i < w.cols; ++i) has_dependent_rows_ |= norm(w.column(i)) < 0.9;
}

bool FpgaAdmm::solve(PursuitProblem& problem, Vector& point) {
  if (has_dependent_rows_ && problem.offer_infeasible(problem.b)) return true;
  const linalg::DenseView& w = rows_.view();
  const linalg::DenseView& l = lower_.view();
  const device::NumberFormat& format = chips_.format();
  Vector b = problem.b;
  linalg::Lower<double>::solve(l.data, l.rows, l.stride, linalg::Form::plain, b.data());

  // W keeps about rows / columns of the square of x.
  const double size = format.is_float ? 1 : kChipHeadroom * format.largest();
  const double scale = size / (norm(b) * std::sqrt(std::max(1.0, 1.0 * w.rows / w.cols)));
  device::AdmmImage image{{}, encoded(b, scale, format), device::Words(w.rows)};
  for (Index i = 0; i < w.cols; ++i) image.rows.push_back(encoded(w.column(i), 1, format));
  // In fixed point, the rounding of W and of each term leaves a residual that no iteration removes.
  const double rounding = format.is_float ? 0 : format.resolution() * (size + std::sqrt(w.rows));
  Monitor& monitor = problem.context.monitor();
  const device::Settings settings{
      .step_limit =
          static_cast<device::Word>(std::min(kMostChipIterations, monitor.iterations_left())),
      .threshold = format.encode(size / std::sqrt(w.rows)),
      .relaxation = format.encode(kChipRelaxation),
      .residual_tolerance = format.encode(std::max(kChipTolerance * size, rounding))};
  const device::AdmmRun run = chips_.run(image, settings);
  if (run.steps > 0 && run.outcome != device::Outcome::overflow) {
    // At the fixed point u = Wᵀg, and u over the threshold is a subgradient of ‖x‖₁.
    const device::AdmmPoint& found = run.point;
    const double threshold = format.decode(settings.threshold);
    point = decoded(found.s, 1 / scale, format);
    for (double& value : point) value = soft_threshold(value, threshold / scale);
    Vector y = decoded(found.g, 1 / threshold, format);
    if (!std::isfinite(norm_1(point) + norm_1(y)))
      throw DeviceError("the device's answer is not finite");
    linalg::Lower<double>::solve(l.data, l.rows, l.stride, linalg::Form::transposed, y.data());
    problem.keep(point);
    problem.context.halt_together();
    SupportFinish finish(problem, kChipFinishShare * problem.context.memory());
    if (finish.try_support(point, y)) return true;
    problem.context.begin_iteration();  // From here on, the host repairs.
    return finish.try_path(point, y);
  }
  return false;
}

}  // namespace infimum::l1
