"""Running studies. Every scheduler and worker here is started by the test, on loopback."""

import json
import os
import signal
import socket
import subprocess
import sys
import threading
import time
from functools import partial
from types import SimpleNamespace

import pandas as pd
import pytest

import timeline
from timeline.cli import main
from timeline.results.table_files import read_table
from timeline.studies import cluster, worker
from timeline.studies.definition import Definition
from timeline.studies.members import Job, Member, Membership
from timeline.studies.table import tabulate

distributed = pytest.importorskip("distributed")

# 500 MW all day: 400 MW at $20, and the rest from a peaker whose offer the variants set.
CASE = """
date: 2025-06-24
demand: [{actual: 500}]
resources:
  - {name: base, type: quick_start, max_mw: 400, offer: [[20, 400]]}
  - {name: peaker, type: quick_start, max_mw: 200, offer: [[50, 200]]}
settings: {pre_dispatch: {hours: [12]}, real_time: {look_ahead: 1}, forecast_error: {demand: 0.2, seed: 1}}
"""
DAM_ONLY = "set: {settings: {real_time: {enabled: false}, pre_dispatch: {hours: none}}}\n"


def write_study(folder, prices, more=""):
    (folder / "case.yaml").write_text(CASE)
    variants = "".join(f"- {{name: at {each}, set: {{resources.peaker.offer: [[{each}, 200]]}}}}\n" for each in prices)
    (folder / "study.yaml").write_text(f"format: 1\ncase: case.yaml\n{more}variants:\n{variants}")
    return folder / "study.yaml"


def study(file, out, *options):
    return main(["study", str(file), "--out", str(out), "--no-report", *options])


@pytest.fixture(scope="module")
def on_one_worker(tmp_path_factory):
    folder = tmp_path_factory.mktemp("study")
    file = write_study(folder, [50, 60, 70])
    assert main(["study", str(file), "--out", str(folder / "one"), "--workers", "1"]) == 0
    return file, folder / "one"


def test_the_table_the_means_and_a_members_folder(on_one_worker):
    out = on_one_worker[1]
    table, means = read_table(out / "table.csv"), read_table(out / "means.csv")
    assert table["production_cost"].tolist() == [24 * (8000 + 100 * price) for price in (50, 60, 70)]
    assert table["rt_price"].tolist() == [50, 60, 70]
    assert means["cost_change"].tolist() == [0, 24_000, 48_000]
    member = timeline.load_result(out / table["folder"][1])
    assert member.summary["totals"]["production_cost"] == 336_000
    assert member.summary["audit"]["breaches"] == 0
    assert (out / "report.html").stat().st_size > 0


def test_two_workers_give_the_same_table(on_one_worker, tmp_path):
    file, one = on_one_worker
    assert study(file, tmp_path, "--workers", "2") == 0
    assert (tmp_path / "table.csv").read_bytes() == (one / "table.csv").read_bytes()


