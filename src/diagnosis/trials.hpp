#pragma once

#include <string_view>

#include "lp/driver/driver.hpp"

namespace infimum::diagnosis {

/// The checked solves of one explanation, under one clock.
class Trials {
 public:
  Trials(const LpOptions& options, const Control& control)
      : options_(options), control_(control), monitor_(options, control) {}

  [[nodiscard]] const LpOptions& options() const { return options_; }
  [[nodiscard]] std::int64_t iterations() const { return monitor_.iterations(); }
  [[nodiscard]] double seconds() const { return monitor_.seconds(); }
  /// What the progress line calls the solves that follow.
  void set_phase(std::string_view phase) { phase_ = phase; }

  /// Respects integers unless `options.relax` is set. `start` may be null.
  [[nodiscard]] lp::DriverResult solve(const LinearProgram& lp, LpOptions options,
                                       const Basis* start = nullptr);
  void halt_if_expired() const { monitor_.halt_if_expired(); }

 private:
  LpOptions options_;
  const Control& control_;
  Monitor monitor_;
  std::string_view phase_;
};

}  // namespace infimum::diagnosis
