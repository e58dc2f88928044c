// The DCT-II by one real FFT of the same length (Makhoul, 1980): the even samples go first and the
// odd ones follow in reverse, and frequency k is then turned by exp(-iπk / 2n).
#include "infimum/dct.hpp"

#include <fmt/core.h>

#include <cmath>
#include <numbers>
#include <utility>

#include "infimum/error.hpp"
#include "l1/checked_vectors.hpp"
#include "linalg/real_fft.hpp"

namespace infimum {
namespace {

using linalg::Complex;

class SubsampledDct final : public LinearOperator {
 public:
  SubsampledDct(Index length, std::vector<Index> kept)
      : length_(length), places_(std::move(kept)), fft_(length) {
    for (Index& place : places_) place = place % 2 == 0 ? place / 2 : length - 1 - place / 2;
    for (Index k = 0; k <= length / 2; ++k) {
      const double scale = std::sqrt((k == 0 ? 1.0 : 2.0) / length);
      turns_.push_back(std::polar(scale, -std::numbers::pi * k / (2.0 * length)));
    }
  }

  [[nodiscard]] Index rows() const override { return static_cast<Index>(places_.size()); }
  [[nodiscard]] Index cols() const override { return length_; }

  void apply(std::span<const double> x, std::span<double> y) const override {
    require_sizes(x.size(), y.size());
    std::vector<Complex> spectrum(turns_.size());
    spectrum[0] = turns_[0] * x[0];
    for (std::size_t k = 1; k < spectrum.size(); ++k) {
      spectrum[k] = 0.5 * std::conj(turns_[k] * Complex(x[k], x[length_ - k]));
    }
    const std::vector<double> samples = fft_.backward(spectrum);
    for (std::size_t i = 0; i < places_.size(); ++i) y[i] = samples[places_[i]];
  }

  void apply_transposed(std::span<const double> y, std::span<double> x) const override {
    require_sizes(x.size(), y.size());
    std::vector<double> samples(length_);
    for (std::size_t i = 0; i < places_.size(); ++i) samples[places_[i]] = y[i];
    const std::vector<Complex> spectrum = fft_.forward(samples);
    for (std::size_t k = 0; k < spectrum.size(); ++k) {
      const Complex turned = turns_[k] * spectrum[k];
      if (k > 0) x[length_ - k] = -turned.imag();
      x[k] = turned.real();
    }
  }

 private:
  void require_sizes(std::size_t coefficients, std::size_t samples) const {
    if (std::cmp_equal(coefficients, length_) && samples == places_.size()) return;
    throw InputError(fmt::format("the DCT has {} coefficients and {} samples, not {} and {}",
                                 length_, places_.size(), coefficients, samples));
  }

  Index length_;
  std::vector<Index> places_;  ///< Of the kept samples, in the order of the FFT.
  linalg::RealFft fft_;
  std::vector<Complex> turns_;  ///< With the factor that makes the transform orthonormal.
};

}  // namespace

std::shared_ptr<const LinearOperator> subsampled_dct(Index length, std::vector<Index> kept) {
  if (length < 1) throw InputError(fmt::format("a signal cannot have {} samples", length));
  l1::require_distinct_positions(kept, length);
  return std::make_shared<const SubsampledDct>(length, std::move(kept));
}

}  // namespace infimum
