"""A Pyomo model as a linear or mixed-integer program."""

from dataclasses import dataclass, field
from math import inf
from typing import Any

from pyomo.core import (
    Block,
    BuildAction,
    BuildCheck,
    Constraint,
    Objective,
    SOSConstraint,
    Suffix,
    Var,
    maximize,
)
from pyomo.core.base.component import ActiveComponent
from pyomo.repn import generate_standard_repn

from infimum import InputError, Model

KNOWN_COMPONENTS = (
    Block,
    BuildAction,
    BuildCheck,
    Constraint,
    Objective,
    SOSConstraint,
    Suffix,
    Var,
)


@dataclass
class Program:
    """The model, and Pyomo's components in the order of its columns and rows."""

    model: Model = field(default_factory=Model)
    variables: list[Any] = field(default_factory=list)
    constraints: list[Any] = field(default_factory=list)
    objective: Any = None


class Reader:
    def __init__(self, relax: bool) -> None:
        self.relax = relax
        self.program = Program()
        self.columns: dict[int, int] = {}

    def read(self, block: Any) -> Program:
        for kind in block.collect_ctypes(active=True):
            if issubclass(kind, ActiveComponent) and kind not in KNOWN_COMPONENTS:
                raise InputError(
                    f"infimum takes linear models only, but the model has a {kind.__name__}"
                )
        objectives = list(block.component_data_objects(Objective, active=True))
        if len(objectives) > 1:
            raise InputError(
                f"the model has {len(objectives)} active objectives; deactivate all but one"
            )
        if objectives:
            self.take_objective(objectives[0])
        for constraint in block.component_data_objects(Constraint, active=True):
            self.take_constraint(constraint)
        for sos in block.component_data_objects(SOSConstraint, active=True):
            members = sorted(sos.get_items(), key=lambda member: member[1])
            self.program.model.add_sos(sos.level, [self.column_of(v) for v, _ in members])
        return self.program

    def take_objective(self, objective: Any) -> None:
        model = self.program.model
        self.program.objective = objective
        model.maximize = objective.sense == maximize
        costs, model.offset = self.terms(objective.expr, objective)
        for column, cost in costs.items():
            model.set_cost(column, cost)

    def take_constraint(self, constraint: Any) -> None:
        entries, constant = self.terms(constraint.body, constraint)
        lower, upper = bounds_of(constraint.lb, constraint.ub)
        self.program.model.add_row(entries, lower - constant, upper - constant)
        self.program.constraints.append(constraint)

    def terms(self, expression: Any, owner: Any) -> tuple[dict[int, float], float]:
        """Fixed variables count as constants."""
        form = generate_standard_repn(expression, quadratic=False)
        if not form.is_linear():
            raise InputError(f"infimum takes linear models only, but {owner.name} is nonlinear")
        pairs = zip(form.linear_vars, form.linear_coefs, strict=True)
        return {self.column_of(variable): float(factor) for variable, factor in pairs}, float(
            form.constant
        )

    def column_of(self, variable: Any) -> int:
        column = self.columns.get(id(variable))
        if column is None:
            if not (self.relax or variable.is_continuous() or variable.is_integer()):
                raise InputError(f"{variable.name} is neither continuous nor integer")
            lower, upper = bounds_of(*variable.bounds)
            if variable.fixed:
                lower = upper = float(variable.value)
            column = self.program.model.add_column(0.0, lower, upper, integer=variable.is_integer())
            self.columns[id(variable)] = column
            self.program.variables.append(variable)
        return column


def bounds_of(lower: float | None, upper: float | None) -> tuple[float, float]:
    return -inf if lower is None else float(lower), inf if upper is None else float(upper)
