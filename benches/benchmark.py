"""Measures desvc against programs on the same machine, and prints Markdown tables.

Usage: benchmark.py DESVC [PART]...   where a PART is proofs, growth, simulation, synth, states or storm
"""

import json
import re
import statistics
import sys
import tempfile
from pathlib import Path

import ciw_network
import generated
import simpy_retries
import simpy_workers
import storm_network
from measure import Command, Cost, median, ms, once, row, table

HERE = Path(__file__).resolve().parent
EXAMPLES = HERE.parent / "examples"
CASES = HERE.parent / "tests" / "cases"
TANDEM = EXAMPLES / "tandem" / "certs.des"
# The `z3-solver` wheel puts the executable beside the interpreter.
Z3 = Path(sys.executable).with_name("z3")


def cases(folder: Path, expectation: str) -> list[Path]:
    """The certificates whose comments expect this."""
    pattern = re.compile(rf"^// expect: {expectation}$", re.M)
    return [file for file in sorted(folder.glob("*/*.des")) if pattern.search(file.read_text())]


def arguments(case: Path) -> Command:
    params = " ".join(re.findall(r"^// params: (.*)", case.read_text(), re.M))
    return [case.with_name("model.des"), case, *(f"--param={param}" for param in params.split())]


def peer(script: str) -> float:
    """The median of the rates that a script prints."""
    return statistics.median(float(once([sys.executable, HERE / script]).output) for _ in range(3))


def enclosure(cost: Cost) -> str:
    """What a run with `--json` has shown of its first claim."""
    if not cost.output.startswith("{"):
        return "proved"
    low, high = json.loads(cost.output)["claims"][0]["enclosure"]
    return f"{low:.5g} to {high:.5g}"


