#include "diagnosis/subsystem.hpp"

#include <algorithm>
#include <numeric>

#include "lp/model/conditions.hpp"
#include "lp/model/renumbering.hpp"
#include "lp/model/working_form.hpp"

namespace infimum::diagnosis {
namespace {

/// Takes away the bounds that `is_kept` does not have for `variable`.
void keep_bounds(const std::vector<bool>& is_kept, Index variable, double& lower, double& upper) {
  if (!is_kept[member_of(variable, Side::lower)]) lower = -kInfinity;
  if (!is_kept[member_of(variable, Side::upper)]) upper = kInfinity;
}

}  // namespace

Subsystem::Subsystem(const LinearProgram& whole, bool keeps_integers)
    : lp_(lp::working_form(whole)),
      whole_cols_(whole.cols()),
      origin_(whole.cols() + whole.rows()),
      is_binary_(whole.cols()) {
  std::iota(origin_.begin(), origin_.end(), 0);
  std::ranges::fill(lp_.cost, 0.0);
  lp_.offset = 0;
  lp_.exact_numbers = whole.exact_numbers;
  std::erase_if(lp_.exact_numbers, [](const ExactNumber& number) {
    return number.place == ExactNumber::Place::cost || number.place == ExactNumber::Place::offset;
  });
  if (!keeps_integers) return;
  lp_.integer = whole.integer;
  lp_.semicontinuous = whole.semicontinuous;
  lp_.ordered_sets = whole.ordered_sets;
  lp_.indicators = whole.indicators;
  for (const Indicator& indicator : lp_.indicators) is_binary_[indicator.col] = true;
}

/// The bounds of an indicator or of a semi-continuous range go with those of its row or column.
std::vector<Member> Subsystem::own_members() const {
  std::vector<bool> is_member(2 * origin_.size());
  const auto note = [&](Index v, double lower, double upper) {
    if (lower > -kInfiniteBound) is_member[member_of(v, Side::lower)] = true;
    if (upper < kInfiniteBound) is_member[member_of(v, Side::upper)] = true;
  };
  for (Index v = 0; v < std::ssize(origin_); ++v) {
    auto [lower, upper] = lp::bounds_of(lp_, v);
    const bool is_binary = v < lp_.cols() && is_binary_[v];
    if (is_binary && lower <= 0) lower = -kInfinity;
    if (is_binary && upper >= 1) upper = kInfinity;
    note(v, lower, upper);
  }
  for (const Indicator& i : lp_.indicators) note(lp_.cols() + i.row, i.lower, i.upper);
  for (const Semicontinuous& s : lp_.semicontinuous) note(s.col, s.lower, s.upper);
  std::vector<Member> found;
  for (Member own = 0; own < std::ssize(is_member); ++own) {
    if (is_member[own]) found.push_back(own);
  }
  return found;
}

std::vector<Member> Subsystem::members() const {
  std::vector<Member> found = own_members();
  for (Member& member : found) member = original(member);
  return found;
}

Subsystem Subsystem::part(std::span<const Member> kept) const {
  std::vector<bool> is_kept(2 * origin_.size());
  auto next = kept.begin();
  for (Member own = 0; own < std::ssize(is_kept); ++own) {
    while (next != kept.end() && *next < original(own)) ++next;
    is_kept[own] = next != kept.end() && *next == original(own);
  }
  const auto has_member = [&](Index v) {
    return is_kept[member_of(v, Side::lower)] || is_kept[member_of(v, Side::upper)];
  };
  Subsystem result;
  result.whole_cols_ = whole_cols_;
  LinearProgram& lp = result.lp_;
  std::vector<Index> rows(lp_.rows(), -1);
  std::vector<Index> row_origin;
  for (Index i = 0; i < lp_.rows(); ++i) {
    if (!has_member(lp_.cols() + i)) continue;
    rows[i] = lp.matrix.rows++;
    row_origin.push_back(origin_[lp_.cols() + i]);
    keep_bounds(is_kept, lp_.cols() + i, lp.row_lower.emplace_back(lp_.row_lower[i]),
                lp.row_upper.emplace_back(lp_.row_upper[i]));
  }
  // A condition would change if it lost a column.
  std::vector<bool> is_tied = is_binary_;
  for (const OrderedSet& set : lp_.ordered_sets) {
    for (const Index j : set.cols) is_tied[j] = true;
  }
  std::vector<Index> cols(lp_.cols(), -1);
  const SparseMatrix& a = lp_.matrix;
  for (Index j = 0; j < a.cols; ++j) {
    for (Index k = a.start[j]; k < a.start[j + 1]; ++k) {
      if (rows[a.index[k]] < 0) continue;
      lp.matrix.index.push_back(rows[a.index[k]]);
      lp.matrix.value.push_back(a.value[k]);
    }
    const auto end = static_cast<Index>(lp.matrix.index.size());
    if (end == lp.matrix.nonzeros() && !has_member(j) && !is_tied[j]) continue;
    lp.matrix.start.push_back(end);
    cols[j] = lp.matrix.cols++;
    result.origin_.push_back(origin_[j]);
    keep_bounds(is_kept, j, lp.col_lower.emplace_back(lp_.col_lower[j]),
                lp.col_upper.emplace_back(lp_.col_upper[j]));
    result.is_binary_.push_back(is_binary_[j]);
    if (is_binary_[j]) {
      lp.col_lower.back() = std::max(lp.col_lower.back(), 0.0);
      lp.col_upper.back() = std::min(lp.col_upper.back(), 1.0);
    }
    if (!lp_.integer.empty()) lp.integer.push_back(lp_.integer[j]);
  }
  lp.cost.resize(lp.cols());
  result.origin_.insert(result.origin_.end(), row_origin.begin(), row_origin.end());
  lp.semicontinuous = lp_.semicontinuous;
  lp.ordered_sets = lp_.ordered_sets;
  lp.indicators = lp_.indicators;
  for (Semicontinuous& s : lp.semicontinuous) keep_bounds(is_kept, s.col, s.lower, s.upper);
  for (Indicator& i : lp.indicators) keep_bounds(is_kept, lp_.cols() + i.row, i.lower, i.upper);
  std::erase_if(lp.semicontinuous, [](const auto& s) { return s.lower <= 0 && s.upper >= 0; });
  lp::renumber_conditions(lp, rows, cols);
  lp.exact_numbers = lp_.exact_numbers;
  lp::renumber_exact_numbers(lp.exact_numbers, rows, cols);
  return result;
}

std::vector<Index> Subsystem::rows_in(const Subsystem& larger) const {
  std::vector<Index> rows;
  Index at = larger.lp_.cols();
  for (const Index variable : std::span(origin_).subspan(lp_.cols())) {
    while (larger.origin_[at] < variable) ++at;
    rows.push_back(at - larger.lp_.cols());
  }
  return rows;
}

LinearProgram Subsystem::named_after(const LinearProgram& whole) const {
  LinearProgram named = lp_;
  named.name = whole.name;
  for (const Index v : origin_) {
    v < whole.cols() ? named.col_names.push_back(whole.col_name(v))
                     : named.row_names.push_back(whole.row_name(v - whole.cols()));
  }
  return named;
}

}  // namespace infimum::diagnosis
