#pragma once

#include <limits>
#include <string>
#include <vector>

namespace infimum::page {

struct Tick {
  double place;
  std::string label;
};

/// Maps numbers to places from 0 to 1.
class Axis {
 public:
  explicit Axis(bool is_logarithmic) : is_logarithmic_(is_logarithmic) {}

  [[nodiscard]] bool can_show(double value) const;
  void include(double value);
  /// Widens the range to round numbers, and returns those along it. Call it before place().
  [[nodiscard]] std::vector<Tick> settle();
  [[nodiscard]] double place(double value) const { return (along(value) - low_) / (high_ - low_); }

 private:
  [[nodiscard]] double along(double value) const;

  bool is_logarithmic_;
  double low_ = std::numeric_limits<double>::infinity();
  double high_ = -low_;
};

}  // namespace infimum::page
