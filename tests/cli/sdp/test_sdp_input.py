import gzip
import json

import pytest
from harness import refusal
from programs import as_json, as_mathematica, as_xml, eigenvalue_blocks, is_near, saved, solve

BLOCKS = eigenvalue_blocks()
TEXTS = {"json": as_json(BLOCKS), "xml": as_xml(BLOCKS), "m": as_mathematica(BLOCKS)}


@pytest.mark.parametrize("extension", TEXTS)
def test_each_format_however_it_is_saved(tmp_path, extension):
    text = TEXTS[extension]
    clean = solve(saved(tmp_path / f"clean.{extension}", text))
    assert clean["status"] == "optimal" and is_near(clean["objective"], 2)
    packed = tmp_path / f"packed.{extension}.gz"
    packed.write_bytes(gzip.compress(text.encode()))
    for path in (
        packed,
        saved(tmp_path / f"WIDE.{extension.upper()}", text, "utf-16"),
        saved(tmp_path / f"dos.{extension}", "\r\n" + text.replace("\n", "\r\n"), "utf-8-sig"),
    ):
        assert solve(path)["objective"] == clean["objective"]


def test_lists_nest_and_mix_formats(tmp_path):
    (tmp_path / "parts").mkdir()
    saved(tmp_path / "parts" / "bound.xml", as_xml(BLOCKS[1:], ("0.0", "1e0")))
    saved(tmp_path / "parts" / "matrix.m", as_mathematica(BLOCKS[:1], ()))
    saved(tmp_path / "parts" / "inner.nsv", "matrix.m\0\0bound.xml\0")
    saved(tmp_path / "head.json", '{"objective": ["0", "1"], "normalization": ["0.5", "0"]}')
    report = solve(saved(tmp_path / "all.nsv", "parts/inner.nsv\0head.json\n"))
    assert is_near(report["objective"], 4) and report["program"]["blocks"] == 2


def test_the_largest_entry_of_the_normalization_is_eliminated(tmp_path):
    # With z0 + 4 z1 = 1 and z1 <= 2 z0, the greatest z1 is 2 / 9.
    program = json.loads(TEXTS["json"]) | {"normalization": ["1", "4"]}
    problem = saved(tmp_path / "p.json", json.dumps(program))
    solve(problem, "--writeSolution=y,z", "-o", tmp_path)
    y, z = ((tmp_path / name).read_text().split() for name in ("y.txt", "z.txt"))
    assert y[:2] == ["1", "1"] and z[:2] == ["2", "1"] and y[2] == z[2]
    assert is_near(z[2], "0." + "1" * 40) and is_near(z[3], "0." + "2" * 40)


def test_sampling_does_not_change_the_optimum(tmp_path):
    keys = {
        "DampedRational": {"constant": "3", "base": "0.2", "poles": ["0", "-4"]},
        "bilinearBasis": [["1"], ["9", "9"]],
        "bilinearBasis_0": [["2"], ["1", "-1", "0"]],
    }
    assert is_near(solve(saved(tmp_path / "p.json", as_json(BLOCKS, **keys)))["objective"], 2)


def test_mathematica_terms(tmp_path):
    # (x - 1)^2 + 2 - y, in every form of term.
    terms = "x^2 - x + -1.5`*x + 5.`20.*^-1 x + 0``-3.5 + 3\\\n0.*^-1"
    matrix = "PositiveMatrixWithPrefactor[DampedRational[1, {}, .5, x], {{{" + terms + ", -1}}}]"
    text = "SDP[{0, 1}, {}, {" + matrix + "}];"
    assert is_near(solve(saved(tmp_path / "p.m", text))["objective"], 2)


def lopsided():
    blocks = eigenvalue_blocks()
    blocks[0][1][0] = [[1, 2, 3], [0]]
    return blocks


def one_block(**keys):
    return as_json(BLOCKS[:1], **keys)


