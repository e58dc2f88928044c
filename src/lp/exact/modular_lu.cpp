#include "lp/exact/modular_lu.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "linalg/lu/count_buckets.hpp"

namespace infimum::lp::exact {

/// Right-looking elimination on lists of rows, with Markowitz's rule over a few short lines.
class ModularLu::Elimination {
 public:
  Elimination(const IntegerMatrix& matrix, ModularLu& lu, Effort& effort)
      : lu_(lu),
        effort_(effort),
        rows_(matrix.rows),
        cols_(matrix.rows),
        col_counts_(matrix.rows),
        is_pivot_row_(matrix.rows),
        pivot_row_(matrix.rows),
        seen_in_(matrix.rows, -1) {
    for (Index j = 0; j < matrix.rows; ++j) {
      for (Index k = matrix.start[j]; k < matrix.start[j + 1]; ++k) {
        append(matrix.index[k], j, mpz_fdiv_ui(matrix.value[k].get_mpz_t(), kPrime));
      }
    }
  }

  void run() {
    const auto size = static_cast<Index>(rows_.size());
    by_count_.reset(size);
    for (Index j = 0; j < size; ++j) by_count_.insert(j, col_counts_[j]);
    for (Index left = size; left > 0; --left) {
      const auto [row, col] = choose();
      by_count_.remove(col);
      if (row < 0) {
        lu_.dependent_cols_.push_back(col);
      } else {
        eliminate(row, col);
      }
    }
    for (Index i = 0; i < size; ++i) {
      if (!is_pivot_row_[i]) lu_.spare_rows_.push_back(i);
    }
  }

 private:
  static constexpr int kCandidates = 8;

  struct Entry {
    Residue value;
    Index col;
  };

  void append(Index row, Index col, Residue value) {
    if (value == 0) return;
    rows_[row].push_back({value, col});
    cols_[col].push_back(row);
    ++col_counts_[col];
  }

  [[nodiscard]] auto find(Index row, Index col) {
    return std::ranges::find(rows_[row], col, &Entry::col);
  }

  /// A column's list keeps rows whose entry has cancelled, and may hold them twice.
  void prune(Index col) {
    std::vector<Index>& list = cols_[col];
    std::erase_if(list, [&](Index row) { return is_pivot_row_[row]; });
    if (std::ssize(list) == col_counts_[col]) return;
    std::ranges::sort(list);
    list.erase(std::unique(list.begin(), list.end()), list.end());
    std::erase_if(list, [&](Index row) { return find(row, col) == rows_[row].end(); });
  }

  /// The row is -1 for an empty column.
  std::pair<Index, Index> choose() {
    std::pair<Index, Index> best{-1, -1};
    std::int64_t least = std::numeric_limits<std::int64_t>::max();
    int seen = 0;
    const auto size = static_cast<Index>(rows_.size());
    for (Index count = 0; count <= size && (seen == 0 || count <= 2 * col_counts_[best.second]);
         ++count) {
      for (Index col = by_count_.first(count); by_count_.is_item(col); col = by_count_.next(col)) {
        if (count == 0) return {-1, col};
        prune(col);
        for (const Index row : cols_[col]) {
          const std::int64_t fill = (std::ssize(rows_[row]) - 1) * (count - 1);
          if (fill >= least) continue;
          least = fill;
          best = {row, col};
        }
        if (++seen == kCandidates || least == 0) return best;
      }
    }
    return best;
  }

