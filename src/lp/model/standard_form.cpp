// The textbook form: maximise c·x + c₀ subject to Ax = b and x >= 0.
#include <string>
#include <unordered_set>
#include <utility>
#include <vector>

#include "infimum/lp_transform.hpp"

namespace infimum {
namespace {

bool is_present(double bound) {
  return -kInfiniteBound < bound && bound < kInfiniteBound;
}

/// Makes names that neither the original model nor an earlier call has used.
class FreshNames {
 public:
  explicit FreshNames(const LinearProgram& lp) {
    for (Index j = 0; j < lp.cols(); ++j) taken_.insert(lp.col_name(j));
    for (Index i = 0; i < lp.rows(); ++i) taken_.insert(lp.row_name(i));
    taken_.insert(lp.objective_name);
  }

  std::string make(const std::string& wanted) {
    std::string name = wanted;
    while (!taken_.insert(name).second) name = wanted + std::to_string(++clashes_);
    return name;
  }

 private:
  std::unordered_set<std::string> taken_;
  std::size_t clashes_ = 1;
};

class StandardForm {
 public:
  explicit StandardForm(const LinearProgram& lp)
      : lp_(lp), names_(lp), sign_(lp.sense == Sense::maximize ? 1 : -1), new_row_(lp.rows(), -1) {}

  LinearProgram build() && {
    form_.name = lp_.name;
    form_.objective_name = lp_.objective_name;
    form_.sense = Sense::maximize;
    form_.offset = sign_ * lp_.offset;
    for (Index i = 0; i < lp_.rows(); ++i) keep_row(i);
    for (Index j = 0; j < lp_.cols(); ++j) substitute_column(j);
    for (Index i = 0; i < lp_.rows(); ++i) add_row_slack(i);
    for (const auto& [row, name] : limit_slacks_) {
      add_entry(row, 1);
      end_column(names_.make(name), 0);
    }
    form_.row_upper = form_.row_lower;
    return std::move(form_);
  }

 private:
  Index add_row(std::string name, double rhs) {
    form_.row_names.push_back(std::move(name));
    form_.row_lower.push_back(rhs);
    return form_.matrix.rows++;
  }

  void add_entry(Index row, double value) {
    form_.matrix.index.push_back(row);
    form_.matrix.value.push_back(value);
  }

  void end_column(std::string name, double cost) {
    form_.col_names.push_back(std::move(name));
    form_.cost.push_back(cost);
    form_.col_lower.push_back(0);
    form_.col_upper.push_back(kInfinity);
    form_.matrix.start.push_back(static_cast<Index>(form_.matrix.index.size()));
    ++form_.matrix.cols;
  }

  /// Holds the column under construction to at most `width`, by a row with a slack of its own.
  void limit_column(const std::string& stem, double width) {
    const Index row = add_row(names_.make(stem + "_upper"), width);
    add_entry(row, 1);
    limit_slacks_.emplace_back(row, stem + "_upper_slack");
  }

  /// A free row says nothing and is dropped.
  void keep_row(Index i) {
    const double rhs = is_present(lp_.row_lower[i]) ? lp_.row_lower[i] : lp_.row_upper[i];
    if (is_present(rhs)) new_row_[i] = add_row(lp_.row_name(i), rhs);
  }

  /// Adds the column x' of x = origin + direction x'.
  void add_image(Index j, std::string name, double origin, double direction) {
    const SparseMatrix& a = lp_.matrix;
    for (Index k = a.start[j]; k < a.start[j + 1]; ++k) {
      const Index row = new_row_[a.index[k]];
      if (row < 0) continue;
      add_entry(row, direction * a.value[k]);
      form_.row_lower[row] -= a.value[k] * origin;
    }
    form_.offset += sign_ * lp_.cost[j] * origin;
    end_column(std::move(name), sign_ * direction * lp_.cost[j]);
  }

  void substitute_column(Index j) {
    const double lower = lp_.col_lower[j];
    const double upper = lp_.col_upper[j];
    const std::string name = lp_.col_name(j);
    if (is_present(lower)) {
      if (is_present(upper)) limit_column(name, upper - lower);
      add_image(j, lower == 0 ? name : names_.make(name + "_shifted"), lower, 1);
    } else if (is_present(upper)) {
      add_image(j, names_.make(name + "_flipped"), upper, -1);
    } else {
      add_image(j, names_.make(name + "_plus"), 0, 1);
      add_image(j, names_.make(name + "_minus"), 0, -1);
    }
  }

  void add_row_slack(Index i) {
    const double lower = lp_.row_lower[i];
    const double upper = lp_.row_upper[i];
    if (new_row_[i] < 0 || lower == upper) return;
    const bool from_lower = is_present(lower);
    add_entry(new_row_[i], from_lower ? -1 : 1);
    if (from_lower && is_present(upper)) limit_column(lp_.row_name(i), upper - lower);
    end_column(names_.make(lp_.row_name(i) + (from_lower ? "_surplus" : "_slack")), 0);
  }

  const LinearProgram& lp_;
  FreshNames names_;
  double sign_;  ///< Turns the objective into one to maximise.
  std::vector<Index> new_row_;
  std::vector<std::pair<Index, std::string>> limit_slacks_;
  LinearProgram form_;
};

}  // namespace

LinearProgram standard_form(const LinearProgram& lp) {
  validate(lp);
  LinearProgram form = StandardForm(lp).build();
  validate(form);  // A shift by a huge bound can push a right-hand side to infinity.
  return form;
}

}  // namespace infimum
