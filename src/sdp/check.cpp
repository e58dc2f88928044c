#include "sdp/check.hpp"

#include "sdp/reductions.hpp"

namespace infimum::sdp {
namespace {

constexpr int kExtraCheckBits = 64;

/// A sum of products.
class Tally {
 public:
  explicit Tally(int precision) : sum_(0.0, precision + kExtraCheckBits), term_(sum_) {}

  void add(mpfr_srcptr a, mpfr_srcptr b) {
    mpfr_mul(term_.get(), a, b, MPFR_RNDN);
    mpfr_add(sum_.get(), sum_.get(), term_.get(), MPFR_RNDN);
  }
  /// Adds the products of two columns.
  Tally& add_dot(const View& a, const View& b) {
    for (Index i = 0; i < a.rows; ++i) add(a(i, 0).get(), b(i, 0).get());
    return *this;
  }
  [[nodiscard]] const Real& sum() const { return sum_; }

 private:
  Real sum_;
  Real term_;
};

bool is_symmetric_and_positive(const View& a) {
  std::vector<std::vector<Real>> lower(a.rows);
  for (Index i = 0; i < a.rows; ++i) {
    for (Index j = 0; j <= i; ++j) {
      if (a.real(i, j) != a.real(j, i)) return false;
      Tally known(a.precision);
      for (Index k = 0; k < j; ++k) known.add(lower[i][k].get(), lower[j][k].get());
      const Real rest = a.real(i, j) - known.sum();
      if (i == j && !(rest > 0.0)) return false;
      lower[i].push_back(i == j ? sqrt(rest) : rest / lower[j][j]);
    }
  }
  return true;
}

/// max |Σ xA − X| for the part of X that belongs to the entry (r, c).
Real cone_error(const View& basis, const View& weights, const View& part, double share) {
  Real largest;
  for (Index i = 0; i < basis.rows; ++i) {
    std::vector<Real> weighted;
    for (Index k = 0; k < basis.cols; ++k) {
      const Real weight = weights.real(k, 0).rounded(basis.precision + kExtraCheckBits);
      weighted.push_back(share * weight * basis.real(i, k));
    }
    for (Index j = 0; j <= i; ++j) {
      Tally entry(basis.precision);
      for (Index k = 0; k < basis.cols; ++k) entry.add(weighted[k].get(), basis(j, k).get());
      largest = std::max(
          {largest, abs(entry.sum() - part.real(i, j)), abs(entry.sum() - part.real(j, i))});
    }
  }
  return largest;
}

void add_quadratic_form(Tally& tally, const View& v, const View& matrix) {
  for (Index j = 0; j < v.rows; ++j) {
    tally.add(Tally(v.precision).add_dot(v, matrix.col_range(j, 1)).sum().get(), v(j, 0).get());
  }
}

struct BlockCheckResult {
  std::vector<BigMatrix> sums;  ///< c·x and then Bᵀx, for each strip of rows.
  Real cone_error;
  Real dual_error;
  bool is_positive = true;
};

/// By, on all ranks of the group, as the sum of two columns that keep the extra bits.
BigMatrix product_with_y(const BlockGroup& group, Index rows, const View& b, const View& y) {
  BigMatrix product(rows, 2, y.precision);
  const View own = View(product).row_range(group.own_rows());
  for (Index i = 0; i < own.rows; ++i) {
    const Real sum = Tally(y.precision).add_dot(b.row_range(i, 1).transposed(), y).sum();
    own.set(i, 0, sum);
    own.set(i, 1, sum - own.real(i, 0));
  }
  group.gather(product);
  return product;
}

std::vector<BigMatrix> products_with_x(const BlockGroup& group, Index rows,
                                       const SampledBlock& block, const BlockPoint& point) {
  const int precision = block.b.precision();
  const BigMatrix x = group.leads() ? point.x : BigMatrix(rows, 1, precision);
  group.broadcast(x);
  std::vector<BigMatrix> sums;
  group.for_own_strips(block.b, [&](Range range, const View& strip) {
    const View own = sums.emplace_back(strip.cols + 1, 1, precision);
    for (Index i = 0; i < strip.cols; ++i) {
      own.set(i + 1, 0,
              Tally(precision).add_dot(strip.col_range(i, 1), View(x).row_range(range)).sum());
    }
  });
  if (group.leads()) View(sums.front()).set(0, 0, Tally(precision).add_dot(block.c, x).sum());
  return sums;
}

BlockCheckResult check_block(const SdpShape& shape, const BlockGroup& group,
                             const SampledBlock& block, const BlockPoint& point, const View& y) {
  BlockCheckResult found{products_with_x(group, shape.rows(), block, point)};
  const BigMatrix by = product_with_y(group, shape.rows(), block.b, y);
  if (!group.leads()) return found;
  const View x = point.x;
  for_each_pair(shape.order, [&](Index r, Index c) {
    const auto part = [&](const BigMatrix& matrix, int e) {
      const Index size = shape.basis_size(e);
      return View(matrix).block(r * size, c * size, size, size);
    };
    const Index first = shape.row_of(r, c);
    for (const int e : kParities) {
      found.cone_error =
          std::max(found.cone_error, cone_error(block.bases[e], x.row_range(first, shape.points),
                                                part(point.primal[e], e), r == c ? 1 : 0.5));
    }
    for (Index k = 0; k < shape.points; ++k) {
      Tally left(y.precision);
      for (const int e : kParities) {
        add_quadratic_form(left, View(block.bases[e]).col_range(k, 1), part(point.dual[e], e));
      }
      found.dual_error = std::max(
          found.dual_error, abs(left.sum() + View(by).real(first + k, 0) +
                                View(by).real(first + k, 1) - View(block.c).real(first + k, 0)));
    }
  });
  for (const int e : kParities) {
    found.is_positive = found.is_positive && is_symmetric_and_positive(point.primal[e]) &&
                        is_symmetric_and_positive(point.dual[e]);
  }
  return found;
}

}  // namespace

CheckResult check_point(const SampledProgram& program, const SdpPoint& point, Algebra& threads,
                        const Cluster& cluster, const SharedBlock& shared) {
  const std::vector<Index> numbers = shared.blocks_in_order(program);
  std::vector<BlockCheckResult> blocks(numbers.size());
  const BlockPoint no_point;
  shared.for_blocks(numbers.size(), std::bind_front(&Algebra::run, &threads), [&](Index k) {
    const Index j = numbers[k];
    const BlockGroup group = shared.group_of(j, program);
    blocks[k] = check_block(program.shapes[j], group, shared.data_of(j, program),
                            group.leads() ? point.blocks.at(j) : no_point, point.y);
  });

  const int precision = program.precision();
  std::vector<View> parts;
  std::vector<Labelled> cone_errors;
  std::vector<Labelled> dual_errors;
  double is_indefinite = 0;
  for (const BlockCheckResult& block : blocks) {
    parts.insert(parts.end(), block.sums.begin(), block.sums.end());
    cone_errors.push_back({block.cone_error});
    dual_errors.push_back({block.dual_error});
    if (!block.is_positive) is_indefinite = 1;
  }
  cluster.max({&is_indefinite, 1});
  const View objective = program.objective;
  const BigMatrix sums = sum_over_ranks(parts, objective.rows, precision, cluster);

  Metrics figures{.cone_error = greatest_over_ranks(cone_errors, precision, cluster).number,
                  .dual_error = greatest_over_ranks(dual_errors, precision, cluster).number};
  for (Index i = 1; i < objective.rows; ++i) {
    figures.equation_error =
        std::max(figures.equation_error, abs(objective.real(i, 0) - View(sums).real(i, 0)));
  }
  Tally gain(precision);
  gain.add_dot(objective.row_range(1, point.y.rows()), point.y);
  const Real& primal = figures.primal_objective = objective.real(0, 0) + View(sums).real(0, 0);
  const Real& dual = figures.dual_objective =
      (objective.real(0, 0) + gain.sum()).rounded(precision);
  const Real size = abs(primal) + abs(dual);
  figures.gap = size > 1.0 ? abs(primal - dual) / size : abs(primal - dual);
  return {figures, is_indefinite == 0};
}

}  // namespace infimum::sdp
