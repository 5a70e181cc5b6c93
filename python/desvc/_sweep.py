"""Runs a command on a grid of parameters, here or on an executor."""

import html
import itertools
import os
import re
import threading
import uuid
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import Executor, Future, as_completed
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Generic, TypeVar, overload

from ._commands import Params, Source, simulate
from ._process import DesvcError, abandoned
from ._results import Estimate, Proof, Report, Simulation

if TYPE_CHECKING:
    import pandas

Result = TypeVar("Result", bound=Report)
Grid = Mapping[str, object] | Iterable[Params]

#: What stops each sweep that this process has begun. A task names its sweep, since an event cannot be pickled.
_stops: dict[str, threading.Event] = {}


@dataclass
class Sweep(Generic[Result]):
    """The points of a grid, the last name changing fastest, and the result at each."""

    points: list[dict[str, object]]
    results: list[Result]

    def __iter__(self) -> Iterator[tuple[dict[str, object], Result]]:
        return zip(self.points, self.results, strict=True)

    def __len__(self) -> int:
        return len(self.points)

    def _rows(self) -> list[dict[str, object]]:
        def solved(result: Report) -> dict[str, object]:
            solution = getattr(result, "solution", None)
            return {"solution": solution.value} if solution else {}

        # No name has a dot, so a prefix keeps a parameter apart from a heading.
        return [
            {f"param.{name}" if name in row else name: value for name, value in point.items()} | row | solved(result)
            for point, result in self
            for row in _measures(result)
        ]

    def to_pandas(self) -> "pandas.DataFrame":
        """A row for each point and measure, as in the CSV of `desvc simulate --sweep`. Needs `desvc[pandas]`."""
        import pandas

        return pandas.DataFrame(self._rows())

    def _repr_html_(self) -> str:
        def line(tag: str, cells: Iterable[object]) -> str:
            texts = (f"{cell:.6g}" if isinstance(cell, float) else "" if cell is None else str(cell) for cell in cells)
            return "<tr>" + "".join(f"<{tag}>{html.escape(text)}</{tag}>" for text in texts) + "</tr>"

        rows = self._rows()
        headings = list({name: None for row in rows for name in row})
        lines = [line("th", headings), *(line("td", map(row.get, headings)) for row in rows)]
        return f'<table class="tex2jax_ignore mathjax_ignore">{"".join(lines)}</table>'


def _measures(result: Report) -> Iterator[dict[str, object]]:
    def estimated(measure: str, estimate: Estimate | None, bound: object, outcome: str | None) -> dict[str, object]:
        low, high = (estimate and estimate.ci95) or (None, None)
        row = {"measure": measure, "estimate": estimate and estimate.mean, "low": low, "high": high}
        return {
            **row,
            "bound": getattr(bound, "value", None),
            "proved": getattr(bound, "proved", None),
            "outcome": outcome,
        }

    if isinstance(result, Simulation):
        for it in result.claims:
            yield estimated(it.text, it.estimate, it.bound, it.outcome) | {"decision": it.decision}
        yield from (estimated(f"mean({it.name})", it.estimate, None, it.outcome) for it in result.series)
        if result.reached or not (result.claims or result.series):
            outcome = "cut_off" if result.reached < result.runs else "reached"
            yield estimated("time to the goal", result.time_to_goal, result.time_bound, outcome)
    elif isinstance(result, Proof):
        for claim in result.claims:
            ends = dict(zip(("low", "high"), claim.enclosure or (), strict=False))
            yield {"measure": claim.text, "bound": claim.bound and claim.bound.value, "verdict": claim.status, **ends}
        if result.time_bound or not result.claims:
            bound = result.time_bound and result.time_bound.value
            yield {"measure": "time to the goal", "bound": bound, "verdict": result.verdict}


def _content(source: Source | None) -> Source | None:
    """A worker may see none of the caller's files."""
    try:
        return Path(source).read_bytes() if isinstance(source, os.PathLike) else source
    except OSError as error:
        raise DesvcError(f"cannot read `{error.filename}`: {error.strerror}") from error


def _sources(model: Source, certs: Source | None) -> tuple[Source | None, Source | None]:
    """The contents of both. A certificate alone names its model, or has it beside itself."""
    first = _content(model)
    if certs is None and isinstance(model, os.PathLike) and isinstance(first, bytes):
        encoding = "utf-16" if first.startswith((b"\xff\xfe", b"\xfe\xff")) else "utf-8"
        text = first.decode(encoding, errors="replace")
        code = re.sub(r'("[^"\n]*")|//[^\n]*|/\*.*?\*/', lambda found: found[1] or " ", text, flags=re.S)
        if named := re.search(r'\bmodel\s*"([^"\n]*)"', code):
            return _content(Path(model).parent / named[1]), first
        if not re.search(r"\b(proc|var)\s+\w", code):
            return _content(Path(model).with_name("model.des")), first
    return first, _content(certs)


def _values(given: object) -> Iterable[object]:
    """A text or a number is one value."""
    return given if isinstance(given, Iterable) and not isinstance(given, str) else [given]


@dataclass
class _Task(Generic[Result]):
    sweep: str
    command: Callable[..., Result]
    sources: tuple[Source | None, Source | None]
    params: Params
    options: Mapping[str, object]

    def run(self, point: Params) -> Result:
        token = abandoned.set(_stops.get(self.sweep))
        try:
            return self.command(*self.sources, {**self.params, **point}, **self.options)
        except DesvcError as error:
            place = ", ".join(f"{name} = {value}" for name, value in point.items())
            raise DesvcError(f"at {place}:\n{error}", error.diagnostics) from None
        finally:
            abandoned.reset(token)


@overload
def sweep(  # type: ignore[overload-overlap]
    model: Source, certs: Source | None, grid: Grid, *, command: Callable[..., Result], **options: object
) -> Sweep[Result]: ...
@overload
def sweep(model: Source, certs: Source | None, grid: Grid, **options: object) -> Sweep[Simulation]: ...
def sweep(  # type: ignore[misc]
    model: Source,
    certs: Source | None,
    grid: Grid,
    *,
    params: Params | None = None,
    command: Callable[..., Report] = simulate,
    executor: Executor | None = None,
    progress: bool = True,
    **options: object,
) -> Sweep[Report]:
    """Runs `command`, which is `simulate`, `prove` or `synth`, at each point of a grid.

    The grid gives each name its values, or lists the points. `params` holds for all points, and further options go
    to the command. The results do not depend on the executor, whose workers need only this package.
    """
    from tqdm.auto import tqdm

    if any(isinstance(options.get(name), os.PathLike | str) for name in ("plot", "trace")):
        raise DesvcError("all points would write one file: pass True, and each result holds its own plot or trace")
    if isinstance(grid, Mapping):
        points = [dict(zip(grid, values, strict=True)) for values in itertools.product(*map(_values, grid.values()))]
    else:
        points = [dict(point) for point in grid]
    task = _Task(uuid.uuid4().hex, command, _sources(model, certs), params or {}, options)
    if executor is None:
        return Sweep(points, [task.run(point) for point in tqdm(points, disable=not progress, leave=False)])
    _stops[task.sweep] = threading.Event()
    futures: list[Future[Report]] = []
    try:
        futures.extend(executor.submit(task.run, point) for point in points)
        for future in tqdm(as_completed(futures), total=len(futures), disable=not progress, leave=False):
            future.result()
        return Sweep(points, [future.result() for future in futures])
    finally:
        for future in futures:
            future.cancel()
        _stops.pop(task.sweep).set()
