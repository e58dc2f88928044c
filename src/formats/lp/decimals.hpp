// The numbers of a model file as written. A double stands for its shortest decimal, so only those
// that differ from that are kept as fractions.
#pragma once

#include <cstdint>
#include <deque>
#include <string_view>

#include "base/rational.hpp"
#include "formats/io/line_reader.hpp"
#include "formats/io/text.hpp"

namespace infimum::formats {

struct Decimal {
  double rounded = 0;
  /// 0 if `rounded` stands for the number. Else k for the k-th fraction of its Decimals, or −k for
  /// the negative of that.
  std::int64_t fraction = 0;

  [[nodiscard]] bool is_zero() const { return rounded == 0 && fraction == 0; }
  Decimal operator-() const { return {-rounded, -fraction}; }
};

inline Decimal as_bound(Decimal number) {
  return std::abs(number.rounded) < kInfiniteBound ? number : Decimal{as_bound(number.rounded)};
}

/// The double nearest to the sum of two shortest decimals, so that 0.1 + 0.2 − 0.3 is 0.
[[nodiscard]] double decimal_sum(double a, double b);

/// Arithmetic in doubles and, if `is_exact`, in fractions beside them.
class Decimals {
 public:
  Decimals(const LineReader& lines, bool is_exact) : lines_(lines), is_exact_(is_exact) {}

  [[nodiscard]] bool is_exact() const { return is_exact_; }
  /// `rounded` is what parse_number makes of `text`.
  [[nodiscard]] Decimal read(double rounded, std::string_view text) {
    return is_exact_ ? read_exactly(rounded, text) : Decimal{rounded};
  }
  [[nodiscard]] Decimal sum(Decimal a, Decimal b) {
    return is_exact_ ? sum_exactly(a, b) : Decimal{decimal_sum(a.rounded, b.rounded)};
  }
  /// For numbers that were read and not summed, as only their rounding keeps the order.
  [[nodiscard]] bool is_less(Decimal a, Decimal b) const {
    if (a.rounded != b.rounded || a.fraction == b.fraction) return a.rounded < b.rounded;
    return exact(a) < exact(b);
  }
  /// Of a finite number.
  [[nodiscard]] Rational exact(Decimal number) const;

 private:
  Decimal read_exactly(double rounded, std::string_view text);
  Decimal sum_exactly(Decimal a, Decimal b);
  Decimal keep(double rounded, Rational value);

  const LineReader& lines_;
  bool is_exact_;
  std::deque<Rational> fractions_;
  std::size_t fraction_bytes_ = 0;
};

}  // namespace infimum::formats
