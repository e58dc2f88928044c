// Parts of a model's constraints. A *member* is one finite bound of a variable, which is a column
// or the number of columns plus a row.
#pragma once

#include <span>
#include <vector>

#include "infimum/lp_explain.hpp"

namespace infimum::diagnosis {

using Member = std::int64_t;

[[nodiscard]] constexpr Member member_of(Index variable, Side side) {
  return 2 * Member{variable} + (side == Side::upper ? 1 : 0);
}
[[nodiscard]] constexpr Index variable_of(Member member) {
  return static_cast<Index>(member / 2);
}
[[nodiscard]] constexpr Side side_of(Member member) {
  return member % 2 == 0 ? Side::lower : Side::upper;
}

/// A model without objective and names, with only the rows and columns that its members need.
class Subsystem {
 public:
  /// Of all members. Without `keeps_integers` it is the relaxation.
  Subsystem(const LinearProgram& whole, bool keeps_integers);

  [[nodiscard]] const LinearProgram& lp() const { return lp_; }
  /// In increasing order, and numbered as in the whole model.
  [[nodiscard]] std::vector<Member> members() const;
  /// The same, numbered as in lp().
  [[nodiscard]] std::vector<Member> own_members() const;
  [[nodiscard]] Index original_col(Index col) const { return origin_[col]; }
  [[nodiscard]] Index original_row(Index row) const {
    return origin_[lp_.cols() + row] - whole_cols_;
  }
  /// A member of lp() in the numbers of the whole model.
  [[nodiscard]] Member original(Member own) const {
    return member_of(origin_[variable_of(own)], side_of(own));
  }

  /// The part with the members `kept`, which must be in increasing order.
  [[nodiscard]] Subsystem part(std::span<const Member> kept) const;
  /// The numbers of this subsystem's rows among those of `larger`, which has them all.
  [[nodiscard]] std::vector<Index> rows_in(const Subsystem& larger) const;
  [[nodiscard]] LinearProgram named_after(const LinearProgram& whole) const;

 private:
  Subsystem() = default;

  LinearProgram lp_;
  Index whole_cols_ = 0;
  std::vector<Index> origin_;  ///< By variable; increasing.
  /// By column. An indicator's column is binary by its kind, so the bounds 0 and 1 are no members.
  std::vector<bool> is_binary_;
};

}  // namespace infimum::diagnosis
