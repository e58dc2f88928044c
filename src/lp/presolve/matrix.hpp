#pragma once

#include <span>
#include <vector>

#include "infimum/sparse_matrix.hpp"
#include "linalg/lu/list_pool.hpp"

namespace infimum::lp::presolve {

struct Entry {
  Index row;
  Index col;
  double value;  ///< 0 once erased.
};

/// The entries of one row or column. Erasing entries keeps it valid; inserting does not.
class Line {
 public:
  class Iterator {
   public:
    Iterator(const Index* at, const Index* end, const Entry* entries)
        : at_(at), end_(end), entries_(entries) {
      skip_erased();
    }
    const Entry& operator*() const { return entries_[*at_]; }
    Iterator& operator++() {
      ++at_;
      skip_erased();
      return *this;
    }
    bool operator==(std::nullptr_t) const { return at_ == end_; }

   private:
    void skip_erased() {
      while (at_ != end_ && entries_[*at_].value == 0) ++at_;
    }
    const Index* at_;
    const Index* end_;
    const Entry* entries_;
  };

  Line(std::span<const Index> ids, const Entry* entries) : ids_(ids), entries_(entries) {}
  [[nodiscard]] Iterator begin() const {
    return {ids_.data(), ids_.data() + ids_.size(), entries_};
  }
  [[nodiscard]] static std::nullptr_t end() { return nullptr; }
  [[nodiscard]] const Entry& front() const { return *begin(); }

 private:
  std::span<const Index> ids_;
  const Entry* entries_;
};

/// A sparse matrix that changes in place. Each entry is stored once, and rows and columns list
/// the positions of theirs. Erasing takes constant time: the lists are swept later.
class Matrix {
 public:
  explicit Matrix(const SparseMatrix& a);

  [[nodiscard]] Line row(Index i) const { return {rows_.ids[i], entries_.data()}; }
  [[nodiscard]] Line col(Index j) const { return {cols_.ids[j], entries_.data()}; }
  [[nodiscard]] Index row_size(Index i) const { return rows_.sizes[i]; }
  [[nodiscard]] Index col_size(Index j) const { return cols_.sizes[j]; }
  [[nodiscard]] Index nonzeros() const { return nonzeros_; }
  /// Null if there is none. Takes the time of the shorter of the row and the column.
  [[nodiscard]] const Entry* find(Index i, Index j) const;

  void set(const Entry& entry, double value) { entries_[id(entry)].value = value; }
  void erase(const Entry& entry) {
    --rows_.sizes[entry.row];
    --cols_.sizes[entry.col];
    --nonzeros_;
    set(entry, 0);
  }
  void insert(Index i, Index j, double value);

  /// Forgets the erased entries of a line, if there are many. This invalidates its Line.
  void tidy_row(Index i) { tidy(rows_, i); }
  void tidy_col(Index j) { tidy(cols_, j); }

 private:
  struct Lines {
    linalg::ListPool<Index> ids;
    std::vector<Index> sizes;

    void open(Index nonzeros);
  };

  [[nodiscard]] std::size_t id(const Entry& entry) const { return &entry - entries_.data(); }
  void tidy(Lines& lines, Index line) {
    if (lines.ids.size(line) > lines.sizes[line] + lines.sizes[line] / 4) sweep(lines, line);
  }
  void sweep(Lines& lines, Index line);

  std::vector<Entry> entries_;
  Lines rows_;
  Lines cols_;
  Index nonzeros_;
};

}  // namespace infimum::lp::presolve
