"""One function for each subcommand."""

import os
import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from ._process import DesvcError, execute, run
from ._results import Check, Fit, Import, Proof, Simulation, Synthesis

#: A file, its text, or its bytes.
Source = os.PathLike[str] | str | bytes
#: For each name a number, a boolean, a list of those, or a text such as "3/2". The float 0.1 means exactly 1/10.
Params = Mapping[str, object]
#: One name with the two ends of its range, as in `{"c": (1, 64)}`, or the text "c=1..64".
Range = Mapping[str, tuple[object, object]] | str
#: True keeps an output in the result. A path also writes it there.
Output = bool | os.PathLike[str] | str

_FILES = {"trace": "trace.csv", "plot": "plot.svg"}
_ENDINGS = (".des", ".csv", ".txt", ".prism", ".sm", ".props", ".csl")


def _value(value: object) -> str:
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, Iterable) and not isinstance(value, str):
        return f"[{','.join(map(_value, value))}]"
    return str(value)


def _range(given: Range | None) -> str | None:
    if given is None or isinstance(given, str):
        return given
    try:
        [(name, (low, high))] = given.items()
    except (AttributeError, TypeError, ValueError):
        raise DesvcError(f"expected one name and its range, as in {{'c': (1, 64)}}, not {given!r}") from None
    return f"{name}={_value(low)}..{_value(high)}"


def _file(source: Source, name: str, folder: Path) -> str:
    if isinstance(source, os.PathLike):
        return os.path.abspath(source)
    if not isinstance(source, str | bytes):
        raise DesvcError(f"expected a path or a text, not {type(source).__name__}")
    if isinstance(source, str) and source.endswith(_ENDINGS) and not set(source) & set(";\n"):
        raise DesvcError(f"a string is read as the text itself: for a file, pass Path({source!r})")
    (folder / name).write_bytes(source.encode(errors="replace") if isinstance(source, str) else source)
    return name


def _files(sources: Mapping[str, Source | None], folder: Path) -> list[str]:
    return ["--", *(_file(source, name, folder) for name, source in sources.items() if source is not None)]


def _settings(flag: str, params: Params | None) -> list[str]:
    return [f"--{flag}={name}={_value(value)}" for name, value in (params or {}).items()]


def _flags(options: Mapping[str, object]) -> list[str]:
    given = {"--" + name.replace("_", "-"): value for name, value in options.items() if value is not None}
    return [flag if value is True else f"{flag}={value}" for flag, value in given.items() if value is not False]


def _call(
    verb: str,
    model: Source,
    certs: Source | None,
    params: Params | None,
    against: Params | None = None,
    outputs: Mapping[str, Output] | None = None,
    **options: object,
) -> dict[str, Any]:
    with tempfile.TemporaryDirectory(prefix="desvc-") as scratch:
        folder = Path(scratch)
        written = {
            name: Path(output).absolute() if isinstance(output, os.PathLike | str) else folder / _FILES[name]
            for name, output in (outputs or {}).items()
            if output
        }
        flags = [*_settings("param", params), *_settings("against", against), *_flags({**options, **written})]
        report = run([verb, "--json", *flags, *_files({"model.des": model, "certs.des": certs}, folder)], folder)
        return report | {name: file.read_text(encoding="utf-8") for name, file in written.items() if file.is_file()}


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
    precision: float | None = None,
    least: Range | None = None,
    greatest: Range | None = None,
    timeout: float | None = None,
    jobs: int | None = None,
) -> Synthesis:
    """Finds the missing witnesses and the best bound for each `?`, and proves the result."""
    report = _call(
        "synth",
        model,
        certs,
        params,
        time=time,
        region=region,
        precision=precision,
        least=_range(least),
        greatest=_range(greatest),
        timeout=timeout,
        jobs=jobs,
    )
    return Synthesis(report)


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
    trace: Output = False,
    plot: Output = False,
    vars: Iterable[str] = (),
    decide: bool = False,
    confidence: float | None = None,
    least: Range | None = None,
    greatest: Range | None = None,
    against: Params | None = None,
    timeout: float | None = None,
    jobs: int | None = None,
) -> Simulation:
    """Estimates each claim's measure and the time to the goal. The options are those of `desvc simulate`."""
    report = _call(
        "simulate",
        model,
        certs,
        params,
        against,
        {"trace": trace, "plot": plot},
        runs=runs,
        seed=seed,
        precision=precision,
        effort=effort,
        max_events=max_events,
        max_time=max_time,
        past_goal=bool(past_goal),
        decide=bool(decide),
        confidence=confidence,
        least=_range(least),
        greatest=_range(greatest),
        timeout=timeout,
        vars=(vars if isinstance(vars, str) else ",".join(vars)) or None,
        jobs=jobs,
    )
    return Simulation(report)


def fit(
    times: Source | Iterable[float] | None = None,
    *,
    law: str | None = None,
    column: str | int | None = None,
    name: str | None = None,
    phases: int | None = None,
) -> Fit:
    """Fits exponential phases to measured times, which are numbers or a CSV file, or to a `law`."""
    if not isinstance(times, os.PathLike | str | bytes | None):
        times = "".join(f"{float(time)!r}\n" for time in times)
    flags = _flags({"law": law, "column": column, "name": name, "phases": phases})
    with tempfile.TemporaryDirectory(prefix="desvc-") as scratch:
        return Fit(run(["fit", "--json", *flags, *_files({"times.csv": times}, Path(scratch))], Path(scratch)))


def import_prism(model: Source, properties: Source | None = None, params: Params | None = None) -> Import:
    """Translates a continuous-time chain in PRISM's language, and its properties. `params` fixes its constants."""
    with tempfile.TemporaryDirectory(prefix="desvc-") as scratch:
        folder = Path(scratch)
        files = _files({"model.prism": model, "model.props": properties}, folder)
        done = execute(["import", "--output=imported", *_settings("param", params), *files], folder)
        if done.returncode != 0:
            raise DesvcError(done.stderr.strip())
        texts = {file.stem: file.read_text(encoding="utf-8") for file in sorted(folder.glob("imported/*.des"))}
    return Import(texts.pop("model"), texts, done.stderr)
