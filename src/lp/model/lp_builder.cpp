#include "infimum/lp_builder.hpp"

#include <algorithm>
#include <utility>

#include "infimum/error.hpp"

namespace infimum {
namespace {

std::string name_or_default(std::string name, char prefix, Index index) {
  return name.empty() ? prefix + std::to_string(index + 1) : std::move(name);
}

}  // namespace

LpBuilder::LpBuilder(Sense sense) {
  lp_.sense = sense;
}

Index LpBuilder::add_column(double cost, double lower, double upper, std::string name) {
  lp_.cost.push_back(cost);
  lp_.col_lower.push_back(lower);
  lp_.col_upper.push_back(upper);
  lp_.col_names.push_back(name_or_default(std::move(name), 'C', by_row_.rows));
  return by_row_.rows++;
}

Index LpBuilder::add_row(double lower, const std::vector<Term>& terms, double upper,
                         std::string name) {
  name = name_or_default(std::move(name), 'R', by_row_.cols);
  for (const Term& term : terms) {
    if (term.col < 0 || term.col >= by_row_.rows) {
      throw InputError("row " + name + " uses the unknown column " + std::to_string(term.col));
    }
  }
  std::vector<Term> sorted = terms;
  std::stable_sort(sorted.begin(), sorted.end(),
                   [](const Term& a, const Term& b) { return a.col < b.col; });
  for (auto term = sorted.begin(); term != sorted.end();) {
    const Index col = term->col;
    double sum = 0;
    for (; term != sorted.end() && term->col == col; ++term) sum += term->coefficient;
    if (sum == 0) continue;
    by_row_.index.push_back(col);
    by_row_.value.push_back(sum);
  }
  by_row_.start.push_back(static_cast<Index>(by_row_.index.size()));
  lp_.row_lower.push_back(lower);
  lp_.row_upper.push_back(upper);
  lp_.row_names.push_back(std::move(name));
  return by_row_.cols++;
}

LinearProgram LpBuilder::build() const {
  LinearProgram lp = lp_;
  lp.matrix = transpose(by_row_);
  return lp;
}

}  // namespace infimum
