"""A Pyomo model as a linear or mixed-integer program."""

from dataclasses import dataclass, field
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
    value,
)
from pyomo.core.base.component import ActiveComponent
from pyomo.core.kernel.block import IBlock
from pyomo.repn import generate_standard_repn

from infimum import InputError, Model
from infimum._arrays import bound_pair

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


def require_known_components(block: Any) -> None:
    if isinstance(block, IBlock):
        return
    for kind in block.collect_ctypes(active=True):
        if issubclass(kind, ActiveComponent) and kind not in KNOWN_COMPONENTS:
            raise InputError(
                f"infimum takes linear models only, but the model has a {kind.__name__}"
            )


def linear_form(expression: Any, owner: Any, compute_values: bool = True) -> Any:
    form = generate_standard_repn(expression, quadratic=False, compute_values=compute_values)
    if not form.is_linear():
        raise InputError(f"infimum takes linear models only, but {owner.name} is nonlinear")
    return form


def column_bounds(variable: Any, relax: bool) -> tuple[float, float]:
    if variable.fixed:
        return float(variable.value), float(variable.value)
    if not (relax or variable.is_continuous() or variable.is_integer()):
        raise InputError(f"{variable.name} is neither continuous nor integer")
    return bound_pair(variable.lb, variable.ub)


def ordered_variables(sos: Any) -> list[Any]:
    members = sos.get_items() if hasattr(sos, "get_items") else sos.items()
    return [variable for variable, _ in sorted(members, key=lambda member: value(member[1]))]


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
        require_known_components(block)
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
            self.program.model.add_sos(sos.level, map(self.column_of, ordered_variables(sos)))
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
        lower, upper = bound_pair(constraint.lb, constraint.ub)
        self.program.model.add_row(entries, lower - constant, upper - constant)
        self.program.constraints.append(constraint)

    def terms(self, expression: Any, owner: Any) -> tuple[dict[int, float], float]:
        """Fixed variables count as constants."""
        form = linear_form(expression, owner)
        pairs = zip(form.linear_vars, form.linear_coefs, strict=True)
        return {self.column_of(variable): float(factor) for variable, factor in pairs}, float(
            form.constant
        )

    def column_of(self, variable: Any) -> int:
        column = self.columns.get(id(variable))
        if column is None:
            lower, upper = column_bounds(variable, self.relax)
            column = self.program.model.add_column(0.0, lower, upper, integer=variable.is_integer())
            self.columns[id(variable)] = column
            self.program.variables.append(variable)
        return column
