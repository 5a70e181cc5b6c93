"""The first snippet of the manual's page runs. The second needs a cluster."""

import re
from pathlib import Path

import pytest


def test_the_snippet_runs(examples: Path, monkeypatch: pytest.MonkeyPatch, capsys: pytest.CaptureFixture[str]) -> None:
    monkeypatch.chdir(examples.parent)
    exec(re.findall(r"```python\n(.*?)```", Path("docs/python.md").read_text(), re.S)[0], {})
    assert "1/(-lambda + mu)" in capsys.readouterr().out
