#include "sdp/sampling/matrix_sampling.hpp"

#include <fmt/core.h>

#include "base/memory.hpp"
#include "infimum/error.hpp"
#include "sdp/magnitudes.hpp"
#include "sdp/sampling/bilinear_basis.hpp"
#include "sdp/sampling/sample_points.hpp"

namespace infimum::sdp {
namespace {

/// So that the highest power of a point stays within MPFR's range.
constexpr std::int64_t kMostPointExponent = 1000;

/// Poles may raise a scaling by this factor. One at zero gives 1e16, and X and Y start at 1e20.
constexpr double kSteepestPoles = 1e18;

Decimals decimals_of(const Reals& numbers) {
  Decimals decimals;
  for (const Real& number : numbers) decimals.push_back(number.to_string());
  return decimals;
}

/// With its poles in rising order.
Prefactor as_given(DampedRational prefactor) {
  std::sort(prefactor.poles.begin(), prefactor.poles.end());
  return {prefactor.constant.to_string(), prefactor.base.to_string(), decimals_of(prefactor.poles)};
}

std::int64_t poles_of(const std::optional<Prefactor>& prefactor) {
  return prefactor ? std::ssize(prefactor->poles) : 0;
}

/// Of the reduced prefactor.
std::int64_t kept_poles(const PolynomialMatrix& matrix, std::int64_t max_poles) {
  std::int64_t kept =
      poles_of(matrix.reduced_prefactor ? matrix.reduced_prefactor : matrix.prefactor);
  for (const std::int64_t most : {max_poles, matrix.max_poles}) {
    if (most >= 0) kept = std::min(kept, most);
  }
  return kept;
}

class MatrixSampler {
 public:
  MatrixSampler(const PolynomialMatrix& matrix, std::int64_t max_poles, Algebra& algebra)
      : matrix_(matrix), algebra_(algebra), precision_(algebra.precision()) {
    choose_prefactors(max_poles);
    // Moving poles changes the scalings, but not what the block's zeros weigh.
    sampling_ = {matrix.file, matrix.order, as_given(prefactor_), as_given(reduced_)};
    if (!matrix.scalings && !matrix.reduced_scalings) move_crowded_poles();
    require_room();
    choose_points();
  }

  SampledMatrix sample() {
    const Reals scalings = scalings_of(matrix_.scalings, prefactor_, "sampleScalings");
    Reals weights = matrix_.reduced_scalings || is_reduced_
                        ? scalings_of(matrix_.reduced_scalings, reduced_, "reducedSampleScalings")
                        : scalings;
    sampling_.points = decimals_of(points_);
    sampling_.scalings = decimals_of(scalings);
    sampling_.reduced_scalings = decimals_of(weights);
    SampledMatrix sampled{
        shape_, values(scalings), {basis(0, weights)}, std::move(sampling_), matrix_.line};
    for (Index k = 0; k < shape_.points; ++k) weights[k] = weights[k] * points_[k];
    sampled.bases[1] = basis(1, weights);
    return sampled;
  }

 private:
  void choose_prefactors(std::int64_t max_poles) {
    const Index degree = matrix_.coefficients.cols() - 1;
    const Real one(1, precision_);
    prefactor_ = matrix_.prefactor ? parse_prefactor(*matrix_.prefactor, precision_)
                                   : DampedRational{one, degree == 0 ? one : exp(-one), {}};
    is_reduced_ = matrix_.reduced_prefactor.has_value();
    reduced_ = is_reduced_ ? parse_prefactor(*matrix_.reduced_prefactor, precision_) : prefactor_;
    if (const auto kept = kept_poles(matrix_, max_poles); kept < std::ssize(reduced_.poles)) {
      std::sort(reduced_.poles.begin(), reduced_.poles.end(), std::greater());
      reduced_.poles.resize(kept);
      is_reduced_ = true;
    }
    shape_ = sampled_shape(matrix_, degree, max_poles);
  }

  /// Several poles at or near zero would make the first constraints larger than any starting point.
  /// They move to −1 in both prefactors, which multiplies both by one positive function.
  void move_crowded_poles() {
    const auto is_near = [](const Real& pole) { return pole > -1.0 && pole <= kNearZeroPole; };
    const Real one(1, precision_);
    DampedRational near{one, one, {}};
    std::ranges::copy_if(prefactor_.poles, std::back_inserter(near.poles), is_near);
    if (abs(near(Real(0.0, precision_))) <= kSteepestPoles) return;
    for (Real& pole : reduced_.poles) {
      const auto twin = std::find(prefactor_.poles.begin(), prefactor_.poles.end(), pole);
      if (is_near(pole) && twin != prefactor_.poles.end()) pole = *twin = -one;
    }
  }

  void require_room() {
    const double pairs = 0.5 * shape_.order * (shape_.order + 1.0);
    const Index given = matrix_.coefficients.rows();
    if (given == 0 || given % static_cast<Index>(pairs) != 0)
      throw InputError("its coefficients do not have the same number of rows for each entry");
    columns_ = given / static_cast<Index>(pairs);
    const double bytes = BigMatrix::bytes(shape_.rows(), 2 * columns_ + shape_.rows(), precision_);
    if (bytes > 64.0 * kMebibyte && !fits_in_memory(static_cast<std::size_t>(bytes)))
      throw InputError(fmt::format("it needs {:.0f} MiB, more than is free", bytes / kMebibyte));
  }

  void require_one_for_each_point(const Decimals& given, std::string_view name) const {
    if (std::ssize(given) == shape_.points) return;
    throw InputError(fmt::format("it has {} {}, but its degree calls for {}", given.size(), name,
                                 shape_.points));
  }

