#include "infimum/sampling.hpp"

#include <fmt/format.h>

#include <numeric>

#include "infimum/dct.hpp"
#include "infimum/error.hpp"
#include "l1/checked_vectors.hpp"
#include "l1/sampling/axis.hpp"
#include "l1/sampling/wavelet.hpp"
#include "linalg/complex_fft.hpp"

namespace infimum {
namespace l1 {
namespace {

using linalg::Complex;

/// Between a signal and its coefficients.
class BasisChange {
 public:
  explicit BasisChange(const Sampling& sampling)
      : shape_(sampling.shape), size_(signal_size(sampling)), basis_(sampling.basis) {
    for (std::size_t k = 0; basis_ == SparseBasis::dct && k < shape_.size(); ++k) {
      std::vector<Index> all(shape_[k]);
      std::iota(all.begin(), all.end(), 0);
      cosines_.push_back(subsampled_dct(shape_[k], std::move(all)));
    }
  }

  [[nodiscard]] Index size() const { return size_; }
  void to_signal(Out data) const { change(data, true); }
  void to_coefficients(Out data) const { change(data, false); }

 private:
  void change(Out data, bool is_inverse) const {
    const std::size_t width = data.size() / size_;
    wavelet_transform(basis_, shape_, data, width, is_inverse);
    for (std::size_t along = 0; along < cosines_.size(); ++along) {
      const LinearOperator& dct = *cosines_[along];
      transform_lines(data, axes_of(shape_, width), along, width, [&](In line, Out result) {
        is_inverse ? dct.apply(line, result) : dct.apply_transposed(line, result);
      });
    }
  }

  std::vector<Index> shape_;
  Index size_;
  SparseBasis basis_;
  std::vector<std::shared_ptr<const LinearOperator>> cosines_;  ///< By axis.
};

/// What both domains share: the basis, and the choice of samples.
template <class Operator>
class Sampled : public Operator {
 public:
  explicit Sampled(const Sampling& sampling) : basis_(sampling), kept_(sampling.kept) {
    require_distinct_positions(kept_, basis_.size());
  }

  [[nodiscard]] Index rows() const final { return static_cast<Index>(kept_.size()); }
  [[nodiscard]] Index cols() const final { return basis_.size(); }

 protected:
  [[nodiscard]] const BasisChange& basis() const { return basis_; }

  void require_sizes(std::size_t coefficients, std::size_t samples) const {
    if (std::cmp_equal(coefficients, cols()) && samples == kept_.size()) return;
    throw InputError(fmt::format("the operator has {} coefficients and {} samples, not {} and {}",
                                 cols(), rows(), coefficients, samples));
  }
  template <class Number>
  void pick(const std::vector<Number>& all, std::span<Number> samples) const {
    for (std::size_t i = 0; i < kept_.size(); ++i) samples[i] = all[kept_[i]];
  }
  template <class Number>
  void spread(std::span<const Number> samples, std::span<Number> all) const {
    std::ranges::fill(all, Number{});
    for (std::size_t i = 0; i < kept_.size(); ++i) all[kept_[i]] = samples[i];
  }

 private:
  BasisChange basis_;
  std::vector<Index> kept_;
};

class SampledSignal final : public Sampled<LinearOperator> {
 public:
  using Sampled::Sampled;

  void apply(In x, Out y) const override {
    require_sizes(x.size(), y.size());
    Vector signal(x.begin(), x.end());
    basis().to_signal(signal);
    pick(signal, y);
  }

  void apply_transposed(In y, Out x) const override {
    require_sizes(x.size(), y.size());
    spread(y, x);
    basis().to_coefficients(x);
  }
};

class SampledSpectrum final : public Sampled<ComplexOperator> {
 public:
  explicit SampledSpectrum(const Sampling& sampling)
      : Sampled(sampling),
        axes_(axes_of(sampling.shape, 1)),
        is_centred_(sampling.domain == SampleDomain::centred_fourier) {
    for (const Axis& axis : axes_) ffts_.emplace_back(axis.length);
  }

  void apply(std::span<const Complex> x, std::span<Complex> y) const override {
    require_sizes(x.size(), y.size());
    std::vector<Complex> all(x.begin(), x.end());
    basis().to_signal(parts_of(all));
    transform(all);
    pick(all, y);
  }

  /// The transform is symmetric, so its adjoint is its conjugate.
  void apply_adjoint(std::span<const Complex> y, std::span<Complex> x) const override {
    require_sizes(x.size(), y.size());
    spread(y, x);
    for (Complex& value : x) value = std::conj(value);
    transform(x);
    for (Complex& value : x) value = std::conj(value);
    basis().to_coefficients(parts_of(x));
  }

 private:
  static Out parts_of(std::span<Complex> values) {
    return {reinterpret_cast<double*>(values.data()), 2 * values.size()};
  }

  void transform(std::span<Complex> data) const {
    for (std::size_t along = 0; along < axes_.size(); ++along) {
      const auto length = static_cast<std::ptrdiff_t>(axes_[along].length);
      const std::ptrdiff_t origin = is_centred_ ? length / 2 : 0;
      const double scale = 1 / std::sqrt(length);
      std::vector<Complex> turned(length);
      transform_lines(data, axes_, along, 1,
                      [&](std::span<const Complex> line, std::span<Complex> out) {
                        std::ranges::rotate_copy(line, line.begin() + origin, turned.begin());
                        turned = ffts_[along](std::move(turned));
                        for (Complex& value : turned) value *= scale;
                        std::ranges::rotate_copy(turned, turned.end() - origin, out.begin());
                      });
    }
  }

  Axes axes_;
  bool is_centred_;
  std::vector<linalg::ComplexFft> ffts_;  ///< By axis.
};

}  // namespace
}  // namespace l1

Index signal_size(const Sampling& sampling) {
  const std::vector<Index>& shape = sampling.shape;
  constexpr Index kMostPlaces = 1 << 29;
  double size = shape.empty() ? 0 : 1;
  for (const Index length : shape) size *= std::max(length, 0);
  if (size >= 1 && size <= kMostPlaces) return static_cast<Index>(size);
  throw InputError(fmt::format("a signal must have between 1 and {} samples, but its shape is ({})",
                               kMostPlaces, fmt::join(shape, ", ")));
}

SignalMatrix sampling_operator(const Sampling& sampling) {
  if (sampling.domain == SampleDomain::signal)
    return Matrix(std::make_shared<const l1::SampledSignal>(sampling));
  return std::make_shared<const l1::SampledSpectrum>(sampling);
}

std::vector<double> signal_of(const Sampling& sampling, std::span<const double> coefficients) {
  const l1::BasisChange basis(sampling);
  if (coefficients.empty() || coefficients.size() % basis.size() != 0) {
    throw InputError(
        fmt::format("there are {} numbers for {} coefficients", coefficients.size(), basis.size()));
  }
  std::vector<double> signal(coefficients.begin(), coefficients.end());
  basis.to_signal(signal);
  return signal;
}

}  // namespace infimum
