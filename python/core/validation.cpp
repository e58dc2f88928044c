#include "bindings.hpp"
#include "report/page/regression_pictures.hpp"
#include "report/regression_summary.hpp"

namespace infimum::python {
namespace {

nb::dict fields_of(CrossValidation result, Index cols) {
  nb::dict fields = result_of(result.status, result.iterations, result.seconds);
  nb::list statuses;
  nb::list errors;
  for (FoldResult& fold : result.folds) {
    statuses.append(to_string(fold.status));
    errors.append(array_of(std::move(fold.errors)));
  }
  const auto lambda_at = [&](std::optional<Index> place) {
    return place ? nb::cast(result.lambdas[*place]) : nb::none();
  };
  fields["lambda_best"] = lambda_at(result.best);
  fields["lambda_1se"] = lambda_at(result.one_standard_error);
  fields["lambdas"] = array_of(std::move(result.lambdas));
  fields["mean_error"] = array_of(std::move(result.mean_error));
  fields["standard_error"] = array_of(std::move(result.standard_error));
  fields["fold_status"] = statuses;
  fields["fold_errors"] = errors;
  fields["fit"] = lasso_fields(std::move(result.fit), cols);
  return fields;
}

/// `lambdas` is an array, or the number of them. `arrays` has the options that are arrays, and the
/// folds as pairs of arrays.
nb::dict cross_validate(nb::handle packed, const Vector<double>& b, nb::handle lambdas,
                        const nb::dict& arrays, const nb::dict& validation_keywords,
                        const nb::dict& keywords, nb::handle progress) {
  const Page page(keywords, "lasso", "gap");
  auto options = options_from<LassoOptions>(keywords);
  options.weights = copy_of<double>(arrays["weights"]);
  options.sample_weights = copy_of<double>(arrays["sample_weights"]);
  auto validation = options_from<CrossValidationOptions>(validation_keywords);
  for (const nb::handle fold : arrays["folds"]) {
    validation.given_folds.push_back({copy_of<Index>(fold[0]), copy_of<Index>(fold[1])});
  }
  const Matrix a = matrix_of(packed);
  std::variant<Index, std::vector<double>> grid;
  if (nb::isinstance<nb::int_>(lambdas)) {
    grid = nb::cast<Index>(lambdas);
  } else {
    grid = copy_of<double>(lambdas);
  }
  CrossValidation result;
  run_unlocked(progress, [&](const Control& own) {
    const Control control = page.following(own);
    result = std::visit(
        [&](const auto& given) {
          return lasso_cv(a, span_of(b), given, validation, options, control);
        },
        grid);
    page.finish(
        result.status, [&] { return validation_summary(a, result, validation, options, 0); },
        [&] { return page::picture_of(result); });
  });
  return fields_of(std::move(result), cols_of(a));
}

}  // namespace

void bind_validation(nb::module_& module) {
  module.def("lasso_cv", cross_validate, nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg(),
             nb::arg(), nb::arg().none());
}

}  // namespace infimum::python
