#include "l1/lasso/engine.hpp"

#include "l1/gradient/accelerated_gradient.hpp"
#include "l1/lasso/coordinate_engine.hpp"
#include "l1/lasso/gram_engine.hpp"
#include "l1/lasso/method_choice.hpp"
#include "l1/lasso/working_set.hpp"

namespace infimum::l1 {
namespace {

constexpr int kGradientStepsPerCheck = 10;

class WorkingSetEngine final : public Engine {
 public:
  WorkingSetEngine(L1Context& context, const LassoProblem& problem)
      : Engine(problem),
        set_(context, problem.a(), problem.b(), problem.given().norms,
             kWorkingSetShare * context.memory()) {}

  [[nodiscard]] const Vector& x() const override { return set_.x(); }
  [[nodiscard]] Vector residual() override { return set_.residual(); }
  void start_from(In x) override { set_.start_from(x); }
  [[nodiscard]] bool advance(const Fit& fit, const Goal& goal) override {
    const GivenLasso& given = problem().given();
    if (!set_.grow(fit.correlation, goal.penalty, given.is_dense ? given.a.cols() : 0))
      return false;
    set_.solve(goal.penalty, goal.needs_care ? In() : fit.correlation);
    return true;
  }

 private:
  WorkingSet set_;
};

class GradientEngine final : public Engine {
 public:
  GradientEngine(L1Context& context, const LassoProblem& problem)
      : Engine(problem), context_(context) {
    start_from(Vector(problem.a().cols()));
  }

  [[nodiscard]] const Vector& x() const override { return steps_->x(); }
  [[nodiscard]] Vector residual() override { return problem().residual_of(x()); }
  void start_from(In x) override {
    steps_ =
        std::make_unique<AcceleratedGradient>(problem().a(), problem().b(), problem().given().norms,
                                              times(1, x), 1, problem().given().is_nonnegative);
  }
  [[nodiscard]] bool advance(const Fit& /*fit*/, const Goal& goal) override {
    for (int step = 0; step < kGradientStepsPerCheck; ++step) {
      if (step > 0) context_.begin_iteration();
      steps_->step(1, goal.penalty.slopes, goal.penalty.ridges);
      work_ += 2 * work_of_pass(problem().given());
    }
    return true;
  }
  [[nodiscard]] double work() const override { return work_; }

 private:
  L1Context& context_;
  std::unique_ptr<AcceleratedGradient> steps_;
  double work_ = 0;
};

}  // namespace

std::unique_ptr<Engine> make_engine(LassoMethod method, L1Context& context,
                                    const LassoProblem& problem, bool starts_rough) {
  switch (method) {
    case LassoMethod::coordinate:
      return std::make_unique<CoordinateEngine>(context, problem);
    case LassoMethod::gram:
      return std::make_unique<GramEngine>(context, problem, starts_rough);
    case LassoMethod::gradient:
      return std::make_unique<GradientEngine>(context, problem);
    default:
      return std::make_unique<WorkingSetEngine>(context, problem);
  }
}

}  // namespace infimum::l1
