"""However a run is cut short, it resumes to the same tables."""

import errno
import gzip
import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import timeline
from tests.results.day import case_file, cli, contents, differing_tables, finished_run

# Dies with no chance to tidy up, just as the named file is half written.
DYING = """
import os, pathlib, sys
from timeline.cli import main
replace = pathlib.Path.replace
def dying(written, target):
    if target.name == sys.argv[1]:
        os.truncate(written, written.stat().st_size // 2)
        os._exit(137)
    return replace(written, target)
pathlib.Path.replace = dying
main(sys.argv[2:])
"""


@pytest.fixture
def run(tmp_path_factory):
    return finished_run(tmp_path_factory.getbasetemp())[0]


def stopped_copy(run, folder, hour):
    """The folder as a kill just after an hour's checkpoint leaves it."""
    shutil.copytree(run, folder, ignore=shutil.ignore_patterns("*.csv", "*.jsonl", "*.html", "summary.json"))
    for later in sorted((folder / "checkpoints").iterdir())[hour + 1 :]:
        later.unlink()
    (folder / "UNFINISHED.txt").touch()
    return folder


def fail_at(monkeypatch, name, error):
    replace = Path.replace

    def failing(written, target):
        if target.name == name:
            raise error
        return replace(written, target)

    monkeypatch.setattr(Path, "replace", failing)


def test_a_run_killed_at_several_moments_resumes_to_the_same_tables(run, tmp_path):
    out = tmp_path / "out"
    command = ["run", case_file(tmp_path), "--out", out]
    # Before any checkpoint; with a PD run started but not published; among the tables; at the very end.
    for moment in "hour-0000.json.gz", "hour-0009.json.gz", "prices.csv", "summary.json":
        assert subprocess.run([sys.executable, "-c", DYING, moment, *command], capture_output=True).returncode == 137
        with pytest.raises(timeline.InputError, match="has not finished"):
            timeline.load_result(out)
        command = ["resume", out]
    assert cli(*command).status == 0
    assert differing_tables(out, run) == []
    assert set(contents(out)) == set(contents(run))


@pytest.mark.parametrize(
    ("error", "status", "cause"),
    [
        (KeyboardInterrupt(), 130, "Stopped."),
        (OSError(errno.ENOSPC, "No space left on device"), 1, "hour-0023.json.gz: No space left on device"),
    ],
)
def test_ctrl_c_and_a_full_disk_say_how_to_go_on(run, tmp_path, monkeypatch, error, status, cause):
    out = stopped_copy(run, tmp_path / "out", 21)
    with monkeypatch.context() as patch:
        fail_at(patch, "hour-0023.json.gz", error)
        said = cli("resume", out)
    assert (said.status, cause in said.err, "timeline resume " in said.err) == (status, True, True)
    assert "holds an unfinished run" in cli("run", case_file(tmp_path), "--out", out).err
    assert "from the checkpoint at 22:00" in cli("resume", out, "--no-report").out
    assert differing_tables(out, run) == []


def test_a_damaged_checkpoint_is_simulated_again(run, tmp_path):
    out = stopped_copy(run, tmp_path / "out", 23)
    (damaged := out / "checkpoints/hour-0022.json.gz").write_bytes(damaged.read_bytes()[:-20])
    said = cli("resume", out, "--no-report")
    assert "damaged" in said.out
    assert "from the checkpoint at 21:00" in said.out
    assert differing_tables(out, run) == []


def test_a_newer_checkpoint_is_refused(run, tmp_path):
    out = stopped_copy(run, tmp_path / "out", 3)
    (out / "checkpoints/hour-0002.json.gz").write_bytes(gzip.compress(json.dumps({"format": 2}).encode()))
    said = cli("resume", out)
    assert (said.status, "is in format 2" in said.err) == (2, True)


def test_a_case_that_was_edited_is_refused(run, tmp_path):
    out = stopped_copy(run, tmp_path / "out", 3)
    (out / "case.yaml").write_text((out / "case.yaml").read_text().replace("1000", "9000"))
    for said in cli("resume", out), cli("branch", out, "--at", "02:00", "--out", tmp_path / "branch"):
        assert (said.status, "case.yaml: has been changed" in said.err) == (2, True)


def test_a_finished_run_is_left_alone(run):
    before = contents(run)
    said = cli("resume", run)
    assert (said.status, "nothing to resume" in said.out) == (0, True)
    assert contents(run) == before
