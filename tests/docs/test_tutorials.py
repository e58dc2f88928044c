"""Types the tutorials' and the README's commands as they stand, and compares what they print."""

import re
import subprocess

import pytest
from harness import COMMAND, PATIENCE, ROOT

TUTORIALS = sorted((ROOT / "docs" / "tutorials").glob("*.md"))
NUMBER = re.compile(r"-?\d+(?:\.\d+)?(?:e[-+]\d+)?")
# Times, counts of iterations and rounding errors differ from one processor to the next.
VARIES = ("Seconds", "Method", "Check")
# So does the network's fit, which searches in single precision.
TOLERANCES = {"network.md": 0.1}


@pytest.fixture
def typed(tmp_path):
    """Runs a shell command in a folder that has only the examples and the built command."""
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    (tmp_path / "build").mkdir()
    (tmp_path / "build" / "infimum").symlink_to(COMMAND)

    def run(command):
        shell = ["bash", "-o", "pipefail", "-c", command]
        process = subprocess.run(
            shell, cwd=tmp_path, capture_output=True, text=True, timeout=PATIENCE
        )
        assert process.returncode == 0, f"{command}: {process.stdout}{process.stderr}"
        return process.stdout

    return run


@pytest.mark.parametrize("page", TUTORIALS, ids=lambda page: page.name)
def test_a_tutorial_shows_the_real_output(page, typed):
    blocks = re.findall(r"^```console\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)
    steps = re.split(r"^\$ ", "".join(blocks), flags=re.MULTILINE)[1:]
    assert len(steps) >= 3
    for step in steps:
        command, *shown = step.splitlines()
        for got, line in zip(typed(command).splitlines(), shown, strict=True):
            assert NUMBER.sub("0", got) == NUMBER.sub("0", line), command
            if not line.startswith(VARIES):
                numbers, expected = ([float(n) for n in NUMBER.findall(t)] for t in (got, line))
                assert numbers == pytest.approx(expected, TOLERANCES.get(page.name, 1e-9), 0.011)


def test_the_readmes_commands_run_as_typed(typed):
    commands = re.findall(r"^    (\S.*)", (ROOT / "README.md").read_text(), re.MULTILINE)
    assert [line.split()[1] for line in commands if line.startswith("make")] == ["demo", "test"]
    for command in commands[2:]:
        assert "optimal" in typed(command)
