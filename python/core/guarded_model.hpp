#pragma once

#include <memory>
#include <utility>

#include "bindings.hpp"
#include "infimum/simplex_solver.hpp"

namespace infimum::python {

/// Other threads and callbacks run during a solve, and must leave its model alone.
class GuardedModel {
 public:
  explicit GuardedModel(LinearProgram lp = {}) : model_(std::move(lp)) {}

  SimplexSolver* operator->() {
    if (is_busy_) throw std::runtime_error("the model is in use by a solve");
    return &model_;
  }

  /// The model is busy for as long as the result lives. Both ends need the GIL.
  [[nodiscard]] std::shared_ptr<SimplexSolver> borrow() {
    SimplexSolver* model = operator->();
    is_busy_ = true;
    return {model, [this](SimplexSolver*) { is_busy_ = false; }};
  }

  void use_unlocked(nb::handle progress,
                    const std::function<void(SimplexSolver&, const Control&)>& work,
                    nb::handle on_incumbent = nb::none()) {
    const std::shared_ptr<SimplexSolver> model = borrow();
    run_unlocked(
        progress, [&](const Control& control) { work(*model, control); }, on_incumbent);
  }

 private:
  SimplexSolver model_;
  bool is_busy_ = false;
};

void bind_solves(nb::module_& module, nb::class_<GuardedModel>& type);
void bind_pickling(nb::class_<GuardedModel>& type);

}  // namespace infimum::python
