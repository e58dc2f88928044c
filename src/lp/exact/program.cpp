#include "lp/exact/program.hpp"

#include <fmt/core.h>

#include <cmath>
#include <deque>
#include <map>
#include <tuple>
#include <unordered_map>

#include "infimum/error.hpp"

namespace infimum::lp::exact {
namespace {

using Place = ExactNumber::Place;

/// Gives each number of a model its exact value. Few of them are distinct, as a rule.
class WrittenNumbers {
 public:
  explicit WrittenNumbers(const LinearProgram& lp) {
    for (const ExactNumber& number : lp.exact_numbers) {
      const bool has_row = number.place >= Place::row_lower;
      const bool has_col =
          number.place == Place::entry || (number.place != Place::offset && !has_row);
      overrides_[{number.place, has_row ? number.row : 0, has_col ? number.col : 0}] = &number;
    }
  }

  const Rational& at(Place place, Index row, Index col, double value) {
    const auto given = overrides_.find({place, row, col});
    if (given != overrides_.end() && given->second->rounded == value) {
      const std::optional<Rational> exact = parse_rational(given->second->value);
      if (!exact) throw InputError(fmt::format("'{}' is no fraction", given->second->value));
      return parsed_.emplace_back(*exact);
    }
    const auto [known, is_new] = decimals_.try_emplace(value);
    if (is_new) known->second = shortest_decimal(value);
    return known->second;
  }

  Bound bound_at(Place place, Index row, Index col, double value) {
    if (std::abs(value) >= kInfiniteBound) return std::nullopt;
    return Fraction(at(place, row, col, value));
  }

 private:
  std::map<std::tuple<Place, Index, Index>, const ExactNumber*> overrides_;
  std::unordered_map<double, Rational> decimals_;
  std::deque<Rational> parsed_;
};

IntegerMatrix whole_matrix(const SparseMatrix& a, WrittenNumbers& numbers) {
  IntegerMatrix matrix{.rows = a.rows};
  std::vector<const Rational*> entries;
  std::vector<Integer> factors(a.rows, 1);
  for (Index j = 0; j < a.cols; ++j) {
    for (Index k = a.start[j]; k < a.start[j + 1]; ++k) {
      const Rational& entry = numbers.at(Place::entry, a.index[k], j, a.value[k]);
      if (entry == 0) continue;
      Integer& factor = factors[a.index[k]];
      if (mpz_divisible_p(factor.get_mpz_t(), entry.get_den_mpz_t()) == 0) {
        factor = lcm(factor, entry.get_den());
      }
      entries.push_back(&entry);
      matrix.index.push_back(a.index[k]);
    }
    matrix.start.push_back(static_cast<Index>(entries.size()));
  }
  matrix.value.reserve(entries.size() + a.rows);
  Integer share;
  for (std::size_t k = 0; k < entries.size(); ++k) {
    mpz_divexact(share.get_mpz_t(), factors[matrix.index[k]].get_mpz_t(),
                 entries[k]->get_den_mpz_t());
    matrix.value.emplace_back(share * entries[k]->get_num());
  }
  for (Index i = 0; i < a.rows; ++i) {
    matrix.index.push_back(i);
    matrix.value.emplace_back(-factors[i]);
    matrix.start.push_back(matrix.start.back() + 1);
  }
  return matrix;
}

}  // namespace

void IntegerMatrix::subtract_column(Index j, const Fraction& factor, std::vector<Fraction>& by_row,
                                    Effort& effort) const {
  if (factor.sign() == 0) return;
  for (Index k = start[j]; k < start[j + 1]; ++k) {
    by_row[index[k]].subtract_product(value[k], factor);
    effort.spend(Effort::kCall + by_row[index[k]].size());
  }
}

void IntegerMatrix::subtract_dot(Index j, const std::vector<Fraction>& by_row, Fraction& total,
                                 Effort& effort) const {
  for (Index k = start[j]; k < start[j + 1]; ++k)
    total.subtract_product(value[k], by_row[index[k]]);
  effort.spend((Effort::kCall + total.size()) * (start[j + 1] - start[j]));
}

Program::Program(const LinearProgram& lp)
    : rows(lp.rows()), cols(lp.cols()), sense(lp.sense == Sense::minimize ? 1 : -1) {
  WrittenNumbers numbers(lp);
  matrix = whole_matrix(lp.matrix, numbers);
  offset = Fraction(numbers.at(Place::offset, 0, 0, lp.offset));
  cost.resize(variables());
  lower.reserve(variables());
  upper.reserve(variables());
  for (Index j = 0; j < cols; ++j) {
    cost[j] = Fraction(numbers.at(Place::cost, 0, j, lp.cost[j]));
    if (sense < 0) cost[j].negate();
    lower.push_back(numbers.bound_at(Place::col_lower, 0, j, lp.col_lower[j]));
    upper.push_back(numbers.bound_at(Place::col_upper, 0, j, lp.col_upper[j]));
  }
  for (Index i = 0; i < rows; ++i) {
    lower.push_back(numbers.bound_at(Place::row_lower, i, 0, lp.row_lower[i]));
    upper.push_back(numbers.bound_at(Place::row_upper, i, 0, lp.row_upper[i]));
  }
  if (sense < 0) offset.negate();
}

bool Program::has_crossed_bounds() const {
  for (Index v = 0; v < variables(); ++v) {
    if (lower[v] && upper[v] && compare(*lower[v], *upper[v]) > 0) return true;
  }
  return false;
}

}  // namespace infimum::lp::exact
