// The first-order engine. docs/internals/pdhg.md describes it.
#pragma once

#include "base/monitor.hpp"
#include "device/opencl/compute_device.hpp"
#include "infimum/lp_solve.hpp"
#include "lp/engine.hpp"

namespace infimum::lp {

struct PdhgSettings {
  Judge judge;
  /// If positive, the first point that the judge accepts is the answer, without crossover. This is
  /// the error at which to begin asking.
  double interior_tolerance = 0;
  bool scales = true;
  /// Set in a race: after this work, or a stall, it ends with `numerical_trouble`.
  std::optional<double> most_work;
  ComputeDevice* device = nullptr;
  const Cluster* cluster = nullptr;  ///< This is its rank 0, and the others are in pdhg::serve().
};

/// Takes a model that is not scaled, and ignores a starting basis.
[[nodiscard]] LpSolution solve_pdhg(const LinearProgram& lp, const EngineSettings& settings,
                                    Monitor& monitor, const PdhgSettings& pdhg, PdhgUsage& usage);

}  // namespace infimum::lp
