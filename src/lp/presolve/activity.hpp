#pragma once

#include "lp/presolve/numbers.hpp"

namespace infimum::lp::presolve {

/// By Knuth's two-sum, so taking a term out again leaves no drift, however large it was.
struct CompensatedSum {
  double high = 0;
  double low = 0;

  void add(double term) {
    const double sum = high + term;
    const double taken = sum - high;
    low += (high - (sum - taken)) + (term - taken);
    high = sum;
  }
  [[nodiscard]] double value() const { return high + low; }
  [[nodiscard]] double without(double term, Index infinite_terms, double infinity) const {
    if (!is_finite(term)) return infinite_terms > 1 ? infinity : value();
    return infinite_terms > 0 ? infinity : (high - term) + low;
  }
};

/// The range of a sum of bounded terms.
class Activity {
 public:
  void add(Interval term) { change(term, 1); }
  void remove(Interval term) { change(term, -1); }

  [[nodiscard]] Interval range() const { return without({0, 0}); }
  /// The range of the other terms.
  [[nodiscard]] Interval without(Interval term) const {
    return {end_without(-1, term.lower), end_without(1, term.upper)};
  }
  /// One end of that range, given the same end of the term.
  [[nodiscard]] double end_without(double direction, double term) const {
    return direction > 0 ? most_.without(term, infinite_above_, kInfinity)
                         : least_.without(term, infinite_below_, -kInfinity);
  }

 private:
  void change(Interval term, Index sign) {
    if (!is_finite(term.lower)) {
      infinite_below_ += sign;
    } else if (term.lower != 0) {
      least_.add(sign * term.lower);
    }
    if (!is_finite(term.upper)) {
      infinite_above_ += sign;
    } else if (term.upper != 0) {
      most_.add(sign * term.upper);
    }
  }

  CompensatedSum least_;
  CompensatedSum most_;
  Index infinite_below_ = 0;
  Index infinite_above_ = 0;
};

}  // namespace infimum::lp::presolve
