"""Writes a board's generated sources. None of them is kept in the repository."""

import re
from ipaddress import IPv4Address
from pathlib import Path

from litex.gen.fhdl.verilog import convert

from tools.board.description import Board
from tools.board.system import MAC_PREFIX, UDP_PORT, System
from tools.board.top import Top


def write_if_new(path: Path, text: str) -> None:
    if not path.exists() or path.read_text() != text:
        path.write_text(text)


def generate(board: Board, address: IPv4Address, folder: Path) -> dict[str, int]:
    """Writes board_system.v, board_top.v with its pins, and the facts that the PHY models need.

    Returns the parameters of board_logic.
    """
    folder.mkdir(parents=True, exist_ok=True)
    top = Top(board)
    settings = top.ddr.settings
    system = System(board, settings, address)
    source = convert(
        system.module,
        set(system.ports.values()),
        name="board_system",
        platform=top.platform,
        attr_translate=top.platform.toolchain.attr_translate,
    )
    if source.data_files:
        raise SystemExit("board_system must not depend on files of memory contents")
    # The comments hold the date, which would make every run a change.
    write_if_new(folder / "board_system.v", re.sub(r"(?m)^//.*\n", "", source.main_source))
    facts = {
        "Megahertz": board.megahertz,
        "Mac": MAC_PREFIX << 32 | int(address),
        "Address": int(address),
        "Port": UDP_PORT,
        "ReadLatency": settings.read_latency,
        "WriteLatency": settings.write_latency,
        "ReadPhase": settings.rdphase,
        "WritePhase": settings.wrphase,
    }
    lines = (f"inline constexpr long long k{name} = {value};\n" for name, value in facts.items())
    write_if_new(folder / "board_facts.h", "".join(lines))

    top.hold(system.ports)
    top.platform.build(top.module, build_dir=folder, build_name="board_top", run=False)
    return system.parameters
