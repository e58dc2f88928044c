// The check in rational arithmetic, with no tolerance. It sees only the model and the answer.
#pragma once

#include <string>

#include "lp/exact/program.hpp"

namespace infimum::lp::exact {

/// What follows from an answer.
struct Proof {
  std::string failure;    ///< Empty if the claim is proved.
  FractionVector values;  ///< (x, Ax), if there is a point.
  FractionVector reduced;  ///< (cost - Aᵀy, y) of the minimisation, or (-Aᵀw, w) for a Farkas ray.
  Rational objective;      ///< In the user's sense.
};

/// `lp` gives the names.
[[nodiscard]] Proof prove(const LinearProgram& lp, const Program& program, const Answer& answer,
                          Effort& effort);

}  // namespace infimum::lp::exact
