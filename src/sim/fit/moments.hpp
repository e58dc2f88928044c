// What a fit keeps of the samples. Its size does not depend on their number.
#pragma once

#include "linalg/dense/dense_matrix.hpp"
#include "sim/samples.hpp"

namespace infimum::sim {

struct Moments {
  Index samples = 0;
  Vector means;                    ///< Of every feature.
  linalg::DenseMatrix covariance;  ///< Its lower triangle.
  /// For each row of the model, the mean squared effect of its value on the outputs.
  Vector influence;
};

/// The samples that judge a fit: one at random from every ten in a row, or from more, to give
/// about a thousand. In increasing order.
[[nodiscard]] std::vector<Index> held_out(Index samples);

/// Runs the network on all samples but the `skipped` ones. The ranks share the work.
[[nodiscard]] Moments collect_moments(const RowModel& network, const Samples& samples,
                                      std::span<const Index> skipped, L1Context& context);

}  // namespace infimum::sim
