"""One function for each subcommand."""

import os
import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from ._process import DesvcError, run
from ._results import Check, Proof, Simulation, Synthesis

#: A file, its text, or its bytes.
Source = os.PathLike[str] | str | bytes
#: For each name a number, a boolean, a list of those, or a text such as "3/2". The float 0.1 means exactly 1/10.
Params = Mapping[str, object]

_FILES = {"trace": "trace.csv", "plot": "plot.svg"}


def _value(value: object) -> str:
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, Iterable) and not isinstance(value, str):
        return f"[{','.join(map(_value, value))}]"
    return str(value)


def _file(source: Source, name: str, folder: Path) -> str:
    if isinstance(source, os.PathLike):
        return os.path.abspath(source)
    if not isinstance(source, str | bytes):
        raise DesvcError(f"expected a path or a text, not {type(source).__name__}")
    if isinstance(source, str) and source.endswith(".des") and not set(source) & set(";\n"):
        raise DesvcError(f"a string is read as the text itself: for a file, pass Path({source!r})")
    (folder / name).write_bytes(source.encode(errors="replace") if isinstance(source, str) else source)
    return name


def _call(verb: str, model: Source, certs: Source | None, params: Params | None, **options: object) -> dict[str, Any]:
    arguments = [verb, "--json", *(f"--param={name}={_value(value)}" for name, value in (params or {}).items())]
    for name, value in options.items():
        flag = "--" + name.replace("_", "-")
        if value is True:
            arguments.append(f"{flag}={_FILES[name]}" if name in _FILES else flag)
        elif value is not None and value is not False:
            arguments.append(f"{flag}={value}")
    with tempfile.TemporaryDirectory(prefix="desvc-") as scratch:
        folder = Path(scratch)
        sources = {"model.des": model} | ({} if certs is None else {"certs.des": certs})
        report = run([*arguments, "--", *(_file(source, name, folder) for name, source in sources.items())], folder)
        written = {name: folder / file for name, file in _FILES.items() if options.get(name)}
        return report | {name: file.read_text(encoding="utf-8") for name, file in written.items()}


def check(model: Source, certs: Source | None = None, params: Params | None = None) -> Check:
    """Parses and type-checks, without proving anything."""
    return Check(_call("check", model, certs, params))


def prove(
    model: Source,
    certs: Source | None = None,
    params: Params | None = None,
    *,
    timeout: float | None = None,
    jobs: int | None = None,
) -> Proof:
    """Judges a complete certificate, for all values of the parameters that `params` leaves open."""
    return Proof(_call("prove", model, certs, params, timeout=timeout, jobs=jobs))


def synth(
    model: Source,
    certs: Source | None = None,
    params: Params | None = None,
    *,
    time: bool = False,
    region: bool = False,
    timeout: float | None = None,
    jobs: int | None = None,
) -> Synthesis:
    """Finds the missing witnesses and the best bound for each `?`, and proves the result."""
    return Synthesis(_call("synth", model, certs, params, time=time, region=region, timeout=timeout, jobs=jobs))


def simulate(
    model: Source,
    certs: Source | None = None,
    params: Params | None = None,
    *,
    runs: int | None = None,
    seed: int | None = None,
    precision: float | None = None,
    effort: float | None = None,
    max_events: int | None = None,
    max_time: float | None = None,
    past_goal: bool = False,
    trace: bool = False,
    plot: bool = False,
    vars: Iterable[str] = (),
    jobs: int | None = None,
) -> Simulation:
    """Estimates each claim's measure and the time to the goal. The options are those of `desvc simulate`."""
    report = _call(
        "simulate",
        model,
        certs,
        params,
        runs=runs,
        seed=seed,
        precision=precision,
        effort=effort,
        max_events=max_events,
        max_time=max_time,
        past_goal=bool(past_goal),
        trace=bool(trace),
        plot=bool(plot),
        vars=(vars if isinstance(vars, str) else ",".join(vars)) or None,
        jobs=jobs,
    )
    return Simulation(report)
