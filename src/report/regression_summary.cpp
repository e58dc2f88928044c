#include "report/regression_summary.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "report/l1_summary.hpp"

namespace infimum {
namespace {

void add_folds(Summary& summary, const CrossValidation& result,
               const CrossValidationOptions& validation) {
  std::string line =
      fmt::format("{}, {}, {}", result.folds.size(),
                  !validation.given_folds.empty() ? "as given"
                  : validation.shuffle ? fmt::format("shuffled with seed {}", validation.seed)
                                       : "in the order of the rows",
                  counted(std::ssize(result.lambdas), "lambda"));
  std::vector<Summary::Record> folds;
  std::int64_t unproved = 0;
  for (const FoldResult& fold : result.folds) {
    folds.push_back({{"status", std::string(to_string(fold.status))}});
    if (fold.status == Status::optimal || unproved++ > 0) continue;
    line += fmt::format("; fold {} ended with {}", folds.size(), to_string(fold.status));
  }
  if (unproved > 1) line += fmt::format(", and {} in all are not proved", unproved);
  summary.add_line("Folds", line);
  summary.add_field("cv/folds", std::move(folds));
}

void add_choice(Summary& summary, std::string_view label, const std::string& field,
                const CrossValidation& result, Index place) {
  summary.add_line(
      label,
      fmt::format("lambda {:.6g}, mean squared error {:.6g}, standard error {:.3g}",
                  result.lambdas[place], result.mean_error[place], result.standard_error[place]));
  summary.add_field(field, result.lambdas[place]);
}

}  // namespace

Summary validation_summary(const Matrix& a, const CrossValidation& result,
                           const CrossValidationOptions& validation, const LassoOptions& options,
                           double read_seconds) {
  LassoResult whole = result.fit;
  whole.status = result.status;
  whole.iterations = result.iterations;
  whole.seconds = result.seconds;
  Summary summary = lasso_summary(a, {whole}, false, options, read_seconds);
  if (result.folds.empty()) return summary;
  add_folds(summary, result, validation);
  summary.add_field("cv/refit_status", std::string(to_string(result.fit.status)));
  std::vector<Summary::Record> curve;
  for (std::size_t k = 0; k < result.lambdas.size(); ++k) {
    if (!std::isfinite(result.mean_error[k])) continue;
    curve.push_back({{"lambda", result.lambdas[k]},
                     {"mean_error", result.mean_error[k]},
                     {"standard_error", result.standard_error[k]}});
  }
  summary.add_field("cv/curve", std::move(curve));
  if (!result.best || !result.one_standard_error) return summary;
  add_choice(summary, "Best", "cv/lambda_best", result, *result.best);
  add_choice(summary, "One-SE", "cv/lambda_1se", result, *result.one_standard_error);
  if (*result.best > 0 && *result.best + 1 == std::ssize(result.lambdas)) {
    summary.add_line("Note", "the error is least at the last lambda; try a smaller path ratio");
  }
  return summary;
}

std::vector<std::size_t> by_size(std::span<const double> x) {
  std::vector<std::size_t> places;
  for (std::size_t j = 0; j < x.size(); ++j) {
    if (std::abs(x[j]) > 0) places.push_back(j);
  }
  std::ranges::stable_sort(places, std::greater(), [x](std::size_t j) { return std::abs(x[j]); });
  return places;
}

void add_named_coefficients(Summary& summary, std::span<const std::string> names,
                            std::span<const double> x) {
  constexpr std::size_t kMostShown = 8;
  if (names.size() != x.size()) return;
  std::vector<Summary::Record> records;
  std::string line;
  for (const std::size_t j : by_size(x)) {
    records.push_back({{"name", names[j]}, {"value", x[j]}});
    if (records.size() > kMostShown) continue;
    line += fmt::format("{}{} {:.6g}", line.empty() ? "" : ", ", names[j], x[j]);
  }
  if (records.size() > kMostShown)
    line += fmt::format(", and {} more", records.size() - kMostShown);
  if (!line.empty()) summary.add_line("Selected", line);
  summary.add_field("coefficients", std::move(records));
}

}  // namespace infimum
