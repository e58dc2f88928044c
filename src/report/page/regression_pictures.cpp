#include "report/page/regression_pictures.hpp"

#include <fmt/core.h>

#include <cmath>

#include "report/page/charts.hpp"
#include "report/page/pictures.hpp"
#include "report/regression_summary.hpp"

namespace infimum::page {
namespace {

Html error_curve(const CrossValidation& result) {
  if (!result.best || !result.one_standard_error) return {};
  constexpr std::size_t kMostErrorBars = 100;
  constexpr double kGap = std::numeric_limits<double>::quiet_NaN();
  Series mean{"mean"};
  Series spread{.name = "± one standard error", .is_background = true};
  double low = result.mean_error[*result.best];
  double high = low;
  for (std::size_t k = 0; k < result.lambdas.size();
       k += (result.lambdas.size() - 1) / kMostErrorBars + 1) {
    const double lambda = result.lambdas[k];
    const double below = result.mean_error[k] - result.standard_error[k];
    const double above = result.mean_error[k] + result.standard_error[k];
    mean.points.emplace_back(lambda, result.mean_error[k]);
    spread.points.insert(spread.points.end(), {{lambda, below}, {lambda, above}, {lambda, kGap}});
    low = std::fmin(low, below);
    high = std::fmax(high, above);
  }
  const auto marker = [&](std::string_view name, Index place) {
    const double lambda = result.lambdas[place];
    return Series{fmt::format("{} {:.4g}", name, lambda), {{lambda, low}, {lambda, high}}};
  };
  return plot({.title = "Mean squared error on the held-out rows",
               .x_name = "lambda",
               .series = {mean, marker("best", *result.best),
                          marker("1se", *result.one_standard_error), spread},
               .has_log_x = true});
}

}  // namespace

Html picture_of_names(std::span<const std::string> names, std::span<const double> x) {
  constexpr std::size_t kMostBars = 12;
  if (names.size() != x.size()) return {};
  const std::vector<std::size_t> places = by_size(x);
  std::vector<Bar> largest;
  for (const std::size_t j : std::span(places).first(std::min(places.size(), kMostBars))) {
    largest.push_back({names[j], std::abs(x[j] / x[places[0]]), fmt::format("{:.4g}", x[j])});
  }
  return bars(places.size() > kMostBars
                  ? fmt::format("The {} largest of {} coefficients", kMostBars, places.size())
                  : "Selected columns",
              largest);
}

Html picture_of(const CrossValidation& result, std::span<const std::string> names) {
  return error_curve(result) += picture_of(std::span(&result.fit, 1), names);
}

}  // namespace infimum::page
