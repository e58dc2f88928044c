#include "sdp/solver/starting_point.hpp"

#include "infimum/error.hpp"
#include "parallel/mpi/messages.hpp"

namespace infimum::sdp {

SdpPoint cold_start(const SampledProgram& program, const SdpOptions& options) {
  const int precision = program.precision();
  const Real primal_scale = Real::parse(options.initial_primal_scale, precision);
  const Real dual_scale = Real::parse(options.initial_dual_scale, precision);
  SdpPoint point{BigMatrix(program.variables(), 1, precision)};
  for (const auto& [number, data] : program.blocks) {
    BlockPoint& block = point.blocks[number];
    for_each_part(block, program.shapes[number], [&](BigMatrix& part, Index rows, Index cols) {
      part = BigMatrix(rows, cols, precision);
    });
    for (const int e : kParities) {
      add_to_diagonal(block.primal[e], primal_scale);
      add_to_diagonal(block.dual[e], dual_scale);
    }
  }
  return point;
}

SdpPoint warm_start(const SampledProgram& program, SdpPoint start, const Cluster& cluster) {
  const auto fit = [&](BigMatrix& part, Index rows, Index cols) {
    if (rows == 0 && part.rows() == 0) part = BigMatrix(0, cols, program.precision());
    if (part.rows() != rows || part.cols() != cols)
      throw InputError("the starting point does not have the shape of the program");
    if (part.precision() != program.precision())
      part = bigfloat::rounded(part, program.precision());
  };
  fail_together(cluster, [&] {
    fit(start.y, program.variables(), 1);
    for (const auto& [number, data] : program.blocks) {
      BlockPoint& block = start.blocks[number];
      for_each_part(block, program.shapes[number], fit);
      for (const int e : kParities) {
        symmetrise(block.primal[e]);
        symmetrise(block.dual[e]);
      }
    }
    if (start.blocks.size() != program.blocks.size())
      throw InputError("the starting point has more blocks than the program");
  });
  return start;
}

}  // namespace infimum::sdp
