// The debug mode. A known solution may be cut off only once the search has one that is as good.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "base/monitor.hpp"
#include "mip/model/incumbent.hpp"
#include "mip/model/model.hpp"

namespace infimum::mip {

/// Each check throws std::logic_error, naming the step that lost the solution.
class Witness {
 public:
  /// Checks nothing.
  Witness() = default;
  /// Completes the known integers in the model under search. Checks nothing if presolve has kept
  /// another optimum instead, as it may.
  Witness(const Model& model, const Frame& frame, const Solution& known, const Monitor& monitor);

  [[nodiscard]] bool is_active() const { return !x_.empty(); }
  void check_cut(const Inequality& cut, double cutoff, std::string_view source) const;
  void check_clause(std::span<const Literal> clause, double cutoff, std::string_view source) const;
  /// No solution within these bounds, by side, is said to be better than `bound`.
  void check_region(std::span<const double> bounds, double bound, std::string_view source) const;
  /// Within these bounds, every solution up to the cutoff is said to meet the literal.
  void check_deduction(std::span<const double> bounds, Literal literal, double cutoff,
                       std::string_view source) const;

 private:
  void require(bool holds, double cutoff, std::string_view source) const;
  [[nodiscard]] bool is_within(std::span<const double> bounds) const;

  std::vector<double> x_;
  double objective_ = 0;
};

}  // namespace infimum::mip
