"""Headless Chromium."""

import os
import shutil
import subprocess
import tempfile

from harness import PATIENCE

CHROMIUM = shutil.which("chromium")


def rendered(address, *flags):
    """The document once its scripts have run. No name but loopback's resolves."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        command = [
            CHROMIUM,
            "--headless",
            "--no-sandbox",
            "--disable-gpu",
            "--disable-background-networking",
            "--disable-component-update",
            "--no-proxy-server",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
            f"--user-data-dir={home}",
        ]
        return subprocess.run(
            [*command, "--dump-dom", *flags, address],
            env=os.environ | {"HOME": home},
            capture_output=True,
            text=True,
            timeout=PATIENCE,
            check=True,
        ).stdout
