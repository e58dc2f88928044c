"""Synthesises, places, routes and packs a board's generated sources."""

import json
import re
import subprocess
import sys
from pathlib import Path
from typing import Any

from tools.board.description import Board
from tools.board.floorplan import pin_blocks

ROOT = Path(__file__).resolve().parents[2]
RESOURCES = {
    "TRELLIS_COMB": "LUT4s",
    "TRELLIS_FF": "Flip-flops",
    "MULT18X18D": "18-bit multipliers",
    "DP16KD": "18-kbit block RAMs",
}
# The part's blocks stand in rows, in groups of four that start at these columns.
GROUPS = (*range(4, 59, 9), *range(69, 115, 9))
SITES = {
    "MULT18X18D": [
        f"X{x + k}/Y{y}/MULT18_{k}" for y in (10, 34, 58) for x in GROUPS for k in (0, 1, 4, 5)
    ],
    "DP16KD": [
        f"X{x + 2 * k}/Y{y}/EBR{k}" for y in (22, 46, 70, 82) for x in GROUPS for k in range(4)
    ],
}
ETHERNET_MEGAHERTZ = 125


def run(tool: str, *arguments: object) -> None:
    """The tools run as WebAssembly, and see only paths below the working folder."""
    command = [str(Path(sys.executable).with_name(f"yowasp-{tool}")), *map(str, arguments)]
    if subprocess.run(command, cwd=ROOT, check=False).returncode != 0:
        raise SystemExit(f"{tool} failed")


def synthesise(folder: Path, parameters: dict[str, int]) -> None:
    sources = " ".join(str(file.relative_to(ROOT)) for file in sorted(ROOT.glob("rtl/**/*.sv")))
    values = " ".join(f"-G {name}=64'd{value}" for name, value in parameters.items())
    # slang has applied the parameters, so the instance must no longer name them.
    script = [
        f"read_slang -j 1 --top board_logic {values} {sources}",
        "setattr -set no_rw_check 1 m:*",  # As rtl/common/block_ram.sv says.
        f"read_verilog {folder / 'board_system.v'} {folder / 'board_top.v'}",
        f"setparam {' '.join(f'-unset {name}' for name in parameters)} t:board_logic",
        f"synth_ecp5 -top board_top -json {folder / 'netlist.json'}",
    ]
    run("yosys", "-q", "-l", folder / "yosys.log", "-p", "; ".join(script))


def place_and_route(board: Board, folder: Path, seed: int) -> Any:
    """Returns nextpnr's report."""
    work = folder / f"seed{seed}"
    (ROOT / work).mkdir(exist_ok=True)
    netlist = json.loads((ROOT / folder / "netlist.json").read_text())
    pin_blocks(netlist["modules"]["board_top"]["cells"], SITES, seed)
    (ROOT / work / "pinned.json").write_text(json.dumps(netlist))
    platform = board.platform()
    part, size, speed, package = platform.toolchain.nextpnr_ecp5_parse_device(platform.device)
    architecture = platform.toolchain.nextpnr_ecp5_architectures[f"{part}-{size}"]
    run(
        "nextpnr-ecp5",
        *(f"--{architecture}", "--package", package, "--speed", speed, "--seed", seed),
        *("--json", work / "pinned.json", "--lpf", folder / "board_top.lpf"),
        *("--textcfg", work / "board.config", "--report", work / "report.json"),
        *("--placer", "static", "--router", "router2", "--timing-allow-fail"),
        *("-q", "-l", work / "nextpnr.log"),
    )
    return json.loads((ROOT / work / "report.json").read_text())


def timing_faults(clocks: dict[str, dict[str, float]], megahertz: float) -> list[str]:
    """The clocks that miss their rates. A clock that nextpnr has not constrained is a fault too."""
    faults = [
        f"{name} reaches {clock['achieved']:.1f} of {clock['constraint']:.1f} MHz"
        for name, clock in clocks.items()
        if clock["achieved"] < clock["constraint"]
    ]
    for rate in (megahertz, ETHERNET_MEGAHERTZ):
        if not any(abs(clock["constraint"] - rate) < 0.1 for clock in clocks.values()):
            faults.append(f"no clock was held to {rate} MHz")
    return faults


def meets_timing(board: Board, folder: Path, seed: int) -> bool:
    report = place_and_route(board, folder, seed)
    print(f"Seed {seed}:")
    for cell, name in RESOURCES.items():
        print("  {name}: {used} of {available}".format(name=name, **report["utilization"][cell]))
    clocks = {re.sub(r"\$glbnet\$|\$TRELLIS.*", "", k): v for k, v in report["fmax"].items()}
    for name, clock in clocks.items():
        print("  {name}: {achieved:.1f} MHz, and needs {constraint:.1f}".format(name=name, **clock))
    faults = timing_faults(clocks, board.megahertz)
    print(f"  Timing is missed: {'; '.join(faults)}." if faults else "  Timing is met.", flush=True)
    return not faults


def build_bitstream(
    board: Board, folder: Path, parameters: dict[str, int], seeds: list[int], tries_all: bool
) -> Path:
    """Packs the first of the seeds that meets timing. `folder` is relative to the repository."""
    bitstream = folder / "infimum.bit"
    (ROOT / bitstream).unlink(missing_ok=True)
    synthesise(folder, parameters)
    good: list[int] = []
    for seed in seeds:
        if (tries_all or not good) and meets_timing(board, folder, seed):
            good.append(seed)
    if not good:
        raise SystemExit(
            "No seed meets timing, so there is no bitstream. Try others with SEEDS=..."
        )
    run("ecppack", "--compress", folder / f"seed{good[0]}" / "board.config", bitstream)
    return bitstream
