#pragma once

#include <string_view>
#include <unordered_map>
#include <vector>

#include "mip/model/witness.hpp"

namespace infimum::mip {

/// The cuts found so far. Those that stay satisfied for long are dropped.
class CutPool {
 public:
  CutPool(const Witness& witness, const Incumbent& incumbent)
      : witness_(witness), incumbent_(incumbent) {}

  /// False if the pool has it already.
  bool add(Inequality cut, std::string_view source);
  /// The most effective cuts that `x` breaks, no two of them nearly parallel. `bounds` are by side.
  [[nodiscard]] std::vector<Inequality> select(const std::vector<double>& x,
                                               std::span<const double> bounds, double most_entries);

 private:
  struct Entry {
    Inequality cut;
    std::uint64_t hash;
    double norm;
    int age = 0;
  };

  void drop_old();

  const Witness& witness_;
  const Incumbent& incumbent_;
  std::vector<Entry> entries_;
  std::unordered_map<std::uint64_t, double> known_;  ///< The least right-hand side, by hash.
};

}  // namespace infimum::mip
