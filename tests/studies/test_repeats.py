"""An error bar for a comparison."""

from dataclasses import replace

import pytest

import timeline
from tests.markets import day_ahead, generator, market
from timeline.cli import main
from timeline.results.table_files import read_table
from timeline.studies import cluster, worker

INTERVAL = ["difference_mean", "difference_low", "difference_high", "verdict"]


def mine_at(price):
    """100 MW are needed beyond base. Mine cost $30, and a rival offers $50."""
    mine = generator("mine", price, 100, owner="Acme", costs={"energy": 30})
    return day_ahead(500, [generator("base", 20, 400), mine, generator("rival", 50, 200)])


def test_undercutting_by_a_cent_is_worth_24_dollars_and_an_exact_tie_is_noise(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(cluster, "find_spec", lambda name: None)
    folders = [str(mine_at(price).save(tmp_path / str(price))) for price in (50.01, 49.99)]
    assert main(["compare", *folders, "--repeats", "3", "--out", str(tmp_path / "out"), "--no-report"]) == 0
    said = capsys.readouterr()
    assert "Running one at a time" in said.err
    assert "Can be told from noise: Acme's profit" in said.out
    assert "3 repeats can miss a choice that seldom turns: production cost" in said.out
    totals = read_table(tmp_path / "out/totals.csv").set_index("quantity")
    assert totals.loc["production_cost", INTERVAL].tolist() == [-24, -24, -24, "steady"]
    assert totals.loc["shortfall_mwh", "verdict"] == "none"
    acme = read_table(tmp_path / "out/profits.csv").iloc[0]
    assert (acme["name"], acme["difference_mean"]) == ("Acme", pytest.approx(2400 * 20, abs=24))

    tied = timeline.compare(folders[0], mine_at(50), repeats=2)
    won = tied.repeats.query("name == 'Acme'")["difference"]
    assert sorted(won) == pytest.approx([0, 48_000], abs=24)
    assert tied.profits["verdict"][0] == "noise"
    assert "Cannot be told from noise: Acme's profit" in repr(tied)
    assert "The cause" not in repr(tied)


def test_a_branchs_pairs_keep_its_past_and_are_stirred_after_it(tmp_path, monkeypatch):
    twins = [generator(name, 20, 100) for name in "ab"] + [generator("peaker", 100, 200)]
    case = market(100, twins, {"settings.pre_dispatch.hours": "none", "settings.real_time.look_ahead": 1})
    parent = timeline.Simulation(case).run_until("23:30")
    branch = parent.fork().add_event({"type": "set", "path": "demand.main.actual", "value": 150})
    a, b, rerun = parent.run(), branch.run(), []
    outcomes_of = worker.outcomes_of
    monkeypatch.setattr(worker, "outcomes_of", lambda result: rerun.append(result) or outcomes_of(result))
    comparison = timeline.compare(a, b, repeats=2, workers=1)

    def of_a(result):
        return result.dispatch.query("resource == 'a'")["energy_mw"].tolist()

    assert [of_a(result)[:-6] for result in rerun] == [of_a(a)[:-6]] * 4
    assert sorted(of_a(result)[-1] for result in rerun) == [0, 50, 100, 100]
    assert comparison.totals.loc[0, INTERVAL].tolist() == [50 * 20 / 2] * 3 + ["steady"]
    assert "Over 2 repeats, which share the past up to 23:30:" in comparison.story()


def test_a_pair_that_fails_is_left_out_and_named(tmp_path, capsys, monkeypatch):
    def simulate(case):
        if case.settings.repeat == 2:
            raise MemoryError("no room")
        return timeline.simulate(case)

    monkeypatch.setattr(worker, "simulate", simulate)
    folders = [str(mine_at(price).save(tmp_path / str(price))) for price in (40, 45)]
    assert main(["compare", *folders, "--repeats", "2", "--workers", "1"]) == 1
    said = capsys.readouterr()
    assert "Failed: A, repeat 2: MemoryError: no room" in said.err
    assert "1 repeat finished, which is too few for an interval." in said.out


def test_what_cannot_be_repeated_is_refused(tmp_path):
    folder = (result := mine_at(40)).save(tmp_path / "run")
    for count in 1, 2.5:
        with pytest.raises(timeline.InputError, match="an interval needs from 2"):
            timeline.compare(result, result, repeats=count)
    with pytest.raises(timeline.InputError, match="has not been run to its end"):
        timeline.compare(result, replace(result, case=market(500, [generator("base", 20, 500)])), repeats=2)
    (folder / "case.yaml").write_text((folder / "case.yaml").read_text().replace("500", "450"))
    with pytest.raises(timeline.InputError, match="has been changed"):
        timeline.compare(result, folder, repeats=2)
