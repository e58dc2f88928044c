#include "sdp/reductions.hpp"

#include <gmpxx.h>

#include "bigfloat/dense/serialize.hpp"
#include "parallel/mpi/messages.hpp"

namespace infimum::sdp {
namespace {

/// Doubles sum such digits exactly over two million ranks.
constexpr int kDigitBits = 32;

/// Replaces each integer, of at most `bits` bits, by its sum over the ranks.
void sum_integers(std::vector<mpz_class>& integers, int bits, const Cluster& cluster) {
  const int count = bits / kDigitBits + 1;
  std::vector<double> digits;
  for (const mpz_class& integer : integers) {
    for (int k = count - 1; k >= 0; --k) {
      const auto digit = static_cast<std::uint32_t>(mpz_getlimbn(integer.get_mpz_t(), k / 2) >>
                                                    k % 2 * kDigitBits);
      digits.push_back(sgn(integer) * static_cast<double>(digit));
    }
  }
  cluster.sum(digits);
  const double* digit = digits.data();
  for (mpz_class& integer : integers) {
    integer = 0;
    for (int k = 0; k < count; ++k) integer = (integer << kDigitBits) + static_cast<long>(*digit++);
  }
}

void keep_greater(Labelled& best, const Labelled& other) {
  if (other.label.empty() && other.number == best.number) return;
  if (other.number > best.number ||
      (other.number == best.number && (best.label.empty() || other.label < best.label))) {
    best = other;
  }
}

}  // namespace

BigMatrix sum_over_ranks(std::span<const View> parts, Index size, int precision,
                         const Cluster& cluster) {
  const int kept_bits = precision + bigfloat::kLimbBits;
  std::vector<double> tops(size, MPFR_EMIN_DEFAULT);
  for (const View& part : parts) {
    for (Index i = 0; i < size; ++i) {
      const bigfloat::Entry entry = part.entry(i, 0);
      if (!entry.is_zero()) tops[i] = std::max(tops[i], static_cast<double>(entry.exponent()));
    }
  }
  cluster.max(tops);
  const auto unit = [&](Index i) { return static_cast<long>(tops[i]) - kept_bits; };

  std::vector<mpz_class> sums(size);
  mpz_class term;
  for (const View& part : parts) {
    for (Index i = 0; i < size; ++i) {
      if (part.entry(i, 0).is_zero()) continue;
      const long rise = mpfr_get_z_2exp(term.get_mpz_t(), part(i, 0).get()) - unit(i);
      (rise >= 0 ? mpz_mul_2exp : mpz_tdiv_q_2exp)(term.get_mpz_t(), term.get_mpz_t(),
                                                   std::abs(rise));
      sums[i] += term;
    }
  }
  if (cluster.size() > 1) sum_integers(sums, kept_bits + kDigitBits, cluster);
  BigMatrix result(size, 1, precision);
  for (Index i = 0; i < size; ++i) {
    bigfloat::assign(result.words(i, 0), precision, [&](mpfr_ptr entry) {
      mpfr_set_z_2exp(entry, sums[i].get_mpz_t(), unit(i), MPFR_RNDN);
    });
  }
  return result;
}

Labelled greatest_over_ranks(std::span<const Labelled> own, int precision, const Cluster& cluster) {
  Labelled best;
  for (const Labelled& candidate : own) keep_greater(best, candidate);
  const BigMatrix number(1, 1, precision);
  View(number).set(0, 0, best.number);
  std::string message;
  bigfloat::pack(message, number);
  best.number = {};
  for (const std::string& other :
       gather_messages(cluster, message + std::exchange(best.label, {}))) {
    std::string_view rest = other;
    bigfloat::unpack(rest, number);
    keep_greater(best, {View(number).real(0, 0), std::string(rest)});
  }
  return best;
}

}  // namespace infimum::sdp
