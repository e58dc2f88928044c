#include "bindings.hpp"
#include "infimum/lasso.hpp"
#include "report/l1_summary.hpp"

namespace infimum::python {
namespace {

/// `lambdas` is an array, or the number of them.
nb::list follow_path(nb::handle packed, const Vector<double>& b, nb::handle lambdas,
                     nb::handle weights, nb::handle sample_weights, nb::handle start,
                     const nb::dict& keywords, nb::handle progress) {
  const Page page(keywords, "lasso", "gap");
  auto options = options_from<LassoOptions>(keywords);
  options.weights = copy_of<double>(weights);
  options.sample_weights = copy_of<double>(sample_weights);
  options.start = copy_of<double>(start);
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
  for (LassoResult& result : results) path.append(lasso_fields(std::move(result), cols_of(a)));
  return path;
}

}  // namespace

void bind_recovery(nb::module_& module) {
  module.def("lasso_path", follow_path, nb::arg(), nb::arg(), nb::arg(), nb::arg().none(),
             nb::arg().none(), nb::arg().none(), nb::arg(), nb::arg().none());
}

}  // namespace infimum::python
