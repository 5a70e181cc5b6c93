"""From measured times or a PRISM model to proved numbers."""

import pytest

import desvc

LOSS = """
const c = 1;
var busy: nat;
proc Call() rate 2 { record lost = busy == c; if busy < c { busy += 1; } }
proc Finish() rate busy { busy -= 1; }"""

PRISM = """ctmc
const double mu;
module unit
  up : bool init true;
  [] up -> 1 : (up'=false);
  [] !up -> mu : (up'=true);
endmodule"""


def test_the_least_value_comes_with_its_enclosure() -> None:
    """Erlang's formula gives 2/21 for four lines, and 4/19 for three."""
    found = desvc.synth(LOSS, "claim mean(lost) <= 0.1;", least={"c": (1, 8)})
    assert (found.verdict, found.solution.value, found.timed_out) == ("proved", 4, False)
    low, high = desvc.synth(LOSS, "claim mean(lost) == ?;", {"c": 4}, precision=1e-4).claims[0].enclosure
    assert low - 1e-12 <= 2 / 21 <= high + 1e-12 < 1.001 * low


def test_a_fit_stands_in_a_model() -> None:
    times = [0.5 + step / 100 for step in range(101)]
    model = f"{desvc.fit(times, name='work')} proc Tick() rate 1 {{ let x ~ work; record took = x; }}"
    assert desvc.simulate(model).series[0].estimate.mean == pytest.approx(1, rel=0.03)
    assert desvc.fit(law="exp(2)").phases == 1


def test_an_import_gives_texts() -> None:
    imported = desvc.import_prism(PRISM, '"up": S=? [ up ];', {"mu": 3})
    estimate = desvc.simulate(imported.model, imported.certificates["up"]).claims[0].estimate
    assert estimate.mean == pytest.approx(3 / 4, rel=0.03)
    with pytest.raises(desvc.DesvcError, match="ctmc"):
        desvc.import_prism(PRISM.replace("ctmc", "mdp"))
