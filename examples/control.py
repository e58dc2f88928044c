"""Model-predictive control on the accelerator: python examples/control.py [DEVICE] [STEPS]

Four generators and a battery serve a town that has a wind farm. Every five minutes the controller
takes a new forecast of the demand less the wind, plans the next hour at the least cost, and applies
the plan's first step. Only right-hand sides change, so the tableau stays on the chip.
"""

import statistics
import sys
from collections.abc import Iterator

import numpy as np

import infimum

HORIZON, STEP_HOURS = 12, 1 / 12
# Each generator's cost for a MWh, its capacity in MW, and its most change in a step.
GENERATORS = [(20, 300, 4), (35, 200, 8), (60, 150, 15), (110, 100, 40)]
BATTERY_MW, BATTERY_MWH, EFFICIENCY, STORED_VALUE = 40, 60, 0.95, 45
SHORTAGE_COST, CURTAILING_COST = 1000, 5
RAMPS = [*(ramp for *_, ramp in GENERATORS), 0]


class Plan:
    """The linear program, with the columns and rows that the controller reads and changes."""

    def __init__(self) -> None:
        self.model = model = infimum.Model()
        self.balances: list[int] = []
        self.links: list[int] = []
        self.states: list[int] = []
        before: list[int] = []
        for t in range(HORIZON):
            outputs = [model.add_column(cost, 0, most) for cost, most, _ in GENERATORS]
            charge, discharge = (model.add_column(0, 0, BATTERY_MW) for _ in range(2))
            worth = STORED_VALUE / STEP_HOURS if t == HORIZON - 1 else 0
            stored = model.add_column(-worth, 0, BATTERY_MWH)
            supply = dict.fromkeys([*outputs, discharge, model.add_column(SHORTAGE_COST)], 1.0)
            use = dict.fromkeys([charge, model.add_column(CURTAILING_COST)], -1.0)
            self.balances.append(model.add_row(supply | use, 0, 0))

            # Each state is tied to the one before. In the first step, that is a right-hand side.
            states = [*outputs, stored]
            flows = {charge: -EFFICIENCY * STEP_HOURS, discharge: STEP_HOURS / EFFICIENCY}
            for k, (column, ramp) in enumerate(zip(states, RAMPS, strict=True)):
                entries = {column: 1.0} | (flows if column == stored else {})
                row = model.add_row(entries | ({before[k]: -1.0} if before else {}), -ramp, ramp)
                if t == 0:
                    self.links.append(row)
                    self.states.append(column)
            before = states

    def update(self, state: list[float], forecast: list[float]) -> None:
        for row, value, ramp in zip(self.links, state, RAMPS, strict=True):
            self.model.set_row_bounds(row, value - ramp, value + ramp)
        for row, demand in zip(self.balances, forecast, strict=True):
            self.model.set_row_bounds(row, demand, demand)


def control(device: str, steps: int) -> Iterator[tuple[infimum.Model, infimum.LpResult]]:
    """Yields the model and its answer at each step, from five in the morning on."""
    plan, random = Plan(), np.random.default_rng(1)
    state, gust = [300.0, 80.0, 0.0, 0.0, 30.0], 0.0
    ahead = np.arange(HORIZON)
    for step in range(steps):
        hours = 5 + STEP_HOURS * (step + ahead)
        demand = 480 - 130 * np.cos(np.pi * (hours - 3) / 12) - 40 * np.cos(np.pi * hours / 6)
        gust = 0.9 * gust + 6 * random.standard_normal()
        plan.update(state, list(demand - gust * 0.9**ahead))
        result = plan.model.solve(device=device, presolve=False, threads=1)
        if result.x is None or result.status != "optimal":
            raise SystemExit(f"the plan is {result.status}")
        yield plan.model, result
        state = list(result.x[plan.states])


def cycles_of(result: infimum.LpResult) -> int:
    """A board counts its link and loading too. A bare chip counts only its runs."""
    usage = result.device or {}
    return int(usage.get("busy_cycles", usage.get("cycles", 0)))


def main() -> None:
    device = sys.argv[1] if len(sys.argv) > 1 else "sim:fixed"
    steps = int(sys.argv[2]) if len(sys.argv) > 2 else 40
    first, *later = (cycles_of(result) for _, result in control(device, 1 + steps))
    print(f"First solve, with a new tableau: {first} cycles")
    print(
        f"{steps} steps from the last basis: median {statistics.median(later):.0f} cycles,", end=" "
    )
    print(f"worst {max(later)}")


if __name__ == "__main__":
    main()
