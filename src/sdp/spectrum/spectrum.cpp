// docs/reference/spectrum.md has the method.
#include "infimum/spectrum.hpp"

#include <fmt/core.h>

#include "base/option_ranges.hpp"
#include "sdp/magnitudes.hpp"
#include "sdp/sampling/sample_points.hpp"
#include "sdp/spectrum/polynomial.hpp"
#include "sdp/spectrum/small_matrix.hpp"

namespace infimum {
namespace sdp {
namespace {

/// Interpolation in powers of x loses up to this many bits for each degree.
constexpr int kLostBitsPerDegree = 6;
/// Of the determinant. The work grows with its fourth power.
constexpr Index kMostSpectrumDegree = 4096;

class BlockAnalysis {
 public:
  BlockAnalysis(const BlockSampling& sampling, int precision, const SpectrumOptions& options,
                const StopToken* stop)
      : shape_{sampling.order, static_cast<Index>(sampling.points.size())},
        precision_(precision),
        bits_(precision + bigfloat::kLimbBits + kLostBitsPerDegree * shape_.order * shape_.points),
        stop_(stop),
        threshold_(parse_real(options.threshold, precision)),
        prefactor_(parse_prefactor(sampling.reduced_prefactor, precision)),
        points_(widened(parse_all(sampling.points, precision))),
        scalings_(widened(parse_all(sampling.reduced_scalings, precision))) {
    if (Real most = parse_real(options.max_zero, precision); most > 0.0) most_ = std::move(most);
    sorted_points_ = points_;
    std::sort(sorted_points_.begin(), sorted_points_.end());
    if (sorted_points_.front() < 0.0 ||
        std::adjacent_find(sorted_points_.begin(), sorted_points_.end()) != sorted_points_.end())
      throw InputError("its sample points must differ, and not be negative");
    if (std::ranges::any_of(scalings_, [](const Real& scaling) { return scaling <= 0.0; }))
      throw InputError("its scalings must be positive");
  }

  [[nodiscard]] Reals zeros(const View& slacks) {
    if (shape_.points == 1) return zeros_of_constant(slacks);
    for_each_pair(shape_.order, [&](Index r, Index c) {
      Reals values;
      for (Index k = 0; k < shape_.points; ++k)
        values.push_back(slacks.real(shape_.row_of(r, c) + k, 0) / scalings_[k]);
      entries_.push_back(without_noise(interpolate(points_, std::move(values))));
    });
    const Reals determinant = determinant_polynomial();
    if (std::ranges::all_of(determinant, [](const Real& term) { return term == 0.0; }))
      throw InputError("its determinant is zero everywhere");
    Reals candidates =
        local_minima(determinant, sorted_points_[shape_.points / 2], most_, precision_, stop_);
    candidates.emplace(candidates.begin(), 0.0, bits_);
    candidates.erase(std::unique(candidates.begin(), candidates.end(),
                                 std::bind_front(&BlockAnalysis::are_one_minimum, this)),
                     candidates.end());
    Reals found;
    for (std::size_t i = 0; i < candidates.size(); ++i) {
      if (is_zero(candidates, i)) found.push_back(candidates[i]);
    }
    return found;
  }

  /// Fills in the zeros' lambda, and the error.
  void weigh(const Reals& zeros, const View& x, BlockSpectrum& spectrum) const {
    SmallMatrix weights(shape_.points);
    for (Index row = 0; row < shape_.rows(); ++row) {
      const Index k = row % shape_.points;
      weights[k].push_back((scalings_[k] * x.real(row, 0)).rounded(2 * bits_));
    }
    const SmallMatrix lagrange = lagrange_values(zeros);
    const SmallMatrix fitted = fit(zeros, lagrange, weights);
    for (std::size_t a = 0; a < zeros.size(); ++a) {
      const Reals v = leading_factor(fitted[a]);
      const Real damping = prefactor_(zeros[a].rounded(precision_));
      if (damping < 0.0) throw InputError("its prefactor is negative at a zero");
      const Real root = sqrt(damping);
      for (const Real& entry : v) spectrum.zeros[a].lambda.push_back(as_text(entry / root));
      for_each_pair(shape_.order, [&](Index r, Index c) {
        const Real term = (r == c ? 1 : 2) * v[r] * v[c];
        for (Index k = 0; k < shape_.points; ++k) {
          Real& rest = weights[k][pair_of(r, c)];
          rest = rest - lagrange[k][a] * term;
        }
      });
    }
    Real squares;
    for (const Reals& row : weights) {
      for (const Real& rest : row) squares = squares + rest * rest;
    }
    spectrum.error = as_text(sqrt(squares));
  }

  [[nodiscard]] std::string as_text(const Real& number) const {
    if (number != 0.0 && !is_within(number, BigMatrix::kMostDecimalExponent))
      throw InputError("the weight of a far zero is out of range; set maxZero");
    return number.rounded(precision_).to_string();
  }

 private:
  [[nodiscard]] static Index pair_of(Index r, Index c) {
    return SdpShape{0, 1}.row_of(std::min(r, c), std::max(r, c));
  }

