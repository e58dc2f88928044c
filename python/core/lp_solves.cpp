// Solving and explaining a Model.
#include "base/rational.hpp"
#include "formats/io/output_file.hpp"
#include "guarded_model.hpp"
#include "infimum/lp_batch.hpp"
#include "infimum/lp_files.hpp"
#include "report/diagnosis_summary.hpp"
#include "report/lp_summary.hpp"
#include "run/lp_outputs.hpp"
#include "run/lp_queries.hpp"

namespace infimum::python {
namespace {

/// Python refuses to parse long decimal numbers, but takes hexadecimal ones.
nb::object fraction_of(const std::string& text) {
  const auto int_of = [](const Integer& value) {
    PyObject* number = PyLong_FromString(value.get_str(16).c_str(), nullptr, 16);
    if (number == nullptr) throw nb::python_error();
    return nb::steal(number);
  };
  const Rational value(text, 10);
  return nb::module_::import_("fractions")
      .attr("Fraction")(int_of(value.get_num()), int_of(value.get_den()));
}

void add_fractions(nb::dict& fields, Status status, const ExactSolution& exact) {
  const auto list_of = [](const std::vector<std::string>& texts) {
    nb::list fractions;
    for (const std::string& text : texts) fractions.append(fraction_of(text));
    return fractions;
  };
  if (status != Status::infeasible) {
    fields["objective_exact"] = fraction_of(exact.objective);
    fields["x_exact"] = list_of(exact.x);
  }
  fields[status == Status::optimal ? "y_exact" : "ray_exact"] =
      list_of(status == Status::optimal ? exact.y : exact.ray);
}

nb::dict lp_result_of(LpResult result) {
  nb::dict fields = result_of(result.status, result.iterations, result.seconds.total);
  fields["has_solution"] = has_solution(result);
  fields["crossover_iterations"] = (result.barrier ? result.barrier->crossover_pivots : 0) +
                                   (result.pdhg ? result.pdhg->crossover_pivots : 0);
  const bool has_point = !std::isnan(result.objective);
  const bool has_duals =
      result.search ? !result.reduced_costs.empty() : result.status == Status::optimal;
  const auto array_if = [](bool is_there, std::vector<double>& values) {
    return is_there ? array_of(std::move(values)) : nb::none();
  };
  fields["method"] = kLpMethodNames.at(static_cast<std::size_t>(result.method));
  fields["objective"] = has_point ? nb::cast(result.objective) : nb::none();
  fields["x"] = array_if(has_point, result.x);
  fields["row_activity"] = array_if(has_point, result.row_activity);
  fields["y"] = array_if(has_duals, result.y);
  fields["reduced_costs"] = array_if(has_duals, result.reduced_costs);
  fields["ray"] =
      array_or_none(std::move(result.primal_ray.empty() ? result.dual_ray : result.primal_ray));
  nb::dict evidence;
  evidence["passed"] = result.evidence.passed;
  evidence["failure"] = text_of(result.evidence.failure);
  evidence["primal_residual"] = result.evidence.primal_residual;
  evidence["dual_residual"] = result.evidence.dual_residual;
  evidence["gap"] = result.evidence.gap;
  evidence["ray_residual"] = result.evidence.ray_residual;
  evidence["ray_margin"] = result.evidence.ray_margin;
  evidence["exact"] = result.evidence.is_exact;
  evidence["relative"] = result.evidence.is_relative;
  nb::list warnings;
  for (const std::string& warning : result.evidence.warnings) warnings.append(text_of(warning));
  evidence["warnings"] = warnings;
  fields["evidence"] = evidence;
  if (result.exact) add_fractions(fields, result.status, *result.exact);
  const auto& search = result.search;
  fields["bound"] = search ? nb::cast(search->bound) : nb::none();
  fields["gap"] = search ? nb::cast(search->gap) : nb::none();
  fields["nodes"] = search ? nb::cast(search->nodes) : nb::none();
  fields["device"] = usage_of(result.device);
  return fields;
}

LpOutputs take_outputs(const nb::dict& keywords) {
  LpOutputs outputs{take_path(keywords, "output"), take_path(keywords, "write_basis"),
                    take_path(keywords, "write_solution"), take_path(keywords, "ranging")};
  if (!outputs.values.empty()) require_values_extension(outputs.values);
  for (const std::string& path :
       {outputs.solution, outputs.basis, outputs.values, outputs.ranging}) {
    if (!path.empty()) formats::require_writable(path);
  }
  return outputs;
}

/// `start` is None, values, or the path of a file with them.
nb::dict solve_model(GuardedModel& guarded, bool is_warm, const nb::dict& keywords,
                     nb::handle progress, nb::handle start, nb::handle on_incumbent) {
  const Page page(keywords, "solve");
  const LpOutputs outputs = take_outputs(keywords);
  const std::string basis_path = take_path(keywords, "read_basis");
  auto options = options_from<LpOptions>(keywords);
  std::filesystem::path start_path;
  if (!start.is_none() && !nb::try_cast(start, start_path)) {
    const auto values = nb::cast<Vector<double>>(start);
    options.start.assign(values.data(), values.data() + values.size());
  }
  LpResult result;
  guarded.use_unlocked(
      progress,
      [&](SimplexSolver& model, const Control& control) {
        const LinearProgram& lp = model.program();
        if (!start_path.empty()) options.start = read_start(start_path, lp);
        if (!is_warm) model.forget_basis();
        if (!basis_path.empty()) model.set_basis(read_basis(basis_path, lp));
        result = model.solve(options, page.following(control));
        outputs.save(lp, result, warn_unlocked, control.stop);
        page.finish(
            result.status, [&] { return solve_summary(lp, result, 0); },
            [&] { return page::picture_of(lp, result); });
      },
      on_incumbent);
  return lp_result_of(std::move(result));
}

nb::list solve_models(const std::vector<GuardedModel*>& guarded, bool is_warm,
                      const nb::dict& keywords) {
  const auto options = options_from<LpOptions>(keywords);
  std::vector<std::shared_ptr<SimplexSolver>> borrowed;
  std::vector<SimplexSolver*> models;
  for (GuardedModel* model : guarded) {
    models.push_back(borrowed.emplace_back(model->borrow()).get());
    if (!is_warm) models.back()->forget_basis();
  }
  std::vector<BatchResult> results;
  run_unlocked(nb::none(),
               [&](const Control& control) { results = solve_all(models, options, control); });
  nb::list list;
  for (BatchResult& result : results) {
    try {
      if (result.error) std::rethrow_exception(result.error);
    } catch (const InputError& error) {
      throw InputError(fmt::format("model {}: {}", list.size(), error.what()));
    }
    list.append(lp_result_of(std::move(result)));
  }
  return list;
}

template <class Entry>
nb::list tuples_of(const LinearProgram& lp, const std::vector<Entry>& bounds, bool are_rows) {
  nb::list tuples;
  for (const Entry& bound : bounds) {
    const nb::str name = text_of(are_rows ? lp.row_name(bound.index) : lp.col_name(bound.index));
    if constexpr (std::is_same_v<Entry, MovedBound>) {
      tuples.append(nb::make_tuple(bound.index, name, to_string(bound.side), bound.from, bound.to));
    } else {
      tuples.append(nb::make_tuple(bound.index, name, to_string(bound.side)));
    }
  }
  return tuples;
}

nb::dict explain_model(GuardedModel& guarded, const nb::dict& keywords, nb::handle progress) {
  const Page page(keywords, "explain");
  const std::string output = take_path(keywords, "output");
  if (!output.empty()) require_model_extension(output);
  const auto options = options_from<ExplainOptions>(keywords);
  Explanation found;
  std::string text;
  guarded.use_unlocked(progress, [&](SimplexSolver& model, const Control& control) {
    const LinearProgram& lp = model.program();
    found = explain(lp, options, page.following(control));
    const Summary summary = explanation_summary(lp, found, 0);
    text = summary.text();
    if (!output.empty() && found.conflict)
      write_model(output, conflict_model(lp, *found.conflict), {.on_warning = warn_unlocked});
    page.finish(
        found.status, [&] { return Summary(summary); }, [] { return page::Html(); });
  });
  const LinearProgram& lp = guarded->fields();
  nb::dict fields = result_of(found.status, found.iterations, found.seconds);
  fields["text"] = text_of(text);
  fields["ray"] = array_or_none(std::move(found.ray));
  if (const auto& own = found.conflict)
    fields["conflict"] =
        nb::make_tuple(tuples_of(lp, own->rows, true), tuples_of(lp, own->cols, false),
                       own->is_irreducible, own->needs_integers);
  if (const auto& own = found.relaxation)
    fields["relaxation"] = nb::make_tuple(
        tuples_of(lp, own->rows, true), tuples_of(lp, own->cols, false), own->total, own->is_least);
  return fields;
}

}  // namespace

void bind_solves(nb::module_& module, nb::class_<GuardedModel>& type) {
  type.def("solve", solve_model, nb::arg(), nb::arg(), nb::arg().none(), nb::arg().none(),
           nb::arg().none())
      .def("explain", explain_model, nb::arg(), nb::arg().none());
  module.def("solve_all", solve_models);
  module.def("check_options", [](const nb::dict& keywords) { options_from<LpOptions>(keywords); });
}

}  // namespace infimum::python
