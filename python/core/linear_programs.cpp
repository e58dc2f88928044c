#include <utility>

#include "base/rational.hpp"
#include "bindings.hpp"
#include "infimum/lp_files.hpp"
#include "infimum/simplex_solver.hpp"
#include "lp/model/renumbering.hpp"

namespace infimum::python {
namespace {

using Names = std::vector<std::string>;
using Numbers = Vector<double>;
using Path = std::filesystem::path;

/// Other threads and callbacks run during a solve, and must leave its model alone.
class GuardedModel {
 public:
  explicit GuardedModel(LinearProgram lp = {}) : model_(std::move(lp)) {}

  SimplexSolver* operator->() {
    if (is_busy_) throw std::runtime_error("the model is in use by a solve");
    return &model_;
  }

  void use_unlocked(nb::handle progress,
                    const std::function<void(SimplexSolver&, const Control&)>& work,
                    nb::handle on_incumbent = nb::none()) {
    SimplexSolver& model = *operator->();
    is_busy_ = true;
    const std::unique_ptr<bool, void (*)(bool*)> release(&is_busy_,
                                                         [](bool* flag) { *flag = false; });
    run_unlocked(
        progress, [&](const Control& control) { work(model, control); }, on_incumbent);
  }

 private:
  SimplexSolver model_;
  bool is_busy_ = false;
};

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

nb::dict solve_model(GuardedModel& guarded, bool is_warm, const nb::dict& keywords,
                     nb::handle progress, nb::handle start, nb::handle on_incumbent) {
  auto options = options_from<LpOptions>(keywords);
  if (!start.is_none()) {
    const auto values = nb::cast<Numbers>(start);
    options.start.assign(values.data(), values.data() + values.size());
  }
  LpResult result;
  guarded.use_unlocked(
      progress,
      [&](SimplexSolver& model, const Control& control) {
        if (!is_warm) model.forget_basis();
        result = model.solve(options, control);
      },
      on_incumbent);
  return lp_result_of(std::move(result));
}

const std::vector<double>& field_named(const LinearProgram& lp, std::string_view name) {
  for (const auto& [known, field] : {std::pair("cost", &lp.cost),
                                     {"column_lower", &lp.col_lower},
                                     {"column_upper", &lp.col_upper},
                                     {"row_lower", &lp.row_lower},
                                     {"row_upper", &lp.row_upper}}) {
    if (name == known) return *field;
  }
  throw std::invalid_argument("a model has no such field");
}

nb::list names_of(GuardedModel& model, bool of_rows) {
  const LinearProgram& lp = model->fields();
  nb::list names;
  for (Index k = 0; k < (of_rows ? lp.rows() : lp.cols()); ++k) {
    names.append(text_of(of_rows ? lp.row_name(k) : lp.col_name(k)));
  }
  return names;
}

void bind_edits(nb::class_<GuardedModel>& type) {
  type.def(
          "add_columns",
          [](GuardedModel& model, const Numbers& cost, const Numbers& lower, const Numbers& upper,
             const Names& names, nb::handle entries) {
            const Index first = model->cols();
            SparseMatrix block = entries.is_none() ? SparseMatrix() : sparse_matrix_of(entries);
            if (!entries.is_none() &&
                (block.rows != model->rows() || std::cmp_not_equal(block.cols, cost.size()))) {
              throw InputError(fmt::format("the new columns are {} x {}, not {} x {}", block.rows,
                                           block.cols, model->rows(), cost.size()));
            }
            model->add_columns(span_of(cost), span_of(lower), span_of(upper), names);
            model->set_block(0, first, std::move(block));
          },
          nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg().none())
      .def("add_rows",
           [](GuardedModel& model, nb::handle entries, const Numbers& lower, const Numbers& upper,
              const Names& names) {
             const Index first = model->rows();
             SparseMatrix block = sparse_matrix_of(entries);
             if (block.cols != model->cols() || std::cmp_not_equal(block.rows, lower.size())) {
               throw InputError(fmt::format("the new rows are {} x {}, not {} x {}", block.rows,
                                            block.cols, lower.size(), model->cols()));
             }
             model->add_rows(span_of(lower), span_of(upper), names);
             model->set_block(first, 0, std::move(block));
           })
      .def("add_column",
           [](GuardedModel& model, double cost, double lower, double upper, const Names& name,
              const std::vector<Index>& rows, const std::vector<double>& values) {
             for (const Index row : rows) lp::checked_index(row, model->rows(), "row");
             model->add_columns({&cost, 1}, {&lower, 1}, {&upper, 1}, name);
             for (std::size_t k = 0; k < rows.size(); ++k)
               model->set_entry(rows[k], model->cols() - 1, values.at(k));
           })
      .def("add_row",
           [](GuardedModel& model, double lower, double upper, const Names& name,
              const std::vector<Index>& cols, const std::vector<double>& values) {
             for (const Index col : cols) lp::checked_index(col, model->cols(), "column");
             model->add_rows({&lower, 1}, {&upper, 1}, name);
             for (std::size_t k = 0; k < cols.size(); ++k)
               model->set_entry(model->rows() - 1, cols[k], values.at(k));
           })
      .def("set_entry", [](GuardedModel& model, Index row, Index col,
                           double value) { model->set_entry(row, col, value); })
      .def("set_cost",
           [](GuardedModel& model, Index col, double cost) { model->set_cost(col, cost); })
      .def("set_column_bounds", [](GuardedModel& model, Index col, double lower,
                                   double upper) { model->set_column_bounds(col, lower, upper); })
      .def("set_row_bounds", [](GuardedModel& model, Index row, double lower,
                                double upper) { model->set_row_bounds(row, lower, upper); })
      .def("set_integer",
           [](GuardedModel& model, const std::vector<Index>& cols, bool is_integer) {
             for (const Index col : cols) model->set_integer(col, is_integer);
           })
      .def("make_semicontinuous",
           [](GuardedModel& model, Index col) { model->make_semicontinuous(col); })
      .def("make_indicator", [](GuardedModel& model, Index row, Index col,
                                bool value) { model->make_indicator(row, col, value); })
      .def("add_ordered_set",
           [](GuardedModel& model, int kind, std::vector<Index> cols) {
             model->add_ordered_set({kind, std::move(cols)});
           })
      .def("remove", [](GuardedModel& model, const std::vector<Index>& rows,
                        const std::vector<Index>& cols) { model->remove(rows, cols); });
}

}  // namespace

void bind_linear_programs(nb::module_& module) {
  nb::class_<GuardedModel> type(module, "Model");
  bind_edits(type);
  type.def(nb::init())
      .def_static("read",
                  [](const Path& path) {
                    LinearProgram lp;
                    run_unlocked(nb::none(), [&](const Control& control) {
                      lp = read_model(
                          path, {.on_warning = warn_unlocked, .stop = control.stop, .exact = true});
                    });
                    return GuardedModel(std::move(lp));
                  })
      .def("write",
           [](GuardedModel& guarded, const Path& path) {
             guarded.use_unlocked(nb::none(), [&](SimplexSolver& model, const Control& control) {
               write_model(path, model.program(),
                           {.on_warning = warn_unlocked, .stop = control.stop});
             });
           })
      .def_prop_ro("rows", [](GuardedModel& model) { return model->rows(); })
      .def_prop_ro("columns", [](GuardedModel& model) { return model->cols(); })
      .def_prop_rw(
          "offset", [](GuardedModel& model) { return model->fields().offset; },
          [](GuardedModel& model, double offset) { model->set_offset(offset); })
      .def_prop_rw(
          "maximize", [](GuardedModel& model) { return model->fields().sense == Sense::maximize; },
          [](GuardedModel& model, bool is_set) {
            model->set_sense(is_set ? Sense::maximize : Sense::minimize);
          })
      .def("get",
           [](GuardedModel& model, std::string_view name) {
             return array_of(field_named(model->fields(), name));
           })
      .def("matrix", [](GuardedModel& model) { return unpacked(model->program().matrix); })
      .def("integer",
           [](GuardedModel& model) {
             std::vector<double> marks(model->fields().integer.begin(),
                                       model->fields().integer.end());
             marks.resize(model->cols());
             return array_of(std::move(marks));
           })
      .def("names", names_of)
      .def("solve", solve_model, nb::arg(), nb::arg(), nb::arg().none(), nb::arg().none(),
           nb::arg().none());
}

}  // namespace infimum::python
