#include "bindings.hpp"
#include "infimum/sim_files.hpp"
#include "infimum/sim_fit.hpp"
#include "report/sim_summary.hpp"

namespace infimum::python {
namespace {

/// Work of this many multiply-adds is over before anyone could interrupt it.
constexpr std::int64_t kMostUnwatchedWork = 1'000'000;

nb::dict fit_network(const std::filesystem::path& path, nb::handle packed,
                     std::optional<double> sparsity, std::optional<double> lambda,
                     const nb::dict& keywords, nb::handle progress) {
  const Page page(keywords, "sim fit");
  auto options = options_from<SimOptions>(keywords);
  options.sparsity = sparsity;
  options.lambda = lambda;
  const Matrix inputs = matrix_of(packed);
  SimFit fit;
  NetworkCost original;
  run_unlocked(progress, [&](const Control& control) {
    const Network network = read_network_to_fit(path, options);
    fit = fit_implicit_model(network, inputs, options, page.following(control));
    original = network.original;
    if (const auto warning = growth_warning(network, fit)) warn_unlocked(*warning);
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
  fields["original_weights"] = original.weights;
  fields["original_operations"] = original.operations;
  return fields;
}

/// The outputs, or the status that ended the work early.
nb::object run_model(const ImplicitModel& model, const Predictor& predictor, nb::handle packed,
                     const nb::dict& keywords, nb::handle progress) {
  const std::size_t given = keywords.size();
  const Page page(keywords, "sim predict");
  const bool has_page = keywords.size() < given;  // It takes its own keywords out.
  const auto options = options_from<PredictOptions>(keywords);
  const Matrix inputs = matrix_of(packed);
  Prediction prediction;
  const auto work = [&](const Control& control) {
    prediction = predictor.predict(inputs, options, page.following(control));
    page.finish(
        prediction.status, [&] { return prediction_summary(model, prediction, 0); },
        [&] { return page::picture_of(model); });
  };
  // Arranging for Ctrl-C takes system calls, which would cost one sample a tenth of its time.
  if (rows_of(inputs) == 1 && predictor.sweeps_once() && !has_page &&
      model.weights() <= kMostUnwatchedWork) {
    const nb::gil_scoped_release unlock;
    work({});
  } else {
    run_unlocked(progress, work);
  }
  if (prediction.status != Status::done) return nb::cast(to_string(prediction.status));
  // The numbers are ours alone, so NumPy may take them over.
  auto* kept = new DenseArray(std::move(prediction.outputs));
  const nb::capsule owner(kept, [](void* own) noexcept { delete static_cast<DenseArray*>(own); });
  return nb::ndarray<nb::numpy, double, nb::ndim<2>>(
             const_cast<void*>(kept->data),
             {static_cast<std::size_t>(kept->rows), static_cast<std::size_t>(kept->cols)}, owner)
      .cast();
}

void export_model(const ImplicitModel& model, const std::filesystem::path& path,
                  const nb::dict& keywords) {
  const auto options = options_from<ExportOptions>(keywords);
  const nb::gil_scoped_release unlock;
  export_network(path, model, options);
}

std::vector<std::string_view> activation_names(const ImplicitModel& model) {
  std::vector<std::string_view> names(model.states());
  for (Index state = 0; state < model.states(); ++state)
    names[state] = kActivationNames.at(static_cast<std::size_t>(model.activation_of(state)));
  return names;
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
      .def_prop_ro("activations", activation_names)
      .def_prop_ro("output",
                   [](const ImplicitModel& model) {
                     return kOutputFunctionNames.at(static_cast<std::size_t>(model.output));
                   })
      .def("export", export_model)
      .def("predict", run_model, nb::arg(), nb::arg(), nb::arg(), nb::arg().none());
  nb::class_<Predictor>(module, "Predictor")
      .def(nb::init<const ImplicitModel&>(), nb::call_guard<nb::gil_scoped_release>());
  module.def("fit", fit_network, nb::arg(), nb::arg(), nb::arg().none(), nb::arg().none(),
             nb::arg(), nb::arg().none());
}

}  // namespace infimum::python
