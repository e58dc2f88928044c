#include "sdp/spectrum/small_matrix.hpp"

namespace infimum::sdp {
namespace {

/// Gaussian elimination with partial pivoting, of a matrix that may be wider than it is high.
/// Returns the determinant of its left square, and stops early if that is zero.
Real make_upper_triangular(SmallMatrix& a) {
  Real product(1, a.front().front().precision());
  for (std::size_t k = 0; k < a.size() && product != 0.0; ++k) {
    std::size_t pivot = k;
    for (std::size_t i = k + 1; i < a.size(); ++i) {
      if (mpfr_cmpabs(a[i][k].get(), a[pivot][k].get()) > 0) pivot = i;
    }
    a[k].swap(a[pivot]);
    product = (pivot == k ? product : -product) * a[k][k];
    for (std::size_t i = k + 1; i < a.size() && product != 0.0; ++i) {
      const Real ratio = a[i][k] / a[k][k];
      for (std::size_t j = k + 1; j < a[i].size(); ++j) a[i][j] = a[i][j] - ratio * a[k][j];
    }
  }
  return product;
}

SmallMatrix solution_of(SmallMatrix a, SmallMatrix b) {
  const std::size_t order = a.size();
  for (std::size_t i = 0; i < order; ++i) a[i].insert(a[i].end(), b[i].begin(), b[i].end());
  make_upper_triangular(a);
  for (std::size_t i = order; i-- > 0;) {
    for (std::size_t j = 0; j < b[i].size(); ++j) {
      Real rest = a[i][order + j];
      for (std::size_t k = i + 1; k < order; ++k) rest = rest - a[i][k] * b[k][j];
      b[i][j] = rest / a[i][i];
    }
  }
  return b;
}

void rotate(Real& first, Real& second, const Real& cosine, const Real& sine) {
  Real turned = cosine * first - sine * second;
  second = sine * first + cosine * second;
  first = std::move(turned);
}

}  // namespace

Real determinant(SmallMatrix a) {
  return make_upper_triangular(a);
}

SmallMatrix transpose_of(const SmallMatrix& a) {
  SmallMatrix transposed(a.front().size());
  for (const Reals& row : a) {
    for (std::size_t j = 0; j < row.size(); ++j) transposed[j].push_back(row[j]);
  }
  return transposed;
}

SmallMatrix product_of(const SmallMatrix& a, const SmallMatrix& b) {
  SmallMatrix product(a.size(), Reals(b.front().size()));
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::size_t k = 0; k < b.size(); ++k) {
      for (std::size_t j = 0; j < b[k].size(); ++j)
        product[i][j] = product[i][j] + a[i][k] * b[k][j];
    }
  }
  return product;
}

SmallMatrix least_squares(const SmallMatrix& a, const SmallMatrix& b) {
  const SmallMatrix transposed = transpose_of(a);
  if (transposed.size() <= a.size())
    return solution_of(product_of(transposed, a), product_of(transposed, b));
  return product_of(transposed, solution_of(product_of(a, transposed), b));
}

// Jacobi's rotations, which converge quadratically.
std::vector<Eigenpair> eigenpairs(SmallMatrix a) {
  constexpr int kMostSweeps = 100;
  const std::size_t order = a.size();
  const int bits = a.front().front().precision();
  std::vector<Eigenpair> pairs(order, {{}, Reals(order, Real(0.0, bits))});
  for (std::size_t i = 0; i < order; ++i) pairs[i].vector[i] = Real(1, bits);
  bool has_turned = true;
  for (int sweep = 0; sweep < kMostSweeps && std::exchange(has_turned, false); ++sweep) {
    for (std::size_t q = 1; q < order; ++q) {
      for (std::size_t p = 0; p < q; ++p) {
        if (!(abs(a[p][q]) > ldexp(abs(a[p][p]) + abs(a[q][q]), -bits))) continue;
        has_turned = true;
        const Real ratio = (a[q][q] - a[p][p]) / (2 * a[p][q]);
        const Real tangent = (ratio < 0.0 ? -1.0 : 1.0) / (abs(ratio) + sqrt(ratio * ratio + 1));
        const Real cosine = 1 / sqrt(tangent * tangent + 1);
        const Real sine = tangent * cosine;
        for (std::size_t k = 0; k < order; ++k) rotate(a[k][p], a[k][q], cosine, sine);
        for (std::size_t k = 0; k < order; ++k) {
          rotate(a[p][k], a[q][k], cosine, sine);
          rotate(pairs[p].vector[k], pairs[q].vector[k], cosine, sine);
        }
        a[p][q] = a[q][p] = Real(0.0, bits);
      }
    }
  }
  for (std::size_t i = 0; i < order; ++i) pairs[i].value = a[i][i];
  std::stable_sort(pairs.begin(), pairs.end(),
                   [](const Eigenpair& x, const Eigenpair& y) { return x.value < y.value; });
  return pairs;
}

}  // namespace infimum::sdp
