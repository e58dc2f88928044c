"""SWITCH, a planner of power systems, as a client of the Pyomo plugin."""

import math
import os
import subprocess
import sys
from itertools import product

import pytest
from harness import BUILD, PATIENCE

MODULES = """
    switch_model switch_model.timescales switch_model.financials switch_model.balancing.load_zones
    switch_model.energy_sources.properties switch_model.generators.core.build
    switch_model.generators.core.dispatch switch_model.generators.core.no_commit
    switch_model.energy_sources.fuel_costs.simple switch_model.transmission.transport.build
    switch_model.transmission.transport.dispatch switch_model.reporting infimum.pyomo
"""


def tables():
    """Two zones with gas, wind and sun, over two decades of one day each."""
    periods, zones = (2030, 2040), ("coast", "inland")
    times = [(f"{year}_{hour}", year, hour) for year, hour in product(periods, range(0, 24, 2))]
    plants = [
        (f"{zone}_{kind}", zone, kind) for zone, kind in product(zones, ("gas", "wind", "sun"))
    ]
    prices = {"gas": 9e5, "wind": 1.4e6, "sun": 7e5}

    def output(zone, kind, hour):
        sun = max(0, math.sin(math.pi * (hour - 6) / 12)) * (0.9 if zone == "inland" else 0.6)
        return round(
            sun if kind == "sun" else (0.5 if zone == "coast" else 0.25) + 0.2 * math.cos(hour / 3),
            4,
        )

    return {
        "periods: INVESTMENT_PERIOD period_start period_end": [(y, y, y + 9) for y in periods],
        "timeseries: TIMESERIES ts_period ts_duration_of_tp ts_num_tps ts_scale_to_period": [
            (f"day{y}", y, 2, 12, 3652.5) for y in periods
        ],
        "timepoints: timepoint_id timestamp timeseries": [(t, t, f"day{y}") for t, y, _ in times],
        "financials: base_financial_year interest_rate discount_rate": [(2030, 0.06, 0.04)],
        "load_zones: LOAD_ZONE": [(zone,) for zone in zones],
        "loads: LOAD_ZONE TIMEPOINT zone_demand_mw": [
            (zone, t, 300 + 15 * hour + 8 * (y - 2030) + 100 * zones.index(zone))
            for zone, (t, y, hour) in product(zones, times)
        ],
        "fuels: fuel co2_intensity": [("gas", 0.053)],
        "non_fuel_energy_sources: energy_source": [("wind",), ("sun",)],
        "fuel_cost: load_zone fuel period fuel_cost": [
            (zone, "gas", y, 7 + 2 * zones.index(zone) + (y - 2030) / 4)
            for zone, y in product(zones, periods)
        ],
        "gen_info: GENERATION_PROJECT gen_tech gen_load_zone gen_energy_source gen_max_age "
        "gen_is_variable gen_variable_om gen_connect_cost_per_mw gen_full_load_heat_rate": [
            (name, kind, zone, kind, 25, int(kind != "gas"), 2, 5e4, 7 if kind == "gas" else ".")
            for name, zone, kind in plants
        ],
        "gen_build_costs: GENERATION_PROJECT build_year gen_overnight_cost gen_fixed_om": [
            (name, y, prices[kind], 2e4) for (name, _, kind), y in product(plants, periods)
        ],
        "variable_capacity_factors: GENERATION_PROJECT timepoint gen_max_capacity_factor": [
            (name, t, output(zone, kind, hour))
            for (name, zone, kind), (t, _, hour) in product(plants, times)
            if kind != "gas"
        ],
        "transmission_lines: TRANSMISSION_LINE trans_lz1 trans_lz2 trans_length_km "
        "trans_efficiency existing_trans_cap": [("link", *zones, 200, 0.96, 50)],
    }


def test_switch_finds_the_cost_that_it_finds_with_highs(tmp_path):
    inputs = tmp_path / "inputs"
    inputs.mkdir()
    (inputs / "modules.txt").write_text("\n".join(MODULES.split()))
    (inputs / "switch_inputs_version.txt").write_text("2.0.9")
    for heading, rows in tables().items():
        name, _, columns = heading.partition(": ")
        lines = (",".join(map(str, row)) + "\n" for row in [columns.split(), *rows])
        (inputs / f"{name}.csv").write_text("".join(lines))

    def cost(solver):
        command = [sys.executable, "-m", "switch_model.main", "solve", "--solver", solver]
        run = subprocess.run(
            [*command, "--outputs-dir", solver, "--suffixes", "dual"],
            cwd=tmp_path,
            env=os.environ | {"PYTHONPATH": str(BUILD / "python")},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            timeout=PATIENCE,
        )
        assert run.returncode == 0, run.stdout + run.stderr
        return float((tmp_path / solver / "total_cost.txt").read_text())

    assert cost("infimum") == pytest.approx(cost("appsi_highs"), rel=1e-9)
