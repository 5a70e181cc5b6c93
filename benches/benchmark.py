"""Measures desvc against programs on the same machine, and prints Markdown tables.

Usage: benchmark.py DESVC [PART]...   where a PART is proofs, growth, storm, simpy or synth
"""

import json
import re
import statistics
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import generated
from measure import Command, Cost, median, ms, once, row, table

HERE = Path(__file__).resolve().parent
EXAMPLES = HERE.parent / "examples"
TANDEM = EXAMPLES / "tandem" / "certs.des"
# The `z3-solver` wheel puts the executable beside the interpreter.
Z3 = Path(sys.executable).with_name("z3")


class Benchmark:
    def __init__(self, desvc: str, scratch: Path) -> None:
        self.desvc, self.scratch = desvc, scratch

    def prove(self, *arguments: str | Path) -> Command:
        return [self.desvc, "prove", "--json", *arguments]

    def proofs(self) -> None:
        query = self.scratch / "trivial.smt2"
        query.write_text("(declare-const x Real) (assert (> x 0)) (check-sat)")
        unit = median([Z3, query])
        columns = ["ms", "× z3", "MB", "query size", "ms without egg", "query size without egg"]
        table(f"Proofs, where z3 takes {unit.seconds * 1000:.1f} ms", "certificate", *columns)
        for certs in sorted(EXAMPLES.glob("*/*.des")):
            if certs.name != "model.des":
                cost, without = median(self.prove(certs)), self.prove(certs, "--no-simplify", "--timeout=10")
                plain = median(without) if once(without).succeeded else None
                row(
                    str(certs.relative_to(EXAMPLES).with_suffix("")).removesuffix("/certs"),
                    *[ms(cost), f"{cost.seconds / unit.seconds:.1f}", f"{cost.megabytes:.0f}", size(cost)],
                    *([ms(plain), size(plain)] if plain else ["not proved", ""]),
                )

    def growth(self) -> None:
        columns = ["ms", "time ratio", "ratio of obligations", "ratio of their text", "MB"]
        table("Growth", "model", *columns)
        self.compare("tandem, K = 5 and 50", [TANDEM, "--param=K=5"], [TANDEM, "--param=K=50"])
        for make in (generated.procedures, generated.branches):
            self.compare(f"10 and 100 {make.__name__}", *(self.written(make, count) for count in (10, 100)))

    def written(self, make: Callable[[int], tuple[str, str]], count: int) -> Command:
        files = [self.scratch / f"{name}{count}.des" for name in ("model", "certs")]
        for file, text in zip(files, make(count), strict=True):
            file.write_text(text)
        return files

    def compare(self, title: str, small: Command, large: Command) -> None:
        a, b = median(self.prove(*small)), median(self.prove(*large))
        counts = [len(json.loads(cost.output)["obligations"]) for cost in (a, b)]
        ratios = [b.seconds / a.seconds, counts[1] / counts[0], self.dumped(large) / self.dumped(small)]
        row(title, f"{ms(a)} and {ms(b)}", *(f"{ratio:.1f}" for ratio in ratios), f"{b.megabytes:.0f}")

    def dumped(self, arguments: Command) -> int:
        """The bytes of a proof's SMT-LIB."""
        with tempfile.TemporaryDirectory() as folder:
            once(self.prove(*arguments, "--dump-smt", folder))
            return sum(file.stat().st_size for file in Path(folder).iterdir())

    def storm(self) -> None:
        ours, theirs = median(self.prove(TANDEM)), median([sys.executable, HERE / "storm_tandem.py"])
        table("Five queues in series", "program", "answer", "ms", "MB", "× desvc")
        for name, answer, cost in [("desvc", "proved", ours), ("Storm", theirs.output.splitlines()[-1], theirs)]:
            row(name, answer, ms(cost), f"{cost.megabytes:.0f}", f"{cost.seconds / ours.seconds:.0f}")

    def simpy(self) -> None:
        theirs = statistics.median(int(once([sys.executable, HERE / "simpy_mm1.py"]).output) for _ in range(3))
        table("Simulating M/M/1 on one core", "program", "customers per second", "× SimPy", "MB")
        row("SimPy", f"{theirs:,}", 1, "")
        claim = self.scratch / "claim.des"
        claim.write_text("reach n == 0;")
        for runs in (1_000, 100_000):
            flags = f"--runs={runs} --jobs=1 --json --param=lambda=1 --param=mu=2 --param=n0=100".split()
            cost = median([self.desvc, "simulate", EXAMPLES / "mm1" / "model.des", claim, *flags])
            # At least half of the events are departures.
            ours = json.loads(cost.output)["events"] / 2 / cost.seconds
            row(f"desvc, {runs:,} runs", f"{ours:,.0f}", f"{ours / theirs:.0f}", f"{cost.megabytes:.0f}")

    def synth(self) -> None:
        table("Finding each example's certificate from its claim", "example", "synth ms", "prove ms", "ratio")
        ratios, examples = [], sorted(EXAMPLES.glob("*/certs.des"))
        for certs in examples:
            model, claim, found = certs.with_name("model.des"), self.scratch / "claim.des", self.scratch / "found.des"
            clauses = (clause.strip() for clause in re.sub(r"//.*", "", certs.read_text()).split(";"))
            kept = [clause + ";\n" for clause in clauses if re.match(r"(assume|reach|always|def)\b", clause)]
            claim.write_text("".join(used(kept)))
            search: Command = [self.desvc, "synth", model, claim, "-o", found, "--timeout=30"]
            if once(search).succeeded:
                synth, prove = median(search), median(self.prove(model, found))
                ratios.append(synth.seconds / prove.seconds)
                row(certs.parent.name, ms(synth), ms(prove), f"{ratios[-1]:.1f}")
            else:
                row(certs.parent.name, "not found", "", "")
        row(f"{len(ratios)} of {len(examples)} found", "", "median", f"{statistics.median(ratios):.1f}")


def used(clauses: list[str]) -> list[str]:
    """Without the `def`s that the claim does not need, which would give the witnesses away."""
    for clause in clauses:
        name = re.match(r"def (\w+)", clause)
        others = [other for other in clauses if other is not clause]
        if name and not re.search(rf"\b{name[1]}\b", "".join(others)):
            return used(others)
    return clauses


def size(cost: Cost) -> int:
    return int(json.loads(cost.output)["statistics"]["query_size"])


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        benchmark = Benchmark(sys.argv[1], Path(scratch))
        parts = [benchmark.proofs, benchmark.growth, benchmark.storm, benchmark.simpy, benchmark.synth]
        chosen = [part for part in parts if part.__name__ in sys.argv[2:] or not sys.argv[2:]]
        if len(chosen) < len(sys.argv[2:]):
            raise SystemExit(__doc__)
        for part in chosen:
            part()


if __name__ == "__main__":
    main()
