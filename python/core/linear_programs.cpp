// Building, editing and reading a Model.
#include "guarded_model.hpp"
#include "infimum/lp_files.hpp"
#include "lp/model/renumbering.hpp"
#include "run/lp_queries.hpp"

namespace infimum::python {
namespace {

using Names = std::vector<std::string>;
using Numbers = Vector<double>;
using Path = std::filesystem::path;

const std::vector<double>& field_of(GuardedModel& model, std::string_view name) {
  if (const std::vector<double>* field = field_named(model->fields(), name)) return *field;
  throw std::invalid_argument("a model has no such field");
}

/// Only what differs counts as an edit.
void set_all_bounds(GuardedModel& model, bool of_rows, const Numbers& lower, const Numbers& upper) {
  const LinearProgram& lp = model->fields();
  const std::vector<double>& lows = of_rows ? lp.row_lower : lp.col_lower;
  const std::vector<double>& highs = of_rows ? lp.row_upper : lp.col_upper;
  if (lower.size() != lows.size() || upper.size() != lows.size())
    throw InputError("the bounds do not have the model's size");
  for (Index k = 0; k < std::ssize(lows); ++k) {
    if (lower(k) == lows[k] && upper(k) == highs[k]) continue;
    of_rows ? model->set_row_bounds(k, lower(k), upper(k))
            : model->set_column_bounds(k, lower(k), upper(k));
  }
}

void set_all_costs(GuardedModel& model, const Numbers& cost) {
  for (Index j = 0; std::cmp_less(j, cost.size()); ++j) {
    if (cost(j) != model->fields().cost.at(j)) model->set_cost(j, cost(j));
  }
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
      .def("set_all_bounds", set_all_bounds)
      .def("set_all_costs", set_all_costs)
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
  bind_solves(module, type);
  bind_pickling(type);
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
      .def("get", [](GuardedModel& model,
                     std::string_view name) { return array_of(field_of(model, name)); })
      .def("matrix", [](GuardedModel& model) { return unpacked(model->program().matrix); })
      .def("integer",
           [](GuardedModel& model) {
             std::vector<double> marks(model->fields().integer.begin(),
                                       model->fields().integer.end());
             marks.resize(model->cols());
             return array_of(std::move(marks));
           })
      .def("names", names_of);
}

}  // namespace infimum::python
