#include "lp/simplex/crash.hpp"

namespace infimum::lp {

Basis crash_basis(const LinearProgram& lp) {
  return {std::vector(lp.cols(), BasisStatus::at_lower),
          std::vector(lp.rows(), BasisStatus::basic)};
}

}  // namespace infimum::lp
