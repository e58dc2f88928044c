// Compressed sensing: keep a random quarter of a signal's samples, and recover the rest as the
// signal with the least 1-norm of cosine coefficients that passes through them.
//
//     example_recover [SIGNAL.npy [TOLERANCE]]
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <exception>
#include <infimum/infimum.hpp>
#include <numbers>
#include <numeric>
#include <random>
#include <string>

namespace {

/// Mains voltage, 16 periods long, with the odd harmonics that a rectifier adds.
std::vector<double> distorted_mains() {
  std::vector<double> signal(4096);
  for (int t = 0; t < 4096; ++t) {
    const double angle = 2 * std::numbers::pi * 16 * (t + 0.5) / 4096;
    for (int harmonic = 1; harmonic < 50; harmonic += 2) {
      signal[t] += 325.0 / (harmonic * harmonic) * std::cos(harmonic * angle);
    }
  }
  return signal;
}

bool recover(const std::vector<double>& signal, const infimum::PursuitOptions& options) {
  const auto length = static_cast<infimum::Index>(signal.size());
  std::vector<infimum::Index> all(length);
  std::iota(all.begin(), all.end(), 0);
  std::vector<infimum::Index> kept(length / 4);
  std::ranges::sample(all, kept.begin(), length / 4, std::mt19937(1));
  std::vector<double> samples(kept.size());
  std::ranges::transform(kept, samples.begin(), [&](infimum::Index t) { return signal[t]; });

  const infimum::PursuitResult result =
      infimum::basis_pursuit(infimum::subsampled_dct(length, kept), samples, options);
  if (result.status != infimum::Status::optimal) return false;

  std::vector<double> recovered(length);
  infimum::subsampled_dct(length, all)->apply(result.x, recovered);
  double error = 0;
  double size = 0;
  for (const infimum::Index t : all) {
    error += std::pow(recovered[t] - signal[t], 2);
    size += std::pow(signal[t], 2);
  }
  std::printf("%zu of %d samples: relative error %.3g, gap %.1e, %.3f s\n", kept.size(), length,
              std::sqrt(error / size), result.evidence.gap, result.seconds);
  return true;
}

}  // namespace

int main(int argc, char** argv) try {
  infimum::PursuitOptions options;
  if (argc > 2) options.tolerance = std::stod(argv[2]);
  return recover(argc > 1 ? infimum::read_array(argv[1]).column(0) : distorted_mains(), options)
             ? 0
             : 1;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
