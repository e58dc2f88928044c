#include "sdp/solver/constraints.hpp"

#include "bigfloat/number/entry_product.hpp"

namespace infimum::sdp {

BigMatrix Constraints::combination(const View& x) const {
  BigMatrix sum(shape_.order * size(), shape_.order * size(), basis_.precision);
  const BigMatrix storage(size(), shape_.points, basis_.precision);
  const View weighted = storage;
  for_each_pair(shape_.order, [&](Index r, Index c) {
    for (Index i = 0; i < size(); ++i) {
      for (Index k = 0; k < shape_.points; ++k) {
        bigfloat::multiply_entries(weighted.at(i, k), basis_.at(i, k),
                                   x.at(shape_.row_of(r, c) + k, 0), x.precision);
      }
    }
    const View own = part(sum, c, r);
    algebra_.multiply({own, weighted, basis_.transposed(), Update::set, Product::kLower});
    if (r == c) return;
    mirror_lower(own);
    halve(own);
  });
  mirror_lower(sum);
  return sum;
}

void Constraints::subtract_traces(const View& out, const View& z) const {
  for_each_pair(shape_.order, [&](Index r, Index c) {
    // vᵀZv needs only a triangle, with the entries across the diagonal added to it.
    const View own = part(z, r, c);
    const BigMatrix folded(size(), size(), basis_.precision);
    for (Index i = 0; i < size(); ++i) {
      copy(View(folded).block(i, 0, 1, i + 1), own.block(i, 0, 1, i + 1));
      add(View(folded).block(i, 0, 1, i), own.transposed().block(i, 0, 1, i));
    }
    const BigMatrix images = algebra_.product_of(folded, basis_);
    for (Index k = 0; k < shape_.points; ++k) {
      algebra_.multiply({out.row_range(shape_.row_of(r, c) + k, 1),
                         basis_.col_range(k, 1).transposed(), View(images).col_range(k, 1),
                         Update::subtract});
    }
  });
}

void Constraints::subtract_paired_traces(const View& out, const View& pairing) const {
  const Index points = shape_.points;
  for_each_pair(shape_.order, [&](Index r, Index c) {
    subtract(out.row_range(shape_.row_of(r, c), points),
             pairing.block(c * points, r * points, points, points).diagonal());
  });
}

BigMatrix Constraints::pairing(const View& z) const {
  const Index points = shape_.points;
  BigMatrix result(shape_.order * points, shape_.order * points, basis_.precision);
  for_each_pair(shape_.order, [&](Index r, Index c) {
    algebra_.multiply({View(result).block(c * points, r * points, points, points),
                       basis_.transposed(), algebra_.product_of(part(z, c, r), basis_), Update::set,
                       r == c ? Product::kLower : Product::kWhole});
  });
  mirror_lower(result);
  return result;
}

BigMatrix Constraints::inverse_pairing(const View& inverse_factor) const {
  const Index points = shape_.points;
  const BigMatrix solved(inverse_factor.rows, shape_.order * points, basis_.precision);
  for (Index r = 0; r < shape_.order; ++r) {
    const Index first = r * size();
    const Index rest = inverse_factor.rows - first;
    algebra_.multiply({View(solved).block(first, r * points, rest, points),
                       inverse_factor.block(first, first, rest, size()), basis_});
  }
  BigMatrix result = algebra_.product_of(View(solved).transposed(), solved, Product::kLower);
  mirror_lower(result);
  return result;
}

}  // namespace infimum::sdp
