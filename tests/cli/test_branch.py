"""A branch changes the future, and neither the past nor its parent."""

import dataclasses
import shutil

import pandas as pd
import pytest

import timeline
from tests.results.day import GAS, PEAKER, cli, contents, differing_tables, finished_run, simulated
from timeline.simulation.market import Optimisers


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    return finished_run(tmp_path_factory.getbasetemp())[0]


@pytest.fixture(scope="module")
def busier(run, tmp_path_factory):
    """From 10:35, demand is 320 MW for the rest of the day."""
    before, out = contents(run), tmp_path_factory.mktemp("branch") / "busier"
    assert branch(run, "10:35", out, "--set", "demand.main.actual=320").status == 0
    assert contents(run) == before
    return out


def branch(parent, at, out, *options):
    return cli("branch", parent, "--at", at, "--out", out, "--no-report", *options)


def at(time):
    return pd.Timestamp(f"2025-06-24 {time}-05:00")


def output(folder, resource, time):
    return timeline.load_result(folder).dispatch.set_index(["resource", "start"])["energy_mw"][resource, at(time)]


# 08:05 is between a run's start and its publication, and 11:25 between a DECOM and its confirmation.
@pytest.mark.parametrize("time", ["08:05", "11:25", "23:55"])
def test_a_branch_with_no_change_repeats_its_parent(run, tmp_path, time):
    assert branch(run, time, tmp_path / "same").status == 0
    assert differing_tables(tmp_path / "same", run) == []


def test_nothing_that_the_checkpoint_covers_is_solved_again(run, tmp_path, monkeypatch):
    solved, solve = [], Optimisers.solve

    def counting(engines, engine, snapshot):
        solved.append(engine)
        return solve(engines, engine, snapshot)

    monkeypatch.setattr(Optimisers, "solve", counting)
    assert branch(run, "23:25", tmp_path / "late").status == 0
    assert solved == ["RT"] * 12


def test_a_change_acts_from_the_branch_time_and_not_before(run, busier):
    assert (output(busier, GAS, "10:30"), output(busier, GAS, "10:35")) == (100, 120)
    parent, child = timeline.load_result(run), timeline.load_result(busier)
    earlier = parent.runs.loc[parent.runs["started"] < at("10:35"), "run"]
    for name, past in {
        "dispatch": lambda rows: rows["start"] < at("10:35"),
        "commitments": lambda rows: rows["issued"] < at("10:35"),
        "schedules": lambda rows: rows["run"].isin(earlier),
        "prices": lambda rows: rows["run"].isin(earlier),
    }.items():
        was, now = (getattr(result, name).loc[past].reset_index(drop=True) for result in (parent, child))
        assert len(was)
        pd.testing.assert_frame_equal(now, was, check_exact=True)


def test_the_saved_case_of_a_branch_runs_to_the_same_tables(busier, tmp_path):
    assert cli("run", busier / "case.yaml", "--out", tmp_path / "again", "--no-report").status == 0
    assert differing_tables(tmp_path / "again", busier) == []


def test_a_branch_can_be_branched_and_resumed(busier, tmp_path):
    (events := tmp_path / "events.yaml").write_text(f"- {{at: 19:00, type: trip, resource: '{GAS}'}}\n")
    said = branch(busier, "21:10", out := tmp_path / "tripped", "--events", events)
    assert said.status == 0
    assert "known from 21:10, not 19:00" in said.out
    assert (output(out, PEAKER, "21:05"), output(out, PEAKER, "21:10")) == (0, 120)

    shutil.copytree(out, cut := tmp_path / "cut", ignore=shutil.ignore_patterns("*.csv", "hour-002[34]*"))
    (cut / "UNFINISHED.txt").touch()
    assert cli("resume", cut).status == 0
    assert differing_tables(cut, out) == []


def test_an_offer_changes_at_once_and_the_branch_says_so(run, tmp_path):
    said = branch(run, "22:25", tmp_path / "dearer", "--set", "resources.007.offer=[[25, 200]]", "--format", "xlsx")
    assert "counts as approved, so the offer changes at 22:25" in said.out
    # Its own branch is a workbook too.
    assert branch(tmp_path / "dearer", "23:00", tmp_path / "again").status == 0
    assert (tmp_path / "again/prices.xlsx").exists()
    prices = timeline.load_result(tmp_path / "again").prices.query("engine == 'RT' and bus == 'main'")
    assert prices.set_index("start")["lmp"][[at("22:20"), at("22:25")]].tolist() == [10, 25]


def test_a_folder_saved_from_python_is_simulated_from_the_start(run, tmp_path):
    notes = pd.DataFrame({"note": ["kept"], "mw": [1.0]})
    saved = dataclasses.replace(simulated(), extras={"notes": notes}).save(tmp_path / "saved")
    assert "no checkpoints, so the branch is simulated from the start" in branch(saved, "11:25", tmp_path / "a").out
    assert differing_tables(tmp_path / "a", run) == []
    assert branch(tmp_path / "a", "23:00", tmp_path / "b").status == 0
    pd.testing.assert_frame_equal(timeline.load_result(tmp_path / "b").extras["notes"], notes)


@pytest.mark.parametrize(
    ("time", "options", "cause"),
    [
        ("11:23", [], "try 11:20 or 11:25"),
        ("noon", [], "is not a time"),
        ("2025-06-25 01:00", [], "outside the run"),
        ("11:25", ["--set", "days=2"], "--set days: `days` cannot change during a run"),
        ("11:25", ["--set", "settings.carry_through=none"], "only the day-ahead market reads this"),
        ("11:25", ["--set", "resources.007.type=hydro"], "--set resources.007.type: "),
        ("11:25", ["--set", "resources.gaz.mlp=1"], "--set resources.gaz.mlp: resources has no item 'gaz'"),
        ("11:25", ["--event", "{type: trip, resource: nobody}"], "nobody"),
        ("11:25", ["--event", "{type: trip, resource: '007', at: 09:00, until: 10:00}"], "would change nothing"),
        ("11:25", ["--event", "trip"], "is not an event"),
        ("11:25", ["--events", "missing.yaml"], "missing.yaml"),
    ],
)
def test_a_branch_that_cannot_be_is_refused(run, tmp_path, time, options, cause):
    said = branch(run, time, tmp_path / "out", *options)
    assert said.status == 2
    assert cause in said.err
    assert not (tmp_path / "out").exists()


def test_not_even_force_lets_a_branch_replace_its_parent(run):
    before = contents(run)
    assert "cannot replace its parent" in branch(run, "11:25", run / ".." / run.name, "--force").err
    assert contents(run) == before
