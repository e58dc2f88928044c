// Branch and cut on a model whose relaxation may be unbounded.
#pragma once

#include "mip/driver/reformulation.hpp"
#include "mip/search/branch_and_cut.hpp"

namespace infimum::mip {

struct Answer : Outcome {
  /// For `unbounded`, which here is said of the model itself. It starts from `best`.
  std::vector<double> ray;
};

[[nodiscard]] Answer search_model(const Reformulation& model, Settings settings, Monitor& monitor);

}  // namespace infimum::mip
