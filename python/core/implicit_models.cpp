#include "bindings.hpp"
#include "infimum/sim_files.hpp"
#include "infimum/sim_fit.hpp"
#include "report/sim_summary.hpp"

namespace infimum::python {
namespace {

nb::dict fit_network(const std::filesystem::path& path, nb::handle packed,
                     std::optional<double> sparsity, std::optional<double> lambda,
                     const nb::dict& keywords, nb::handle progress) {
  const Page page(keywords, "sim fit");
  auto options = options_from<SimOptions>(keywords);
  options.sparsity = sparsity;
  options.lambda = lambda;
  const Matrix inputs = matrix_of(packed);
  SimFit fit;
  run_unlocked(progress, [&](const Control& control) {
    const Network network = read_network_to_fit(path, options);
    fit = fit_implicit_model(network, inputs, options, page.following(control));
    page.finish(
        fit.status, [&] { return fit_summary(network, fit, options, 0); },
        [&] { return fit.model ? page::picture_of(*fit.model) : page::Html(); });
  });
  nb::dict fields = result_of(fit.status, fit.iterations, fit.seconds);
  fields["model"] = std::move(fit.model);
  fields["lambda_"] = fit.lambda;
  fields["residual"] = fit.residual;
  fields["agreement"] = fit.agreement.same_class;
  fields["relative_error"] = fit.agreement.relative_error;
  return fields;
}

nb::dict run_model(const ImplicitModel& model, nb::handle packed, const nb::dict& keywords,
                   nb::handle progress) {
  const Page page(keywords, "sim predict");
  const auto options = options_from<PredictOptions>(keywords);
  const Matrix inputs = matrix_of(packed);
  Prediction prediction;
  run_unlocked(progress, [&](const Control& control) {
    prediction = predict(model, inputs, options, page.following(control));
    page.finish(
        prediction.status, [&] { return prediction_summary(model, prediction, 0); },
        [&] { return page::picture_of(model); });
  });
  const DenseArray& outputs = prediction.outputs;
  std::vector<double> values(static_cast<std::size_t>(outputs.rows) * outputs.cols);
  if (!values.empty()) outputs.read(0, values);
  nb::dict fields = result_of(prediction.status, prediction.iterations, prediction.seconds);
  fields["outputs"] =
      array_of(std::move(values))
          .attr("reshape")(outputs.rows, outputs.cols,
                           nb::arg("order") = outputs.layout == Layout::by_rows ? "C" : "F");
  return fields;
}

}  // namespace

void bind_implicit_models(nb::module_& module) {
  nb::class_<ImplicitModel>(module, "ImplicitModel")
      .def_static("read", read_implicit_model, nb::call_guard<nb::gil_scoped_release>())
      .def(
          "write",
          [](const ImplicitModel& model, const std::filesystem::path& path) {
            write_implicit_model(path, model);
          },
          nb::call_guard<nb::gil_scoped_release>())
      .def_prop_ro("weights", &ImplicitModel::weights)
      .def_prop_ro("activation",
                   [](const ImplicitModel& model) {
                     return kActivationNames.at(static_cast<std::size_t>(model.activation));
                   })
      .def("matrices",
           [](const ImplicitModel& model) {
             return nb::make_tuple(unpacked(model.a), unpacked(model.b), unpacked(model.c),
                                   unpacked(model.d));
           })
      .def("predict", run_model, nb::arg(), nb::arg(), nb::arg().none());
  module.def("fit", fit_network, nb::arg(), nb::arg(), nb::arg().none(), nb::arg().none(),
             nb::arg(), nb::arg().none());
}

}  // namespace infimum::python
