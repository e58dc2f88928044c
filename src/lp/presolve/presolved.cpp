#include <utility>

#include "infimum/lp_transform.hpp"
#include "lp/model/conditions.hpp"
#include "lp/model/working_form.hpp"
#include "lp/presolve/presolve.hpp"

namespace infimum {

LinearProgram presolved(const LinearProgram& lp, const Control& control) {
  validate(lp);
  LinearProgram model = lp::working_form(lp);
  if (lp::has_crossed_bounds(model)) {
    model = lp;
    lp::relax(model);
    return model;
  }
  lp::Presolved result = lp::run_presolve(std::move(model), Monitor({}, control));
  model = std::move(result.model);

  model.sense = lp.sense;
  const double sign = lp::sense_sign(lp);
  model.offset = sign * model.offset + 0.0;  // + 0.0 turns -0 into 0.
  for (double& cost : model.cost) cost = sign * cost + 0.0;
  model.name = lp.name;
  model.objective_name = lp.objective_name;
  for (const Index i : result.postsolve.kept_rows()) model.row_names.push_back(lp.row_name(i));
  for (const Index j : result.postsolve.kept_cols()) model.col_names.push_back(lp.col_name(j));
  return model;
}

}  // namespace infimum