  [[nodiscard]] Reals widened(Reals numbers) const {
    for (Real& number : numbers) number = number.rounded(bits_);
    return numbers;
  }

  /// entry(pair, is_diagonal) gives each entry of the upper triangle.
  template <class Entry>
  [[nodiscard]] SmallMatrix symmetric_matrix(Entry entry) const {
    if (stop_ != nullptr && stop_->stop_requested()) throw Interrupted();
    SmallMatrix matrix(shape_.order, Reals(shape_.order));
    for_each_pair(shape_.order, [&](Index r, Index c) {
      matrix[r][c] = matrix[c][r] = entry(pair_of(r, c), r == c);
    });
    return matrix;
  }

  [[nodiscard]] Reals zeros_of_constant(const View& slacks) const {
    const auto entry = [&](Index pair, bool) { return slacks.real(pair, 0).rounded(bits_); };
    const Real least = eigenpairs(symmetric_matrix(entry)).front().value;
    if (least < -threshold_)
      throw InputError(fmt::format("it has the negative eigenvalue {:.3g}", least.to_double()));
    return least < threshold_ ? Reals{Real(0.0, bits_)} : Reals();
  }

  /// Top coefficients that are only rounding error would give minima far beyond the points.
  [[nodiscard]] Reals without_noise(Reals polynomial) const {
    Reals terms;
    for (Real power(1, bigfloat::kLimbBits); const Real& coefficient : polynomial) {
      terms.push_back(abs(coefficient) * power);
      power = power * sorted_points_.back();
    }
    const Real noise = ldexp(*std::max_element(terms.begin(), terms.end()), -precision_ / 2);
    while (polynomial.size() > 1 && terms[polynomial.size() - 1] <= noise) polynomial.pop_back();
    return polynomial;
  }

  [[nodiscard]] SmallMatrix matrix_at(const Real& x) const {
    return symmetric_matrix([&](Index pair, bool) { return value_at(entries_[pair], x); });
  }

  [[nodiscard]] Real determinant_at(const Real& x) const { return determinant(matrix_at(x)); }

  /// If no entry (r, c) has a degree above (d_r + d_c) / 2, the determinant has none above Σ d_r.
  [[nodiscard]] Reals determinant_polynomial() const {
    const auto degree_of = [this](Index r, Index c) {
      return static_cast<Index>(entries_[pair_of(r, c)].size()) - 1;
    };
    Index degree = 0;
    for (Index r = 0; r < shape_.order; ++r) {
      Index most = 0;
      for (Index c = 0; c < shape_.order; ++c)
        most = std::max(most, 2 * degree_of(r, c) - degree_of(c, c));
      degree += most;
    }
    degree = std::min(degree, shape_.order * (shape_.points - 1));
    Reals nodes;
    Reals values;
    for (Index i = 0; i <= degree; ++i) {
      nodes.push_back(1.0 * i * i * sorted_points_.back() / std::max(1.0, 1.0 * degree * degree));
      values.push_back(determinant_at(nodes.back()));
    }
    return interpolate(nodes, std::move(values));
  }

  /// det(χM).
  [[nodiscard]] Real height_at(const Real& x) const {
    return pow(prefactor_(x.rounded(precision_)), Real(shape_.order, precision_)) *
           determinant_at(x);
  }

  [[nodiscard]] Real height_between(const Real& a, const Real& b) const {
    return height_at(a == 0.0 || b == 0.0 ? (a + b) / 2 : 2 * a * b / (a + b));
  }

  [[nodiscard]] const Real& first_positive_point() const {
    return sorted_points_[sorted_points_[0] == 0.0 ? 1 : 0];
  }

  /// The errors of a solution split a multiple zero into close minima with no hill between them.
  [[nodiscard]] bool are_one_minimum(const Real& a, const Real& b) const {
    if (abs(b - a) > sqrt(threshold_) * (b + first_positive_point())) return false;
    const Real hill = height_between(a, b);
    return !(height_at(a) / hill < threshold_ || height_at(b) / hill < threshold_);
  }

  [[nodiscard]] bool is_zero(const Reals& candidates, std::size_t i) const {
    const Real& x = candidates[i];
    const Real height = height_at(x);
    const auto ratio_towards = [&](const Real& other) { return height / height_between(x, other); };
    if (candidates.size() == 1) return height / height_at(first_positive_point()) < threshold_;
    if (i == 0 || i + 1 == candidates.size())
      return ratio_towards(candidates[i == 0 ? 1 : i - 1]) < threshold_;
    return ratio_towards(candidates[i - 1]) * ratio_towards(candidates[i + 1]) <
           threshold_ * threshold_;
  }

