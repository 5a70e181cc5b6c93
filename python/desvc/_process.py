"""Finds and runs the executable."""

import contextvars
import functools
import importlib.metadata
import importlib.util
import json
import os
import shutil
import subprocess
import threading
from collections.abc import Sequence
from pathlib import Path
from typing import Any

#: Once this is set, the command in progress is stopped. An interrupt reaches only the main thread.
abandoned: contextvars.ContextVar[threading.Event | None] = contextvars.ContextVar("abandoned", default=None)


class DesvcError(Exception):
    """Bad input or usage. Its text is what the command would print, and `diagnostics` holds that as JSON."""

    def __init__(self, message: str, diagnostics: Sequence[dict[str, Any]] = ()) -> None:
        super().__init__(message)
        self.diagnostics = list(diagnostics)


@functools.cache
def _installed() -> str | None:
    try:
        files = importlib.metadata.files("desvc") or []
    except importlib.metadata.PackageNotFoundError:
        files = []
    scripts = [Path(file.locate()) for file in files if file.name == "desvc"]
    # `pip install --target` moves the script after it has listed it.
    scripts.append(Path(__file__).parents[1] / "bin" / "desvc")
    return next((os.path.abspath(script) for script in scripts if script.is_file()), None)


def _executable() -> str:
    given = os.environ.get("DESVC")
    found = shutil.which(given) if given else _installed() or shutil.which("desvc")
    if found is None:
        raise DesvcError("the desvc command was not found: install the package again, or set DESVC to its path")
    return os.path.abspath(found)


def _environment() -> dict[str, str]:
    z3 = importlib.util.find_spec("z3")
    libraries = Path(z3.origin).with_name("lib") if z3 and z3.origin else None
    return ({"DESVC_Z3_DIR": str(libraries)} if libraries and libraries.is_dir() else {}) | dict(os.environ)


def _finish(process: "subprocess.Popen[str]") -> tuple[str, str]:
    stop = abandoned.get()
    while not (stop and stop.is_set()):
        try:
            return process.communicate(timeout=0.2)
        except subprocess.TimeoutExpired:
            pass
    raise DesvcError("the work was abandoned")


def run(arguments: Sequence[str], folder: Path) -> dict[str, Any]:
    """The JSON that the command prints when run in this folder."""
    try:
        process = subprocess.Popen(
            [_executable(), *arguments],
            cwd=folder,
            env=_environment(),
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            errors="replace",
        )
    except (OSError, ValueError) as error:
        raise DesvcError(f"the desvc command does not start: {error}") from error
    with process:
        try:
            output, errors = _finish(process)
        finally:
            process.kill()
    try:
        report: dict[str, Any] = json.loads(output)
    except ValueError:
        raise DesvcError(f"desvc ended with status {process.returncode} and no report\n{errors}") from None
    if report.get("verdict") == "error":
        raise DesvcError("\n".join(each["rendered"] for each in report["diagnostics"]), report["diagnostics"])
    return report
