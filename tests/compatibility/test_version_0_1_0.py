"""A run that version 0.1.0 made under rules that have since changed. The stored files never change.

Its cascade strays and its store ends 300 MWh off target, both unreported, and its gas unit passes a daily limit under
EvalSD.
"""

import json
import shutil
from pathlib import Path

import pytest

import timeline
from tests.results.day import cli
from timeline.results.columns import ADDED, COLUMNS
from timeline.results.manifest import UNFINISHED

STORED = Path(__file__).with_name("version-0.1.0") / "run"
NOW = timeline.__version__


@pytest.fixture
def run(tmp_path):
    return shutil.copytree(STORED, tmp_path / "run")


def versions(folder):
    """By version, the first and last RT run that it made."""
    runs = timeline.load_result(folder).runs.query("engine == 'RT'")
    return {version: (own.run.iloc[0][-4:], own.run.iloc[-1][-4:]) for version, own in runs.groupby("version")}


def note(folder):
    said = cli("audit", folder)
    assert said.status == 0, said.out
    return said.out.splitlines()[0]


def test_it_audits_clean_with_a_note_and_keeps_its_settlement_when_saved_again(run, tmp_path):
    assert note(run).startswith("Note: Version 0.1.0 made every run and the settlement.")
    again = timeline.load_result(run).save(tmp_path / "again")
    assert note(again) == note(run)
    for table in ("settlement.csv", "statement.csv"):
        assert (again / table).read_bytes() == (run / table).read_bytes()


def test_its_case_and_tables_alone_still_say_who_made_them(run, tmp_path):
    for name in ("summary.json", "manifest.json"):
        (run / name).unlink()
    assert "0.1.0 made every run and the settlement" in note(timeline.load_result(run).save(tmp_path / "again"))


def test_it_resumes(run):
    for hour in range(21, 25):
        (run / "checkpoints" / f"hour-{hour:04d}.json.gz").unlink()
    for made_at_the_end in (*run.glob("*.csv"), run / "summary.json"):
        made_at_the_end.unlink()
    (run / UNFINISHED).touch()
    said = cli("resume", run)
    assert said.status == 0, said.out
    assert "Version 0.1.0 made the runs up to RT-20250624-1955." in said.out
    assert versions(run) == {"0.1.0": ("0000", "1955"), NOW: ("2000", "2355")}
    assert json.loads((run / "summary.json").read_text())["versions"]["settlement"] == NOW


def test_a_branch_of_a_branch_keeps_who_made_each_part(run, tmp_path):
    first, second = tmp_path / "first", tmp_path / "second"
    assert cli("branch", run, "--at", "18:30", "--out", first, "--no-report").status == 0
    assert cli("branch", first, "--at", "22:00", "--out", second, "--no-report").status == 0
    assert versions(first) == versions(second) == {"0.1.0": ("0000", "1755"), NOW: ("1800", "2355")}
    assert "up to RT-20250624-1755." in note(second)
    assert cli("compare", run, second, "--out", tmp_path / "compared").status == 0


def test_it_is_explained_and_reported(run):
    assert "battery" in str(timeline.explain(run, "battery", "23:55"))
    assert cli("report", run).status == 0
    assert "Each store&#39;s closing level" in (run / "report.html").read_text(encoding="utf-8")


def test_a_newer_folder_may_not_lack_the_newer_columns(run):
    summary = json.loads((run / "summary.json").read_text())
    summary["versions"]["timeline"] = NOW
    (run / "summary.json").write_text(json.dumps(summary))
    with pytest.raises(timeline.InputError, match=r"runs\.csv: has no column version"):
        timeline.load_result(run)


def test_the_same_dispatch_from_this_version_would_fail():
    result = timeline.load_result(STORED)
    result.runs["version"] = NOW
    found = {(breach.check, breach.resource) for breach in result.audit()}
    assert {("cascade_broken", "lower"), ("storage_missed", "battery")} <= found
    assert {("unreported_violation", name) for name in ("upper to lower", "battery", "gas")} <= found


def test_a_table_that_was_added_since_reads_as_empty(run, monkeypatch):
    (run / "violations.csv").unlink()
    with pytest.raises(timeline.InputError, match="the file is missing"):
        timeline.load_result(run)
    for column in COLUMNS["violations"]:
        monkeypatch.setitem(ADDED, ("violations", column), (NOW, None))
    violations = timeline.load_result(run).violations
    assert (len(violations), list(violations)) == (0, list(COLUMNS["violations"]))
