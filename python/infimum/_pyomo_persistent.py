"""The solver for `pyomo.contrib.solver`. It keeps its model and basis between solves."""

import io
from collections.abc import Sequence
from typing import Any

from pyomo.common.collections import ComponentMap
from pyomo.common.config import Bool, ConfigValue
from pyomo.contrib.solver.common import util
from pyomo.contrib.solver.common.base import Availability, PersistentSolverBase
from pyomo.contrib.solver.common.config import PersistentBranchAndBoundConfig
from pyomo.contrib.solver.common.factory import SolverFactory
from pyomo.contrib.solver.common.persistent import PersistentSolverMixin, PersistentSolverUtils
from pyomo.contrib.solver.common.results import Results, SolutionStatus, TerminationCondition
from pyomo.contrib.solver.common.solution_loader import PersistentSolutionLoader

from infimum import LpResult
from infimum._plugin import VERSION, parse_options, solve_with_log
from infimum._pyomo_mirror import Mirror
from infimum._pyomo_reader import require_known_components

CONDITIONS = {
    "optimal": TerminationCondition.convergenceCriteriaSatisfied,
    "infeasible": TerminationCondition.provenInfeasible,
    "unbounded": TerminationCondition.unbounded,
    "time_limit": TerminationCondition.maxTimeLimit,
    "iteration_limit": TerminationCondition.iterationLimit,
    "node_limit": TerminationCondition.iterationLimit,
    "interrupted": TerminationCondition.interrupted,
    "numerical_trouble": TerminationCondition.error,
}


class Config(PersistentBranchAndBoundConfig):  # type: ignore[misc]
    def __init__(self, *arguments: Any, **more: Any) -> None:
        super().__init__(*arguments, **more)
        self.declare(
            "warmstart_discrete_vars",
            ConfigValue(False, Bool, "Start from the values that the integer variables have."),
        )


class Loader(PersistentSolutionLoader):  # type: ignore[misc]
    def get_number_of_solutions(self) -> int:
        self._assert_solution_still_valid()
        return int(self._solver._result.has_solution)


class InfimumPersistent(PersistentSolverMixin, PersistentSolverUtils, PersistentSolverBase):  # type: ignore[misc]
    """`solver_options` takes the options of `Model.solve`."""

    CONFIG = Config()
    config: Any
    _active_config: Any

    def __init__(self, **settings: Any) -> None:
        PersistentSolverBase.__init__(self, **settings)
        PersistentSolverUtils.__init__(self)
        self._mirror = Mirror()
        self._result: LpResult | None = None
        self._last_results_object: Any = None

    def available(self) -> Any:
        return Availability.FullLicense

    def version(self) -> tuple[int, ...]:
        return VERSION

    def set_instance(self, model: Any) -> None:
        """After a refusal, the next solve starts afresh."""
        require_known_components(model)
        self._edit()
        config, active_config = self.config, self._active_config
        PersistentSolverUtils.__init__(self)
        self.config, self._active_config, self._mirror, self._model = (
            config,
            active_config,
            Mirror(),
            None,
        )
        self.add_block(model)
        self._model = model

    def update(self, timer: Any = None) -> None:
        try:
            require_known_components(self._model)
            super().update(timer)
        except BaseException:
            self._model = None
            raise

    def _edit(self) -> Mirror:
        """The last solution no longer fits the model."""
        if self._last_results_object is not None:
            self._last_results_object.solution_loader.invalidate()
        return self._mirror

    def _add_variables(self, variables: list[Any]) -> None:
        for variable in variables:
            self._edit().add_variable(variable)

    def _update_variables(self, variables: list[Any]) -> None:
        for variable in variables:
            self._edit().update_variable(variable)

    def _remove_variables(self, variables: list[Any]) -> None:
        for variable in variables:
            self._edit().remove_variable(variable)

    def _add_constraints(self, constraints: list[Any]) -> None:
        for constraint in constraints:
            self._edit().add_constraint(constraint)

    def _remove_constraints(self, constraints: list[Any]) -> None:
        for constraint in constraints:
            self._edit().remove_constraint(constraint)

    def _add_sos_constraints(self, sets: list[Any]) -> None:
        for sos in sets:
            self._edit().sets[sos] = None

    def _remove_sos_constraints(self, sets: list[Any]) -> None:
        for sos in sets:
            del self._edit().sets[sos]

    def _set_objective(self, objective: Any) -> None:
        self._edit().set_objective(objective)

    def _add_parameters(self, parameters: list[Any]) -> None:
        """They are read through the expressions that hold them."""

    _remove_parameters = _add_parameters

    def update_parameters(self) -> None:
        variables = (variable for variable, *_ in self._vars.values())
        self._edit().update_parameters(variables)

    def _solve(self) -> Any:
        config, mirror, log = self._active_config, self._mirror, io.StringIO()
        model = mirror.ready_model()
        options = {
            "threads": config.threads,
            "time_limit": config.time_limit,
            "gap": config.rel_gap,
            "absolute_gap": config.abs_gap,
        } | parse_options(config.solver_options.value())
        if config.warmstart_discrete_vars:
            values = ((mirror.columns[key], own[0].value) for key, own in self._vars.items())
            options["start"] = {column: value for column, value in values if value is not None}
        self._result = result = solve_with_log(model, options, [log, *config.tee])

        results = Results()
        results.solution_loader = Loader(self, self._model)
        results.solver_name, results.solver_version = self.name, VERSION
        results.solver_config, results.solver_log = config, log.getvalue()
        results.termination_condition = CONDITIONS[result.status]
        results.extra_info.iteration_count = result.iterations
        results.timing_info.infimum_time = result.seconds
        is_optimal = result.status == "optimal"
        if result.has_solution:
            results.solution_status = (
                SolutionStatus.optimal if is_optimal else SolutionStatus.feasible
            )
        if mirror.objective is not None:
            results.incumbent_objective = result.objective if result.has_solution else None
            results.objective_bound = (
                result.objective if is_optimal and result.bound is None else result.bound
            )
        if config.raise_exception_on_nonoptimal_result and not is_optimal:
            raise util.NoOptimalSolutionError()
        if config.load_solutions:
            if not result.has_solution:
                raise util.NoFeasibleSolutionError()
            results.solution_loader.load_solution()
        return results

    def _values(self, name: str, missing: type[Exception]) -> list[float]:
        result = self._result
        if result is None or not result.has_solution or getattr(result, name) is None:
            raise missing()
        return list(getattr(result, name).tolist())

    def _by_variable(self, values: list[float], variables: Sequence[Any] | None) -> Any:
        if variables is None:
            variables = [variable for variable, *_ in self._vars.values()]
        return ComponentMap((own, values[self._mirror.columns[id(own)]]) for own in variables)

    def _get_primals(self, vars_to_load: Sequence[Any] | None = None) -> Any:
        return self._by_variable(self._values("x", util.NoSolutionError), vars_to_load)

    def _get_reduced_costs(self, vars_to_load: Sequence[Any] | None = None) -> Any:
        return self._by_variable(
            self._values("reduced_costs", util.NoReducedCostsError), vars_to_load
        )

    def _get_duals(self, cons_to_load: Sequence[Any] | None = None) -> dict[Any, float]:
        duals, rows = self._values("y", util.NoDualsError), self._mirror.rows
        return {own: duals[rows[own]] for own in (rows if cons_to_load is None else cons_to_load)}


SolverFactory.register(
    "infimum", legacy_name="infimum_persistent", doc="The infimum solver, with warm re-solves"
)(InfimumPersistent)
