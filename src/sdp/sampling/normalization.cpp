#include "sdp/sampling/normalization.hpp"

namespace infimum::sdp {

Index eliminated_index(const View& normalization) {
  Index best = 0;
  for (Index i = 1; i < normalization.rows; ++i) {
    if (mpfr_cmpabs(normalization(i, 0).get(), normalization(best, 0).get()) > 0) best = i;
  }
  return best;
}

SampledBlock eliminate_normalization(const View& values, const View& normalization) {
  const Index k = eliminated_index(normalization);
  SampledBlock block{copy_of(values.col_range(k, 1)),
                     BigMatrix(values.rows, values.cols - 1, values.precision)};
  for (Index row = 0; row < values.rows && normalization.rows > 0; ++row) {
    bigfloat::update(block.c.words(row, 0), values.precision, mpfr_div, normalization(k, 0).get());
  }
  for (Index j = 0; j < block.b.cols(); ++j) {
    const Index i = j < k ? j : j + 1;
    const View column = View(block.b).col_range(j, 1);
    subtract(column, values.col_range(i, 1));
    if (normalization.rows > 0) add_scaled(column, normalization.real(i, 0), block.c);
  }
  return block;
}

BigMatrix restore_z(const View& y, const View& normalization) {
  const Index k = eliminated_index(normalization);
  BigMatrix z(normalization.rows, 1, y.precision);
  Real rest(1, 2 * y.precision);
  for (Index j = 0; j < y.rows; ++j) {
    const Index i = j < k ? j : j + 1;
    View(z).copy_entry(i, 0, y.at(j, 0));
    rest = rest - normalization.real(i, 0) * y.real(j, 0).rounded(rest.precision());
  }
  View(z).set(k, 0, rest / normalization.real(k, 0));
  return z;
}

}  // namespace infimum::sdp
