// The C functions that build, edit and describe a model.
#include <set>

#include "c/handle.hpp"
#include "infimum/lp_files.hpp"

namespace infimum::c {
namespace {

template <class Work>
infimum_code edit(infimum_model* model, const Work& work) noexcept {
  return guarded(model, [&] {
    work(model->solver);
    model->result.reset();
    if (std::ssize(model->options.start) != model->solver.cols()) model->options.start.clear();
  });
}

std::vector<double> values_or(const double* values, Index count, double otherwise) {
  if (values == nullptr && count >= 0) return std::vector(count, otherwise);
  const std::span given = items_at(values, count, "the new lines");
  return {given.begin(), given.end()};
}

std::vector<std::string> names_of(const char* const* names, Index count) {
  std::vector<std::string> found;
  for (Index k = 0; names != nullptr && k < count; ++k)
    found.emplace_back(text_at(names[k], "a name"));
  return found;
}

/// `count` columns of this length.
SparseMatrix lines_of(Index length, Index count, const Index* start, const Index* index,
                      const double* value) {
  SparseMatrix lines{length, count, std::vector<Index>(count + std::size_t{1})};
  if (start == nullptr) return lines;
  std::copy_n(start, lines.start.size(), lines.start.begin());
  const std::span indices = items_at(index, lines.nonzeros(), "the entries' indices");
  const std::span values = items_at(value, lines.nonzeros(), "the entries' values");
  lines.index.assign(indices.begin(), indices.end());
  lines.value.assign(values.begin(), values.end());
  if (!has_valid_indices(lines))
    throw InputError("the entries' starts or indices do not fit the model");
  return lines;
}

const char* name_at(infimum_model* model, Index k, bool is_row) {
  const infimum_code code = guarded(model, [&] {
    const LinearProgram& lp = model->solver.fields();
    if (k < 0 || k >= (is_row ? lp.rows() : lp.cols())) throw InputError("there is no such line");
    model->name = is_row ? lp.row_name(k) : lp.col_name(k);
  });
  return code == INFIMUM_OK ? model->name.c_str() : nullptr;
}

}  // namespace
}  // namespace infimum::c

using namespace infimum;
using namespace infimum::c;

infimum_code infimum_read(infimum_model* model, const char* path) {
  return edit(model, [&](SimplexSolver& solver) {
    solver =
        SimplexSolver(read_model(text_at(path, "the path"), {.exact = model->options.exact,
                                                             .threads = model->options.threads}));
  });
}

infimum_code infimum_write(infimum_model* model, const char* path) {
  return guarded(model, [&] { write_model(text_at(path, "the path"), model->solver.program()); });
}

infimum_code infimum_add_columns(infimum_model* model, int32_t count, const double* cost,
                                 const double* lower, const double* upper, const int32_t* start,
                                 const int32_t* row, const double* value,
                                 const char* const* names) {
  return edit(model, [&](SimplexSolver& solver) {
    const std::vector<double> costs = values_or(cost, count, 0);
    SparseMatrix block = lines_of(solver.rows(), count, start, row, value);
    solver.add_columns(costs, values_or(lower, count, 0), values_or(upper, count, kInfinity),
                       names_of(names, count));
    solver.set_block(0, solver.cols() - count, std::move(block));
  });
}

infimum_code infimum_add_rows(infimum_model* model, int32_t count, const double* lower,
                              const double* upper, const int32_t* start, const int32_t* column,
                              const double* value, const char* const* names) {
  return edit(model, [&](SimplexSolver& solver) {
    const std::vector<double> lows = values_or(lower, count, -kInfinity);
    const SparseMatrix by_row = lines_of(solver.cols(), count, start, column, value);
    solver.add_rows(lows, values_or(upper, count, kInfinity), names_of(names, count));
    // One entry at a time, so that a short row costs nothing for the columns that it lacks.
    for (Index k = 0; k < count; ++k) {
      for (Index at = by_row.start[k]; at < by_row.start[k + 1]; ++at)
        solver.set_entry(solver.rows() - count + k, by_row.index[at], by_row.value[at]);
    }
  });
}

infimum_code infimum_remove(infimum_model* model, int32_t row_count, const int32_t* rows,
                            int32_t column_count, const int32_t* columns) {
  return edit(model, [&](SimplexSolver& solver) {
    solver.remove(items_at(rows, row_count, "rows"), items_at(columns, column_count, "columns"));
  });
}

infimum_code infimum_set_maximize(infimum_model* model, int maximize) {
  return edit(model, [&](SimplexSolver& solver) {
    solver.set_sense(maximize != 0 ? Sense::maximize : Sense::minimize);
  });
}

infimum_code infimum_set_offset(infimum_model* model, double offset) {
  return edit(model, [&](SimplexSolver& solver) { solver.set_offset(offset); });
}

infimum_code infimum_set_cost(infimum_model* model, int32_t column, double cost) {
  return edit(model, [&](SimplexSolver& solver) { solver.set_cost(column, cost); });
}

infimum_code infimum_set_column_bounds(infimum_model* model, int32_t column, double lower,
                                       double upper) {
  return edit(model,
              [&](SimplexSolver& solver) { solver.set_column_bounds(column, lower, upper); });
}

infimum_code infimum_set_row_bounds(infimum_model* model, int32_t row, double lower, double upper) {
  return edit(model, [&](SimplexSolver& solver) { solver.set_row_bounds(row, lower, upper); });
}

infimum_code infimum_set_coefficient(infimum_model* model, int32_t row, int32_t column,
                                     double value) {
  return edit(model, [&](SimplexSolver& solver) { solver.set_entry(row, column, value); });
}

infimum_code infimum_set_integer(infimum_model* model, int32_t column, int is_integer) {
  return edit(model, [&](SimplexSolver& solver) { solver.set_integer(column, is_integer != 0); });
}

infimum_code infimum_make_semicontinuous(infimum_model* model, int32_t column) {
  return edit(model, [&](SimplexSolver& solver) { solver.make_semicontinuous(column); });
}

infimum_code infimum_make_indicator(infimum_model* model, int32_t row, int32_t column, int value) {
  return edit(model,
              [&](SimplexSolver& solver) { solver.make_indicator(row, column, value != 0); });
}

infimum_code infimum_add_sos(infimum_model* model, int type, int32_t count,
                             const int32_t* columns) {
  return edit(model, [&](SimplexSolver& solver) {
    if (type != 1 && type != 2) throw InputError("an ordered set must have the type 1 or 2");
    const std::span cols = items_at(columns, count, "columns");
    if (std::set(cols.begin(), cols.end()).size() < cols.size())
      throw InputError("the ordered set repeats a column");
    solver.add_ordered_set({type, {cols.begin(), cols.end()}});
  });
}

int32_t infimum_rows(const infimum_model* model) {
  return model != nullptr ? model->solver.rows() : 0;
}

int32_t infimum_columns(const infimum_model* model) {
  return model != nullptr ? model->solver.cols() : 0;
}

const char* infimum_row_name(infimum_model* model, int32_t row) {
  return name_at(model, row, true);
}

const char* infimum_column_name(infimum_model* model, int32_t column) {
  return name_at(model, column, false);
}
