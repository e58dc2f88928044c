"""The AMPL protocol and the .nl reader. tests/modellers also drives them through Pyomo."""

import os
import struct

import pytest
from harness import ROOT, infimum, refusal, summary

PLAN = (ROOT / "tests/fuzz/seeds/nl/plan.nl").read_text()
OPTIMUM = 17.5  # At x = 3.5 and y = 3.


def as_binary(text):
    lines = text.splitlines(keepends=True)
    packed, segment, kind = b"b" + "".join(lines[:10])[1:].encode(), "", 0
    for line in lines[10:]:
        if line[0].isalpha():
            segment, words = line[0], line[1:].split()
            packed += segment.encode()
            if segment == "S":
                kind, name = int(words[0]), words[2].encode()
                packed += struct.pack("<iii", kind, int(words[1]), len(name)) + name
            else:
                packed += b"".join(
                    struct.pack("<d", float(w)) if segment == "n" else struct.pack("<i", int(w))
                    for w in words
                )
        elif segment in "rb":
            packed += line[0].encode() + b"".join(
                struct.pack("<d", float(w)) for w in line.split()[1:]
            )
        elif segment == "k" or (segment == "S" and kind < 4):
            packed += b"".join(struct.pack("<i", int(word)) for word in line.split())
        else:
            packed += struct.pack("<id", int(line.split()[0]), float(line.split()[1]))
    return packed


def answer(path, *options, **more):
    infimum(path.with_suffix(""), "-AMPL", *options, **more)
    return path.with_suffix(".sol").read_text().splitlines()


@pytest.mark.parametrize(
    "form", [str, as_binary, lambda text: text.replace("\n", "\r\n").encode("utf-16")]
)
def test_a_call_writes_the_solution(model, form):
    path = model(form(PLAN), "plan.nl")
    lines = answer(path)
    assert lines[0].endswith(f"optimal; objective {OPTIMUM}")
    assert lines[1:11] == ["", "Options", "3", "1", "1", "0", "2", "2", "3", "3"]
    assert lines[11:17] == ["1.5", "0", "3.5", "0", "3", "objno 0 0"]
    assert summary("solve", path)["objective"] == OPTIMUM


def test_options_come_from_the_environment_and_then_the_words(model):
    path = model(PLAN, "plan.nl")
    environment = os.environ | {"infimum_options": 'relax 1 Method = "simplex" outlev=0'}
    assert "objective 20.5" in answer(path, env=environment)[0]
    assert f"objective {OPTIMUM}" in answer(path, "relax=false", env=environment)[0]
    assert answer(path, "time_limit=0")[-5:] == ["2", "0", "3", "0", "objno 0 470"]
    assert "unknown option 'speed'" in refusal(path, "-AMPL", "speed=3")
    assert "mipgap" in infimum("-=").stdout and infimum("-v").stdout == infimum("--version").stdout


def test_a_conflict_comes_back_as_a_suffix(model):
    lines = answer(model(PLAN.replace("1 13", "1 -1"), "plan.nl"), "iisfind=1")
    assert lines[-8:] == [
        "objno 0 200",
        "suffix 0 2 4 0 0",
        "iis",
        "0 1",
        "2 1",
        "suffix 1 1 4 0 0",
        "iis",
        "0 3",
    ]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("C1\nn-1", "C1\no2\nv0\nv1", "constraint 'share' is nonlinear"),
        ("O0 1\nn1", "O0 1\no44\nv0", "the objective is nonlinear"),
        ("0 -1 8", "5 1 2", "constraint 'share' is a complementarity"),
        (" 3 2 1 1 0", " 3 2 1 1 0 1", "logical constraints"),
        (" 3 2 1 1 0", " 3000000000 2 1 1 0", "cannot hold"),
        ("G0 3\n0 3\n1 1\n2 2\n", "", "lacks bounds or coefficients"),
        ("1 1\n2 2\n", "1 1\n2 2", "ends too soon"),
        ("J1 2\n1 1", "J1 2\n3 1", "a variable's number is 3"),
        ("g3", "x3", "must begin with"),
    ],
)
def test_what_is_not_linear_or_whole_is_refused_by_name(model, old, new, cause):
    model("capacity\nshare\nprofit\n", "plan.row")
    path = model(PLAN.replace(old, new), "plan.nl")
    assert cause in refusal(path, "-AMPL") and not path.with_suffix(".sol").exists()
