"""A sweep gives the same results wherever it runs."""

import multiprocessing
from collections.abc import Callable
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import pytest
from distributed import Client, LocalCluster

import desvc

CLAIM = "assume lambda < mu; claim mean(response) <= ?;"
GRID = {"lambda": [0.2, 0.5], "mu": [1, 2]}


def test_the_grid_is_a_frame(latency: Path) -> None:
    bounds = desvc.sweep(latency, CLAIM, GRID, command=desvc.synth).to_pandas()
    # With numbers for all parameters, a bound lies at most 0.1% above the value.
    excess = bounds["bound"] * (bounds["mu"] - bounds["lambda"]) - 1
    assert excess.between(0, 0.001).all()
    estimates = desvc.sweep(latency, CLAIM, GRID)
    assert list(estimates.to_pandas()["estimate"]) == pytest.approx(list(bounds["bound"]), rel=0.05)
    assert "mean(response) &lt;= ?" in estimates._repr_html_()


def test_a_certificate_finds_its_model_and_a_text_is_one_value(latency: Path, tmp_path: Path) -> None:
    named = tmp_path / "named.des"
    named.write_text(f'// model "other.des";\nmodel "{latency}"; {CLAIM}')
    for certs in (latency.with_name("certs.des"), named):
        swept = desvc.sweep(certs, None, {"lambda": 2, "mu": "12"})
        assert swept.points == [{"lambda": 2, "mu": "12"}]
        assert swept.results[0].claims[0].estimate.mean == pytest.approx(0.1, rel=0.05)


def test_pools_change_nothing(latency: Path) -> None:
    alone = desvc.sweep(latency, CLAIM, GRID)
    for pool in (ThreadPoolExecutor(2), ProcessPoolExecutor(2, multiprocessing.get_context("spawn"))):
        with pool:
            assert desvc.sweep(latency, CLAIM, GRID, executor=pool) == alone
            with pytest.raises(desvc.DesvcError, match="at lambda = -1"):
                desvc.sweep(latency, CLAIM, {"lambda": [-1]}, params={"mu": 1}, executor=pool)


class Without(Executor):
    """Deletes a file before any task starts, so that no worker can read it."""

    def __init__(self, file: Path, executor: Executor) -> None:
        self.file, self.executor = file, executor

    def submit(self, work: Callable[..., object], /, *args: object, **kwargs: object) -> Future[object]:
        self.file.unlink(missing_ok=True)
        return self.executor.submit(work, *args, **kwargs)


def test_dask_workers_need_no_file_of_the_caller(latency: Path, tmp_path: Path) -> None:
    model = tmp_path / "model.des"
    model.write_text(latency.read_text())
    alone = desvc.sweep(model, CLAIM, GRID)
    cluster = LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None)
    with cluster, Client(cluster) as client:
        assert desvc.sweep(model, CLAIM, GRID, executor=Without(model, client.get_executor())) == alone
