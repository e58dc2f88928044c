#include "l1/sampling/wavelet.hpp"

#include <numbers>

#include "l1/sampling/axis.hpp"

namespace infimum::l1 {
namespace {

constexpr std::array kHaar{std::numbers::sqrt2 / 2, std::numbers::sqrt2 / 2};
constexpr std::array kDb2{0.48296291314453414337, 0.83651630373780790558, 0.22414386804201338103,
                          -0.12940952255126038117};
constexpr std::array kDb4{0.23037781330889650086,  0.71484657055291564709,  0.63088076792985890788,
                          -0.02798376941685985421, -0.18703481171909308408, 0.03084138183556076363,
                          0.03288301166688519973,  -0.01059740178506903210};

/// One level on one line: its averages, and then its details. The last sample of an odd length
/// joins the averages as it is, which keeps the transform orthonormal.
template <std::size_t kTaps>
class FilterBank {
 public:
  explicit FilterBank(const std::array<double, kTaps>& low) : low_(low) {
    for (std::size_t t = 0; t < kTaps; ++t) high_[t] = (t % 2 == 0 ? 1 : -1) * low[kTaps - 1 - t];
  }

  void split(In samples, Out bands) const {
    const std::size_t half = samples.size() / 2;
    const std::size_t details = samples.size() - half;
    if (details > half) bands[half] = samples.back();
    for (std::size_t k = 0; k < half; ++k) {
      double average = 0;
      double detail = 0;
      for (std::size_t t = 0; t < kTaps; ++t) {
        const double sample = samples[wrapped(2 * k + t, 2 * half)];
        average += low_[t] * sample;
        detail += high_[t] * sample;
      }
      bands[k] = average;
      bands[details + k] = detail;
    }
  }

  void join(In bands, Out samples) const {
    const std::size_t half = samples.size() / 2;
    const std::size_t details = samples.size() - half;
    if (details > half) samples.back() = bands[half];
    for (std::size_t i = 0; i < half; ++i) {
      std::array<double, 2> pair{};
      for (std::size_t t = 0; t < kTaps; ++t) {
        const std::size_t k = wrapped(i + half - t / 2, half);
        pair[t % 2] += low_[t] * bands[k] + high_[t] * bands[details + k];
      }
      std::ranges::copy(pair, &samples[2 * i]);
    }
  }

 private:
  static std::size_t wrapped(std::size_t at, std::size_t period) {
    return at < period ? at : at - period;
  }

  std::array<double, kTaps> low_;
  std::array<double, kTaps> high_{};
};

/// Each level halves the axes of the averages that are still as long as the filter.
template <std::size_t kTaps>
void transform_levels(const std::array<double, kTaps>& low, Axes axes, Out data, std::size_t width,
                      bool is_inverse) {
  std::vector<std::pair<Axes, std::size_t>> passes;
  for (bool has_passed = true; std::exchange(has_passed, false);) {
    const Axes level = axes;
    for (std::size_t along = 0; along < axes.size(); ++along) {
      if (level[along].length < kTaps) continue;
      passes.emplace_back(level, along);
      axes[along].length -= axes[along].length / 2;
      has_passed = true;
    }
  }
  if (is_inverse) std::ranges::reverse(passes);
  const FilterBank bank(low);
  for (const auto& [level, along] : passes) {
    transform_lines(data, level, along, width, [&](In line, Out result) {
      is_inverse ? bank.join(line, result) : bank.split(line, result);
    });
  }
}

}  // namespace

void wavelet_transform(SparseBasis basis, std::span<const Index> shape, Out data, std::size_t width,
                       bool is_inverse) {
  const Axes axes = axes_of(shape, width);
  if (basis == SparseBasis::haar) transform_levels(kHaar, axes, data, width, is_inverse);
  if (basis == SparseBasis::db2) transform_levels(kDb2, axes, data, width, is_inverse);
  if (basis == SparseBasis::db4) transform_levels(kDb4, axes, data, width, is_inverse);
}

}  // namespace infimum::l1
