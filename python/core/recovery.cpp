#include "bindings.hpp"
#include "infimum/basis_pursuit.hpp"
#include "infimum/lasso.hpp"
#include "report/l1_summary.hpp"

namespace infimum::python {
namespace {

nb::dict pursue(nb::handle packed, const Vector<double>& b, const nb::dict& keywords,
                nb::handle progress) {
  const Page page(keywords, "bp", "gap");
  const auto options = options_from<PursuitOptions>(keywords);
  const Matrix a = matrix_of(packed);
  PursuitResult result;
  run_unlocked(progress, [&](const Control& control) {
    result = basis_pursuit(a, span_of(b), options, page.following(control));
    page.finish(
        result.status, [&] { return pursuit_summary(a, {result}, options, 0); },
        [&] { return page::picture_of_signal("Recovered signal", result.x); });
  });
  nb::dict fields = result_of(result.status, result.iterations, result.seconds);
  fields["method"] = kPursuitMethodNames.at(static_cast<std::size_t>(result.method));
  fields["objective"] = std::isnan(result.objective) ? nb::none() : nb::cast(result.objective);
  fields["x"] = array_or_none(std::move(result.x));
  fields["y"] = array_or_none(std::move(result.y));
  nb::dict evidence;
  evidence["passed"] = result.evidence.passed;
  evidence["residual"] = result.evidence.residual;
  evidence["lower_bound"] = result.evidence.lower_bound;
  evidence["gap"] = result.evidence.gap;
  evidence["ray_residual"] = result.evidence.ray_residual;
  fields["evidence"] = evidence;
  fields["device"] = usage_of(result.device);
  return fields;
}

using OptionalVector = std::optional<Vector<double>>;

std::vector<double> entries_of(const OptionalVector& values) {
  if (!values) return {};
  return {values->data(), values->data() + values->size()};
}

/// `lambdas` is an array, or the number of them.
nb::list follow_path(nb::handle packed, const Vector<double>& b, nb::handle lambdas,
                     const OptionalVector& weights, const OptionalVector& sample_weights,
                     const OptionalVector& start, const nb::dict& keywords, nb::handle progress) {
  const Page page(keywords, "lasso", "gap");
  auto options = options_from<LassoOptions>(keywords);
  options.weights = entries_of(weights);
  options.sample_weights = entries_of(sample_weights);
  options.start = entries_of(start);
  const Matrix a = matrix_of(packed);
  const bool is_count = nb::isinstance<nb::int_>(lambdas);
  const Index count = is_count ? nb::cast<Index>(lambdas) : 0;
  const auto given = is_count ? Vector<double>() : nb::cast<Vector<double>>(lambdas);
  std::vector<LassoResult> results;
  run_unlocked(progress, [&](const Control& own) {
    const Control control = page.following(own);
    results = is_count            ? lasso_path(a, span_of(b), count, options, control)
              : given.size() == 1 ? std::vector{lasso(a, span_of(b), given(0), options, control)}
                                  : lasso_path(a, span_of(b), span_of(given), options, control);
    if (results.empty()) return;
    page.finish(
        worst_status(results),
        [&] { return lasso_summary(a, results, results.size() > 1, options, 0); },
        [&] { return page::picture_of(results); });
  });
  nb::list path;
  for (LassoResult& result : results) {
    nb::dict fields = result_of(result.status, result.iterations, result.seconds);
    fields["lambda_"] = result.lambda;
    fields["objective"] = result.objective;
    result.x.resize(cols_of(a));
    fields["x"] = array_of(std::move(result.x));
    fields["intercept"] = result.intercept;
    fields["gap"] = result.gap;
    fields["dependent_columns"] = result.dependent_columns;
    fields["method"] = kLassoMethodNames.at(static_cast<std::size_t>(result.method));
    path.append(fields);
  }
  return path;
}

}  // namespace

void bind_recovery(nb::module_& module) {
  module.def("basis_pursuit", pursue, nb::arg(), nb::arg(), nb::arg(), nb::arg().none());
  module.def("lasso_path", follow_path, nb::arg(), nb::arg(), nb::arg(), nb::arg().none(),
             nb::arg().none(), nb::arg().none(), nb::arg(), nb::arg().none());
}

}  // namespace infimum::python
