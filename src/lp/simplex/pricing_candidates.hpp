#pragma once

#include <cstdint>
#include <vector>

#include "infimum/sparse_matrix.hpp"

namespace infimum::lp {

/// Finds the item of greatest positive merit without looking at them all. It keeps a short list and
/// a cutoff, with no unlisted merit above the cutoff, and scans everything when the list runs dry.
class PricingCandidates {
 public:
  /// Sets every merit to merit_of(item).
  template <class MeritOf>
  void assign(Index size, MeritOf&& merit_of) {
    merit_.resize(size);
    for (Index i = 0; i < size; ++i) merit_[i] = merit_of(i);
    listed_.assign(size, Listed::no);
    list_.resize(static_cast<std::size_t>(size) + 1);
    refill();
  }

  void set(Index item, double merit) {
    merit_[item] = merit;
    if (merit > cutoff_ && listed_[item] == Listed::no) {
      listed_[item] = Listed::yes;
      list_[count_++] = item;
    }
  }

  /// -1 if no merit is positive.
  [[nodiscard]] Index best();

 private:
  // Not a character type, whose stores the compiler must assume to alias everything.
  enum class Listed : std::uint8_t { no, yes };

  Index scan_list();
  void refill();
  void trim();

  std::vector<double> merit_;
  std::vector<Listed> listed_;
  std::vector<Index> list_;
  Index count_ = 0;
  Index target_count_ = 0;
  double cutoff_ = 0;
};

}  // namespace infimum::lp