  /// Entry (k, a) is the Lagrange polynomial of point k, at zero a.
  [[nodiscard]] SmallMatrix lagrange_values(const Reals& zeros) const {
    SmallMatrix values(shape_.points, Reals(zeros.size(), Real(1, bits_)));
    for (Index k = 0; k < shape_.points; ++k) {
      Real scale(1, bits_);
      for (Index l = 0; l < shape_.points; ++l) {
        if (l == k) continue;
        scale = scale * (points_[k] - points_[l]);
        for (std::size_t a = 0; a < zeros.size(); ++a)
          values[k][a] = values[k][a] * (zeros[a] - points_[l]);
      }
      for (Real& value : values[k]) value = (value / scale).rounded(2 * bits_);
    }
    return values;
  }

  /// One symmetric matrix for each zero, by pairs. With more zeros than points, free matrices are
  /// not determined; but by complementarity each is a multiple of uuᵀ, where M(zero) u = 0.
  [[nodiscard]] SmallMatrix fit(const Reals& zeros, const SmallMatrix& lagrange,
                                const SmallMatrix& weights) const {
    if (zeros.empty()) return {};
    if (std::ssize(zeros) <= shape_.points) return least_squares(lagrange, weights);
    SmallMatrix fitted;
    for (const Real& zero : zeros) {
      const Reals u = eigenpairs(matrix_at(zero)).front().vector;
      Reals& pairs = fitted.emplace_back(weights.front().size());
      for_each_pair(shape_.order, [&](Index r, Index c) {
        pairs[pair_of(r, c)] = (r == c ? 1 : 2) * u[r] * u[c];
      });
    }
    SmallMatrix design;
    SmallMatrix wanted;
    for (Index k = 0; k < shape_.points; ++k) {
      for (std::size_t pair = 0; pair < weights[k].size(); ++pair) {
        Reals& row = design.emplace_back(lagrange[k]);
        for (std::size_t a = 0; a < zeros.size(); ++a) row[a] = row[a] * fitted[a][pair];
        wanted.push_back({weights[k][pair]});
      }
    }
    const SmallMatrix multiples = least_squares(design, wanted);
    for (std::size_t a = 0; a < zeros.size(); ++a) {
      for (Real& entry : fitted[a]) entry = entry * multiples[a].front();
    }
    return fitted;
  }

  /// The v for which vvᵀ is nearest to the matrix, whose pairs count twice off the diagonal. Its
  /// largest entry is positive.
  [[nodiscard]] Reals leading_factor(const Reals& pairs) const {
    const auto entry = [&](Index pair, bool is_diagonal) {
      return (pairs[pair] / (is_diagonal ? 1 : 2)).rounded(bits_);
    };
    auto [value, v] = eigenpairs(symmetric_matrix(entry)).back();
    const auto is_smaller = [](const Real& a, const Real& b) { return abs(a) < abs(b); };
    const double sign = *std::max_element(v.begin(), v.end(), is_smaller) < 0.0 ? -1 : 1;
    const Real length = value <= 0.0 ? Real() : sign * sqrt(value);
    for (Real& own : v) own = own * length;
    return v;
  }

  SdpShape shape_;
  int precision_;
  int bits_;  ///< Enough for the results to keep the precision.
  const StopToken* stop_;
  Real threshold_;
  std::optional<Real> most_;
  DampedRational prefactor_;
  Reals points_;
  Reals scalings_;
  Reals sorted_points_;
  std::vector<Reals> entries_;  ///< The polynomials of M, pair by pair.
};

}  // namespace
}  // namespace sdp

void SpectrumOptions::validate() const {
  require_options_in_range(*this);
  describe(*this, [&]<class Value>(const OptionInfo& info, const Value& value) {
    if constexpr (std::is_same_v<Value, std::string>) {
      if (sdp::parse_option(info, value, BigMatrix::kLeastPrecision) >= 0.0) return;
      throw InputError(fmt::format("option {} must not be negative", info.name));
    }
  });
}

BlockSpectrum find_zeros(const BlockSampling& sampling, const BigMatrix& c_minus_by,
                         const BigMatrix& x, const SpectrumOptions& options,
                         const StopToken* stop) {
  options.validate();
  const SdpShape shape{sampling.order, static_cast<Index>(sampling.points.size())};
  sdp::require_valid_shape(shape);
  const auto fits = [&](const BigMatrix& column) {
    return column.rows() == shape.rows() && column.cols() == 1;
  };
  if (sampling.reduced_scalings.size() != sampling.points.size() || !fits(c_minus_by) ||
      (options.lambda && !fits(x))) {
    throw InputError("the solution does not have the shape of its block");
  }
  BlockSpectrum spectrum{sampling.file};
  try {
    if (shape.order * (shape.points - 1) > sdp::kMostSpectrumDegree)
      throw InputError(
          fmt::format("its determinant's degree is over {}", sdp::kMostSpectrumDegree));
    sdp::BlockAnalysis analysis(sampling, c_minus_by.precision(), options, stop);
    const sdp::Reals zeros = analysis.zeros(c_minus_by);
    for (const sdp::Real& zero : zeros) spectrum.zeros.push_back({analysis.as_text(zero)});
    if (options.lambda) analysis.weigh(zeros, x, spectrum);
  } catch (const InputError& error) {
    spectrum = {.file = sampling.file, .trouble = error.what()};
  }
  return spectrum;
}

}  // namespace infimum
