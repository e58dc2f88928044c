import html
import http.client
import json
import re
import signal
import socket
import time

import numpy as np
import pytest
from browser import CHROMIUM, rendered, replaying
from harness import BUILD, GRID, INFEASIBLE, ROOT, infimum, refusal, summary
from networks import Net
from programs import KISSING

needs_browser = pytest.mark.skipif(not CHROMIUM, reason="needs Chromium")
needs_server = pytest.mark.skipif(
    not (BUILD / "libinfimum_http.so").exists(), reason="needs cpp-httplib"
)


def verdict_and_figures(page):
    verdict = re.search(r"<p class=.verdict[^>]*>([^<]*)", page)[1]
    return verdict, set(map(html.unescape, re.findall(r"<figcaption>([^<:]*)", page)))


def test_each_command_has_its_verdict_and_picture(tmp_path, model):
    random = np.random.default_rng(1)
    a, b, samples = (tmp_path / f"{name}.npy" for name in ("a", "b", "samples"))
    np.save(a, random.normal(size=(30, 80)))
    np.save(b, np.load(a)[:, :3].sum(axis=1))
    net = Net(6).dense(6, 8, 2)
    np.save(samples, net.samples(200))
    fitted = tmp_path / "model.npz"
    for command, verdict, figures in [
        (("solve", GRID), "optimal", {"Sparsity pattern", "What presolve left"}),
        (("solve", model(INFEASIBLE)), "infeasible", {"Sparsity pattern"}),
        (("solve", ROOT / "examples" / "commitment.lp"), "optimal", {"Best solution and bound"}),
        (("bp", a, b, "--method=admm"), "optimal", {"Recovered signal", "Residuals"}),
        (("lasso", a, b, "--path=20"), "optimal", {"Lasso path"}),
        (("lasso", a, b, "--lambda=1e9"), "optimal", {"Coefficients"}),
        (
            ("sim", "fit", net.save(tmp_path), samples, "--sparsity=0.3", "--output", fitted),
            "optimal",
            {"Weights"},
        ),
        (("sim", "predict", fitted, samples), "done", {"Weights"}),
        (
            ("gram", model("2 2\n1 0\n2 0\n", "p.txt"), "--precision=64"),
            "done",
            {"Cosines between columns of P"},
        ),
        (("sdp", KISSING, "-o", "", "-c", ""), "optimal", {"Residuals", "Magnitudes of y"}),
    ]:
        report = summary(*command, "--report", tmp_path / "page.html")
        page = (tmp_path / "page.html").read_text()
        found_verdict, found_figures = verdict_and_figures(page)
        assert found_verdict == verdict and figures | {"Where the time went"} <= found_figures
        assert not re.search(r"<script|src=|href=|url\(|\bnan\b|\binf\b", page)
        assert report["iterations"] == summary(*command)["iterations"]


def test_the_report_replaces_no_other_file(model):
    path = model(INFEASIBLE)
    assert "refusing to overwrite" in refusal("solve", path, "--report", path)
    assert "cannot write" in refusal("solve", path, "--report", path.parent / "absent" / "p.html")


@needs_browser
def test_names_stay_text_in_a_browser(model, tmp_path):
    name = "</dd><b>&amp;'\"<script>document.title=1</script>"
    text = f"NAME {name}\nROWS\n N cost\nCOLUMNS\n x cost 1\nENDATA\n"
    infimum("solve", model(text, "<i>é.mps"), "--report", tmp_path / "page.html")
    document = rendered((tmp_path / "page.html").as_uri())
    assert not re.search("<b>|<i>é|<script", document)
    assert name in html.unescape(document) and "<title>optimal: &lt;i&gt;é.mps" in document


def watched(start, *arguments):
    process = start(*arguments, "--watch", "--json", "--quiet")
    return process, int(
        re.fullmatch(r"infimum: watch at http://127.0.0.1:(\d+)/\n", process.stderr.readline())[1]
    )


def fetch(port, path="/", **headers):
    connection = http.client.HTTPConnection("127.0.0.1", port)
    connection.request("GET", path, headers=headers)
    response = connection.getresponse()
    return response.status, response.read().decode()


def wait_for_text(port, text):
    while text not in (page := fetch(port)[1]):
        time.sleep(0.05)
    return page


@needs_server
def test_the_live_page(start, slow_model):
    process, port = watched(start, "solve", slow_model)
    assert verdict_and_figures(wait_for_text(port, "Residuals"))[0] == "running"
    assert fetch(port, "/other")[0] == 404
    assert fetch(port, Host="example.invalid") == (403, "")
    assert "is it in use" in refusal("solve", GRID, f"--watch-port={port}")
    with socket.create_connection(("127.0.0.1", port)):
        process.send_signal(signal.SIGINT)
        assert json.loads(process.communicate()[0])["status"] == "interrupted"


@needs_server
@pytest.mark.skipif(not (BUILD / "libinfimum_chip_float.so").exists(), reason="needs Verilator")
def test_a_run_on_the_device_is_watched_to_its_end(start):
    process, port = watched(start, "solve", GRID, "--device=sim", "--no-presolve")
    wait_for_text(port, "<dd>device")
    assert "cycles" in wait_for_text(port, "verdict answered")
    assert process.wait() == 0


@needs_server
@needs_browser
def test_a_browser_follows_the_run(start, slow_model, tmp_path):
    process, port = watched(start, "solve", slow_model)
    running = wait_for_text(port, "Residuals")
    process.kill()
    infimum("solve", GRID, "--report", tmp_path / "page.html")
    ended = (tmp_path / "page.html").read_text()
    for pages, verdict in [
        ([running, running, ended], "optimal"),
        ([running], "ended; see the terminal"),
    ]:
        with replaying(pages) as address:
            document = rendered(address, "--virtual-time-budget=3000")
        assert verdict_and_figures(document)[0] == verdict