class Benchmark:
    def __init__(self, desvc: str, scratch: Path) -> None:
        self.desvc, self.scratch, self.files = desvc, scratch, 0
        self.z3 = median([Z3, *self.written("(declare-const x Real) (assert (> x 0)) (check-sat)")]).seconds

    def written(self, *texts: str) -> Command:
        files = [self.scratch / f"{self.files + at}.des" for at in range(len(texts))]
        self.files += len(texts)
        for file, text in zip(files, texts, strict=True):
            file.write_text(text)
        return files

    def prove(self, *arguments: str | Path) -> Command:
        return [self.desvc, "prove", *arguments]

    def proofs(self) -> None:
        columns = ["count", "median × z3", "greatest × z3", "slowest", "second look, median", "MB"]
        table(f"Proofs, where z3 takes {self.z3 * 1000:.1f} ms", "certificates", *columns)
        examples = [file for file in sorted(EXAMPLES.glob("*/*.des")) if file.name != "model.des"]
        for name, files in [
            ("examples", examples),
            *((it, cases(CASES / it, "proved")) for it in ("claims", "language")),
        ]:
            costs = {file: median(self.prove(*arguments(file))) for file in files}
            plain = {file: median(self.prove(*arguments(file), "--second-look=0")) for file in files}
            ratios = {file: cost.seconds / self.z3 for file, cost in costs.items()}
            slowest = max(ratios, key=ratios.__getitem__)
            added = statistics.median(costs[file].seconds / plain[file].seconds - 1 for file in files)
            times = [f"{statistics.median(ratios.values()):.1f}", f"{ratios[slowest]:.1f}"]
            memory = max(cost.megabytes for cost in costs.values())
            row(name, len(files), *times, f"{slowest.parent.name}/{slowest.stem}", f"{added:+.0%}", f"{memory:.0f}")

    def growth(self) -> None:
        table("Growth of a proof", "model", "ms", "time ratio", "MB")
        self.compare("tandem, K = 50 and 200", [TANDEM, "--param=K=50"], [TANDEM, "--param=K=200"])
        for make, counts in [
            (generated.procedures, (100, 1000)),
            (generated.chain, (30, 300)),
            (generated.branches, (10, 100)),
            (generated.coins, (5, 50)),
            (generated.array, (1000, 100_000)),
        ]:
            self.compare(f"{make.__name__}, {counts[0]:,} and {counts[1]:,}", *(self.written(*make(n)) for n in counts))

    def compare(self, title: str, small: Command, large: Command) -> None:
        a, b = median(self.prove(*small)), median(self.prove(*large))
        row(title, f"{ms(a)} and {ms(b)}", f"{b.seconds / a.seconds:.1f}", f"{b.megabytes:.0f}")

    def storm(self) -> None:
        table("Beside Storm", "question", "desvc", "ms", "Storm", "ms", "desvc / Storm")
        theirs = median([sys.executable, HERE / "storm_tandem.py"])
        answer = theirs.output.splitlines()[-1]
        for title, ours in [("for all rates", median(self.prove(TANDEM))), ("as Storm", self.five_queues(15))]:
            ratio = f"{ours.seconds / theirs.seconds:.2g}"
            row(f"five queues empty, {title}", enclosure(ours), ms(ours), answer, ms(theirs), ratio)
        for measure, claim in storm_network.CLAIMS.items():
            ours = median([self.desvc, "synth", "--json", *self.written(storm_network.MODEL, claim)])
            exact = storm_network.value(measure, 160)
            cap = next(cap for cap in range(40, 161, 5) if abs(storm_network.value(measure, cap) / exact - 1) < 5e-4)
            theirs = median([sys.executable, HERE / "storm_network.py", measure, str(cap)])
            answers = [enclosure(ours), ms(ours), f"{exact:.3g}, cut at {cap}", ms(theirs)]
            row(f"two queues, {measure}", *answers, f"{ours.seconds / theirs.seconds:.2g}")

    def five_queues(self, room: int) -> Cost:
        return median([self.desvc, "synth", "--json", *self.written(*generated.five_queues(room))])

    def states(self) -> None:
        table("State by state", "chain", "states", "ms", "× z3", "× the row before", "MB")
        before = None
        for room in (2, 4, 9, 15):
            cost = self.five_queues(room)
            states = json.loads(cost.output)["claims"][0]["states"]
            ratios = [f"{cost.seconds / self.z3:.1f}", f"{cost.seconds / before.seconds:.1f}" if before else ""]
            row(f"five queues with room for {room}", f"{states:,}", ms(cost), *ratios, f"{cost.megabytes:.0f}")
            before = cost

    def events_per_second(self, model: str, events: int) -> float:
        flags = ["--runs=1", "--jobs=1", "--json", f"--max-events={events}"]
        cost = median([self.desvc, "simulate", *self.written(model, "reach false;"), *flags])
        return int(json.loads(cost.output)["events"]) / cost.seconds

    def simulation(self) -> None:
        table("Simulating on one core", "model", "services per second", "peer", "its services per second", "ratio")
        queue = "var n: nat; proc Arrive() rate 1 { n += 1; } proc Serve() rate 2 when n > 0 { n -= 1; }"
        for title, model, share, name, script in [
            ("M/M/1", queue, 1 / 2, "SimPy", "simpy_mm1.py"),
            ("lognormal workers", simpy_workers.MODEL, 1 / 2, "SimPy", "simpy_workers.py"),
            ("timeouts and retries", simpy_retries.MODEL, simpy_retries.REQUEST_SHARE, "SimPy", "simpy_retries.py"),
            ("three nodes", ciw_network.MODEL, 15 / 19, "Ciw", "ciw_network.py"),
        ]:
            ours, theirs = share * self.events_per_second(model, 20_000_000), peer(script)
            row(title, f"{ours:,.0f}", name, f"{theirs:,.0f}", f"{ours / theirs:.0f}")
        table("The cost of an event", "pending", "ns with 500", "ns with 50,000", "ratio")
        for make in (generated.sources, generated.timers):
            few, many = (1e9 / self.events_per_second(make(count), 5_000_000) for count in (500, 50_000))
            row(make.__name__, f"{few:.0f}", f"{many:.0f}", f"{many / few:.1f}")

    def synth(self) -> None:
        table("From the claim alone, in 20 s", "cases", "found", "median × z3", "9 in 10 within, s", "missed")
        for folder in ("claims", "language", "natural", "peers", "synth"):
            files, seconds, missed = cases(CASES / folder, "synth(?: time)?(?: beyond)?"), [], []
            for file in files:
                time = ["--time"] if "expect: synth time" in file.read_text() else []
                cost = once([self.desvc, "synth", *arguments(file), "--timeout=20", *time])
                seconds += [cost.seconds] if cost.succeeded else []
                missed += [] if cost.succeeded else [f"{file.parent.name}/{file.stem}"]
            speed = [f"{statistics.median(seconds) / self.z3:.0f}", f"{sorted(seconds)[len(seconds) * 9 // 10]:.1f}"]
            row(folder, f"{len(seconds)} of {len(files)}", *speed, ", ".join(missed))


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        benchmark = Benchmark(sys.argv[1], Path(scratch))
        parts = [benchmark.proofs, benchmark.growth, benchmark.simulation, benchmark.synth]
        parts += [benchmark.states, benchmark.storm]
        chosen = [part for part in parts if part.__name__ in sys.argv[2:] or not sys.argv[2:]]
        if len(chosen) < len(sys.argv[2:]):
            raise SystemExit(__doc__)
        for part in chosen:
            part()


if __name__ == "__main__":
    main()
