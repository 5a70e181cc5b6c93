"""The commands, their results, and how those are shown."""

import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path

import pytest
import sympy

import desvc

CLAIM = "assume lambda < mu; claim mean(response) <= ?;"


def test_a_path_and_its_text_give_one_proof(latency: Path) -> None:
    certs = latency.with_name("certs.des")
    proof = desvc.prove(latency, certs, params={"lambda": 0.1, "mu": Fraction(3, 5)})
    assert (proof.verdict, proof.claims[0].status, proof.time_bound) == ("proved", "proved", None)
    assert proof.claims[0].bound.value == 2
    assert desvc.prove(latency.read_text(), certs.read_text(), {"lambda": "1/10", "mu": 0.6}).claims == proof.claims


def test_a_false_claim_is_a_result_with_a_counterexample(latency: Path) -> None:
    certs = latency.with_name("certs.des").read_text().replace("<= 1 / (mu - lambda)", "<= 1 / mu")
    proof = desvc.prove(latency, certs)
    assert proof.verdict == "failed"
    assert [it.condition for it in proof.obligations if it.counterexample] == ["bound"]
    assert "lambda = " in proof._repr_html_()


def test_a_found_bound_is_a_formula(latency: Path) -> None:
    found = desvc.synth(latency, CLAIM)
    arrivals, service = sympy.symbols("lambda mu")
    assert sympy.simplify(found.claims[0].bound.to_sympy() - 1 / (service - arrivals)) == 0
    assert desvc.prove(latency, found.certificate).verdict == "proved"


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-x^2 + 2^-1", Fraction(-17, 2)),
        ("2^x^2 / 2 / 4 - 1 - 1", 62),
        ("max(x, 1.5e1) % 4 + [1 < x <= 2]", 3),
        ("if x > 5 || !(x == 3) then 0 else floor(x / 2) + ln(exp(x))", 4),
    ],
)
def test_formulas_keep_their_meaning(text: str, value: Fraction) -> None:
    assert desvc.Bound({"expression": text}).to_sympy().subs("x", 3) == value


def test_bad_input_raises_the_rendered_diagnostic(latency: Path, tmp_path: Path) -> None:
    with pytest.raises(desvc.DesvcError, match="did you mean `jobs`") as raised:
        desvc.check(latency, "claim average(len(jbos)) <= ?;")
    assert raised.value.diagnostics[0]["line"] == 1
    for model, params, message in [
        (tmp_path / "gone.des", {}, "gone.des"),
        ("model.des", {}, "Path"),
        (latency, {"nu": 1}, "nu"),
        (latency, {"mu": "$(true)"}, "mu"),
    ]:
        with pytest.raises(desvc.DesvcError, match=message):
            desvc.check(model, params=params)
    assert desvc.check(latency).verdict == "ok"


def test_a_trace_is_a_frame_and_a_plot_is_shown(latency: Path) -> None:
    run = desvc.simulate(latency, CLAIM, {"lambda": 1, "mu": 2}, trace=True, plot=True)
    assert run.claims[0].estimate.mean == pytest.approx(1, rel=0.05)
    assert set(run.to_pandas()["event"]) >= {"Arrive", "Serve"}
    assert "<img" in run._repr_html_()
    assert 0.5 < run.to_pandas()["response"].mean() < 2
    assert len(repr(run)) < 5000 < len(run.trace)


def test_a_named_plot_is_written(latency: Path, tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    run = desvc.simulate(latency, CLAIM, {"lambda": 1, "mu": 2}, plot="mine.svg")
    assert Path("mine.svg").read_text() == run.plot
    assert run.plot.startswith("<svg")


def test_runs_decide_size_and_compare(latency: Path) -> None:
    objective, rates = "claim mean(response) <= 0.8;", {"lambda": 1, "mu": 2}
    assert desvc.simulate(latency, objective, rates, decide=True, timeout=300).claims[0].decision == "violated"
    model = "const c = 1; proc Tick() rate 1 { let x ~ uniform(0, 1); record cost = x / c; }"
    solution = desvc.simulate(model, "claim mean(cost) <= 0.11;", least={"c": (1, 8)}).solution
    assert (solution.name, solution.value, solution.neighbour.decision) == ("c", 5, "violated")
    compared = desvc.simulate(latency, CLAIM, rates, against={"mu": 3}, precision=0.05).against
    assert compared.measures[0].difference.mean == pytest.approx(-0.5, rel=0.1)
    with pytest.raises(desvc.DesvcError, match="one name and its range"):
        desvc.simulate(model, objective, least={"c": 8})


def test_text_stays_text_in_a_notebook(latency: Path) -> None:
    shown = desvc.prove(latency, "invariant len(jobs) < 1; /* <script> */ claim average(1) <= 1 { G = 0; step = 1; }")
    assert "&lt;script&gt;" in shown._repr_html_()
    assert "<script>" not in shown._repr_html_()


def working_in(folder: Path) -> int:
    def is_inside(process: Path) -> bool:
        try:
            return folder in (process / "cwd").readlink().parents
        except OSError:
            return False

    return sum(map(is_inside, Path("/proc").glob("[0-9]*")))


def soon(holds: Callable[[], object]) -> None:
    deadline = time.monotonic() + 60
    while not holds():
        assert time.monotonic() < deadline
        time.sleep(0.02)


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize(
    "call",
    [
        "desvc.simulate(M, C, {'p': 1}, **LONG)",
        "desvc.sweep(M, C, {'p': [1, 2, 3]}, executor=ThreadPoolExecutor(2), **LONG)",
    ],
)
@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
def test_the_work_ends_with_the_interpreter(call: str, ending: signal.Signals, tmp_path: Path) -> None:
    script = f"""
import desvc, signal
from concurrent.futures import ThreadPoolExecutor
signal.signal(signal.SIGINT, signal.default_int_handler)
M, C = "param p: real; var n: nat; proc A() rate p {{ n += 1; }}", "reach n < 0;"
LONG = dict(runs=10**6, max_events=10**12)
{call}"""
    environment = os.environ | {"TMPDIR": str(tmp_path)}
    with subprocess.Popen([sys.executable, "-c", script], env=environment, stderr=subprocess.PIPE, text=True) as python:
        try:
            soon(lambda: working_in(tmp_path))
            time.sleep(0.5)
            python.send_signal(ending)
            assert ("KeyboardInterrupt" in python.communicate(timeout=60)[1]) == (ending == signal.SIGINT)
        finally:
            python.kill()
    soon(lambda: not working_in(tmp_path))
