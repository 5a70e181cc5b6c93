"""Storm reads what `desvc export` writes. Its values meet known results, and no proved bound contradicts them."""

import math
import os
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

import pytest
import stormpy

import desvc

Storm = Callable[..., dict[str, float]]

BUFFER = """
    param lambda, mu: real;
    assume lambda > 0 && mu > 0;
    var n: nat = 1;
    proc Arrive() rate lambda { record lost = n == 4; if n < 4 { n += 1; } }
    proc Serve() rate mu when n > 0 { n -= 1; record served; }"""

HANDOVER = """
    enum Machine { Up, Down }
    var machine: Machine;
    var a, b: nat;
    proc p0() { post(Arrive, exp(1)); post_rate(Break, 1/4); }
    proc Arrive() { post(Arrive, exp(1)); post(Route, dirac(0)); }
    proc Route() {
      let size ~ categorical(0, 3, 1);
      prob 1/3 { b := min(b + size, 3); } else { record lost = a == 3; a := min(a + size, 3); }
    }
    proc Break() { machine := Down; post(Mend, exp(2)); }
    proc Mend() { machine := Up; post_rate(Break, 1/4); }
    proc First() rate 2 when a > 0 && machine == Up { a -= 1; b := min(b + 1, 3); }
    proc Second() rate 3 * b { b -= 1; record done; }"""


@pytest.fixture
def storm(tmp_path: Path) -> Storm:
    def values(model: str, certs: str, *flags: str) -> dict[str, float]:
        (tmp_path / "model.des").write_text(model)
        (tmp_path / "certs.des").write_text(certs)
        command = os.path.abspath(os.environ.get("DESVC", Path(sys.executable).with_name("desvc")))
        arguments = ["export", "model.des", "certs.des", "--jani", "-o", "chain.jani", *flags]
        subprocess.run([command, *arguments], cwd=tmp_path, check=True)
        program, properties = stormpy.parse_jani_model(str(tmp_path / "chain.jani"))
        chain = stormpy.build_model(program, properties)
        start = chain.initial_states[0]
        return {it.get_name(): stormpy.model_checking(chain, it).get_value(start) for it in properties}

    return values


def test_a_finite_buffer_has_its_textbook_values(storm: Storm) -> None:
    certs = """
        claim average(n) <= ?; claim mean(lost) <= ?; claim frequency(served) >= ?;
        claim probability(n == 4 before n == 0) <= ?; claim total(served until n == 0) <= ?; reach n == 0;"""
    found = storm(BUFFER, certs, "--param=lambda=1,mu=2")
    known = {"claim0": 26 / 31, "claim1": 1 / 31, "claim2": 30 / 31, "claim3": 1 / 15, "claim4": 15 / 8}
    assert {name: found[name] for name in [*known, "time"]} == pytest.approx(known | {"time": 15 / 16}, rel=1e-4)


def test_a_cap_cuts_an_unbounded_queue(storm: Storm, examples: Path) -> None:
    model, flags = (examples / "mm1" / "model.des").read_text(), ["--param=lambda=1,mu=2,n0=3", "--cap=60"]
    assert storm(model, "reach n == 0;", *flags)["time"] == pytest.approx(3, rel=1e-4)


def test_a_deadline_has_its_chance(storm: Storm) -> None:
    model = "var n: nat; proc Step() rate 2 when n < 2 { n += 1; }"
    found = storm(model, "claim probability(n == 2 within 1) <= ?;")
    assert found["claim0"] == pytest.approx(1 - 3 * math.exp(-2), rel=1e-4)


@pytest.mark.parametrize(
    "claim",
    [
        "average(a + b) <= ?",
        "average(machine == Down) >= ?",
        "frequency(done) >= ?",
        "mean(lost) <= ?",
        "probability(b == 3 before a == 3) <= ?",
        "total(a until b == 3) <= ?",
    ],
)
def test_no_proved_bound_contradicts_storm(storm: Storm, claim: str) -> None:
    found = desvc.synth(HANDOVER.replace("post(Arrive, exp(1))", "post_rate(Arrive, 1)"), f"claim {claim};", timeout=60)
    bound, value = found.claims[0].bound.value, storm(HANDOVER, f"claim {claim};")["claim0"]
    low, high = (value, bound) if "<= ?" in claim else (bound, value)
    assert found.verdict == "proved"
    assert low <= high * (1 + 1e-4)
