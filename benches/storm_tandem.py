"""Has Storm compute the expected time to empty 5 queues in series, each cut at 15 jobs."""

import tempfile

import stormpy

ARRIVAL_RATE = 1
SERVICE_RATES = [2, 3, 4, 5, 6]
CAP = 15


def program() -> str:
    """The chain in the PRISM language. It starts with one job, and a full queue blocks the one before it."""
    last = len(SERVICE_RATES) - 1
    lines = ["ctmc", "module tandem"]
    lines += [f"n{i}: [0..{CAP}] init {int(i == 0)};" for i in range(last + 1)]
    lines.append(f"[] n0 < {CAP} -> {ARRIVAL_RATE}: (n0' = n0 + 1);")
    for i, rate in enumerate(SERVICE_RATES[:last]):
        move = f"(n{i}' = n{i} - 1) & (n{i + 1}' = n{i + 1} + 1)"
        lines.append(f"[] n{i} > 0 & n{i + 1} < {CAP} -> {rate}: {move};")
    lines.append(f"[] n{last} > 0 -> {SERVICE_RATES[last]}: (n{last}' = n{last} - 1);")
    jobs = " + ".join(f"n{i}" for i in range(last + 1))
    return "\n".join([*lines, "endmodule", f'label "empty" = {jobs} = 0;'])


def main() -> None:
    with tempfile.NamedTemporaryFile("w", suffix=".sm") as file:
        file.write(program())
        file.flush()
        chain = stormpy.parse_prism_program(file.name, prism_compatibility=True)
    properties = stormpy.parse_properties('T=? [F "empty"]', chain)
    model = stormpy.build_model(chain, properties)
    result = stormpy.model_checking(model, properties[0], only_initial_states=True)
    print(f"{model.nr_states} states, mean {result.get_value(model.initial_states[0]):.4f}")


if __name__ == "__main__":
    main()