  void eliminate(Index row, Index col) {
    const auto place = find(row, col);
    Pivot pivot{
        row, col, Multiplier(place->value).inverse(), lu_.lower_.size(), 0, lu_.upper_.size(), 0};
    rows_[row].erase(place);
    const std::vector<Entry> source = std::exchange(rows_[row], {});
    is_pivot_row_[row] = true;
    for (const Entry& entry : source) {
      pivot_row_[entry.col] = entry.value;
      --col_counts_[entry.col];
      lu_.upper_.push_back({Multiplier(entry.value), entry.col});
    }
    for (const Index target : std::exchange(cols_[col], {})) {
      if (target == row) continue;
      const auto lead = find(target, col);
      const Multiplier factor(pivot.inverse.times(lead->value));
      *lead = rows_[target].back();
      rows_[target].pop_back();
      lu_.lower_.push_back({factor, target});
      subtract(factor, source, target);
    }
    for (const Entry& entry : source) {
      pivot_row_[entry.col] = 0;
      seen_in_[entry.col] = -1;
      by_count_.move(entry.col, col_counts_[entry.col]);
    }
    pivot.lower_end = lu_.lower_.size();
    pivot.upper_end = lu_.upper_.size();
    lu_.pivots_.push_back(pivot);
  }

  void subtract(Multiplier factor, const std::vector<Entry>& source, Index target) {
    std::vector<Entry>& entries = rows_[target];
    effort_.spend(2 * (std::ssize(entries) + std::ssize(source)));
    std::size_t met = 0;
    for (std::size_t k = entries.size(); k-- > 0;) {
      Entry& entry = entries[k];
      if (pivot_row_[entry.col] == 0) continue;
      ++met;
      seen_in_[entry.col] = target;
      entry.value = factor.taken_from(entry.value, pivot_row_[entry.col]);
      if (entry.value != 0) continue;
      --col_counts_[entry.col];
      entry = entries.back();
      entries.pop_back();
    }
    if (met == source.size()) return;
    for (const Entry& entry : source) {
      if (seen_in_[entry.col] != target)
        append(target, entry.col, factor.taken_from(0, entry.value));
    }
  }

  ModularLu& lu_;
  Effort& effort_;
  std::vector<std::vector<Entry>> rows_;
  std::vector<std::vector<Index>> cols_;
  std::vector<Index> col_counts_;
  std::vector<bool> is_pivot_row_;
  std::vector<Residue> pivot_row_;  ///< Scattered, and zero between pivots.
  std::vector<Index> seen_in_;      ///< By column: the last target row that had an entry there.
  linalg::CountBuckets by_count_;
};

ModularLu::ModularLu(const IntegerMatrix& matrix, Effort& effort) {
  Elimination(matrix, *this, effort).run();
}

void ModularLu::ftran(std::vector<Residue>& rhs, std::vector<Residue>& result) const {
  for (const Pivot& pivot : pivots_) {
    const Residue value = rhs[pivot.row];
    for (std::size_t k = pivot.lower_begin; k < pivot.lower_end && value != 0; ++k) {
      Residue& target = rhs[lower_[k].index];
      target = lower_[k].value.taken_from(target, value);
    }
  }
  for (auto pivot = pivots_.rbegin(); pivot != pivots_.rend(); ++pivot) {
    Residue value = rhs[pivot->row];
    for (std::size_t k = pivot->upper_begin; k < pivot->upper_end; ++k) {
      value = upper_[k].value.taken_from(value, result[upper_[k].index]);
    }
    result[pivot->col] = pivot->inverse.times(value);
  }
}

void ModularLu::btran(std::vector<Residue>& rhs, std::vector<Residue>& result) const {
  for (const Pivot& pivot : pivots_) {
    const Residue value = result[pivot.row] = pivot.inverse.times(rhs[pivot.col]);
    for (std::size_t k = pivot.upper_begin; k < pivot.upper_end && value != 0; ++k) {
      Residue& target = rhs[upper_[k].index];
      target = upper_[k].value.taken_from(target, value);
    }
  }
  for (auto pivot = pivots_.rbegin(); pivot != pivots_.rend(); ++pivot) {
    Residue value = result[pivot->row];
    for (std::size_t k = pivot->lower_begin; k < pivot->lower_end; ++k) {
      value = lower_[k].value.taken_from(value, result[lower_[k].index]);
    }
    result[pivot->row] = value;
  }
}

}  // namespace infimum::lp::exact
