#pragma once

#include <memory>

#include "l1/lasso/lasso_problem.hpp"

namespace infimum::l1 {

/// What one iteration of an engine is asked for. An exact method needs only the penalty.
struct Goal {
  const Penalty& penalty;
  double gap;        ///< Relative, on the columns that the engine works on.
  double most_work;  ///< In the units of method_choice.hpp.
  bool needs_care;   ///< Rounding may be what keeps the gap open.
};

/// A method for the lasso in doubles. It starts at x = 0, and its user judges when to stop. All
/// ranks call its functions together, and they throw Halt.
class Engine {
 public:
  explicit Engine(const LassoProblem& problem) : problem_(problem) {}
  virtual ~Engine() = default;

  [[nodiscard]] virtual const Vector& x() const = 0;
  /// b − Ax, for the problem's projected A and b.
  [[nodiscard]] virtual Vector residual() = 0;
  /// The nonzeros must fit.
  virtual void start_from(In x) = 0;
  /// One iteration, from the fit of x. False if there is no room for it.
  [[nodiscard]] virtual bool advance(const Fit& fit, const Goal& goal) = 0;
  /// That of the iterations so far, for a method whose speed depends on the conditioning.
  [[nodiscard]] virtual double work() const { return 0; }

  [[nodiscard]] virtual Fit fit() { return problem_.fit_of(residual()); }
  /// The check of x.
  [[nodiscard]] virtual LassoResult result(const Penalty& penalty, double dual) const {
    return problem_.result(penalty, x(), dual);
  }
  /// Makes later work slower and more exact. False if they are as exact as can be.
  [[nodiscard]] virtual bool sharpen() { return false; }

 protected:
  [[nodiscard]] const LassoProblem& problem() const { return problem_; }

 private:
  const LassoProblem& problem_;
};

/// For any method but `automatic`. A Gram matrix may start rough, in single precision.
[[nodiscard]] std::unique_ptr<Engine> make_engine(LassoMethod method, L1Context& context,
                                                  const LassoProblem& problem, bool starts_rough);

}  // namespace infimum::l1
