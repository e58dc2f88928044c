#include "diagnosis/ray_support.hpp"

#include <algorithm>
#include <cmath>

#include "lp/model/working_form.hpp"

namespace infimum::diagnosis {
namespace {

/// A term is clear if it is this share of the clear terms in its column.
constexpr double kClearShare = 1e-7;

/// Multipliers may fall by many orders along a chain of rows, so each is judged by its neighbours.
std::vector<bool> find_clear_rows(const SparseMatrix& a, const std::vector<double>& ray) {
  const SparseMatrix by_row = transpose(a);
  std::vector<double> largest_term(a.cols);
  std::vector<double> weights(a.rows);
  for (Index i = 0; i < a.rows; ++i) {
    if (by_row.length(i) == 0) weights[i] = std::abs(ray[i]);
    for (Index k = by_row.start[i]; k < by_row.start[i + 1]; ++k) {
      const double term = std::abs(ray[i] * by_row.value[k]);
      largest_term[by_row.index[k]] = std::max(largest_term[by_row.index[k]], term);
      weights[i] = std::max(weights[i], term);
    }
  }
  std::vector<bool> is_clear(a.rows);
  std::vector<bool> is_visited(a.cols);
  std::vector<Index> waiting{
      static_cast<Index>(std::ranges::max_element(weights) - weights.begin())};
  is_clear[waiting.front()] = true;
  while (!waiting.empty()) {
    const Index row = waiting.back();
    waiting.pop_back();
    for (Index at = by_row.start[row]; at < by_row.start[row + 1]; ++at) {
      const Index j = by_row.index[at];
      if (is_visited[j]) continue;
      is_visited[j] = true;
      for (Index k = a.start[j]; k < a.start[j + 1]; ++k) {
        const Index i = a.index[k];
        if (is_clear[i] || std::abs(ray[i] * a.value[k]) <= kClearShare * largest_term[j]) continue;
        is_clear[i] = true;
        waiting.push_back(i);
      }
    }
  }
  return is_clear;
}

}  // namespace

RaySupport support_of(const Subsystem& system, const std::vector<double>& ray, const Basis& basis) {
  const LinearProgram& lp = system.lp();
  for (Index v = 0; v < lp.cols() + lp.rows(); ++v) {
    if (const auto [lower, upper] = lp::bounds_of(lp, v); lower <= upper) continue;
    const std::vector both{system.original(member_of(v, Side::lower)),
                           system.original(member_of(v, Side::upper))};
    return {both, both, true};
  }
  RaySupport support;
  int basic = 0;
  const auto note = [&](Index v, double multiplier, bool is_clear) {
    const auto [lower, upper] = lp::bounds_of(lp, v);
    if (multiplier == 0 || std::isinf(multiplier > 0 ? lower : upper)) return;
    support.all.push_back(
        system.original(member_of(v, multiplier > 0 ? Side::lower : Side::upper)));
    if (!is_clear) return;
    support.clear.push_back(support.all.back());
    if (basis.empty()) return;
    if ((v < lp.cols() ? basis.cols[v] : basis.rows[v - lp.cols()]) == BasisStatus::basic) ++basic;
  };
  const SparseMatrix& a = lp.matrix;
  const std::vector<bool> is_clear = find_clear_rows(a, ray);
  for (Index j = 0; j < a.cols; ++j) {
    double sum = 0;
    double size = 0;
    bool has_clear_row = false;
    for (Index k = a.start[j]; k < a.start[j + 1]; ++k) {
      sum -= ray[a.index[k]] * a.value[k];
      size += std::abs(ray[a.index[k]] * a.value[k]);
      has_clear_row = has_clear_row || is_clear[a.index[k]];
    }
    // The sign of a sum that has cancelled says nothing.
    const bool has_cancelled = std::abs(sum) <= kClearShare * size;
    note(j, has_cancelled ? size : sum, has_clear_row && !has_cancelled);
    if (has_cancelled) note(j, -size, false);
  }
  for (Index i = 0; i < a.rows; ++i) note(a.cols + i, ray[i], is_clear[i]);
  support.is_circuit = basic == 1;
  return support;
}

}  // namespace infimum::diagnosis
