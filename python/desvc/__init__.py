"""Proves latency, tail, overflow and stability bounds of discrete-event models, for all parameter values.

A thin layer over the `desvc` command and its JSON. A model or a certificate is a `pathlib.Path`, or the text itself.
"""

from ._commands import check, fit, import_prism, prove, simulate, synth
from ._process import DesvcError
from ._results import Bound, Check, Claim, Fit, Import, Proof, Simulation, Solution, Synthesis
from ._sweep import Sweep, sweep

__all__ = [
    "Bound",
    "Check",
    "Claim",
    "DesvcError",
    "Fit",
    "Import",
    "Proof",
    "Simulation",
    "Solution",
    "Sweep",
    "Synthesis",
    "check",
    "fit",
    "import_prism",
    "prove",
    "simulate",
    "sweep",
    "synth",
]
