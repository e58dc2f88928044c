"""Generates a board's sources for its simulation, or builds its bitstream."""

import argparse
from ipaddress import IPv4Address
from pathlib import Path

from tools.board.description import board_names, find_board
from tools.board.generate import generate


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.board", description=__doc__)
    parser.add_argument("job", choices=("sources", "bitstream"))
    parser.add_argument("board", choices=board_names())
    parser.add_argument("folder", type=Path, help="where to write, relative to the repository")
    parser.add_argument("--address", type=IPv4Address, default="192.168.1.50")
    parser.add_argument("--seeds", type=int, nargs="+", default=[1, 2, 3])
    parser.add_argument("--every-seed", action="store_true", help="go on after one meets timing")
    arguments = parser.parse_args()

    board = find_board(arguments.board)
    parameters = generate(board, arguments.address, arguments.folder)
    if arguments.job == "bitstream":
        from tools.board.bitstream import build_bitstream  # Its packages are not always there.

        path = build_bitstream(
            board, arguments.folder, parameters, arguments.seeds, arguments.every_seed
        )
        print(f"Wrote {path}, for the address {arguments.address}. It has not run on hardware.")


if __name__ == "__main__":
    main()
