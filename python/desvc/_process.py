"""Finds and runs the executable."""

import contextlib
import contextvars
import functools
import importlib.metadata
import json
import os
import shutil
import subprocess
import threading
from collections.abc import Iterator, Sequence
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


@functools.cache
def _pinned_z3() -> Path | None:
    """The libraries of `z3-solver`, if it is the version that this package requires. Another would be refused."""
    try:
        z3, required = importlib.metadata.distribution("z3-solver"), importlib.metadata.requires("desvc") or []
    except importlib.metadata.PackageNotFoundError:
        return None
    libraries = Path(str(z3.locate_file("z3/lib")))
    is_pinned = f"z3-solver=={z3.version}" in (each.replace(" ", "") for each in required)
    return libraries if is_pinned and libraries.is_dir() else None


def _environment() -> dict[str, str]:
    libraries = _pinned_z3()
    return ({"DESVC_Z3_DIR": str(libraries)} if libraries else {}) | dict(os.environ)


@contextlib.contextmanager
def _guarded(process: "subprocess.Popen[str]") -> Iterator[None]:
    """Ends the process with the block or, if this interpreter is killed and so cannot, by a shell that outlives it."""
    # The shell waits for the end of its input, which comes however the interpreter ends.
    command = ["/bin/sh", "-c", 'read -r _; kill -KILL "$1"', "desvc-guard", str(process.pid)]
    quiet, guard = subprocess.DEVNULL, None
    try:
        with contextlib.suppress(OSError):
            guard = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=quiet, stderr=quiet, start_new_session=True)
        yield
    finally:
        process.kill()
        if guard:
            with guard:
                guard.kill()


def _finish(process: "subprocess.Popen[str]") -> tuple[str, str]:
    stop = abandoned.get()
    while not (stop and stop.is_set()):
        try:
            return process.communicate(timeout=0.2)
        except subprocess.TimeoutExpired:
            pass
    raise DesvcError("the work was abandoned")


def execute(arguments: Sequence[str], folder: Path) -> "subprocess.CompletedProcess[str]":
    """Runs the command in this folder."""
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
    with process, _guarded(process):
        output, errors = _finish(process)
    return subprocess.CompletedProcess(arguments, process.returncode, output, errors)


def run(arguments: Sequence[str], folder: Path) -> dict[str, Any]:
    """The JSON that the command prints when run in this folder."""
    done = execute(arguments, folder)
    try:
        report: dict[str, Any] = json.loads(done.stdout)
    except ValueError:
        raise DesvcError(f"desvc ended with status {done.returncode} and no report\n{done.stderr}") from None
    if report.get("verdict") == "error":
        raise DesvcError("\n".join(each["rendered"] for each in report["diagnostics"]), report["diagnostics"])
    return report
