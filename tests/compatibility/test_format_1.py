"""What users stored with format 1 still opens. The stored files never change: a new format needs a migration."""

import shutil
from pathlib import Path

import pytest

import timeline
from timeline.cli import main
from timeline.replays.parameters import read_parameters
from timeline.studies.definition import read_study
from timeline.studies.members import members_of

STORED = Path(__file__).with_name("format-1")


@pytest.fixture
def run(tmp_path):
    return shutil.copytree(STORED / "run", tmp_path / "run")


def test_a_run_folder_opens_whole_and_audits_clean(run):
    result = timeline.load_result(run)
    assert (len(result.runs), len(result.dispatch)) == (1 + 20 + 288, 3 * 288)
    assert result.commitments.action.tolist() == ["COMMIT", "START", "EXTEND", "DECOM"]
    assert not result.settlement.empty
    assert result.audit() == []


@pytest.mark.parametrize("at", ["11:25", "22:00"])
def test_a_branch_goes_on_from_its_checkpoints(run, tmp_path, capsys, at):
    assert main(["branch", str(run), "--at", at, "--out", str(tmp_path / "branch"), "--no-report"]) == 0
    assert f"checkpoint at {at[:2]}:00" in "".join(capsys.readouterr())
    before, after = timeline.load_result(run), timeline.load_result(tmp_path / "branch")
    assert after.dispatch.energy_mw.tolist() == pytest.approx(before.dispatch.energy_mw.tolist())


def test_a_case_with_its_workbook_loads():
    case = timeline.load_case(STORED / "case" / "case.yaml")
    assert (case.name, len(case.to_dict()["resources"])) == ("my-case", 5)


def test_a_study_and_a_replays_parameters_load():
    assert len(members_of(read_study(STORED / "study.yaml"), print)) == 3 * 2 * 2
    assert read_parameters(STORED / "parameters.yaml").heat_rate == 6.49
