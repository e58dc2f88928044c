#include "base/version.hpp"
#include "bindings.hpp"

namespace infimum::python {

nb::dict result_of(Status status, std::int64_t iterations, double seconds) {
  nb::dict result;
  result["status"] = to_string(status);
  result["iterations"] = iterations;
  result["seconds"] = seconds;
  return result;
}

nb::object array_or_none(std::vector<double> values) {
  return values.empty() ? nb::none() : array_of(std::move(values));
}

nb::dict lasso_fields(LassoResult result, Index cols) {
  nb::dict fields = result_of(result.status, result.iterations, result.seconds);
  fields["lambda_"] = result.lambda;
  fields["objective"] = result.objective;
  result.x.resize(cols);
  fields["x"] = array_of(std::move(result.x));
  fields["intercept"] = result.intercept;
  fields["gap"] = result.gap;
  fields["dependent_columns"] = result.dependent_columns;
  fields["method"] = kLassoMethodNames.at(static_cast<std::size_t>(result.method));
  fields["tolerance"] = result.tolerance;
  return fields;
}

nb::object usage_of(const std::optional<DeviceUsage>& usage) {
  if (!usage) return nb::none();
  nb::dict fields;
  fields["name"] = usage->name;
  fields["arithmetic"] = usage->arithmetic;
  fields["outcome"] = usage->outcome;
  fields["cycles"] = usage->cycles;
  fields["pivots"] = usage->steps;
  fields["host_pivots"] = usage->host_steps;
  fields["loads"] = usage->loads;
  fields["streamed"] = usage->is_streamed;
  if (!std::isnan(usage->error)) fields["error"] = usage->error;
  fields["restarts"] = usage->restarts;
  fields["overlapped_loads"] = usage->overlapped_loads;
  fields["link_bytes"] = usage->link_bytes;
  fields["wait_seconds"] = usage->wait_seconds;
  if (const auto& board = usage->board) {
    fields["megahertz"] = board->megahertz;
    fields["busy_cycles"] = board->busy_cycles;
    fields["round_trips"] = board->round_trips;
    fields["datagrams"] = board->datagrams;
    fields["repeats"] = board->repeats;
  }
  return fields;
}

}  // namespace infimum::python

NB_MODULE(_core, module) {
  using namespace infimum;
  using namespace infimum::python;
  static const nb::handle input_error =
      nb::exception<InputError>(module, "InputError", PyExc_ValueError).release();
  nb::exception<DeviceError>(module, "DeviceError", PyExc_OSError).release();
  // A message may quote bytes of a file that are not UTF-8.
  nb::register_exception_translator([](const std::exception_ptr& failure, void*) {
    try {
      std::rethrow_exception(failure);
    } catch (const InputError& error) {
      PyErr_SetObject(input_error.ptr(), text_of(error.what()).ptr());
    }
  });
  module.attr("version") = version();
  bind_linear_programs(module);
  bind_recovery(module);
  bind_signals(module);
  bind_validation(module);
  bind_implicit_models(module);
  bind_big_floats(module);
}
