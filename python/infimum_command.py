"""Starts the `infimum` command of a wheel, without the time that importing the package takes."""

import os
import sys


def main() -> None:
    program = os.path.join(os.path.dirname(os.path.abspath(__file__)), "infimum", "infimum")
    os.execv(program, ["infimum", *sys.argv[1:]])
