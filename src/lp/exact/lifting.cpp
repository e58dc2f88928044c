#include "lp/exact/lifting.hpp"

#include <algorithm>
#include <optional>
#include <utility>

namespace infimum::lp::exact {
namespace {

/// A residue that stands for no short fraction passes for one with odds of 2 to the minus this.
constexpr std::size_t kSpareBits = 24;
/// Reconstruction is tried each time the digits have grown by this share.
constexpr double kGrowth = 0.25;

std::size_t bits(const Integer& value) {
  return mpz_sizeinbase(value.get_mpz_t(), 2);
}

/// The denominator of the fraction that is `residue` modulo `modulus`, if the two together are
/// shorter than the modulus by kSpareBits. Euclid's algorithm then meets a huge quotient (Monagan,
/// 2004), whatever the split between numerator and denominator.
std::optional<Integer> reconstruct_denominator(Integer residue, const Integer& modulus,
                                               Effort& effort) {
  const std::size_t room = bits(modulus) - kSpareBits - bits(Integer(bits(modulus)));
  Integer previous = modulus;
  Integer denominator = 1;
  Integer earlier = 0;
  Integer quotient;
  while (residue != 0) {
    if (bits(residue) + bits(denominator) <= room) return abs(denominator);
    mpz_tdiv_qr(quotient.get_mpz_t(), previous.get_mpz_t(), previous.get_mpz_t(),
                residue.get_mpz_t());
    mpz_submul(earlier.get_mpz_t(), quotient.get_mpz_t(), denominator.get_mpz_t());
    previous.swap(residue);
    earlier.swap(denominator);
    effort.spend(Effort::kCall + words(modulus));
  }
  return std::nullopt;
}

class Lifter {
 public:
  Lifter(const IntegerMatrix& matrix, const ModularLu& lu, bool transposed,
         std::vector<Integer> rhs, Effort& effort)
      : matrix_(matrix),
        lu_(lu),
        transposed_(transposed),
        rhs_(std::move(rhs)),
        effort_(effort),
        residual_(rhs_),
        reduced_(rhs_.size()) {}

  LiftedSolution solve() {
    for (std::size_t due = 1;;
         due += 1 + static_cast<std::size_t>(kGrowth * static_cast<double>(due))) {
      while (digits_.size() < due) lift();
      std::optional<LiftedSolution> solution = reconstruct();
      if (solution && solves(*solution)) return std::move(*solution);
    }
  }

 private:
  /// Calls visit(equation, entry, unknown).
  template <class Visit>
  void for_each_entry(Visit visit) const {
    for (Index j = 0; j < matrix_.cols(); ++j) {
      for (Index k = matrix_.start[j]; k < matrix_.start[j + 1]; ++k) {
        const Index i = matrix_.index[k];
        visit(transposed_ ? j : i, matrix_.value[k].get_mpz_t(), transposed_ ? i : j);
      }
    }
  }

  /// digit = M⁻¹ residual modulo p, and residual = (residual - M digit) / p.
  void lift() {
    std::int64_t work = 2 * lu_.nonzeros() + Effort::kCall * std::ssize(matrix_.value);
    for (std::size_t i = 0; i < rhs_.size(); ++i) {
      reduced_[i] = mpz_fdiv_ui(residual_[i].get_mpz_t(), kPrime);
      work += Effort::kCall + words(residual_[i]);
    }
    std::vector<Residue>& digit = digits_.emplace_back(rhs_.size());
    transposed_ ? lu_.btran(reduced_, digit) : lu_.ftran(reduced_, digit);
    for_each_entry([&](Index equation, mpz_srcptr entry, Index unknown) {
      mpz_submul_ui(residual_[equation].get_mpz_t(), entry, digit[unknown]);
    });
    for (Integer& rest : residual_) mpz_divexact_ui(rest.get_mpz_t(), rest.get_mpz_t(), kPrime);
    modulus_ *= kPrime;
    effort_.spend(work);
  }