  void choose_points() {
    if (matrix_.points) {
      require_one_for_each_point(*matrix_.points, "samplePoints");
      points_ = parse_all(*matrix_.points, precision_);
    } else {
      const auto is_positive = [](const Real& pole) { return pole > 0.0; };
      if (shape_.points > 1 &&
          (reduced_.base >= 1.0 || std::ranges::any_of(reduced_.poles, is_positive))) {
        throw InputError(
            "without samplePoints, its prefactor needs a base below 1 and no positive pole");
      }
      points_ = default_points(reduced_, shape_.points, algebra_);
    }
    for (const Real& point : points_) {
      if (point == 0.0 || (point > 0.0 && is_within(point, kMostPointExponent))) continue;
      throw InputError(fmt::format("sample point {} is neither 0 nor between 1e-{} and 1e{}",
                                   &point - points_.data(), kMostPointExponent,
                                   kMostPointExponent));
    }
    Reals sorted = points_;
    std::sort(sorted.begin(), sorted.end());
    if (std::adjacent_find(sorted.begin(), sorted.end()) != sorted.end())
      throw InputError("two of its sample points are equal");
  }

  [[nodiscard]] Reals scalings_of(const std::optional<Decimals>& given,
                                  const DampedRational& prefactor, std::string_view name) const {
    if (given) require_one_for_each_point(*given, name);
    Reals scalings;
    for (Index k = 0; k < shape_.points; ++k) {
      if (algebra_.is_stopping()) throw Interrupted();
      const Real& scaling = scalings.emplace_back(given ? parse_real((*given)[k], precision_)
                                                        : prefactor(points_[k]));
      if (scaling > 0.0 && is_within(scaling, PolynomialMatrix::kMostExponent)) continue;
      throw InputError(fmt::format("its {} at point {} is {}", given ? name : "prefactor", k,
                                   scaling > 0.0 ? "out of range" : "not positive"));
    }
    return scalings;
  }

  [[nodiscard]] BigMatrix values(const Reals& scalings) const {
    const bool is_ready = matrix_.coefficients.precision() == precision_;
    const BigMatrix converted =
        is_ready ? BigMatrix() : bigfloat::rounded(matrix_.coefficients, precision_);
    const BigMatrix by_polynomial =
        scaled_values(is_ready ? matrix_.coefficients : converted, points_, scalings, algebra_);
    BigMatrix values(shape_.rows(), columns_, precision_);
    for (Index pair = 0; pair * shape_.points < shape_.rows(); ++pair) {
      copy(View(values).row_range(pair * shape_.points, shape_.points),
           View(by_polynomial).row_range(pair * columns_, columns_).transposed());
    }
    return values;
  }

  [[nodiscard]] BigMatrix basis(int parity, const Reals& weights) const {
    const Index size = shape_.basis_size(parity);
    if (matrix_.bases[0].has_value() != matrix_.bases[1].has_value())
      throw InputError("it has one of bilinearBasis_0 and bilinearBasis_1 without the other");
    if (!matrix_.bases[parity]) return orthonormal_basis(points_, weights, size, algebra_);
    const std::vector<Decimals>& given = *matrix_.bases[parity];
    if (std::ssize(given) < size) {
      throw InputError(fmt::format("its bilinear basis {} has {} polynomials, but needs {}", parity,
                                   given.size(), size));
    }
    const BigMatrix coefficients(size, size, precision_);
    for (Index i = 0; i < size; ++i) {
      Reals member = parse_all(given[i], precision_);
      while (!member.empty() && member.back() == 0.0) member.pop_back();
      if (std::ssize(member) != i + 1) {
        throw InputError(
            fmt::format("polynomial {0} of its bilinear basis does not have degree {0}", i));
      }
      for (Index j = 0; j <= i; ++j) View(coefficients).set(i, j, member[j]);
    }
    Reals roots;
    for (const Real& weight : weights) roots.push_back(sqrt(weight));
    return scaled_values(coefficients, points_, roots, algebra_);
  }

  const PolynomialMatrix& matrix_;
  Algebra& algebra_;
  int precision_;
  DampedRational prefactor_;
  DampedRational reduced_;
  bool is_reduced_ = false;
  SdpShape shape_;
  Index columns_ = 0;
  Reals points_;
  BlockSampling sampling_;
};

}  // namespace

SdpShape sampled_shape(const PolynomialMatrix& matrix, Index degree, std::int64_t max_poles) {
  const auto lost = static_cast<Index>(poles_of(matrix.prefactor) - kept_poles(matrix, max_poles));
  if (lost > degree)
    throw InputError(fmt::format("it drops {} poles, but has degree {}", lost, degree));
  const SdpShape shape{matrix.order, degree + 1 - lost};
  require_valid_shape(shape);
  return shape;
}

void reject_matrix(const std::string& file, std::int64_t line, Index number,
                   const std::string& cause) {
  const std::string text = fmt::format("block {}: {}", number, cause);
  throw file.empty() ? InputError(text) : InputError(file, line, text);
}

SampledMatrix sample_matrix(const PolynomialMatrix& matrix, Index number, std::int64_t max_poles,
                            Algebra& algebra) {
  try {
    const Index degree = matrix.coefficients.cols() - 1;
    if (matrix.order < 1 || degree < 0) throw InputError("it has no coefficients");
    if (degree > PolynomialMatrix::kMostDegree)
      throw InputError(fmt::format("its degree is over {}", PolynomialMatrix::kMostDegree));
    return MatrixSampler(matrix, max_poles, algebra).sample();
  } catch (const InputError& error) {
    reject_matrix(matrix.file, matrix.line, number, error.what());
  }
}

}  // namespace infimum::sdp
