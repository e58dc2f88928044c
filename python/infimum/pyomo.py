"""Importing this makes `SolverFactory("infimum")` solve Pyomo's linear programs in memory."""

import ast
import shlex
import sys
from collections.abc import Mapping
from typing import Any, Self

from pyomo.common.collections import Bunch
from pyomo.core.expr.symbol_map import SymbolMap
from pyomo.opt import (
    ProblemSense,
    Solution,
    SolutionStatus,
    SolverFactory,
    SolverResults,
    SolverStatus,
    TerminationCondition,
)

from infimum import LpResult, Progress, __version__
from infimum._pyomo_reader import Program, Reader

__all__ = ["Infimum"]

ENDINGS = {
    "optimal": (TerminationCondition.optimal, SolverStatus.ok),
    "infeasible": (TerminationCondition.infeasible, SolverStatus.warning),
    "unbounded": (TerminationCondition.unbounded, SolverStatus.warning),
    "time_limit": (TerminationCondition.maxTimeLimit, SolverStatus.aborted),
    "iteration_limit": (TerminationCondition.maxIterations, SolverStatus.aborted),
    "interrupted": (TerminationCondition.userInterrupt, SolverStatus.aborted),
    "numerical_trouble": (TerminationCondition.solverFailure, SolverStatus.error),
}
WITHOUT_EFFECT = {
    "file_determinism",
    "io_options",
    "keepfiles",
    "logfile",
    "report_timing",
    "solnfile",
    "suffixes",
    "symbolic_solver_labels",
    "warmstart",
}
"""What Pyomo's clients pass to every solver. Suffixes are filled if the model has them."""
LOG_SECONDS = 1.0


def parse_options(options: str | Mapping[str, Any] | None) -> dict[str, Any]:
    """From a mapping, or from text such as "method=barrier threads=2"."""
    if isinstance(options, str):
        options = dict(word.partition("=")[::2] for word in shlex.split(options))
    return {name.replace("-", "_"): literal(value) for name, value in (options or {}).items()}


def literal(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    try:
        return ast.literal_eval(value.capitalize())
    except (SyntaxError, ValueError):
        return value


class Log:
    """What `tee` prints."""

    def __init__(self, program: Program) -> None:
        self.next_seconds = LOG_SECONDS
        rows, columns = program.model.shape
        print(f"infimum {__version__}: {rows} rows, {columns} columns", flush=True)

    def show(self, progress: Progress) -> None:
        if progress.seconds >= self.next_seconds:
            self.next_seconds = progress.seconds + LOG_SECONDS
            print(progress, flush=True)


def describe(result: LpResult) -> str:
    value = f", objective {result.objective:.12g}" if result.status == "optimal" else ""
    work = f"{result.method}, {result.iterations} iterations, {result.seconds:.3f} s"
    return f"{result.status}{value}; {work}"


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
    if result.status == "optimal":
        problem.lower_bound = problem.upper_bound = result.objective
    return results


def add_solution(results: Any, program: Program, result: LpResult) -> None:
    assert result.x is not None and result.reduced_costs is not None
    assert result.y is not None and result.row_activity is not None
    solution, symbols = Solution(), SymbolMap()
    solution.status, solution.gap = SolutionStatus.optimal, 0.0
    columns = zip(program.variables, result.x.tolist(), result.reduced_costs.tolist(), strict=True)
    for number, (variable, value, reduced) in enumerate(columns):
        symbols.addSymbol(variable, f"x{number}")
        solution.variable[f"x{number}"] = {"Value": value, "Rc": reduced}
    # As from Pyomo's other solvers: the slack of the side with more room, as bound minus body.
    above, below = (bound - result.row_activity for bound in reversed(program.model.row_bounds))
    for number, (constraint, dual) in enumerate(
        zip(program.constraints, result.y.tolist(), strict=True)
    ):
        slacks = [
            float(side[number]) for side in (above, below) if abs(side[number]) < sys.float_info.max
        ]
        symbols.addSymbol(constraint, f"c{number}")
        solution.constraint[f"c{number}"] = {
            "Dual": dual,
            "Slack": max(slacks, key=abs, default=0.0),
        }
    if program.objective is not None:
        symbols.addSymbol(program.objective, "objective")
        solution.objective["objective"] = {"Value": result.objective}
    solution._cuid = False
    results.solution.insert(solution)
    results._smap = symbols


class Infimum:
    """The options are those of `Model.solve`, such as `method`, `time_limit`, `relax` and `device`.

    Values, and the suffixes `dual`, `rc` and `slack`, are loaded only for an optimum.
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
        **more: Any,
    ) -> Any:
        """Raises InputError for an integer or nonlinear model."""
        keywords = (
            parse_options(self.options) | parse_options(options) | parse_options(options_string)
        )
        keywords |= {name: value for name, value in more.items() if name not in WITHOUT_EFFECT}
        stored_limit = keywords.pop("timelimit", None)
        if timelimit or stored_limit:
            keywords["time_limit"] = timelimit or stored_limit
        program = Reader(bool(keywords.get("relax"))).read(model)
        result = program.model.solve(progress=Log(program).show if tee else None, **keywords)
        if tee:
            print(describe(result), flush=True)

        results = results_for(program, result)
        results._smap = results._smap_id = None
        if result.status == "optimal":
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
        return tuple(int(part) for part in __version__.split("."))

    def warm_start_capable(self) -> bool:
        return False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        return None


def load(model: Any, results: Any) -> None:
    """A block within a model has no store of solutions, so it uses the model's."""
    model.model().solutions.load_from(results)
    results.solution.clear()


SolverFactory.register("infimum", doc="The infimum solver, for linear programs")(Infimum)
