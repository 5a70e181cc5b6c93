"""Has Storm compute one measure of two queues in series, each cut at CAP jobs.

Usage: storm_network.py mean|overflow CAP
"""

import sys
import tempfile

MODEL = """
    var a, b: nat;
    proc Arrive() rate 4 { a += 1; }
    proc First() rate 5 when a > 0 { a -= 1; b += 1; }
    proc Second() rate 6 when b > 0 { b -= 1; }"""
CLAIMS = {"mean": "claim average(a + b) <= ?;", "overflow": "claim probability(b >= 40 within 100) <= ?;"}
PROPERTIES = {"mean": 'R{"jobs"}=? [S]', "overflow": "P=? [F<=100 b >= 40]"}


def value(measure: str, cap: int) -> float:
    # The benchmark imports this file, and its children would count what it has loaded as their memory.
    import stormpy

    stormpy.developer._core.set_log_level(stormpy.developer._core.LogLevel.ERR)
    text = f"""ctmc module network
        a: [0..{cap}] init 0; b: [0..{cap}] init 0;
        [] a < {cap} -> 4: (a' = a + 1);
        [] a > 0 & b < {cap} -> 5: (a' = a - 1) & (b' = b + 1);
        [] b > 0 -> 6: (b' = b - 1);
        endmodule rewards "jobs" true: a + b; endrewards"""
    with tempfile.NamedTemporaryFile("w", suffix=".sm") as file:
        file.write(text)
        file.flush()
        chain = stormpy.parse_prism_program(file.name, prism_compatibility=True)
    properties = stormpy.parse_properties(PROPERTIES[measure], chain)
    model = stormpy.build_model(chain, properties)
    return float(stormpy.model_checking(model, properties[0]).get_value(model.initial_states[0]))


if __name__ == "__main__":
    print(value(sys.argv[1], int(sys.argv[2])))
