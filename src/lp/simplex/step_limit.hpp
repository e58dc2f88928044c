#pragma once

#include <cstdint>

#include "lp/engine.hpp"

namespace infimum::lp {

/// Ends a run that was meant to be short.
class StepLimit : public StopCallback {
 public:
  /// Allows a few hundred steps more than `steps`.
  explicit StepLimit(std::int64_t steps) : left_(steps + kLeastSteps) {}

  bool should_stop(const SimplexState& /*state*/) override { return --left_ < 0; }

 private:
  static constexpr std::int64_t kLeastSteps = 500;
  std::int64_t left_;
};

}  // namespace infimum::lp
