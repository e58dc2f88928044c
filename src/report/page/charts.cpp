#include "report/page/charts.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "report/page/axis.hpp"

namespace infimum::page {
namespace {

/// The page's style has this many colours, c0 and on. The last, a grey, serves all further series.
constexpr std::size_t kColours = 6;
constexpr double kCanvas = 1000;

Html captioned(std::string_view title, const std::string& body, std::string_view note = {}) {
  return {fmt::format("<figure><figcaption>{}</figcaption>{}<p class=note>{}</p></figure>\n",
                      escaped(title), body, escaped(note))};
}

/// A stroke of no length shows as a dot.
std::string path_of(const Series& series, const Axis& x, const Axis& y, bool has_stems) {
  std::string path;
  bool is_joined = false;
  for (const auto& [across, up] : series.points) {
    const bool is_shown = x.can_show(across) && y.can_show(up);
    const bool continues = std::exchange(is_joined, is_shown);
    if (!is_shown) continue;
    const double left = kCanvas * x.place(across);
    const double top = kCanvas * (1 - y.place(up));
    path += has_stems ? fmt::format("M{:.1f} {:.1f}V{:.1f}", left, kCanvas * (1 - y.place(0)), top)
            : continues ? fmt::format("L{:.1f} {:.1f}", left, top)
                        : fmt::format("M{:.1f} {:.1f}h0", left, top);
  }
  return path;
}

}  // namespace

Html plot(const Plot& plot) {
  Axis x(plot.has_log_x);
  Axis y(plot.has_log_y);
  std::vector<const Series*> shown;
  for (const Series& series : plot.series) {
    for (const auto& [across, up] : series.points) {
      if (!x.can_show(across) || !y.can_show(up)) continue;
      x.include(across);
      y.include(up);
      if (shown.empty() || shown.back() != &series) shown.push_back(&series);
    }
  }
  if (shown.empty()) return {};
  if (plot.has_stems) y.include(0);

  std::string labels;
  std::string rules;
  for (const Tick& tick : x.settle()) {
    labels +=
        fmt::format("<span class=x style='left:{:.2f}%'>{}</span>", 100 * tick.place, tick.label);
  }
  std::size_t widest = 0;
  for (const Tick& tick : y.settle()) {
    labels +=
        fmt::format("<span class=y style='bottom:{:.2f}%'>{}</span>", 100 * tick.place, tick.label);
    rules += fmt::format("M0 {:.1f}H{}", kCanvas * (1 - tick.place), kCanvas);
    widest = std::max(widest, tick.label.size());
  }
  std::string beneath = fmt::format("<path class=rule d='{}'/>", rules);
  std::string paths;
  std::string legend;
  for (const Series* series : shown) {
    const std::size_t place = series->is_background ? kColours : series - plot.series.data();
    const std::size_t colour = std::min(place, kColours - 1);
    const std::string line = path_of(*series, x, y, plot.has_stems);
    (series->is_background ? beneath : paths) += fmt::format(
        "<path class=c{}{} d='{}'/>", colour, series->is_background ? " opacity=0.5" : "", line);
    if (!series->name.empty())
      legend += fmt::format("<li class=c{}><span>{}</span>", colour, escaped(series->name));
  }
  return captioned(
      plot.title,
      fmt::format("<ul class=legend>{0}</ul><div class=plot style='margin-left:{1}ch'>"
                  "<svg viewBox='0 0 {2} {2}' preserveAspectRatio=none role=img "
                  "aria-label='{3}'>{4}</svg>{5}</div>",
                  legend, widest + 1, kCanvas, escaped(plot.title), beneath + paths, labels),
      plot.x_name);
}

Html bars(std::string_view title, std::span<const Bar> bars) {
  std::string rows;
  for (const Bar& bar : bars) {
    rows += fmt::format("<span>{}</span><div><i style='width:{:.1f}%'></i></div><span>{}</span>",
                        escaped(bar.name), bar.share > 0 ? 100 * std::min(bar.share, 1.0) : 0,
                        escaped(bar.value));
  }
  return rows.empty() ? Html() : captioned(title, "<div class=bars>" + rows + "</div>");
}

ShadedGrid::ShadedGrid(std::int64_t rows, std::int64_t cols)
    : rows_(rows),
      cols_(cols),
      height_(std::min(rows, kMostCells)),
      width_(std::min(cols, kMostCells)),
      weights_(height_ * width_) {}

Html ShadedGrid::figure(std::string_view title, std::string_view note) const {
  if (weights_.empty()) return {};
  constexpr std::size_t kShades = 6;
  const double heaviest = std::ranges::max(weights_);
  std::array<std::string, kShades> cells;
  for (std::int64_t k = 0; k < std::ssize(weights_); ++k) {
    if (!(weights_[k] > 0)) continue;
    const auto shade =
        std::min(kShades - 1, static_cast<std::size_t>(kShades * weights_[k] / heaviest));
    cells.at(shade) += fmt::format("M{} {}h1v1h-1z", k % width_, k / width_);
  }
  std::string paths;
  for (std::size_t shade = 0; shade < kShades; ++shade) {
    paths += fmt::format("<path opacity={:.2f} d='{}'/>",
                         (2.0 + static_cast<double>(shade)) / (kShades + 1), cells.at(shade));
  }
  return captioned(title,
                   fmt::format("<svg class=grid viewBox='0 0 {} {}' preserveAspectRatio=none "
                               "role=img aria-label='{}'>{}</svg>",
                               width_, height_, escaped(title), paths),
                   note);
}

}  // namespace infimum::page
