"""What the commands return. The manual says what each field of their JSON means."""

import base64
import html
import io
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

from ._record import Record

if TYPE_CHECKING:
    import pandas
    import sympy

Verdict = Literal["proved", "failed", "unknown"]
Decision = Literal["holds", "violated", "undecided"]


class Diagnostic(Record):
    severity: Literal["error", "warning"]
    code: str
    message: str
    file: str | None
    line: int | None
    column: int | None
    labels: list[dict[str, Any]]
    details: list[str]
    help: str | None
    rendered: str


class Report(Record):
    """It prints as the command's own text."""

    diagnostics: list[Diagnostic]

    def _summary(self) -> str:
        return str(self.json.get("summary", "No errors.\n"))

    def __str__(self) -> str:
        return "\n".join([*(each.rendered for each in self.diagnostics), self._summary()]).rstrip()

    def _repr_html_(self) -> str:
        # Jupyter would typeset what stands between two dollar signs.
        return f'<pre class="tex2jax_ignore mathjax_ignore">{html.escape(str(self))}</pre>'


class Check(Report):
    verdict: Literal["ok"]


class Bound(Record):
    """A formula in the parameters. Its `value` is None for as long as it needs one."""

    expression: str
    value: float | None
    #: A short text of the value, rounded away from what it bounds.
    rounded: str | None

    def to_sympy(self) -> "sympy.Expr":
        """The formula, in plain symbols that are named as the parameters are. Needs `desvc[sympy]`."""
        from ._formula import parse

        return parse(self.expression)

    _sympy_ = to_sympy


class TimeBound(Bound):
    from_state: str | dict[str, str]


class Claim(Record):
    text: str
    status: Verdict
    bound: Bound | None
    #: A proved lower and a proved upper number.
    enclosure: list[float] | None
    #: How many states were listed, if it was judged state by state.
    states: int | None
    #: From `synth` only: how good a bound that it filled in is, or else what simulation makes of the claim.
    quality: dict[str, Any] | None
    estimate: dict[str, Any] | None
    decision: Decision | None


class Obligation(Record):
    id: str
    condition: str
    claim: int | None
    procedure: str | None
    status: Verdict
    counterexample: dict[str, Any] | None
    reason: str | None


class Proof(Report):
    verdict: Verdict
    claims: list[Claim]
    obligations: list[Obligation]
    time_bound: TimeBound | None
    statistics: dict[str, int]
    summary: str


class Trial(Record):
    value: float
    decision: Decision


class Solution(Record):
    """What `least` or `greatest` found. The neighbour is the next better value that was tried."""

    name: str
    value: float
    neighbour: Trial | None
    tried: list[Trial]


class Synthesis(Proof):
    solution: Solution | None
    timed_out: bool
    certificate: str
    found: list[str]
    missing: list[str]
    assumption: str | None
    divergence: dict[str, Any] | None
    disproof: str | None
    simulation: str | None
    advice: str | None
    remarks: list[str]


class Estimate(Record):
    mean: float | None
    ci95: list[float] | None


class BoundValue(Record):
    value: float
    proved: bool


class Estimation(Record):
    estimate: Estimate | None
    outcome: str
    runs: int
    events: int
    warm_up: int


class ClaimEstimation(Estimation):
    text: str
    bound: BoundValue | None
    bounds: list[BoundValue]
    at_most: float | None
    contradicted: bool
    decision: Decision


class SeriesEstimation(Estimation):
    name: str
    observations: int
    percentiles: dict[str, float]
    frequency: Estimate | None


class Contrast(Record):
    measure: str
    before: Estimate | None
    after: Estimate | None
    difference: Estimate | None


class Comparison(Record):
    setting: str
    measures: list[Contrast]


class Simulation(Report):
    runs: int
    reached: int
    stuck: int
    cut_off: dict[str, int]
    events: int
    seed: int
    time_to_goal: Estimate
    time_bound: BoundValue | None
    claims: list[ClaimEstimation]
    series: list[SeriesEstimation]
    decision: Decision | None
    solution: Solution | None
    against: Comparison | None
    timed_out: bool
    summary: str
    #: The events of one run as CSV, and the picture as SVG, if they were asked for.
    trace: str | None
    plot: str | None

    def to_pandas(self) -> "pandas.DataFrame":
        """The trace, with a row for each event. Needs `trace=True`, and `desvc[pandas]`."""
        import pandas

        if self.trace is None:
            raise ValueError("there is no trace: call simulate with trace=True")
        texts = {"event": "string", "args": "string"}
        # An event may be called `NA`, but an empty cell of a series is no text.
        numbers = [name for name in self.trace.partition("\n")[0].split(",") if name not in texts]
        gaps = {name: [""] for name in numbers}
        return pandas.read_csv(io.StringIO(self.trace), dtype=texts, keep_default_na=False, na_values=gaps)

    def _repr_html_(self) -> str:
        if self.plot is None:
            return super()._repr_html_()
        picture = base64.b64encode(self.plot.encode()).decode()
        return super()._repr_html_() + f'<img alt="the runs" src="data:image/svg+xml;base64,{picture}">'


class Fit(Record):
    """Exponential phases for some times. It prints as its `declaration`, which a model takes as it is."""

    declaration: str
    phases: int
    branches: list[dict[str, float]]
    count: int | None
    statistics: dict[str, dict[str, float]]
    poor: bool
    remarks: list[str]

    def __str__(self) -> str:
        return self.declaration


@dataclass
class Import:
    """The texts that a PRISM model and its properties became. Any function takes them."""

    model: str
    #: By the name of the property, or else its number.
    certificates: dict[str, str]
    #: What the command warned of.
    warnings: str
