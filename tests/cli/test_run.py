"""`timeline run` and `timeline audit`, as a user meets them."""

import json
import re
import shutil
import subprocess
import sys

import pandas as pd
import pytest

import timeline
from tests.results.day import CASE, GAS, TABLES, case_file, cli, contents, differing_tables, finished_run, simulated
from timeline.runs.result import Result
from timeline.simulation.market import Optimisers, RunFailed

DAM_ALONE = ("--set", "settings.real_time.enabled=false", "--set", "settings.pre_dispatch.hours=none")


@pytest.fixture
def run(tmp_path_factory):
    return finished_run(tmp_path_factory.getbasetemp())[0]


def test_help_and_version_load_no_heavy_library():
    script = (
        "import sys; from timeline.cli import main; main(['--help']); main(['--version']); "
        "print('loaded', sorted({'numpy', 'pandas', 'cvxpy', 'pydantic', 'plotly'} & set(sys.modules)))"
    )
    said = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    assert "resume" in said
    assert said.endswith(f"timeline {timeline.__version__}\nloaded []\n")


def test_a_run_writes_the_whole_folder(run):
    names = {f"{name}.csv" for name in (*TABLES, "owners")} | {
        f"checkpoints/hour-{hour:04d}.json.gz" for hour in range(25)
    }
    assert set(contents(run)) == names | {"case.yaml", "events.jsonl", "manifest.json", "report.html", "summary.json"}
    records = [json.loads(line) for line in (run / "events.jsonl").read_text().splitlines()]
    assert records
    assert all({"event", "market_time", "level"} <= set(record) for record in records)


def test_the_closing_summary_tells_the_day(tmp_path_factory):
    folder, said = finished_run(tmp_path_factory.getbasetemp())
    assert (said.status, said.err) == (0, "")
    text = re.sub(" +", " ", said.out)
    for line in (
        f"{CASE['name']}: 2025-06-24, 3 resources",
        "Runs 1 DAM, 6 PD, 288 RT",
        "Energy 4,500 MWh",
        "RT 17.50 10.00 40.00",
        "Starts 1 (instructed: 1 day-ahead)",
        "Extensions 2 unit-hours",
        "De-commitments 1\n",
        "Violations none",
        "Audit passed",
        f"Report {folder / 'report.html'}",
    ):
        assert line in text


def test_checkpoints_change_nothing(run, tmp_path):
    assert differing_tables(run, simulated().save(tmp_path / "plain")) == []


def test_without_out_each_run_gets_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for _ in range(2):
        assert cli("run", case_file(tmp_path), *DAM_ALONE, "--no-audit", "--no-report", "--quiet") == (0, "", "")
    first, _ = (tmp_path / "runs").iterdir()
    assert not (first / "report.html").exists()
    assert timeline.load_result(first).summary["audit"] is None


def test_violations_are_put_in_words(tmp_path):
    said = cli("run", case_file(tmp_path), *DAM_ALONE, "--set", "demand.main.actual=600", "--out", tmp_path / "out")
    assert said.status == 0
    assert re.search(r"DAM under_generation \(system\): up to [\d.]+ MW, in 24 hours from 00:00", said.out)


def test_bad_input_is_listed_and_writes_nothing(tmp_path):
    sets = ("--set", "resources.007.max_mv=1", "--set", "settings.solver.gap=[red]")
    said = cli("run", case_file(tmp_path), *sets, "--out", tmp_path / "out")
    assert said.status == 2
    assert said.err.startswith("2 errors:\n- ")
    assert "max_mv" in said.err
    assert not (tmp_path / "out").exists()


def test_a_folder_in_use_is_refused(run, tmp_path):
    before = contents(run)
    for out, cause in (run, "already holds a run"), (tmp_path, "is not empty"), (run / "runs.csv" / "x", "is a file"):
        said = cli("run", case_file(tmp_path), "--out", out)
        assert (said.status, cause in said.err) == (2, True)
    assert contents(run) == before


def test_force_leaves_no_checkpoint_or_report_of_the_old_run(run, tmp_path):
    shutil.copytree(run, out := tmp_path / "out")
    assert cli("run", out / "case.yaml", *DAM_ALONE, "--out", out, "--force", "--no-report").status == 0
    assert timeline.load_result(out).runs["engine"].tolist() == ["DAM"]
    assert not (out / "report.html").exists()


def test_a_breach_fails_the_run_but_keeps_it(tmp_path, monkeypatch):
    monkeypatch.setattr(Result, "audit", lambda _: ["[C1] gas at 07:00: below \x1b[2JMLP"])
    said = cli("run", case_file(tmp_path), *DAM_ALONE, "--out", tmp_path / "out", "--quiet", "--no-report")
    assert said.status == 1
    assert "[C1] gas at 07:00: below \\x1b[2JMLP" in said.err
    assert timeline.load_result(tmp_path / "out").summary["audit"]["breaches"] == 1


def test_a_solver_failure_is_shown_and_fails_the_run(run, tmp_path, monkeypatch):
    def failing(*_, **__):
        raise RunFailed("out of order")

    monkeypatch.setattr(Optimisers, "solve", failing)
    said = cli("branch", run, "--at", "23:00", "--out", tmp_path / "out", "--no-report")
    assert said.status == 1
    assert "288 RT (12 failed)" in said.out
    assert "RT-20250624-2300: the solver failed" in said.out
    assert len(timeline.load_result(tmp_path / "out").dispatch) == 3 * 288


def test_audit_passes_a_good_run(run):
    said = cli("audit", run)
    assert (said.status, said.out.startswith("Audit passed")) == (0, True)


def edited(run, tmp_path, table, change):
    shutil.copytree(run, copy := tmp_path / "copy")
    rows = pd.read_csv(copy / table, dtype={"resource": str})
    change(rows)
    rows.to_csv(copy / table, index=False, encoding="utf-8-sig")
    return copy


def test_audit_names_the_rule_resource_and_time(run, tmp_path):
    def below_mlp(rows):
        rows.loc[(rows["resource"] == f"'{GAS}") & rows["start"].str.contains("T08:35"), "energy_mw"] = 20

    said = cli("audit", edited(run, tmp_path, "dispatch.csv", below_mlp))
    assert said.status == 1
    assert re.search(rf"\] {GAS} at 2025-06-24 08:35.*MLP", said.out)


def test_audit_reads_the_saved_settlement(run, tmp_path):
    def overpay(rows):
        rows.loc[0, "amount"] += 5000

    said = cli("audit", edited(run, tmp_path, "settlement.csv", overpay))
    assert (said.status, "[S7]" in said.out) == (1, True)


@pytest.mark.parametrize("arguments", [["audit"], ["resume"], ["branch", "--at", "11:25"]])
def test_what_is_not_a_run_folder_is_refused(tmp_path, arguments):
    for folder, cause in (tmp_path, "is not a run folder"), (tmp_path / "none", "no such folder"):
        said = cli(*arguments, folder)
        assert (said.status, cause in said.err) == (2, True)
