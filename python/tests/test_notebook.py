"""The notebook runs. Its own assertions hold SimPy's estimates against the proofs."""

from pathlib import Path

import nbclient
import nbformat


def test_the_notebook_runs(examples: Path) -> None:
    notebook = nbformat.read(examples / "retries.ipynb", as_version=4)
    nbclient.NotebookClient(notebook, timeout=300).execute()
    shown = [output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", [])]
    assert any("image/png" in data for data in shown)
    assert sum("Proved" in data.get("text/html", "") for data in shown) == 2
