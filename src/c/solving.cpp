// The C functions that solve a model and give its results.
#include <memory>

#include "base/option_ranges.hpp"
#include "base/option_text.hpp"
#include "c/handle.hpp"
#include "infimum/lp_explain.hpp"
#include "run/lp_queries.hpp"

namespace infimum::c {
namespace {

/// Runs work(control), during which the model refuses other calls.
template <class Work>
auto run_busy(infimum_model& model, const Work& work) {
  const auto release = [](infimum_model* own) {
    own->is_busy = false;
    own->stop.reset();
  };
  const std::unique_ptr<infimum_model, decltype(release)> busy(&model, release);
  model.is_busy = true;
  Control control{.stop = &model.stop};
  if (model.on_progress != nullptr) {
    control.on_progress = [&model](const Progress& now) {
      if (model.on_progress(model.progress_data, std::string(now.phase).c_str(), now.seconds,
                            now.objective, now.bound) != 0)
        model.stop.request_stop();
    };
  }
  return work(control);
}

const LpResult& result_of(const infimum_model& model) {
  if (!model.result) throw NotAvailable("the model has not been solved since its last edit");
  return *model.result;
}

void require_available(bool is_there, std::string_view name) {
  if (!is_there) throw NotAvailable(fmt::format("the last solve gave no {}", name));
}

double number_named(const LpResult& result, std::string_view name) {
  if (name == "iterations") return static_cast<double>(result.iterations);
  if (name == "seconds") return result.seconds.total;
  if (name != "objective" && name != "bound" && name != "gap" && name != "nodes")
    throw InputError(fmt::format("there is no number '{}'", name));
  require_available(name == "objective" ? has_solution(result) : result.search.has_value(), name);
  const SearchRecord search = result.search.value_or(SearchRecord{});
  return name == "objective" ? result.objective
         : name == "bound"   ? search.bound
         : name == "gap"     ? search.gap
                             : static_cast<double>(search.nodes);
}

const std::vector<double>& vector_named(const infimum_model& model, std::string_view name) {
  const LinearProgram& lp = model.solver.fields();
  if (const std::vector<double>* field = field_named(lp, name)) return *field;
  for (const auto& [known, member, size] :
       {std::tuple("x", &LpSolution::x, lp.cols()),
        {"reduced_costs", &LpSolution::reduced_costs, lp.cols()},
        {"primal_ray", &LpSolution::primal_ray, lp.cols()},
        {"row_activity", &LpSolution::row_activity, lp.rows()},
        {"y", &LpSolution::y, lp.rows()},
        {"dual_ray", &LpSolution::dual_ray, lp.rows()}}) {
    if (name != known) continue;
    const LpResult& result = result_of(model);
    require_available(
        std::ssize(result.*member) == size && (is_definite(result.status) || has_solution(result)),
        name);
    return result.*member;
  }
  throw InputError(fmt::format("there is no vector '{}'", name));
}

std::vector<BasisStatus> statuses_of(std::span<const std::uint8_t> codes) {
  std::vector<BasisStatus> statuses;
  for (const std::uint8_t code : codes) {
    if (code > INFIMUM_AT_ZERO) throw InputError(fmt::format("{} is no basis status", code));
    statuses.push_back(static_cast<BasisStatus>(code));
  }
  return statuses;
}

void mark(std::span<std::uint8_t> marks, const std::vector<Bound>& bounds) {
  std::ranges::fill(marks, 0);
  for (const auto [index, side] : bounds)
    marks[index] |= side == Side::lower ? INFIMUM_LOWER_BOUND : INFIMUM_UPPER_BOUND;
}

}  // namespace
}  // namespace infimum::c

using namespace infimum;
using namespace infimum::c;

infimum_code infimum_set_option(infimum_model* model, const char* name, const char* value) {
  return guarded(model, [&] {
    LpOptions options = model->options;
    set_option(options, text_at(name, "the name"), text_at(value, "the value"));
    require_options_in_range(options);
    model->options = std::move(options);
  });
}

infimum_code infimum_set_progress(infimum_model* model, infimum_progress callback, void* data) {
  return guarded(model, [&] {
    model->on_progress = callback;
    model->progress_data = data;
  });
}

infimum_code infimum_set_start(infimum_model* model, const double* x) {
  return guarded(model, [&] {
    const std::span values = items_at(x, model->solver.cols(), "x");
    model->options.start.assign(values.begin(), values.end());
  });
}

infimum_code infimum_set_basis(infimum_model* model, const uint8_t* columns, const uint8_t* rows) {
  return guarded(model, [&] {
    SimplexSolver& solver = model->solver;
    solver.set_basis({statuses_of(items_at(columns, solver.cols(), "columns")),
                      statuses_of(items_at(rows, solver.rows(), "rows"))});
  });
}

infimum_code infimum_solve(infimum_model* model) {
  return guarded(model, [&] {
    const LpOptions options = model->options;
    model->options.start.clear();
    model->result = run_busy(
        *model, [&](const Control& control) { return model->solver.solve(options, control); });
  });
}

void infimum_interrupt(infimum_model* model) {
  if (model != nullptr) model->stop.request_stop();
}

infimum_status infimum_get_status(const infimum_model* model) {
  if (model == nullptr || !model->result) return INFIMUM_UNSOLVED;
  static constexpr std::array kInOrder{
      Status::optimal,         Status::infeasible, Status::unbounded,  Status::time_limit,
      Status::iteration_limit, Status::node_limit, Status::interrupted};
  return static_cast<infimum_status>(
      INFIMUM_OPTIMAL + (std::ranges::find(kInOrder, model->result->status) - kInOrder.begin()));
}

infimum_code infimum_get_number(infimum_model* model, const char* name, double* value) {
  return guarded(model, [&] {
    items_at(value, 1, "the value")[0] = number_named(result_of(*model), text_at(name, "the name"));
  });
}

infimum_code infimum_get_vector(infimum_model* model, const char* name, double* values) {
  return guarded(model, [&] {
    const std::vector<double>& found = vector_named(*model, text_at(name, "the name"));
    std::ranges::copy(found, items_at(values, std::ssize(found), "values").begin());
  });
}

infimum_code infimum_get_basis(infimum_model* model, uint8_t* columns, uint8_t* rows) {
  return guarded(model, [&] {
    const Basis& basis = result_of(*model).basis;
    require_available(!basis.empty(), "basis");
    const auto code_of = [](BasisStatus status) { return static_cast<std::uint8_t>(status); };
    std::ranges::transform(basis.cols, items_at(columns, model->solver.cols(), "columns").begin(),
                           code_of);
    std::ranges::transform(basis.rows, items_at(rows, model->solver.rows(), "rows").begin(),
                           code_of);
  });
}

infimum_code infimum_explain(infimum_model* model, uint8_t* columns, uint8_t* rows,
                             int* is_irreducible) {
  return guarded(model, [&] {
    const std::span col_marks = items_at(columns, model->solver.cols(), "columns");
    const std::span row_marks = items_at(rows, model->solver.rows(), "rows");
    const Explanation found = run_busy(*model, [&](const Control& control) {
      return explain(model->solver.program(), {model->options, false}, control);
    });
    if (!found.conflict)
      throw NotAvailable(
          fmt::format("no conflict was found; the status is {}", to_string(found.status)));
    mark(col_marks, found.conflict->cols);
    mark(row_marks, found.conflict->rows);
    if (is_irreducible != nullptr) *is_irreducible = found.conflict->is_irreducible ? 1 : 0;
  });
}
