#include "lp/barrier/starting_point.hpp"

#include <cmath>
#include <numeric>

#include "base/knob.hpp"
#include "lp/barrier/chunks.hpp"

namespace infimum::lp::barrier {
namespace {

constexpr double kEqualityWeight = 1e-8;

void solve_least_squares(const BarrierForm& form, KktSystem& kkt, Point& point) {
  const Index cols = form.a.cols;
  const std::span<double> diagonal = kkt.diagonal();
  std::ranges::fill(diagonal.first(cols), -1.0);
  std::ranges::fill(diagonal.subspan(cols), kEqualityWeight);
  std::ranges::fill(diagonal.subspan(cols, form.slacks), 1.0);
  kkt.factor();

  std::vector<double> rhs(diagonal.size());
  std::vector<double> solution(diagonal.size());
  std::ranges::copy(form.b, rhs.begin() + cols);
  kkt.solve(rhs.data(), solution.data());
  std::copy_n(solution.begin(), cols, point.values.begin() + form.first_x());
  std::copy_n(solution.begin() + cols, form.slacks, point.values.begin() + form.boxes());

  std::fill(std::ranges::copy(form.c, rhs.begin()).out, rhs.end(), 0.0);
  kkt.solve(rhs.data(), solution.data());
  std::copy_n(solution.begin() + cols, form.a.rows, point.values.begin() + form.first_y());
  for (Index k = form.boxes(); k < form.pairs(); ++k) {
    point.duals[k] = -solution[k < form.first_x() ? cols + k - form.boxes() : k - form.first_x()];
  }
  for (Index k = 0; k < form.boxes(); ++k) {
    point.values[k] = form.u[k] - point.values[form.boxed[k]];
    double& dual = point.duals[form.boxed[k]];
    point.duals[k] = std::max(-dual, 0.0);
    dual = std::max(dual, 0.0);
  }
}

}  // namespace

Point starting_point(const BarrierForm& form, KktSystem& kkt) {
  Point point = form.zero_point();
  solve_least_squares(form, kkt, point);
  const std::span v = std::span(point.values).first(form.pairs());
  const std::span z(point.duals);
  if (v.empty()) return point;
  const auto shift = [](std::span<double> all, double amount) {
    for (double& entry : all) entry += amount;
  };
  const auto rms = [](std::span<const double> all) {
    return std::sqrt(std::inner_product(all.begin(), all.end(), all.begin(), 0.0) /
                     std::max<double>(all.size(), 1));
  };
  const double sv = rms(v.subspan(form.boxes())), sz = rms(form.c);
  if (knob("LOG", 0))
    fprintf(stderr, "start: min v %g rms %g, min z %g rms c %g rms z %g\n", std::ranges::min(v), sv,
            std::ranges::min(z), sz, rms(z));
  const int mode = knob("START", 1);
  if (mode == 0) {
    shift(v, std::max(-1.5 * std::ranges::min(v), 0.0) + (sv > 0 ? 1e-2 * sv : 1));
    shift(z, std::max(-1.5 * std::ranges::min(z), 0.0) + (sz > 0 ? 1e-2 * sz : 1));
  } else {
    for (double& e : v) e = std::max(std::abs(e), sv > 0 ? knob("SV", 1) * sv : 1);
    for (double& e : z) e = std::max(std::abs(e), sz > 0 ? knob("SZ", 1) * sz : 1);
  }
  // Distant upper bounds would dominate the sums.
  const auto near_v = v.subspan(form.boxes());
  const auto near_z = z.subspan(form.boxes());
  const double products = std::inner_product(near_v.begin(), near_v.end(), near_z.begin(), 0.0);
  const double v_shift = products / (2 * std::reduce(near_z.begin(), near_z.end()));
  shift(z, products / (2 * std::reduce(near_v.begin(), near_v.end())));
  shift(v, v_shift);
  const double mu = 2.25 * products / static_cast<double>(near_v.size());
  for (Index k = 0; k < form.boxes(); ++k) z[k] = std::min(z[k], 10 * mu / v[k]);
  return point;
}

}  // namespace infimum::lp::barrier
