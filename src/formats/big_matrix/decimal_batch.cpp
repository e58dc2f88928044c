#include "formats/big_matrix/decimal_batch.hpp"

#include <span>

#include "base/range.hpp"

namespace infimum::formats {
namespace {

/// A full batch takes some milliseconds, and stays in the cache.
constexpr std::size_t kBatchDigits = 1 << 19;
constexpr std::size_t kBatchNumbers = 1 << 13;
constexpr double kFlopsPerDecimal = 2e4;

}  // namespace

void DecimalBatch::add(const bigfloat::Decimal& decimal, std::size_t offset) {
  waiting_.push_back({{.negative = decimal.negative, .exponent = decimal.last_place()},
                      digits_.size(),
                      decimal.digits(),
                      offset});
  digits_.append(decimal.whole).append(decimal.fraction);
}

bool DecimalBatch::is_full() const {
  return digits_.size() >= kBatchDigits || waiting_.size() >= kBatchNumbers;
}

void DecimalBatch::convert_into(bigfloat::Limb* storage) {
  const LongRange all{0, std::ssize(waiting_)};
  pool_.run(pool_.threads(), kFlopsPerDecimal * static_cast<double>(all.size), [&](int part) {
    const LongRange own = all.part(part, pool_.threads());
    for (Waiting& number : std::span(waiting_).subspan(own.first, own.size)) {
      bigfloat::Decimal& decimal = number.decimal;
      decimal.fraction = std::string_view(digits_).substr(number.first_digit, number.digits);
      decimal.exponent += std::ssize(decimal.fraction);
      converters_[part].convert(decimal, storage + number.offset);
    }
  });
  waiting_.clear();
  digits_.clear();
}

}  // namespace infimum::formats
