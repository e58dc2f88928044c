#include "sdp/numbers.hpp"

#include <fmt/core.h>

#include "infimum/error.hpp"

namespace infimum::sdp {

void require_valid_shape(const SdpShape& shape) {
  // The Schur complement of so many rows would take petabytes.
  constexpr double kMostBlockRows = 1e7;
  if (shape.order < 1 || shape.points < 1) throw InputError("it has no rows");
  if (0.5 * shape.order * (shape.order + 1.0) * shape.points > kMostBlockRows)
    throw InputError(fmt::format("it has over {} rows", kMostBlockRows));
}

void share_shapes(std::vector<SdpShape>& shapes, const Cluster& cluster) {
  std::vector<double> sizes;
  for (const SdpShape& shape : shapes)
    sizes.insert(sizes.end(), {1.0 * shape.order, 1.0 * shape.points});
  cluster.max(sizes);
  for (std::size_t j = 0; j < shapes.size(); ++j)
    shapes[j] = {static_cast<Index>(sizes[2 * j]), static_cast<Index>(sizes[2 * j + 1])};
}

}  // namespace infimum::sdp
