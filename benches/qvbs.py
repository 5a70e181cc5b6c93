"""Races desvc against Storm on published PRISM models, and prints a Markdown table.

Usage: qvbs.py DESVC FOLDER [PATTERN]

FOLDER/values.tsv has the columns file, property, constants (as in `c=31 t=0.2`) and value. A model's properties are
in the one .props file beside it. With a PATTERN, only the rows whose title matches are run.

desvc's time is that of two whole processes, `import` and `synth`. Storm's is that of reading the files, building the
chain and checking it with its defaults. The start of Python and of stormpy is left out.
"""

import csv
import json
import re
import statistics
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from measure import FEWEST, MOST, PATIENCE, Command, once, row, table

PRECISION = 0.01
TIMEOUT = 120
# The values that Storm's defaults give are good to about four digits.
TOLERANCE = 1e-4


@dataclass(frozen=True)
class Question:
    model: Path
    name: str
    constants: list[str]
    value: float

    @property
    def properties(self) -> Path:
        return next(self.model.parent.glob("*.props"))

    @property
    def title(self) -> str:
        return ", ".join([self.model.stem, self.name, *self.constants])


@dataclass(frozen=True)
class Answer:
    seconds: float
    enclosure: list[float] | None


def questions(folder: Path) -> list[Question]:
    with (folder / "values.tsv").open(newline="") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    return [Question(folder / it["file"], it["property"], it["constants"].split(), float(it["value"])) for it in rows]


def ask_storm(model: str, properties: str, name: str, *constants: str) -> None:
    """Prints the seconds that Storm takes. It runs in a process of its own."""
    import stormpy

    start = time.perf_counter()
    # Storm refuses a file in which any constant is left open, so it gets the one property with the values put in.
    values = dict(constant.split("=") for constant in constants)
    text = re.findall(rf'^"{re.escape(name)}"\s*:(.*?);', Path(properties).read_text(), re.M | re.S)[0]
    text = re.sub(r'"[^"]*"|\w+', lambda word: values.get(word[0], word[0]), text)
    program = stormpy.parse_prism_program(model, prism_compatibility=True)
    own = ",".join(f"{it.name}={values[it.name]}" for it in program.constants if it.name in values)
    program, formulas = stormpy.instantiate_constants(program, own, stormpy.parse_properties(text, program))
    chain = stormpy.build_model(program, formulas)
    stormpy.model_checking(chain, formulas[0], only_initial_states=True)
    print(time.perf_counter() - start)


def storm(question: Question) -> float:
    cost = once(
        [sys.executable, __file__, "--storm", question.model, question.properties, question.name, *question.constants]
    )
    if not cost.succeeded:
        raise SystemExit(f"Storm failed on {question.title}\n{cost.output}")
    return float(cost.output.splitlines()[-1])


def desvc(executable: str, question: Question) -> Answer:
    with tempfile.TemporaryDirectory() as folder:
        params = [f"--param={constant}" for constant in question.constants]
        imported = once([executable, "import", question.model, question.properties, "-o", folder, *params])
        flags: Command = ["--json", f"--precision={PRECISION}", f"--timeout={TIMEOUT}"]
        proved = once([executable, "synth", Path(folder, f"{question.name}.des"), *flags])
    enclosure = json.loads(proved.output)["claims"][0]["enclosure"] if proved.succeeded else None
    return Answer(imported.seconds + proved.seconds, enclosure and [float(end) for end in enclosure])


def race(executable: str, question: Question) -> tuple[Answer, float]:
    """desvc's answer and Storm's seconds. The two take turns, so that a busy machine slows both."""
    ours: list[float] = []
    theirs: list[float] = []
    while len(ours) < FEWEST or (len(ours) < MOST and sum(ours + theirs) < PATIENCE):
        answer = desvc(executable, question)
        ours.append(answer.seconds)
        theirs.append(storm(question))
        if answer.enclosure is None:
            break
    return Answer(statistics.median(ours), answer.enclosure), statistics.median(theirs)


def judgement(enclosure: list[float] | None, value: float) -> str:
    if enclosure is None:
        return "no proof"
    low, high = enclosure
    if not low <= value * (1 + TOLERANCE) or not value * (1 - TOLERANCE) <= high:
        return "outside"
    return "yes" if high - low <= PRECISION * value else "too wide"


def main(executable: str, folder: str, pattern: str = "") -> None:
    columns = ["question", "value", "enclosure", f"within {PRECISION:.0%}", "desvc, ms", "Storm, ms", "time ratio"]
    table("From import to proof, against Storm's defaults", *columns)
    ratios, enclosed = [], 0
    for question in (it for it in questions(Path(folder)) if re.search(pattern, it.title)):
        ours, theirs = race(executable, question)
        verdict = judgement(ours.enclosure, question.value)
        ratios.append(ours.seconds / theirs)
        enclosed += verdict == "yes"
        ends = " to ".join(f"{end:.10g}" for end in ours.enclosure or [])
        times = [f"{seconds * 1000:.0f}" for seconds in (ours.seconds, theirs)]
        row(question.title, f"{question.value:.7g}", ends, verdict, *times, f"{ratios[-1]:.2f}")
    if not ratios:
        raise SystemExit(f"no question matches `{pattern}`")
    summary = f"The median time ratio is {statistics.median(ratios):.2f}, and the greatest {max(ratios):.2f}."
    print(f"\n{enclosed} of {len(ratios)} values are enclosed. {summary}")


if __name__ == "__main__":
    if sys.argv[1:2] == ["--storm"]:
        ask_storm(*sys.argv[2:])
    elif len(sys.argv) in (3, 4):
        main(*sys.argv[1:])
    else:
        raise SystemExit(__doc__)
