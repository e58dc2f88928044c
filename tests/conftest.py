import importlib.util
import random
import signal
import subprocess
import sys
import threading

import pytest
from harness import BUILD, COMMAND, PATIENCE

sys.path.insert(0, str(BUILD / "python"))
# The sanitizer build has no Python package.
collect_ignore = [] if (BUILD / "python").exists() else ["python", "docs"]
if importlib.util.find_spec("linopy") is None:
    collect_ignore.append("modellers")  # They run in .venv-modellers.


@pytest.fixture
def model(tmp_path):
    """Writes text or bytes to a file and returns its path."""

    def write(content, name="model.lp"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


@pytest.fixture(scope="session")
def slow_model(tmp_path_factory):
    """A random packing problem. Its bases and factors fill in, so that it is slow by any method."""
    size = 12_000
    rng = random.Random(1)

    def terms(columns):
        return "\n + ".join(f"{1 + rng.random():.4f} x{column}" for column in columns)

    rows = [f" r{i}: {terms({i, *rng.sample(range(size), 7)})} <= 10" for i in range(size)]
    path = tmp_path_factory.mktemp("slow") / "slow.lp"
    path.write_text("\n".join(["Maximize", " " + terms(range(size)), "Subject To", *rows, "End\n"]))
    return path


@pytest.fixture
def start():
    """Starts the command, and ends it if the test does not."""
    running = []

    def launch(*arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE):
        process = subprocess.Popen([COMMAND, *arguments], stdout=stdout, stderr=stderr, text=True)
        watchdog = threading.Timer(PATIENCE, process.kill)
        watchdog.start()
        running.append((process, watchdog))
        return process

    yield launch
    for process, watchdog in running:
        watchdog.cancel()
        process.kill()
        process.wait()


@pytest.fixture
def server():
    """The name of a simulated chip that is served on loopback."""
    if not (BUILD / "libinfimum_chip_float.so").exists():
        pytest.skip("Verilator is not installed")
    command = [COMMAND, "device", "serve", "--port=0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        name = process.stdout.readline().split()[-1]
        assert name.startswith("tcp://127.0.0.1:")
        yield name
        process.send_signal(signal.SIGINT)
        assert process.wait(PATIENCE) == 0
