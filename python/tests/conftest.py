from pathlib import Path

import pytest


@pytest.fixture
def examples() -> Path:
    return Path(__file__).parents[2] / "examples"


@pytest.fixture
def latency(examples: Path) -> Path:
    """M/M/1, which records each `response`."""
    return examples / "latency" / "model.des"
