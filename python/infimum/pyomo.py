"""Importing this makes `SolverFactory("infimum")` solve Pyomo's linear models in memory.

From Pyomo 6.10 on, the name also works in the factory of `pyomo.contrib.solver`.
"""

import sys
from collections.abc import Mapping
from typing import Any, Self

from pyomo.common.collections import Bunch
from pyomo.core.expr.symbol_map import SymbolMap
from pyomo.core.kernel.block import IBlock
from pyomo.opt import (
    ProblemSense,
    Solution,
    SolutionStatus,
    SolverFactory,
    SolverResults,
    SolverStatus,
    TerminationCondition,
)
from pyomo.version import version_info

from infimum import LpResult, __version__
from infimum._plugin import VERSION, console, describe, parse_options, solve_with_log
from infimum._pyomo_reader import Program, Reader

__all__ = ["Infimum"]

ENDINGS = {
    "optimal": (TerminationCondition.optimal, SolverStatus.ok),
    "infeasible": (TerminationCondition.infeasible, SolverStatus.warning),
    "unbounded": (TerminationCondition.unbounded, SolverStatus.warning),
    "time_limit": (TerminationCondition.maxTimeLimit, SolverStatus.aborted),
    "iteration_limit": (TerminationCondition.maxIterations, SolverStatus.aborted),
    "node_limit": (TerminationCondition.maxEvaluations, SolverStatus.aborted),
    "interrupted": (TerminationCondition.userInterrupt, SolverStatus.aborted),
    "numerical_trouble": (TerminationCondition.solverFailure, SolverStatus.error),
}
WITHOUT_EFFECT = {
    "file_determinism",
    "io_options",
    "keepfiles",
    "report_timing",
    "solnfile",
    "suffixes",
    "symbolic_solver_labels",
}
"""What Pyomo's clients pass to every solver. Suffixes are filled if the model has them."""
CAPABILITIES = ("linear", "integer", "sos1", "sos2")


def results_for(program: Program, result: LpResult) -> Any:
    results = SolverResults()
    solver, problem = results.solver, results.problem
    solver.name = f"infimum {__version__}"
    solver.termination_condition, solver.status = ENDINGS[result.status]
    solver.termination_message = describe(result)
    solver.wallclock_time = result.seconds
    solver.iterations = result.iterations
    if result.device is not None:
        solver.device = result.device
    problem.number_of_constraints, problem.number_of_variables = program.model.shape
    problem.number_of_objectives = int(program.objective is not None)
    problem.sense = ProblemSense.maximize if program.model.maximize else ProblemSense.minimize
    if result.has_solution:
        bound = result.objective if result.bound is None else result.bound
        assert result.objective is not None and bound is not None
        problem.lower_bound, problem.upper_bound = sorted((bound, result.objective))
    return results


def add_solution(results: Any, program: Program, result: LpResult) -> None:
    assert result.x is not None and result.row_activity is not None
    solution, symbols = Solution(), SymbolMap()
    is_optimal = result.status == "optimal"
    solution.status = SolutionStatus.optimal if is_optimal else SolutionStatus.stoppedByLimit
    solution.gap = result.gap or 0.0
    for number, (variable, value) in enumerate(
        zip(program.variables, result.x.tolist(), strict=True)
    ):
        symbols.addSymbol(variable, f"x{number}")
        solution.variable[f"x{number}"] = {"Value": value}
        if result.reduced_costs is not None:
            solution.variable[f"x{number}"]["Rc"] = float(result.reduced_costs[number])
    # As from Pyomo's other solvers: the slack of the side with more room, as bound minus body.
    above, below = (bound - result.row_activity for bound in reversed(program.model.row_bounds))
    for number, constraint in enumerate(program.constraints):
        slacks = [
            float(side[number]) for side in (above, below) if abs(side[number]) < sys.float_info.max
        ]
        symbols.addSymbol(constraint, f"c{number}")
        solution.constraint[f"c{number}"] = {"Slack": max(slacks, key=abs, default=0.0)}
        if result.y is not None:
            solution.constraint[f"c{number}"]["Dual"] = float(result.y[number])
    if program.objective is not None:
        symbols.addSymbol(program.objective, "objective")
        solution.objective["objective"] = {"Value": result.objective}
    solution._cuid = False
    solution.symbol_map = symbols  # Where a kernel model looks for it.
    results.solution.insert(solution)
    results._smap = symbols


class Infimum:
    """The options are those of `Model.solve`, such as `method`, `time_limit`, `relax` and `device`.

    Values, and the suffixes `dual`, `rc` and `slack`, are loaded for an optimum, and for the best
    solution of an integer model at a limit.
    """

    name = "infimum"

    def __init__(
        self,
        options: str | Mapping[str, Any] | None = None,
        solver_io: str | None = None,
        **more: Any,
    ) -> None:
        self.options = Bunch(**parse_options(options), **more)

    def solve(
        self,
        model: Any,
        *,
        tee: bool = False,
        load_solutions: bool = True,
        timelimit: float | None = None,
        options: str | Mapping[str, Any] | None = None,
        options_string: str = "",
        warmstart: bool = False,
        logfile: str | None = None,
        **more: Any,
    ) -> Any:
        """Raises InputError for a nonlinear model."""
        keywords = (
            parse_options(self.options) | parse_options(options) | parse_options(options_string)
        )
        keywords |= {name: value for name, value in more.items() if name not in WITHOUT_EFFECT}
        stored_limit = keywords.pop("timelimit", None)
        if timelimit or stored_limit:
            keywords["time_limit"] = timelimit or stored_limit
        program = Reader(bool(keywords.get("relax"))).read(model)
        if warmstart:
            values = enumerate(variable.value for variable in program.variables)
            keywords["start"] = {column: value for column, value in values if value is not None}
        result = solve_with_log(program.model, keywords, console(tee), logfile)

        results = results_for(program, result)
        results._smap = results._smap_id = None
        if result.has_solution:
            add_solution(results, program, result)
            if load_solutions:
                load(model, results)
        return results

    def set_options(self, options: str | Mapping[str, Any]) -> None:
        self.options.update(parse_options(options))

    def config_block(self, init: bool = False) -> Any:
        """The arguments of `pyomo solve`."""
        from pyomo.scripting.solve_config import default_config_block

        return default_config_block(self, init=init)[0]

    def available(self, exception_flag: bool = True) -> bool:
        return True

    def license_is_valid(self) -> bool:
        return True

    def version(self) -> tuple[int, ...]:
        return VERSION

    def has_capability(self, capability: str) -> bool:
        return capability in CAPABILITIES

    def default_variable_value(self) -> None:
        return None

    def warm_start_capable(self) -> bool:
        return True

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        return None


def load(model: Any, results: Any) -> None:
    """A block within a model has no store of solutions, so it uses the model's."""
    if isinstance(model, IBlock):
        model.load_solution(results.solution(0), allow_consistent_values_for_fixed_vars=True)
        return
    model.model().solutions.load_from(results)
    results.solution.clear()


SolverFactory.register("infimum", doc="The infimum solver, for linear and integer models")(Infimum)

if version_info[:2] >= (6, 10):
    from infimum._pyomo_persistent import InfimumPersistent

    __all__ += ["InfimumPersistent"]