MALFORMED = [
    ("json", as_json(lopsided()), ":32: block 0: it is not symmetric: polynomial 0"),
    ("xml", as_xml(lopsided()), "not symmetric"),
    ("m", as_mathematica(lopsided()), "not symmetric"),
    *((kind, text[: len(text) // 2], "truncated") for kind, text in TEXTS.items()),
    *((kind, "", "truncated") for kind in TEXTS),
    ("json", '{"objective": ' + "[" * 10**6, ":1: expected a number in quotes in 'objective'"),
    ("xml", "<sdp>" + "<objective>" * 10**5, "'objective' does not belong in 'objective'"),
    ("m", "SDP[" + "{" * 10**6, "expected a number"),
    ("json", "[]", "expected an object"),
    ("json", '{"objective": [1.5]}', "'1.5' without quotes"),
    ("json", '{"objective": ["1,5"]}', "'1,5' is not a decimal"),
    ("json", '{"objective": ["1e999999"]}', "in magnitude"),
    ("json", '{"Objective": []}', "unknown key 'Objective'"),
    ("json", '{"objective": [], "objective": []}', "given twice"),
    ("json", '{"objective": ["1"]}', "no polynomial matrix"),
    ("json", as_json(BLOCKS, ()), "no objective"),
    ("json", as_json(BLOCKS, (0, 1, 2)), "have 2 polynomials, but the objective has 3"),
    ("json", as_json([BLOCKS[0][:1]]), "not square"),
    ("json", as_json([[]]), "no polynomials"),
    ("json", one_block(samplePoints=["0", "1"]), "2 samplePoints, but its degree calls for 3"),
    ("json", one_block(samplePoints=["0", "1", "1.0"]), "points are equal"),
    ("json", one_block(samplePoints=["0", "1", "-1"]), "sample point 2"),
    ("json", one_block(sampleScalings=["1", "0", "1"]), "point 1 is not positive"),
    ("json", one_block(bilinearBasis=[["1"]]), "has 1 polynomials, but needs 2"),
    ("json", one_block(bilinearBasis=[["1"], ["1"]]), "does not have degree 1"),
    ("json", one_block(bilinearBasis_1=[["1"]]), "without the other"),
    ("json", one_block(prefactor={"constant": "1", "base": "1"}), "a base below 1"),
    ("json", one_block(prefactor={"constant": "1"}), "no 'base'"),
    ("json", one_block(maxNumPoles="3"), "a whole number without quotes"),
    (
        "json",
        one_block(prefactor={"constant": "1", "base": "0.5", "poles": ["-1"] * 3}, maxNumPoles=0),
        "drops 3 poles, but has degree 2",
    ),
    ("xml", TEXTS["xml"].replace("<rows>2</rows>", ""), "no 'rows'"),
    ("xml", TEXTS["xml"].replace(">2</cols", ">3</cols"), "not square"),
    ("xml", '<!DOCTYPE sdp [<!ENTITY a "1">]><sdp/>', "DOCTYPE"),
    ("m", TEXTS["m"].replace("x^2", "x^2/3"), "nothing is evaluated"),
    ("m", TEXTS["m"].replace("x^2", "x^99999999999999999999"), "degree is over 4096"),
    ("m", TEXTS["m"].replace("x^2", "x^-2"), "whole number"),
    ("nsv", "p.nsv\0", "name 1, 'p.nsv': the lists are circular"),
    ("nsv", "\0absent.json\0", "name 1, 'absent.json': no such file"),
    ("txt", TEXTS["json"], "must end in"),
]


@pytest.mark.parametrize(("extension", "text", "cause"), MALFORMED, ids=range(len(MALFORMED)))
def test_malformed_input_is_named_and_leaves_nothing(tmp_path, extension, text, cause):
    problem = saved(tmp_path / f"p.{extension}", text)
    message = refusal("sdp", problem)
    assert str(problem) in message and cause in message
    assert list(tmp_path.iterdir()) == [problem]


@pytest.mark.parametrize(
    ("depth", "copies", "cause"), [(40, 1, "nest over"), (30, 2, "lists are listed")]
)
def test_lists_are_limited(tmp_path, depth, copies, cause):
    for level in range(depth + 1):
        saved(tmp_path / f"{level}.nsv", f"{level + 1}.nsv\0" * copies * (level < depth))
    assert cause in refusal("sdp", tmp_path / "0.nsv")


def test_files_must_agree_on_the_objective(tmp_path):
    saved(tmp_path / "a.json", TEXTS["json"])
    saved(tmp_path / "b.xml", as_xml(BLOCKS, (0, 2)))
    message = refusal("sdp", saved(tmp_path / "p.nsv", "a.json\0b.xml"))
    assert "b.xml:" in message and "objective differs" in message
