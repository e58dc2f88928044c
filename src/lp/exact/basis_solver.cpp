#include "lp/exact/basis_solver.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include "lp/exact/lifting.hpp"

namespace infimum::lp::exact {
namespace {

void multiply_all(std::vector<Fraction>& values, const Integer& factor) {
  if (factor == 1) return;
  for (Fraction& value : values) value.multiply(factor);
}

/// The pattern of the basis, with its positions for columns.
SparseMatrix pattern_of(const IntegerMatrix& matrix, const std::vector<Index>& basis) {
  SparseMatrix pattern{.rows = matrix.rows, .cols = matrix.rows};
  for (const Index v : basis) {
    pattern.index.insert(pattern.index.end(), matrix.index.begin() + matrix.start[v],
                         matrix.index.begin() + matrix.start[v + 1]);
    pattern.start.push_back(static_cast<Index>(pattern.index.size()));
  }
  pattern.value.resize(pattern.index.size());
  return pattern;
}

/// Takes out each line of `lines` that has one entry left, with the line that crosses it there.
/// `crossing` is the transpose. Calls found(line, crossing line).
template <class Found>
void peel(const SparseMatrix& lines, const SparseMatrix& crossing, std::vector<bool>& line_is_out,
          std::vector<bool>& crossing_is_out, Found found) {
  const auto members = [](const SparseMatrix& of, Index line) {
    return std::span(of.index).subspan(of.start[line], of.start[line + 1] - of.start[line]);
  };
  const auto is_left = [&](Index other) { return !crossing_is_out[other]; };
  std::vector<Index> counts(lines.cols);
  std::vector<Index> queue;
  for (Index line = 0; line < lines.cols; ++line) {
    if (line_is_out[line]) continue;
    counts[line] = static_cast<Index>(std::ranges::count_if(members(lines, line), is_left));
    if (counts[line] == 1) queue.push_back(line);
  }
  for (std::size_t next = 0; next < queue.size(); ++next) {
    const Index line = queue[next];
    if (counts[line] != 1) continue;
    const Index partner = *std::ranges::find_if(members(lines, line), is_left);
    line_is_out[line] = true;
    crossing_is_out[partner] = true;
    found(line, partner);
    for (const Index other : members(crossing, partner)) {
      if (!line_is_out[other] && --counts[other] == 1) queue.push_back(other);
    }
  }
}

}  // namespace

BasisSolver::BasisSolver(const Program& program, std::vector<Index> basis, Effort& effort)
    : program_(program), effort_(effort), basis_(std::move(basis)) {
  while (!factor()) {
  }
}

bool BasisSolver::factor() {
  find_singletons();
  load_nucleus();
  lu_.emplace(nucleus_, effort_);
  for (std::size_t k = 0; k < lu_->dependent_cols().size(); ++k) {
    *std::ranges::find(basis_, nucleus_variables_[lu_->dependent_cols()[k]]) =
        program_.cols + nucleus_rows_[lu_->spare_rows()[k]];
  }
  return lu_->dependent_cols().empty();
}

void BasisSolver::find_singletons() {
  const IntegerMatrix& matrix = program_.matrix;
  const SparseMatrix cols = pattern_of(matrix, basis_);
  const SparseMatrix rows = transpose(cols);
  effort_.spend(Effort::kCall * (cols.nonzeros() + 1));
  std::vector<bool> col_is_out(program_.rows);
  std::vector<bool> row_is_out(program_.rows);
  const auto singleton = [&](Index row, Index position) {
    const Index v = basis_[position];
    const auto entry = std::find(matrix.index.begin() + matrix.start[v], matrix.index.end(), row);
    return Singleton{v, static_cast<Index>(entry - matrix.index.begin())};
  };
  col_singletons_.clear();
  row_singletons_.clear();
  peel(cols, rows, col_is_out, row_is_out,
       [&](Index position, Index row) { col_singletons_.push_back(singleton(row, position)); });
  peel(rows, cols, row_is_out, col_is_out,
       [&](Index row, Index position) { row_singletons_.push_back(singleton(row, position)); });
  nucleus_rows_.clear();
  nucleus_variables_.clear();
  for (Index k = 0; k < program_.rows; ++k) {
    if (!row_is_out[k]) nucleus_rows_.push_back(k);
    if (!col_is_out[k]) nucleus_variables_.push_back(basis_[k]);
  }
}

void BasisSolver::load_nucleus() {
  const IntegerMatrix& matrix = program_.matrix;
  std::vector<Index> place(program_.rows, -1);
  nucleus_ = {};
  for (const Index row : nucleus_rows_) place[row] = nucleus_.rows++;
  for (const Index v : nucleus_variables_) {
    for (Index k = matrix.start[v]; k < matrix.start[v + 1]; ++k) {
      if (place[matrix.index[k]] < 0) continue;
      nucleus_.index.push_back(place[matrix.index[k]]);
      nucleus_.value.push_back(matrix.value[k]);
    }
    nucleus_.start.push_back(static_cast<Index>(nucleus_.index.size()));
  }
}

FractionVector BasisSolver::solve_nucleus(const std::vector<Fraction>& rhs, bool transposed) const {
  Integer common = 1;
  for (const Fraction& value : rhs) common = lcm(common, value.denominator());
  std::vector<Integer> whole;
  whole.reserve(rhs.size());
  for (const Fraction& value : rhs) {
    whole.emplace_back(value.numerator() * (common / value.denominator()));
    effort_.spend(Effort::kCall + words(common));
  }
  LiftedSolution lifted = solve_by_lifting(nucleus_, *lu_, transposed, std::move(whole), effort_);
  FractionVector result{.shared = lifted.denominator * common};
  for (Integer& value : lifted.numerators) result.entries.emplace_back(std::move(value));
  return result;
}

FractionVector BasisSolver::ftran(std::vector<Fraction> by_row) const {
  const IntegerMatrix& matrix = program_.matrix;
  FractionVector result{.entries = std::vector<Fraction>(program_.variables())};
  const auto substitute = [&](const Singleton& pivot) {
    Fraction& value = result.entries[pivot.variable] = by_row[matrix.index[pivot.entry]];
    value.divide(matrix.value[pivot.entry]);
    matrix.subtract_column(pivot.variable, value, by_row, effort_);
  };
  std::ranges::for_each(row_singletons_, substitute);

  std::vector<Fraction> rhs;
  for (const Index row : nucleus_rows_) rhs.push_back(by_row[row]);
  FractionVector inner = solve_nucleus(rhs, false);
  result.shared = inner.shared;
  multiply_all(result.entries, result.shared);
  multiply_all(by_row, result.shared);
  for (std::size_t k = 0; k < rhs.size(); ++k) {
    const Index v = nucleus_variables_[k];
    result.entries[v] = std::move(inner.entries[k]);
    matrix.subtract_column(v, result.entries[v], by_row, effort_);
  }
  std::for_each(col_singletons_.rbegin(), col_singletons_.rend(), substitute);
  return result;
}

FractionVector BasisSolver::btran(const std::vector<Fraction>& by_variable) const {
  const IntegerMatrix& matrix = program_.matrix;
  FractionVector result{.entries = std::vector<Fraction>(program_.rows)};
  // The duals that are still unknown are zero, and so drop out.
  const auto remainder = [&](Index v) {
    Fraction value = by_variable[v];
    value.multiply(result.shared);
    matrix.subtract_dot(v, result.entries, value, effort_);
    return value;
  };
  const auto substitute = [&](const Singleton& pivot) {
    Fraction value = remainder(pivot.variable);
    value.divide(matrix.value[pivot.entry]);
    result.entries[matrix.index[pivot.entry]] = std::move(value);
  };
  std::ranges::for_each(col_singletons_, substitute);

  std::vector<Fraction> rhs;
  for (const Index v : nucleus_variables_) rhs.push_back(remainder(v));
  FractionVector inner = solve_nucleus(rhs, true);
  result.shared = inner.shared;
  multiply_all(result.entries, result.shared);
  for (std::size_t k = 0; k < rhs.size(); ++k) {
    result.entries[nucleus_rows_[k]] = std::move(inner.entries[k]);
  }
  std::for_each(row_singletons_.rbegin(), row_singletons_.rend(), substitute);
  return result;
}

}  // namespace infimum::lp::exact
