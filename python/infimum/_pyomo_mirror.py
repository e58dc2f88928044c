"""A `Model` that follows the edits of a Pyomo model."""

from collections.abc import Iterable
from typing import Any

from pyomo.core import maximize, value
from pyomo.core.expr.numvalue import is_constant

from infimum import Model
from infimum._arrays import bound_pair
from infimum._pyomo_reader import column_bounds, linear_form, ordered_variables


def is_mutable(*numbers: Any) -> bool:
    return not all(number is None or is_constant(number) for number in numbers)


class Mirror:
    """Removing a row or column rewrites the matrix, so removals wait for the next solve."""

    def __init__(self) -> None:
        self.model = Model()
        self.columns: dict[int, int] = {}
        """By a variable's id."""
        self.rows: dict[Any, int] = {}
        self.sets: dict[Any, None] = {}
        self.mutable_rows: dict[Any, tuple[Any, dict[int, float]]] = {}
        """The linear form, and the values that its mutable coefficients last had."""
        self.objective: Any = None
        self.objective_form: Any = None
        self.removed_rows: list[int] = []
        self.removed_columns: list[int] = []

    def add_variable(self, variable: Any) -> None:
        self.columns[id(variable)] = self.model.add_column(name=variable.name)
        self.update_variable(variable)

    def update_variable(self, variable: Any) -> None:
        column = self.columns[id(variable)]
        self.model.set_column_bounds(column, *column_bounds(variable, relax=False))
        self.model.set_integer(column, variable.is_integer() and not variable.fixed)

    def remove_variable(self, variable: Any) -> None:
        self.removed_columns.append(self.columns.pop(id(variable)))

    def add_constraint(self, constraint: Any) -> None:
        lower, body, upper = constraint.to_bounded_expression()
        form = linear_form(body, constraint, compute_values=False)
        self.rows[constraint] = self.model.add_row(self.entries(form), name=constraint.name)
        self.set_row_bounds(constraint, form)
        if is_mutable(lower, upper, form.constant, *form.linear_coefs):
            factors = enumerate(form.linear_coefs)
            self.mutable_rows[constraint] = form, {k: value(f) for k, f in factors if is_mutable(f)}

    def remove_constraint(self, constraint: Any) -> None:
        self.removed_rows.append(self.rows.pop(constraint))
        self.mutable_rows.pop(constraint, None)

    def set_objective(self, objective: Any) -> None:
        self.objective = objective
        self.objective_form = (
            None
            if objective is None
            else linear_form(objective.expr, objective, compute_values=False)
        )
        self.update_objective()

    def update_objective(self) -> None:
        form, costs = self.objective_form, [0.0] * self.model.shape[1]
        if form is not None:
            for column, cost in self.entries(form).items():
                costs[column] = cost
            self.model.maximize = self.objective.sense == maximize
        self.model.cost = costs
        self.model.offset = 0.0 if form is None else float(value(form.constant))

    def update_parameters(self, variables: Iterable[Any]) -> None:
        """A coefficient is set only if it has changed, since that costs the factors."""
        for variable in variables:
            self.update_variable(variable)
        for constraint, (form, last) in self.mutable_rows.items():
            self.set_row_bounds(constraint, form)
            for k, old in last.items():
                last[k] = value(form.linear_coefs[k])
                if last[k] != old:
                    column = self.columns[id(form.linear_vars[k])]
                    self.model.set_coefficient(self.rows[constraint], column, float(last[k]))
        self.update_objective()

    def entries(self, form: Any) -> dict[int, float]:
        pairs = zip(form.linear_vars, form.linear_coefs, strict=True)
        return {self.columns[id(variable)]: float(value(factor)) for variable, factor in pairs}

    def set_row_bounds(self, constraint: Any, form: Any) -> None:
        lower, upper = bound_pair(constraint.lb, constraint.ub)
        constant = value(form.constant)
        self.model.set_row_bounds(self.rows[constraint], lower - constant, upper - constant)

    def ready_model(self) -> Model:
        """Sets go on a copy, as a model cannot lose one and keeps no basis for them anyway."""
        if self.removed_rows or self.removed_columns:
            self.model.remove(self.removed_rows, self.removed_columns)
            self.removed_rows, self.removed_columns = [], []
            self.rows = {key: row for row, key in enumerate(self.rows)}
            self.columns = {key: column for column, key in enumerate(self.columns)}
        model = self.model.copy() if self.sets else self.model
        for sos in self.sets:
            model.add_sos(sos.level, [self.columns[id(v)] for v in ordered_variables(sos)])
        return model
