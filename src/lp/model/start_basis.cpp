#include "lp/model/start_basis.hpp"

#include <algorithm>

namespace infimum::lp {

Basis fit_basis(const LinearProgram& lp, Basis basis) {
  basis.cols.resize(lp.cols(), BasisStatus::at_lower);
  basis.rows.resize(lp.rows(), BasisStatus::basic);
  auto surplus = std::count(basis.cols.begin(), basis.cols.end(), BasisStatus::basic) +
                 std::count(basis.rows.begin(), basis.rows.end(), BasisStatus::basic) - lp.rows();
  for (auto col = basis.cols.rbegin(); surplus > 0; ++col) {
    if (*col != BasisStatus::basic) continue;
    *col = BasisStatus::at_lower;
    --surplus;
  }
  for (auto row = basis.rows.rbegin(); surplus < 0; ++row) {
    if (*row == BasisStatus::basic) continue;
    *row = BasisStatus::basic;
    ++surplus;
  }
  return basis;
}

}  // namespace infimum::lp
