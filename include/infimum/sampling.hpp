// Operators for a signal or an image that is sparse in some basis, and of which only some samples
// are known. A product takes O(n log n) or less, and no matrix is stored.
#pragma once

#include <array>
#include <string_view>

#include "infimum/signal.hpp"

namespace infimum {

/// What was sampled: the signal itself, or its unitary discrete Fourier transform along every axis.
/// `fourier` has frequency zero first. `centred_fourier` has it, and the signal's origin, in the
/// middle, as MRI data do: it is fftshift(fftn(ifftshift(signal))).
enum class SampleDomain { signal, fourier, centred_fourier };
inline constexpr std::array<std::string_view, 3> kSampleDomainNames{"signal", "fourier",
                                                                    "centred-fourier"};

/// All are orthonormal. The DCT is of type II. The wavelets are Daubechies's with 1, 2 and 4
/// vanishing moments, are periodic, and have their coarsest coefficients first on each axis.
enum class SparseBasis { identity, dct, haar, db2, db4 };
inline constexpr std::array<std::string_view, 5> kSparseBasisNames{"identity", "dct", "haar", "db2",
                                                                   "db4"};

/// Arrays are stored with their last axis running fastest.
struct Sampling {
  std::vector<Index> shape;
  std::vector<Index> kept;  ///< The distinct positions of the samples.
  SampleDomain domain = SampleDomain::signal;
  SparseBasis basis = SparseBasis::identity;

  template <class Self, class Visitor>
  static void describe(Self& self, Visitor&& visit) {
    visit(OptionInfo{.name = "sampled",
                     .help = "A is a mask, and B has those samples of the signal or its spectrum",
                     .choices = kSampleDomainNames},
          self.domain);
    visit(OptionInfo{.name = "basis",
                     .help = "A is a mask, and x has the signal's coefficients in this basis",
                     .choices = kSparseBasisNames},
          self.basis);
  }
};

/// The number of places in the signal, which is 2^29 at most. Throws InputError for a bad shape.
[[nodiscard]] Index signal_size(const Sampling& sampling);

/// The operator from the coefficients to the samples. It is complex for a Fourier domain, and its
/// rows are orthonormal. Throws InputError for a bad shape or position.
[[nodiscard]] SignalMatrix sampling_operator(const Sampling& sampling);

/// The signal with these coefficients. Each may be several numbers, such as a row of X.
[[nodiscard]] std::vector<double> signal_of(const Sampling& sampling,
                                            std::span<const double> coefficients);

}  // namespace infimum
