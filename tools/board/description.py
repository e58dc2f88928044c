"""What a board's file has to say."""

import importlib
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any


@dataclass(frozen=True)
class Board:
    """An ECP5-85 with a 16-bit DDR3 chip and a gigabit RGMII PHY, as litex-boards describes it."""

    platform: Callable[[], Any]
    memory: Any
    """A class of litedram.modules."""
    leds: Callable[[Any], list[tuple[Any, Any, Any]]]
    """Requests the red, green and blue pins of up to four LEDs, which light when low."""
    megahertz: int
    refresh_nanoseconds: float = 350
    """tRFC. LiteDRAM has it in clocks of the fastest speed bin, which at ours is far too long."""
    reset_pin: str = "rst_n"
    rx_delay: float = 2e-9
    """The seconds by which the FPGA delays RGMII's data, where the PHY does not."""
    is_float: bool = False
    actors: int = 2
    rows_per_actor: int = 64
    chip_columns: int = 256


def board_names() -> list[str]:
    files = (Path(__file__).parent / "boards").glob("[a-z]*.py")
    return sorted(file.stem.replace("_", "-") for file in files)


def find_board(name: str) -> Board:
    board: Board = importlib.import_module(f"tools.board.boards.{name.replace('-', '_')}").BOARD
    return board