  /// The number that `count` digits of an unknown stand for, from digit `first` on.
  Integer join(std::size_t unknown, std::size_t first, std::size_t count) {
    constexpr std::size_t kShortRun = 32;
    Integer value;
    if (count <= kShortRun) {
      for (std::size_t k = first + count; k-- > first;) {
        value *= kPrime;
        value += digits_[k][unknown];
      }
      return value;
    }
    std::size_t level = 0;
    while (2 * (kShortRun << level) < count) ++level;
    while (powers_.size() <= level) {
      const std::size_t exponent = kShortRun << powers_.size();
      mpz_ui_pow_ui(powers_.emplace_back().get_mpz_t(), kPrime, exponent);
    }
    const std::size_t half = kShortRun << level;
    value = join(unknown, first + half, count - half);
    value *= powers_[level];
    return value + join(unknown, first, half);
  }

  /// Times the denominator so far, most unknowns are short whole numbers at once.
  std::optional<LiftedSolution> reconstruct() {
    const std::size_t size = rhs_.size();
    LiftedSolution solution{.numerators = std::vector<Integer>(size)};
    std::vector<std::pair<std::size_t, Integer>> growth;
    const std::size_t first = hardest_;
    for (std::size_t step = 0; step < size; ++step) {
      const std::size_t unknown = (first + step) % size;
      Integer& value = solution.numerators[unknown];
      value = centred(join(unknown, 0, digits_.size()) * solution.denominator);
      effort_.spend((Effort::kCall + 8 * words(value)) * std::ssize(digits_) / 8);
      if (bits(value) + kSpareBits <= bits(modulus_)) continue;
      const std::optional<Integer> factor = reconstruct_denominator(abs(value), modulus_, effort_);
      if (!factor || bits(*factor) + bits(solution.denominator) > bits(modulus_)) {
        hardest_ = unknown;
        return std::nullopt;
      }
      value = centred(value * *factor);
      solution.denominator *= *factor;
      growth.emplace_back(step, *factor);
    }
    // Each unknown lacks the factors that were found after it.
    Integer missing = 1;
    for (std::size_t step = size; step-- > 0;) {
      if (missing != 1) solution.numerators[(first + step) % size] *= missing;
      if (growth.empty() || growth.back().first != step) continue;
      missing *= growth.back().second;
      growth.pop_back();
    }
    return solution;
  }

  /// The residue that is nearest to zero.
  [[nodiscard]] Integer centred(Integer value) const {
    mpz_mod(value.get_mpz_t(), value.get_mpz_t(), modulus_.get_mpz_t());
    if (2 * value > modulus_) value -= modulus_;
    return value;
  }

  [[nodiscard]] bool solves(const LiftedSolution& solution) const {
    std::vector<Integer> rest = rhs_;
    for (Integer& value : rest) value *= solution.denominator;
    for_each_entry([&](Index equation, mpz_srcptr entry, Index unknown) {
      mpz_submul(rest[equation].get_mpz_t(), entry, solution.numerators[unknown].get_mpz_t());
    });
    return std::ranges::all_of(rest, [](const Integer& value) { return value == 0; });
  }

  const IntegerMatrix& matrix_;
  const ModularLu& lu_;
  bool transposed_;
  std::vector<Integer> rhs_;
  Effort& effort_;
  std::vector<Integer> residual_;
  std::vector<Residue> reduced_;
  std::vector<std::vector<Residue>> digits_;
  Integer modulus_ = 1;
  std::vector<Integer> powers_;
  std::size_t hardest_ = 0;  ///< The unknown at which reconstruction last failed.
};

}  // namespace

LiftedSolution solve_by_lifting(const IntegerMatrix& matrix, const ModularLu& lu, bool transposed,
                                std::vector<Integer> rhs, Effort& effort) {
  return Lifter(matrix, lu, transposed, std::move(rhs), effort).solve();
}

}  // namespace infimum::lp::exact
