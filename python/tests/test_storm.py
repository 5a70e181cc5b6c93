"""Storm reads what `desvc export` writes. Its values meet known results, and lie in what desvc proves."""

import json
import math
import os
import random
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pytest
import stormpy

import desvc

Storm = Callable[..., dict[str, float]]
SEEDS = range(6 * int(os.environ.get("DESVC_TEST_SCALE", 1)))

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


def run(folder: Path, *arguments: str | Path) -> str:
    command = os.path.abspath(os.environ.get("DESVC", Path(sys.executable).with_name("desvc")))
    done = subprocess.run([command, *arguments], cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def checked(program: Any, properties: Any) -> dict[str, float]:  # noqa: ANN401
    chain = stormpy.build_model(program, properties)
    return {it.get_name(): stormpy.model_checking(chain, it).get_value(chain.initial_states[0]) for it in properties}


@pytest.fixture
def storm(tmp_path: Path) -> Storm:
    def values(model: str, certs: str, *flags: str, constants: str = "") -> dict[str, float]:
        (tmp_path / "model.des").write_text(model)
        (tmp_path / "certs.des").write_text(certs)
        run(tmp_path, "export", "model.des", "certs.des", "--jani", "-o", "chain.jani", *flags)
        program, properties = stormpy.parse_jani_model(str(tmp_path / "chain.jani"))
        return checked(*stormpy.instantiate_constants(program, constants, properties))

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


FILLING = "var n: nat; proc Fill() rate 1 when n < 1 { n += 1; record step; }"
HANDED = """
    var n: nat;
    proc p0() { record z = 100; post(Z, dirac(0)); }
    proc Z() { n := 1; record z = 5; }
    proc Up() rate 1 when n < 3 { n += 1; }
    proc Tick() rate 2 { record z; }"""
ALARMED = """
    var n: nat;
    proc Up() rate 9 when n < 200 { n += 1; if n > 150 { post(Alarm, dirac(0)); } }
    proc Alarm() { record alarm; }"""
# The rate of each source is the length at which it was posted, and that gets far beyond the cap.
STAMPED = """
    var n: nat = 138;
    proc Grow() rate 1 when n < 140 { n += 1; if n > 138 && count(Done) == 0 { post_rate(Done, n); } }
    proc Done() { record done; }"""


@pytest.mark.parametrize(
    ("model", "measure", "value"),
    [
        ("var n: nat; proc Next() rate 1 { n := (n + 1) % 6; }", "average(n)", 2.5),
        ("var n: nat = 49; proc Next() rate 1 when n < 50 { n += 1; }", "probability(49 * (1 / n) == 1)", 1),
        ("var n: nat; proc Next() rate 1 when n < 3 { n += 1; }", "average(floor(2^n))", 8),
        (FILLING, "average(n)", 1),
        (FILLING, "expected(3 * n at 2)", 3 - 3 * math.exp(-2)),
        (FILLING, "expected(n == 0 at 2)", math.exp(-2)),
        (FILLING, "expected(n + 1 at 0)", 1),
        (FILLING, "probability(n == 0 at 2)", math.exp(-2)),
        (FILLING, "total(n within 2)", 1 + math.exp(-2)),
        (FILLING, "total(step within 2)", 1 - math.exp(-2)),
        (FILLING, "total(n == 0 until n == 2)", 1),
        ("var b: bool; proc A() rate 1 { let k ~ geometric(0.1); b := k > 4; }", "average(b)", 0.9**4),
        (ALARMED, "total(alarm until n == 160)", 9),
        (HANDED, "total(z until n == 3)", 9),
        (HANDED, "total(z until n == 1)", 5),
        (HANDED, "total(z until n == 0)", 0),
        (HANDED, "total(z within 2)", 9),
        (STAMPED, "total(done until false)", 1 + 139 / 140),
    ],
)
def test_storm_finds_the_true_value(storm: Storm, model: str, measure: str, value: float) -> None:
    assert storm(model, f"claim {measure} == ?;", "--cap=8")["claim0"] == pytest.approx(value, rel=1e-4)


def test_a_boolean_parameter_is_a_boolean_constant(storm: Storm) -> None:
    model = "param fast: bool; var n: nat; proc Step() rate if fast then 4 else 1 when n < 1 { n += 1; }"
    assert [storm(model, "reach n == 1;", constants=f"fast={it}")["time"] for it in ("true", "false")] == [0.25, 1]


def assert_enclosed(values: dict[str, float], folder: Path, source: str) -> None:
    """Storm's `claim0`, `claim1`, ... lie in what `synth` proves in the folder, up to their own error."""
    claims = json.loads(run(folder, "synth", "model.des", "certs.des", "--json", "--timeout=120"))["claims"]
    assert claims and f"claim{len(claims)}" not in values
    for at, claim in enumerate(claims):
        value, (low, high) = values[f"claim{at}"], map(float, claim["enclosure"])
        error = 1e-4 * (0.01 + abs(value))
        assert low - error <= value <= high + error, f"claim{at} of {source}"
        assert high - low <= 0.01 * value + error, f"claim{at} of {source}"


def random_model(rng: random.Random) -> str:
    """Two counters from 0 to `top`, under events of many kinds. `Next` goes round, so every goal on x is sure."""
    top = rng.randint(2, 5)

    def condition() -> str:
        name, value = rng.choice("xy"), rng.randint(1, top)
        return rng.choice([f"{name} < {value}", f"{name} >= {value}", f"{name} % 2 == 1", f"x / {value} <= y / 3"])

    def statement(depth: int) -> str:
        name = rng.choice("xy")
        plain = [
            f"{name} := min({name} + 1, {top});",
            f"{name} := ({name} + {rng.randint(1, 3)}) % {top + 1};",
            f"{name} := floor((x + 2 * y) / 3);",
            f"{name} ~ uniform_int(0, {top});",
            f"y ~ binomial({top}, 1/3);",
            f"record s = {name};",
            "post(Hand, dirac(0));",
            "if count(Late) == 0 { post(Late, exp(2)); }",
            "cancel Late;",
        ]
        if depth == 0 or rng.random() < 0.5:
            return rng.choice(plain)
        return f"{rng.choice([f'if {condition()}', 'prob 1/3'])} {{ {statement(0)} }} else {{ {statement(0)} }}"

    rates = ["1", "1/2", "x", "2 / (1 + y)"]
    sources = (f"proc E{at}() rate {rng.choice(rates)} when {condition()} {{ {statement(1)} }}" for at in range(4))
    return f"""
        var x, y: nat;
        proc p0() {{ {rng.choice(["skip;", "post(Hand, dirac(0));"])} }}
        proc Next() rate 1 {{ x := (x + 1) % {top + 1}; record s; }}
        proc Hand() {{ y := {top} - y; record s = 2; }}
        proc Late() {{ y := 0; }}
        {" ".join(sources)}"""


MEASURES = [
    "average(x + y)",
    "frequency(s)",
    "mean(s)",
    "probability(y == 0 && x == 1 before x == 2)",
    "probability(x == 2 before y == 1 within 2)",
    "probability(x > y at 1)",
    "expected(x * y at 3/2)",
    "total(y within 2)",
    "total(s within 2)",
    "total(y until x == 2)",
    "total(s until x == 2)",
]


@pytest.mark.parametrize("seed", SEEDS)
def test_storms_value_lies_in_the_enclosure(storm: Storm, tmp_path: Path, seed: int) -> None:
    model = random_model(random.Random(seed))
    values = storm(model, "".join(f"claim {measure} == ?;" for measure in MEASURES))
    for at in (at for at in range(len(MEASURES)) if f"claim{at}" not in values):
        values[f"claim{at}"] = values[f"claim{at}_amount"] / values[f"claim{at}_base"]
    assert_enclosed(values, tmp_path, model)


def random_prism(rng: random.Random) -> str:
    """Modules that read each other and share actions, one of them renamed. Some have deadlocks."""

    def module(name: str, own: str, other: str) -> str:
        guards = ["true", f"{own}<2", f"{own}!={other}", "low", f"!({other}=1) | {own}=0"]
        values = [other, f"mod({own}+1, 3)", f"2-{own}", f"min(2, {own}+{other})", "low ? 2 : 0"]
        rates = ["1", "0.5", f"{other}/2", f"1+{own}"]

        def update() -> str:
            return f"({rng.choice(rates)}) : ({own}'={rng.choice(values)})"

        actions = ["go", *rng.choices(["", "", "go", "go", "turn"], k=rng.randint(2, 5))]
        updates = (" + ".join(update() for _ in range(rng.randint(1, 2))) for _ in actions)
        commands = (f"[{it}] {rng.choice(guards)} -> {next(updates)};" for it in actions)
        return f"module {name} {own} : [0..2] init {rng.randint(0, 2)}; {' '.join(commands)} endmodule"

    return f"""ctmc
        formula low = a+b<2;
        {module("A", "a", "b")}
        {module("B", "b", "a")}
        module C = A [a=c, b=a] endmodule
        rewards "mixed" true : 1; a>0 : b; [go] low : 1+c; endrewards
        rewards "steps" [go] true : 1; [go] a=1 : 1; endrewards
        rewards "paid" [go] true : a; endrewards"""


PROPERTIES = [
    "S=? [ a=c ]",
    "P=? [ a!=1 U b=2 ]",
    "P=? [ c!=1 U<=2 a=b ]",
    "P=? [ F[1,1] low ]",
    'R{"mixed"}=? [ I=1 ]',  # Storm gets this right only where no reward is below 1.
    *(f'R{{"{name}"}}=? [ {path} ]' for name in ("mixed", "steps", "paid") for path in ("S", "C<=2")),
]


@pytest.mark.parametrize("seed", SEEDS)
def test_an_import_has_the_values_of_its_source(tmp_path: Path, seed: int) -> None:
    source = random_prism(random.Random(seed))
    properties = ";\n".join(f'"claim{at}": {text}' for at, text in enumerate(PROPERTIES))
    (tmp_path / "in.prism").write_text(source)
    (tmp_path / "in.props").write_text(properties)
    run(tmp_path, "import", "in.prism", "in.props", "-o", "out")
    claims = [(tmp_path / "out" / f"claim{at}.des").read_text() for at in range(len(PROPERTIES))]
    # Unlike PRISM, Storm gives no reward in a deadlock. So its copy has a command that is always enabled.
    (tmp_path / "in.prism").write_text(source + " module Clock [] true -> 1 : true; endmodule")
    program = stormpy.parse_prism_program(str(tmp_path / "in.prism"), prism_compatibility=True)
    known = checked(program, stormpy.parse_properties(properties, program))
    (tmp_path / "out" / "certs.des").write_text("".join(claims))
    assert_enclosed(known, tmp_path / "out", source)
