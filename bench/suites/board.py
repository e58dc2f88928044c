"""The simulated ECPIX-5, from its Ethernet port to its memory. All its cycles are simulated."""

import statistics
import sys
from collections.abc import Callable
from contextlib import ExitStack
from functools import partial
from pathlib import Path

from bench.harness.board import served_board
from bench.harness.page import Figure, Section, table_head, table_row
from bench.harness.race import Settings, alternate, audit, best
from bench.harness.solvers import COMMAND, Run, infimum, run
from bench.problems.lp import ROOT
from bench.problems.recovery import planted
from bench.suites.device import cpu_seconds, dense_file, is_small, pivots_cell

sys.path.insert(0, str(ROOT / "build" / "python"))

BYTES_PER_CYCLE = 8
NETLIB_SIDE = 300
CONTROL_STEPS = 288
ROUND_TRIP_SECONDS = 50e-6
"""Assumed, for a real network."""
LOSS = "--loss=0.05"
TIME_HEADS = ("Board, ms", "Host, ms", "CPU alone, ms", "Board and host over CPU")


def board_seconds(got: Run) -> float:
    return float(got.report["device"]["busy_cycles"] / got.report["device"]["megahertz"] / 1e6)


def host_seconds(got: Run) -> float:
    return float(got.seconds - got.report["device"]["wait_seconds"])


def time_cells(board: float, host: float, cpu: float) -> list[str]:
    return [
        *(f"{1e3 * seconds:.3g}" for seconds in (board, host, cpu)),
        f"{(board + host) / cpu:.1f}",
    ]


