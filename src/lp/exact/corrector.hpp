// Iterative refinement of a basis (Gleixner, Steffy and Wolter, 2016). The model is shifted so that
// the exact vertex is its origin and the reduced costs are its costs. What is wrong with the vertex
// is then magnified until the floating-point simplex can see it, and repair it in many cheap
// pivots.
#pragma once

#include <vector>

#include "lp/exact/vertex.hpp"

namespace infimum::lp::exact {

class Corrector {
 public:
  struct Advice {
    Status status;  ///< Of the shifted model.
    std::vector<BasisStatus> statuses;
    Index ray_variable = -1;  ///< If unbounded, the nonbasic variable that moves.
  };

  Corrector(const LinearProgram& lp, const Program& program, Monitor& monitor, Effort& effort);

  /// `vertex` is priced for that phase. In phase 1, a violated variable may only reach its bound.
  [[nodiscard]] Advice advise(const Vertex& vertex, bool phase_one);

 private:
  void shift_bounds(const Vertex& vertex, bool phase_one);
  void shift_costs(const Vertex& vertex);

  const Program& program_;
  Monitor& monitor_;
  Effort& effort_;
  LinearProgram shifted_;      ///< [A -I] v = 0, scaled, so that rows can have costs too.
  std::vector<double> units_;  ///< A variable's value is its scaled one times this.
};

}  // namespace infimum::lp::exact
