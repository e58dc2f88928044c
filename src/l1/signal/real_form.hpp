// A problem with complex numbers or several signals, as one with a real matrix and one vector b.
#pragma once

#include "infimum/signal.hpp"
#include "l1/design/design.hpp"

namespace infimum::l1 {

/// How many real numbers stand for one row of X or of B.
struct Widths {
  Index signals;
  Index x_parts;  ///< 2 for complex numbers.
  Index b_parts;

  /// Throws InputError for shapes that disagree or are too large.
  Widths(const SignalProblem& problem, bool is_nonnegative);
  [[nodiscard]] Index of_x() const { return signals * x_parts; }
  [[nodiscard]] Index of_b() const { return signals * b_parts; }
};

/// Throws InputError for a number that is not finite.
[[nodiscard]] Vector real_form_of_b(const SignalProblem& problem, const Widths& widths);
[[nodiscard]] std::unique_ptr<GivenDesign> real_form_of_a(const SignalProblem& problem,
                                                          const Widths& widths,
                                                          const L1Context& context);

}  // namespace infimum::l1