@pytest.fixture
def separate_cluster(tmp_path):
    """A scheduler and two workers, each a process in an empty folder of its own."""
    processes = {}

    def start(name, module, *arguments):
        (tmp_path / name).mkdir()
        local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        command = [sys.executable, "-m", f"distributed.cli.{module}", *local, *arguments]
        processes[name] = subprocess.Popen(command, cwd=tmp_path / name, stderr=subprocess.DEVNULL)

    found_at = str(tmp_path / "scheduler.json")
    try:
        start("scheduler", "dask_scheduler", "--port", "0", "--scheduler-file", found_at)
        for name in "first", "second":
            start(name, "dask_worker", "--scheduler-file", found_at, "--name", name, "--no-nanny", "--nthreads", "1")
        with distributed.Client(scheduler_file=found_at, timeout=120, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
            yield client, processes
    finally:
        for process in processes.values():
            process.kill()
            process.wait()


def test_a_separate_scheduler_gives_the_same_table_though_a_worker_is_killed(on_one_worker, separate_cluster, tmp_path):
    (file, one), (client, processes) = on_one_worker, separate_cluster
    lost, over = [], threading.Event()

    def kill_a_busy_worker_once_a_member_is_done():
        while not lost and not over.wait(0.05):
            if list((tmp_path / "out/records").glob("*.json")):
                workers = client.scheduler_info()["workers"]
                for address in [address for address, tasks in client.processing().items() if tasks][:1]:
                    processes[workers[address]["name"]].kill()
                    lost.append(address)

    killer = threading.Thread(target=kill_a_busy_worker_once_a_member_is_done)
    killer.start()
    try:
        assert study(file, tmp_path / "out", "--scheduler", client.scheduler.address) == 0
    finally:
        over.set()
        killer.join()
    assert len(lost) == 1
    assert (tmp_path / "out/table.csv").read_bytes() == (one / "table.csv").read_bytes()


@pytest.fixture(scope="module")
def in_process():
    """Workers that are threads of this process, so that a test can watch what they simulate."""
    with distributed.LocalCluster(
        n_workers=1,
        threads_per_worker=2,
        processes=False,
        protocol="tcp",
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
    ) as local:
        yield "--scheduler", local.scheduler_address


@pytest.fixture
def simulated(monkeypatch):
    """The peaker's price in each case that is simulated. A price in `breaks` raises."""

    class Prices(list):
        breaks = ()

    prices = Prices()

    def simulate(case):
        prices.append(price := case.resources[1].offer.at(0)[0][0])
        if price in prices.breaks:
            raise MemoryError("no room")
        return timeline.simulate(case)

    monkeypatch.setattr(worker, "simulate", simulate)
    return prices


def test_started_again_it_runs_only_what_is_new_changed_or_lost(tmp_path, in_process, simulated):
    def ran(prices, *options, more=DAM_ONLY):
        simulated.clear()
        assert study(write_study(tmp_path, prices, more), tmp_path / "out", *in_process, *options) == 0
        assert read_table(tmp_path / "out/table.csv")["dam_price"].tolist() == prices
        return sorted(simulated)

    assert ran([50, 60]) == [50, 60]
    assert ran([50, 60]) == []
    assert ran([50, 65]) == [65]
    (next((tmp_path / "out/members").glob("at-50-*")) / "manifest.json").unlink()
    assert ran([50, 65], "--no-folders") == []
    assert ran([50, 65]) == [50]
    assert ran([50], "--force") == [50]
    assert ran([50], more=DAM_ONLY + "events: [{type: derate, resource: peaker, max_mw: 190, at: 10:00}]\n") == [50]


def test_a_failing_member_is_reported_the_rest_go_on_and_it_is_tried_again(tmp_path, in_process, simulated, capsys):
    file, simulated.breaks = write_study(tmp_path, [50, 60, 70], DAM_ONLY), [60]
    assert study(file, tmp_path / "out", *in_process, "--no-folders") == 1
    assert "Failed: at 60: MemoryError: no room" in capsys.readouterr().err
    table = read_table(tmp_path / "out/table.csv")
    assert table["status"].tolist() == ["done", "failed", "done"]
    assert table["dam_price"].fillna(0).tolist() == [50, 0, 70]
    assert not (tmp_path / "out/members").exists()
    simulated.breaks = ()
    assert study(file, tmp_path / "out", *in_process, "--no-folders") == 0
    assert simulated[3:] == [60]


def test_a_member_whose_solver_fails_has_no_figures(tmp_path, in_process, monkeypatch):
    from engines import day_ahead
    from engines.market.schedule import RunFailed

    def fail(snapshot):
        raise RunFailed("no answer")

    monkeypatch.setattr(day_ahead, "solve", fail)
    file = write_study(tmp_path, [50], DAM_ONLY)
    assert main(["study", str(file), "--out", str(tmp_path / "out"), *in_process]) == 1
    row = read_table(tmp_path / "out/table.csv").iloc[0]
    assert (row["status"], pd.isna(row["production_cost"])) == ("failed", True)
    assert "DAM-20250624" in row["error"]


def test_a_worker_of_another_version_refuses():
    assert "the client 0.0.1" in worker.run_member(Job("", b"", {}), "0.0.1", None).error


def test_a_folder_that_holds_something_else_is_refused(tmp_path, capsys):
    file = write_study(tmp_path, [50])
    (tmp_path / "out").mkdir()
    (tmp_path / "out/study.json").write_text(json.dumps({"format": 1, "name": "another"}))
    assert [study(file, tmp_path), study(file, tmp_path / "out"), study(file, file)] == [2, 2, 2]
    said = capsys.readouterr().err
    assert all(cause in said for cause in ("is not empty", "holds the study 'another'", "is a file"))


def test_a_scheduler_that_does_not_answer(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_TIMEOUT", 0.2)
    with socket.socket() as ours:  # bound but not listening
        ours.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
        assert study(write_study(tmp_path, [50]), tmp_path / "out", "--scheduler", address) == 2
    assert "no Dask scheduler answers" in capsys.readouterr().err


def test_a_local_cluster_listens_on_loopback_alone_and_does_not_rerun_the_users_script(tmp_path, monkeypatch):
    import psutil

    (script := tmp_path / "script.py").write_text("open(__file__ + '.ran', 'w')")
    monkeypatch.setitem(sys.modules, "__main__", SimpleNamespace(__spec__=None, __file__=str(script)))
    with cluster._local(1):
        family = [psutil.Process(), *psutil.Process().children(recursive=True)]
        listening = [each.laddr.ip for one in family for each in one.net_connections() if each.status == "LISTEN"]
    assert set(listening) == {"127.0.0.1"}
    assert list(tmp_path.iterdir()) == [script]


def plan(members):
    return Membership(members, {"": timeline.load_case("three-units")})


def test_the_change_in_cost_is_paired_by_seed_and_leaves_out_what_failed():
    costs = {("a", 1): 100, ("a", 2): 200, ("a", 3): None, ("b", 1): 110, ("b", 2): 230, ("b", 3): 500}
    members = [
        Member("", {"variant": variant, "date": "2025-06-24", "seed": seed}, Job(f"{variant}{seed}", b"", {}))
        for variant, seed in costs
    ]
    records = {f"{variant}{seed}": {"production_cost": cost} for (variant, seed), cost in costs.items()}
    result = tabulate(Definition(name="x"), plan(members), records)
    columns = ["members", "production_cost", "cost_change", "cost_change_error"]
    assert result.means[columns].to_numpy().tolist() == [[2, 150, 0, 0], [3, 280, 20, 10]]
    assert result.factors == ("variant", "seed")


def test_variants_that_each_have_a_seed_of_their_own_are_still_compared():
    members = [Member("", {"variant": name, "date": "", "seed": name}, Job(name, b"", {})) for name in "ab"]
    records = {"a": {"production_cost": 100}, "b": {"production_cost": 130}}
    assert tabulate(Definition(name="x"), plan(members), records).means["cost_change"].tolist() == [0, 30]


@pytest.mark.skipif(not hasattr(os, "killpg"), reason="needs process groups")
def test_ctrl_c_while_the_workers_start_prints_no_traceback(tmp_path):
    psutil = pytest.importorskip("psutil")
    command = [sys.executable, "-m", "timeline", "study", write_study(tmp_path, [50, 60]), "--out", tmp_path / "out"]
    interruptible = partial(signal.signal, signal.SIGINT, signal.default_int_handler)
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    with subprocess.Popen(command, start_new_session=True, preexec_fn=interruptible, **pipes) as process:

        def a_worker_is_importing():
            workers = [each for each in psutil.Process(process.pid).children() if "spawn_main" in str(each.cmdline())]
            return any(sum(each.cpu_times()[:2]) > 0.1 for each in workers)

        while process.poll() is None and not a_worker_is_importing():
            time.sleep(0.02)
        os.killpg(process.pid, signal.SIGINT)
        said = process.communicate(timeout=120)[0]
    assert "Traceback" not in said
    assert process.returncode == 130
