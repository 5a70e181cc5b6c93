"""The time and memory of whole processes, and tables of them."""

import os
import statistics
import subprocess
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

Command = Sequence[str | Path]

# A command is repeated until this many seconds are spent, within these counts.
PATIENCE = 0.5
FEWEST, MOST = 3, 31


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float
    """The peak resident memory of the largest process."""
    output: str
    succeeded: bool


def once(command: Command) -> Cost:
    with tempfile.TemporaryFile("w+") as output:
        start = time.perf_counter()
        child = subprocess.Popen(command, stdout=output, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
        output.seek(0)
        return Cost(seconds, usage.ru_maxrss / 1024, output.read(), status == 0)


def median(command: Command) -> Cost:
    """The median time and the greatest memory of some runs, which must all succeed."""
    runs: list[Cost] = []
    while len(runs) < FEWEST or (len(runs) < MOST and sum(run.seconds for run in runs) < PATIENCE):
        runs.append(once(command))
        if not runs[-1].succeeded:
            raise SystemExit(f"failed: {' '.join(map(str, command))}\n{runs[-1].output}")
    seconds = statistics.median(run.seconds for run in runs)
    return Cost(seconds, max(run.megabytes for run in runs), runs[0].output, True)


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def table(title: str, *columns: str) -> None:
    print(f"\n### {title}\n")
    row(*columns)
    row(*("---" for _ in columns))


def ms(cost: Cost) -> str:
    return f"{cost.seconds * 1000:.0f}"
