#pragma once

#include <string>
#include <vector>

#include "bigfloat/number/decimal.hpp"
#include "parallel/task_pool.hpp"

namespace infimum::formats {

/// Decimals that wait until there are enough to convert on all threads.
class DecimalBatch {
 public:
  DecimalBatch(int precision, int threads)
      : pool_(threads), converters_(pool_.threads(), bigfloat::DecimalConverter(precision)) {}

  /// Its entry is to begin this many words into the storage.
  void add(const bigfloat::Decimal& decimal, std::size_t offset);
  [[nodiscard]] bool is_full() const;
  /// Empties the batch.
  void convert_into(bigfloat::Limb* storage);

 private:
  struct Waiting {
    bigfloat::Decimal decimal;  ///< Without its digits.
    std::size_t first_digit;
    std::size_t digits;
    std::size_t offset;
  };

  TaskPool pool_;
  std::vector<bigfloat::DecimalConverter> converters_;
  std::string digits_;
  std::vector<Waiting> waiting_;
};

}  // namespace infimum::formats
