#include "report/page/trace.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace infimum::page {
namespace {

constexpr std::size_t kMostKeptEvents = 1000;
/// If the objective has been this many times its last value, a plain axis would show only that.
constexpr double kWidestPlainRange = 20;

}  // namespace

void Trace::add(const Progress& progress) {
  add_seconds(phases_, progress.phase, std::max(0.0, progress.seconds - last_.seconds));
  last_phase_ = progress.phase;
  last_ = progress;
  last_.phase = {};
  if (events_++ % stride_ == 0) kept_.push_back(last_);
  if (kept_.size() < kMostKeptEvents) return;
  for (std::size_t k = 0; 2 * k < kept_.size(); ++k) kept_[k] = kept_[2 * k];
  kept_.resize(kMostKeptEvents / 2);
  stride_ *= 2;
}

Html Trace::convergence(const std::string& dual_name) const {
  const auto series = [this](std::string name, double Progress::*figure) {
    Series found{std::move(name)};
    for (std::size_t k = 0; k <= kept_.size(); ++k) {
      const Progress& event = k < kept_.size() ? kept_[k] : last_;
      if (!std::isnan(event.*figure)) found.points.emplace_back(event.seconds, event.*figure);
    }
    return found;
  };
  if (!std::isnan(last_.bound)) {
    Html figures =
        plot({"Best solution and bound",
              "seconds",
              {series("solution", &Progress::objective), series("bound", &Progress::bound)}});
    return figures += plot({.title = "Gap",
                            .x_name = "seconds",
                            .series = {series("", &Progress::gap)},
                            .has_log_y = true});
  }
  Plot objective{"Objective", "seconds", {series("", &Progress::objective)}};
  auto& points = objective.series.front().points;
  const double end = points.empty() ? 0 : points.back().second;
  const auto is_far = [end](const auto& point) {
    return std::abs(point.second) > kWidestPlainRange * std::abs(end);
  };
  if (end != 0 && std::ranges::any_of(points, is_far)) {
    objective.title = "Objective's distance from its last value";
    objective.has_log_y = true;
    for (auto& point : points) point.second = std::abs(point.second - end);
  }
  Html figures = plot(objective);
  return figures += plot({.title = "Residuals",
                          .x_name = "seconds",
                          .series = {series("primal", &Progress::primal_infeasibility),
                                     series(dual_name, &Progress::dual_infeasibility),
                                     series("gap", &Progress::gap)},
                          .has_log_y = true});
}

std::vector<std::pair<std::string, std::string>> Trace::lines() const {
  if (events_ == 0) return {{"Phase", "reading and setting up"}};
  std::vector<std::pair<std::string, std::string>> lines{
      {"Phase", last_phase_},
      {"Iterations", std::to_string(last_.iterations)},
      {"Seconds", fmt::format("{:.1f}", last_.seconds)}};
  if (!std::isnan(last_.objective))
    lines.emplace_back("Objective", fmt::format("{:.12g}", last_.objective));
  if (!std::isnan(last_.bound)) {
    lines.emplace_back("Bound", fmt::format("{:.12g}", last_.bound));
    lines.emplace_back("Nodes", std::to_string(last_.nodes));
  }
  return lines;
}

}  // namespace infimum::page
