"""Headless Chromium."""

import contextlib
import http.server
import os
import shutil
import subprocess
import tempfile
import threading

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


@contextlib.contextmanager
def replaying(pages):
    """An address on loopback that gives these pages in turn, and then hangs up."""
    left = list(pages)

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            if self.path == "/" and left:
                self.send_response(200)
                self.send_header("Content-Type", "text/html")
                self.send_header("Cache-Control", "no-store")
                self.end_headers()
                self.wfile.write(left.pop(0).encode())

    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/"
        finally:
            server.shutdown()
