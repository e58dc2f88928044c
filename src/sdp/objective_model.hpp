// The optimum of a changed program, to second order in the change (Reehorst et al.,
// arXiv:2104.09518). With D for new minus old, and k for the objective's constant,
//
//   g = DB y − Dc,  π = Db − DBᵀx,  S dx − B dy = g,  Bᵀdx = π,
//   first order = Dk + Db·y − x·g,  second order = (π·dy − dx·g) / 2.
#pragma once

#include "sdp/solver/q_factor.hpp"
#include "sdp/solver/schur_system.hpp"

namespace infimum::sdp {

/// All ranks make the same calls. Its blocks are whole.
class ObjectiveModel {
 public:
  struct Estimate {
    Real objective;
    Real first_order;
    Real second_order;
  };

  /// Keeps references to all of these. The point needs x and y.
  ObjectiveModel(const SampledProgram& program, const SdpPoint& point, SdpContext& context);

  /// Fills the three members below from the point's X and Y. Throws InputError and Halt.
  void factorise();
  /// `changed` has the shapes of the program, and the same blocks on this rank. The second order
  /// needs the members below. Throws Halt.
  [[nodiscard]] Estimate estimate(SampledProgram changed, bool is_linear);

  /// The largest of the sums that vanish at an optimum, relative as the duality gap is. After
  /// factorise(), that includes those with X and Y.
  [[nodiscard]] Real distance_from_optimum();

  /// In the order of the program's blocks.
  std::vector<BigMatrix> p;
  std::vector<SchurSystem> systems;
  TiledTriangle q;

 private:
  [[nodiscard]] View x_of(Index k) const { return point_.blocks.at(numbers_[k]).x; }
  [[nodiscard]] Real dot(const View& a, const View& b) const {
    return View(algebra_.product_of(a.transposed(), b)).real(0, 0);
  }
  /// Over the blocks of all ranks.
  [[nodiscard]] Real dot_over_blocks(const std::function<View(Index)>& left,
                                     const std::vector<BigMatrix>& right);

  const SampledProgram& program_;
  const SdpPoint& point_;
  SdpContext& context_;
  Algebra& algebra_;
  std::vector<Index> numbers_;
  std::vector<BigMatrix> overlaps_;  ///< For each block, −Tr(Σ xA Y) and Tr(XY).
};

}  // namespace infimum::sdp
