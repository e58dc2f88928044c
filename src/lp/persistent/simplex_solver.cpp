#include "infimum/simplex_solver.hpp"

#include <fmt/core.h>

#include <utility>

#include "infimum/error.hpp"
#include "lp/model/renumbering.hpp"
#include "lp/persistent/session.hpp"

namespace infimum {

struct SimplexSolver::Snapshot::Contents {
  Session::Token matrix;
  Session::Token engine;
  double offset;
  std::vector<double> cost;
  std::vector<double> col_lower;
  std::vector<double> col_upper;
  std::vector<double> row_lower;
  std::vector<double> row_upper;
  Basis basis;  ///< For another engine than the one that was saved.
  lp::Reoptimizer::Saved state;
};

SimplexSolver::SimplexSolver(Sense sense)
    : LpBuilder(sense), session_(std::make_unique<Session>()) {}
SimplexSolver::SimplexSolver(LinearProgram lp)
    : LpBuilder(std::move(lp)), session_(std::make_unique<Session>()) {}
SimplexSolver::SimplexSolver(SimplexSolver&&) noexcept = default;
SimplexSolver& SimplexSolver::operator=(SimplexSolver&&) noexcept = default;
SimplexSolver::~SimplexSolver() = default;

LpResult SimplexSolver::solve(const LpOptions& options, const Control& control) {
  return session_->solve(program(), options, control);
}

ReoptimizeResult SimplexSolver::reoptimize(const ReoptimizeOptions& options,
                                           const Control& control) {
  return session_->reoptimize(program(), options, control);
}

void SimplexSolver::set_basis(Basis basis) {
  // What is carried must not be longer than the model.
  if (std::ssize(basis.cols) > cols()) basis.cols.resize(cols());
  if (std::ssize(basis.rows) > rows()) basis.rows.resize(rows());
  session_->set_basis(std::move(basis));
}

void SimplexSolver::forget_basis() {
  session_->set_basis({});
}

Basis SimplexSolver::basis() {
  return session_->solved_engine(program()).basis();
}

double SimplexSolver::value(Index variable) {
  lp::checked_index(variable, cols() + rows(), "variable");
  return session_->solved_engine(program()).value(variable);
}

double SimplexSolver::reduced_cost(Index variable) {
  lp::checked_index(variable, cols() + rows(), "variable");
  return session_->solved_engine(program()).reduced_cost(variable);
}

std::vector<TableauEntry> SimplexSolver::tableau_row(Index variable) {
  lp::checked_index(variable, cols() + rows(), "variable");
  if (auto row = session_->solved_engine(program()).tableau_row(variable)) return std::move(*row);
  throw InputError(variable < cols()
                       ? fmt::format("column {} is not basic", fields().col_name(variable))
                       : fmt::format("row {} is not basic", fields().row_name(variable - cols())));
}

SimplexSolver::Snapshot SimplexSolver::snapshot() {
  const LinearProgram& lp = program();
  lp::ScaledSimplex& simplex = session_->solved_engine(lp);
  Snapshot result;
  result.contents_ = std::make_shared<const Snapshot::Contents>(Snapshot::Contents{
      session_->matrix_token(), session_->engine_token(), lp.offset, lp.cost, lp.col_lower,
      lp.col_upper, lp.row_lower, lp.row_upper, simplex.basis(), simplex.engine().save()});
  return result;
}

void SimplexSolver::restore(const Snapshot& snapshot) {
  const Snapshot::Contents* saved = snapshot.contents_.get();
  if (saved == nullptr || saved->matrix != session_->matrix_token()) {
    throw InputError(
        "the snapshot is of another solver, or the rows, columns, entries or sense have changed");
  }
  const LinearProgram& now = fields();
  const Snapshot::Contents& then = *saved;
  set_offset(then.offset);
  for (Index j = 0; j < cols(); ++j) {
    if (now.cost[j] != then.cost[j]) set_cost(j, then.cost[j]);
    if (now.col_lower[j] != then.col_lower[j] || now.col_upper[j] != then.col_upper[j])
      set_column_bounds(j, then.col_lower[j], then.col_upper[j]);
  }
  for (Index i = 0; i < rows(); ++i) {
    if (now.row_lower[i] != then.row_lower[i] || now.row_upper[i] != then.row_upper[i])
      set_row_bounds(i, then.row_lower[i], then.row_upper[i]);
  }
  if (saved->engine == session_->engine_token()) {
    session_->restore(saved->state);
  } else {
    session_->set_basis(saved->basis);
  }
}

void SimplexSolver::on_cost(Index col) {
  session_->update_cost(fields(), col);
}

void SimplexSolver::on_bounds(Index variable) {
  session_->update_bounds(fields(), variable);
}

void SimplexSolver::on_reshape() {
  session_->reshape();
}

void SimplexSolver::on_remove(const std::vector<Index>& rows, const std::vector<Index>& cols) {
  session_->renumber(rows, cols);
}

}  // namespace infimum
