// The spectrum of a solved polynomial matrix program: the x at which each block becomes singular,
// and the weights that the primal solution puts there. Reals are decimal text.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "infimum/error.hpp"
#include "infimum/sdp.hpp"

namespace infimum {

struct SpectrumOptions {
  int precision = 0;
  std::string threshold = "1e-10";
  std::string max_zero = "0";
  bool lambda = true;
  int threads = 0;
  /// With several ranks, all make the same calls. Null stands for this process alone.
  const Cluster* cluster = nullptr;

  /// Calls visit(OptionInfo, member) for each option.
  template <class Self, class Visitor>
  static void describe(Self& self, Visitor&& visit) {
    visit(OptionInfo{"precision", "Bits of each number; 0 takes as many as the solution has", 0,
                     BigMatrix::kMostPrecision},
          self.precision);
    visit(OptionInfo{"threshold", "A minimum is a zero if it is this far below its surroundings"},
          self.threshold);
    visit(OptionInfo{"maxZero", "Look for zeros up to this x; 0 sets no limit"}, self.max_zero);
    visit(OptionInfo{"lambda", "Compute the weight of each zero"}, self.lambda);
    visit(OptionInfo{"threads", "Threads to use; 0 takes every available core", 0, 1024},
          self.threads);
  }

  /// Throws InputError for an option that is not a number, or out of its range.
  void validate() const;
};

struct SpectrumZero {
  std::string position;
  /// One for each row of the block, up to a common sign. Empty without the option `lambda`.
  Decimals lambda;
};

struct BlockSpectrum {
  std::string file;  ///< That the block came from.
  std::vector<SpectrumZero> zeros;
  std::string error = "0";  ///< The norm of what the weights leave of the primal solution.
  std::string trouble;      ///< Why the block could not be analysed; or empty.
};

/// Of one block, at the precision of `c_minus_by`. `x` may be empty without the option `lambda`.
/// Throws InputError if the shapes differ, and Interrupted.
[[nodiscard]] BlockSpectrum find_zeros(const BlockSampling& sampling, const BigMatrix& c_minus_by,
                                       const BigMatrix& x, const SpectrumOptions& options = {},
                                       const StopToken* stop = nullptr);

struct SpectrumFiles {
  std::filesystem::path solution;  ///< The output folder of a solve.
  /// pmp_info.json, or the folder or zip archive that has it. By default, the solution's.
  std::filesystem::path pmp_info;
  std::filesystem::path c_minus_by;  ///< By default, the solution's.
  std::filesystem::path output;      ///< For SDPB's spectrum.json; empty for none.
  WarningHandler on_warning;
};

/// Of all blocks, on every rank. Throws InputError and Interrupted.
[[nodiscard]] std::vector<BlockSpectrum> extract_spectrum(const SpectrumFiles& files,
                                                          const SpectrumOptions& options = {},
                                                          const StopToken* stop = nullptr);

}  // namespace infimum
