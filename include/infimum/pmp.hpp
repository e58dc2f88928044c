// Polynomial matrix programs: maximise a·z, with n·z = 1 and Σ zᵢ Wᵢ(x) ⪰ 0 for all x ≥ 0, for each
// of several matrices W. docs/reference/sdp.md has the defaults of what is optional.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "infimum/big_matrix.hpp"

namespace infimum {

/// Numbers as text, such as "-1.5e-400". They are rounded to the working precision.
using Decimals = std::vector<std::string>;

/// The function constant × base^x / Π (x − pole).
struct Prefactor {
  std::string constant = "1";
  std::string base = "1";
  Decimals poles;
};

/// The symmetric matrices W₀ to W_N of one constraint.
struct PolynomialMatrix {
  static constexpr Index kMostDegree = 4096;
  static constexpr std::size_t kMostPoles = 4096;
  /// Numbers other than zero lie between 10^-this and 10^this in magnitude.
  static constexpr std::int64_t kMostExponent = 100'000;

  Index order = 1;
  /// Entry (r, c) of Wᵢ, for r ≤ c, is row (c(c + 1)/2 + r)(N + 1) + i. Column k goes with x^k.
  BigMatrix coefficients;

  std::optional<Prefactor> prefactor;
  std::optional<Prefactor> reduced_prefactor;
  std::int64_t max_poles = -1;  ///< Of the reduced prefactor; negative for no limit.
  std::optional<Decimals> points;
  std::optional<Decimals> scalings;
  std::optional<Decimals> reduced_scalings;
  /// The coefficients of each parity's bilinear basis; both or neither.
  std::array<std::optional<std::vector<Decimals>>, 2> bases;

  /// Where it was read, for messages.
  std::string file;
  std::int64_t line = 0;
};

struct PolynomialProgram {
  Decimals objective;
  Decimals normalization;  ///< Empty for (1, 0, …, 0).
  std::vector<PolynomialMatrix> matrices;
};

/// Takes the matrices of a program one by one, so that they need never be in memory together.
struct MatrixSink {
  /// Asked once for each matrix, in order.
  std::function<bool(Index)> wants;
  std::function<void(Index, PolynomialMatrix)> take;
};

/// Hands its matrices to the sink, and returns the rest of the program.
using ProgramSource = std::function<PolynomialProgram(const MatrixSink&)>;

}  // namespace infimum
