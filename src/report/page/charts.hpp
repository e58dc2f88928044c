// Figures in HTML and SVG. Labels are HTML, so that they keep their size on a narrow screen. A
// figure with nothing to show is empty.
#pragma once

#include <span>
#include <string>
#include <utility>
#include <vector>

#include "report/page/html.hpp"

namespace infimum::page {

struct Series {
  std::string name;  ///< For the legend; may be empty.
  std::vector<std::pair<double, double>> points;
  bool is_background = false;  ///< Drawn in grey, beneath the others.
};

struct Plot {
  std::string title;
  std::string x_name;
  std::vector<Series> series;
  bool has_log_x = false;
  bool has_log_y = false;
  bool has_stems = false;  ///< From zero to each point, instead of a line through them.
};

[[nodiscard]] Html plot(const Plot& plot);

struct Bar {
  std::string name;
  double share;  ///< Of the full width.
  std::string value;
};

[[nodiscard]] Html bars(std::string_view title, std::span<const Bar> bars);

/// A matrix in at most kMostCells cells each way, each as dark as the weight added to it.
class ShadedGrid {
 public:
  static constexpr std::int64_t kMostCells = 96;

  ShadedGrid(std::int64_t rows, std::int64_t cols);

  void add(std::int64_t row, std::int64_t col, double weight = 1) {
    weights_[row * height_ / rows_ * width_ + col * width_ / cols_] += weight;
  }
  [[nodiscard]] Html figure(std::string_view title, std::string_view note) const;

 private:
  std::int64_t rows_;
  std::int64_t cols_;
  std::int64_t height_;
  std::int64_t width_;
  std::vector<double> weights_;
};

}  // namespace infimum::page