class Race:
    def __init__(self, stack: ExitStack) -> None:
        self.section = Section()
        self.times = [table_head("Work", *TIME_HEADS)]
        self.first, self.second = (stack.enter_context(served_board()) for _ in range(2))
        self.lossy = stack.enter_context(served_board(LOSS))

    def checked(self, work: str, solve: Callable[[str], Run]) -> Run:
        """Solves on a clean network and on a bad one, which must change nothing."""
        clean, rough = (solve(f"--device={name}") for name in (self.first, self.lossy))
        traits = [(r.status, r.objective, r.report["device"]["pivots"]) for r in (clean, rough)]
        if traits[0] != traits[1] or clean.status != "optimal":
            self.section.faults.append(f"{work}: {traits[0]}, and with losses {traits[1]}.")
        return clean

    def on_model(self, work: str, path: Path) -> Run:
        return self.checked(work, lambda device: run(infimum(path, "--threads=1", device)))

    def add_times(self, work: str, got: Run, cpu: float) -> None:
        self.times.append(table_row(work, *time_cells(board_seconds(got), host_seconds(got), cpu)))

    def add(self, work: str, ours: str, cpu: float, value: float, unit: str) -> None:
        self.section.figures.append(Figure(work, ours, f"CPU {1e3 * cpu:.3g} ms", value, unit))
        print(self.section.figures[-1].row(), flush=True)

    def dense(self) -> None:
        def add(work: str, got: Run, cpu: float) -> None:
            device = got.report["device"]
            ours = f"{device['pivots']} pivots, {device['busy_cycles']} cycles"
            self.add(
                work, ours, cpu, 1e3 * board_seconds(got), f"ms at {device['megahertz']:g} MHz"
            )
            self.add_times(work, got, cpu)

        for kind in ("uniform", "Gaussian"):
            with dense_file(64, 128, kind == "Gaussian") as path:
                add(f"65 x 128, {kind}", self.on_model(kind, path), cpu_seconds(path))
        with dense_file(64, 128, True) as path, served_board(board="ecpix5-float") as name:
            got = run(infimum(path, "--threads=1", f"--device={name}"))
            add("65 x 128, Gaussian, float32", got, cpu_seconds(path))

    def streaming(self) -> None:
        rows, cols = 160, 256
        work = f"{rows} x {cols}, streamed from the memory"
        with dense_file(rows - 1, cols, False) as path:
            got, cpu = self.on_model(work, path), cpu_seconds(path)
        device = got.report["device"]
        if not device["streamed"]:
            self.section.faults.append(f"{work}: it stayed on the chip.")
        share = device["pivots"] * 2 * 4 * rows * cols / (BYTES_PER_CYCLE * device["cycles"])
        ours = f"{device['pivots']} pivots, {device['cycles']} cycles of the core"
        self.add(work, ours, cpu, 100 * share, "% of the bandwidth")
        self.add_times(work, got, cpu)

    def recovery(self) -> None:
        work = "Basis pursuit, 128 x 512"
        with planted(128, 512, 16) as problem:
            solve = partial(problem.solve, self.section, "--threads=1")
            cpu = best(alternate(solve)[0])
            one = self.checked(work, solve)
            two = solve(f"--device={self.first},{self.second}")
        cycles = [got.report["device"]["busy_cycles"] for got in (one, two)]
        steps = two.report["device"]["pivots"]
        ours = f"{steps} iterations, {cycles[1]} against {cycles[0]} cycles"
        self.add(
            f"{work}, two boards against one", ours, cpu, cycles[1] / cycles[0], "of the cycles"
        )
        self.add_times(f"{work}, one board", one, cpu)
        self.add_times(f"{work}, two boards", two, cpu)
        slower = (board_seconds(two) + steps * ROUND_TRIP_SECONDS) / board_seconds(one)
        self.section.notes.append(
            f"Two boards wait for one round trip in each iteration. If that took "
            f"{1e6 * ROUND_TRIP_SECONDS:.0f} µs, they would need {slower:.2f} of one board's time."
        )

    def batch(self) -> None:
        with ExitStack() as stack:
            paths = [stack.enter_context(dense_file(64, 128, True, seed)) for seed in range(8)]
            command = [str(COMMAND), "batch", *map(str, paths), "--json", "--threads=1"]
            cpu = best(alternate(partial(run, command))[0])
            singly = [run(infimum(path, f"--device={self.first}")) for path in paths]
            alone = sum(got.report["device"]["busy_cycles"] for got in singly)
            for work, names in (
                ("one board", [self.first]),
                ("two boards", [self.first, self.second]),
            ):
                got = run([*command, f"--device={','.join(names)}"])
                if [m["objective"] for m in got.report["models"]] != [r.objective for r in singly]:
                    self.section.faults.append(f"The batch on {work} has other answers.")
                cycles = max(chip["busy_cycles"] for chip in got.report["devices"])
                ours = f"{cycles:.0f} cycles, against {alone} one by one"
                self.add(
                    f"A batch of 8 Gaussian programs on {work}",
                    ours,
                    cpu,
                    cycles / alone,
                    "of the cycles",
                )

    def control(self) -> None:
        from examples.control import control, cycles_of

        steps = [(m.copy(), result) for m, result in control(self.first, 2 + CONTROL_STEPS)][2:]
        cpu = statistics.median(r.seconds for _, r in list(control("cpu", 2 + CONTROL_STEPS))[2:])
        for model, result in steps:
            truth = model.solve().objective or 0.0
            if abs((result.objective or 0.0) - truth) > 1e-7 * abs(truth):
                self.section.faults.append(f"A control step gave {result.objective}, not {truth}.")
        cold = statistics.median(
            min(
                cycles_of(model.solve(device=self.first, warm=False, presolve=p))
                for p in (True, False)
            )
            for model, _ in steps[::48]
        )
        cycles = [cycles_of(result) for _, result in steps]
        for name, figure in (
            ("median", statistics.median(cycles)),
            ("mean", statistics.mean(cycles)),
            ("worst", max(cycles)),
        ):
            ours = f"{figure:.0f} cycles, against {cold:.0f} cold"
            self.add(
                f"A control step, the {name} of {len(steps)}",
                ours,
                cpu,
                figure / cold,
                "of the cycles",
            )
        usages = [(result.seconds, result.device or {}) for _, result in steps]
        host = statistics.median(seconds - usage["wait_seconds"] for seconds, usage in usages)
        board = statistics.median(cycles) / usages[0][1]["megahertz"] / 1e6
        self.times.append(table_row("The median control step", *time_cells(board, host, cpu)))


def race_board(_: Settings) -> Section:
    with ExitStack() as stack:
        race = Race(stack)
        for part in (race.dense, race.streaming, race.recovery, race.batch, race.control):
            part()
    race.section.notes.append("\n".join(race.times))
    return race.section


def race_board_netlib(settings: Settings) -> Section:
    rows = [table_head("Model", "Pivots", "Tableau", *TIME_HEADS)]
    ratios = []
    with ExitStack() as stack:
        race = Race(stack)
        for problem in settings.problems("netlib/"):
            if not is_small(problem, NETLIB_SIDE):
                continue
            got, cpu = race.on_model(problem.name, problem.path), cpu_seconds(problem.path)
            if not audit(problem, [got], race.section):
                continue
            times = (board_seconds(got), host_seconds(got), cpu)
            place = "streamed" if got.report["device"]["streamed"] else "on the chip"
            rows.append(
                table_row(f"`{problem.name}`", pivots_cell(got), place, *time_cells(*times))
            )
            print(rows[-1], flush=True)
            ratios.append((times[0] + times[1], cpu))
    whole, alone = map(statistics.geometric_mean, zip(*ratios, strict=True))
    work, ours = (
        f"Geometric mean of {len(ratios)} models",
        f"{1e3 * whole:.3g} ms, partly simulated",
    )
    race.add(work, ours, alone, whole / alone, "times the CPU's time")
    race.section.notes.append("\n".join(rows))
    return race.section
