#include "report/page/pictures.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "bigfloat/dense/view.hpp"
#include "report/page/charts.hpp"
#include "report/page/regression_pictures.hpp"
#include "report/regression_summary.hpp"
#include "report/sdp_summary.hpp"
#include "report/spectrum_summary.hpp"

namespace infimum::page {
namespace {

constexpr std::size_t kMostStemGroups = 1000;
constexpr std::size_t kMostPathLines = 60;
constexpr std::size_t kNamedPathLines = 5;
constexpr std::size_t kMostPathSteps = 200;

void add_pattern(ShadedGrid& grid, const SparseMatrix& matrix, Index top = 0, Index left = 0) {
  for (Index j = 0; j < matrix.cols; ++j) {
    for (Index k = matrix.start[j]; k < matrix.start[j + 1]; ++k)
      grid.add(top + matrix.index[k], left + j);
  }
}

Bar kept_share(std::string name, Index after, Index before) {
  return {std::move(name), 1.0 * after / std::max(before, 1),
          fmt::format("{} of {}", after, before)};
}

}  // namespace

Html picture_of(const LinearProgram& lp, const LpResult& result) {
  ShadedGrid grid(lp.rows(), lp.cols());
  add_pattern(grid, lp.matrix);
  const Bar left[] = {kept_share("rows", result.reduced.rows, lp.rows()),
                      kept_share("columns", result.reduced.cols, lp.cols()),
                      kept_share("nonzeros", result.reduced.nonzeros, lp.matrix.nonzeros())};
  return bars("What presolve left", left) += grid.figure(
             "Sparsity pattern", fmt::format("{} rows by {} columns", lp.rows(), lp.cols()));
}

Html picture_of_signal(std::string title, std::span<const double> x) {
  // Of each group of neighbours, only the least and the greatest can be seen.
  Series stems;
  const std::size_t group = x.size() / kMostStemGroups + 1;
  for (std::size_t first = 0; first < x.size(); first += group) {
    const auto [least, most] =
        std::ranges::minmax_element(x.subspan(first, std::min(group, x.size() - first)));
    stems.points.emplace_back(least - x.begin(), *least);
    if (*most != *least) stems.points.emplace_back(most - x.begin(), *most);
  }
  return plot({.title = std::move(title), .x_name = "index", .series = {stems}, .has_stems = true});
}

Html picture_of(std::span<const LassoResult> path, std::span<const std::string> names) {
  if (path.empty()) return {};
  const std::vector<double>& last = path.back().x;
  if (path.size() == 1)
    return picture_of_names(names, last) += picture_of_signal("Coefficients", last);
  std::vector<double> peaks(last.size());
  for (const LassoResult& result : path) {
    for (std::size_t j = 0; j < std::min(result.x.size(), peaks.size()); ++j)
      peaks[j] = std::max(peaks[j], std::abs(result.x[j]));
  }
  std::vector<std::size_t> columns = by_size(peaks);
  Plot lines{.title = "Lasso path", .x_name = "lambda", .has_log_x = true};
  if (columns.size() > kMostPathLines) {
    lines.title +=
        fmt::format(": the {} largest of {} coefficients", kMostPathLines, columns.size());
    columns.resize(kMostPathLines);
  }
  for (const std::size_t j : columns) {
    const bool is_named = lines.series.size() < kNamedPathLines;
    Series& line = lines.series.emplace_back();
    if (is_named) line.name = j < names.size() ? names[j] : fmt::format("x[{}]", j);
    for (std::size_t k = 0; k < path.size(); k += path.size() / kMostPathSteps + 1) {
      if (j < path[k].x.size()) line.points.emplace_back(path[k].lambda, path[k].x[j]);
    }
  }
  Html figures = plot(lines);
  figures += picture_of_names(names, last);
  return figures += picture_of_signal("Coefficients at the last lambda", last);
}

Html picture_of(const ImplicitModel& model) {
  const Index states = model.states();
  ShadedGrid grid(states + model.outputs(), states + model.b.cols);
  add_pattern(grid, model.a);
  add_pattern(grid, model.b, 0, states);
  add_pattern(grid, model.c, states, 0);
  add_pattern(grid, model.d, states, states);
  return grid.figure("Weights", fmt::format("[A B; C D], with {} entries", model.weights()));
}

Html picture_of(const SdpResult& result) {
  Series sizes;
  for (Index i = 0; i < result.point.y.rows(); ++i) {
    sizes.points.emplace_back(i, std::abs(result.point.y.to_double(i, 0)));
  }
  std::vector<double> rows;
  for (const SdpShape& shape : result.shapes) rows.push_back(shape.rows());
  Html figures =
      plot({.title = "Magnitudes of y", .x_name = "index", .series = {sizes}, .has_log_y = true});
  return figures += picture_of_signal("Rows of each block", rows);
}

Html picture_of_spectrum(std::span<const BlockSpectrum> blocks) {
  constexpr std::size_t kMostListed = 200;
  Series weights;
  std::vector<Bar> listed;
  std::size_t count = 0;
  double largest = 0;
  for (std::size_t j = 0; j < blocks.size(); ++j) {
    for (const SpectrumZero& zero : blocks[j].zeros) {
      const double x = nearest_double(zero.position);
      if (!zero.lambda.empty()) weights.points.emplace_back(x, weight_of(zero));
      if (count++ >= kMostListed) continue;
      largest = std::max(largest, x);
      listed.push_back({fmt::format("block {}", j), x, shortened(zero.position, 12)});
    }
  }
  for (Bar& bar : listed) bar.share /= largest;
  std::ranges::sort(weights.points);
  Html figures =
      bars(count > kMostListed ? fmt::format("The first {} zeros", kMostListed) : "Zeros", listed);
  return figures += plot({.title = "Weights of the zeros",
                          .x_name = "x",
                          .series = {weights},
                          .has_stems = true});
}

Html picture_of_gram(const BigMatrix& q) {
  const Index order = std::min<Index>(q.rows(), ShadedGrid::kMostCells);
  const auto entry = [&](std::int64_t i, std::int64_t j) {
    const auto spread = [&](std::int64_t k) { return static_cast<Index>(k * q.rows() / order); };
    return bigfloat::View(q).real(spread(i), spread(j)).rounded(bigfloat::kLimbBits);
  };
  ShadedGrid grid(order, order);
  for (Index i = 0; i < order; ++i) {
    for (Index j = 0; j < order; ++j) {
      if (entry(i, j) != 0.0)
        grid.add(i, j, abs(entry(i, j) / sqrt(entry(i, i) * entry(j, j))).to_double());
    }
  }
  return grid.figure("Cosines between columns of P",
                     fmt::format("{} of {} columns", order, q.rows()));
}

}  // namespace infimum::page
