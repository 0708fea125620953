"""Where two runs part, and what it costs. The first pair has real engines; the rest are scripted."""

import json

import pytest

import timeline
from tests.simulation.day import BASE, scripted
from timeline.cli import main
from timeline.comparisons.case_differences import differences
from timeline.results.table_files import read_table


@pytest.fixture(scope="module")
def pair(tmp_path_factory):
    """500 MW all day from base at $20; in B, base is derated to 400 MW from 22:00, and a peaker at $100 fills in."""
    peaker = {"name": "peaker", "type": "quick_start", "max_mw": 200, "offer": [[100, 200]]}
    case = timeline.load_case({"date": "2025-06-24", "demand": [{"actual": 500}], "resources": [BASE, peaker]})
    a = timeline.Simulation(case).run_until("22:00")
    b = a.fork().add_event({"type": "derate", "resource": "base", "max_mw": 400})
    folder = tmp_path_factory.mktemp("pair")
    return a.run().save(folder / "a"), b.run().save(folder / "b")


def parting(a, b, until):
    comparison = timeline.compare(*(scripted(**each).run_until(until).result() for each in (a, b)))
    found = comparison.parting
    return comparison, (f"{found.time:%H:%M}", found.run, found.resource, found.a, found.b)


def test_totals_prices_and_resources(pair):
    comparison = timeline.compare(*pair)
    totals = comparison.totals.set_index("quantity")
    assert totals.loc["production_cost", ["a", "b", "difference"]].tolist() == [240_000, 256_000, 16_000]
    assert totals.loc["rt_price", "difference"] == pytest.approx(80 * 2 / 24, abs=0.01)
    moved = comparison.prices.query("difference != 0 and bus == 'main'")
    assert (len(moved), set(moved["engine"]), set(moved["difference"])) == (24, {"RT"}, {80})
    # Base buys back 200 MWh at $100 that would have cost it $20; the peaker earns just its offer.
    resources = comparison.resources.set_index("resource")
    columns = ["energy_mwh_difference", "cost_difference", "revenue_difference", "profit_difference"]
    assert resources.loc["base", columns].tolist() == [-200, -4_000, -20_000, -16_000]
    assert resources.loc["peaker", columns].tolist() == [200, 20_000, 20_000, 0]


def test_the_command_tells_the_cause_and_writes_the_tables(pair, tmp_path, capsys):
    assert main(["compare", *map(str, pair), "--out", str(tmp_path)]) == 0
    shown = capsys.readouterr().out
    assert "They part at 22:00 EST, in RT-20250624-2200, over base." in shown
    assert "only B has the event {type: derate, resource: base, max_mw: 400, at: 22:00}" in shown
    assert "+16,000" in shown
    assert read_table(tmp_path / "totals.csv")["difference"].iloc[0] == 16_000
    assert json.loads((tmp_path / "comparison.json").read_text())["format"] == 1
    assert (tmp_path / "report.html").stat().st_size > 0


def test_it_overwrites_only_its_own_files_and_only_when_forced(pair, tmp_path, capsys):
    def status(out, *more):
        return main(["compare", *map(str, pair), "--out", str(out), "--no-report", "-q", *more])

    (tmp_path / "notes.txt").write_text("mine")
    assert [status(tmp_path), status(tmp_path, "--force"), status(tmp_path), status(tmp_path, "--force")] == [
        2,
        0,
        2,
        0,
    ]
    assert (tmp_path / "notes.txt").read_text() == "mine"
    (tmp_path / "other").mkdir()
    (tmp_path / "other/prices.csv").write_text("mine")
    assert [status(tmp_path / "other", "--force"), status(pair[0], "--force")] == [2, 2]
    assert (tmp_path / "other/prices.csv").read_text() == "mine"
    assert "holds a run" in capsys.readouterr().err


def test_a_run_never_parts_from_itself(pair):
    comparison = timeline.compare(pair[0], timeline.load_result(pair[0]))
    assert comparison.parting is None
    assert comparison.inputs.empty
    assert comparison.commitments.empty
    assert not comparison.totals["difference"].any()


def test_a_rejection_parts_at_the_confirmation_and_a_later_event_is_not_its_cause():
    events = [
        {"type": "reject_decommitment", "resource": "gas", "at": "06:00"},
        {"type": "trip", "resource": "gas", "at": "06:35"},
    ]
    comparison, found = parting({"dam": "03:00-07:00"}, {"dam": "03:00-07:00", "events": events}, "06:40")
    assert found == (
        "06:30",
        "",
        "gas",
        "the DECOM from 07:00 is confirmed at 06:30",
        "the DECOM from 07:00 is not confirmed",
    )
    assert comparison.inputs["before_parting"].tolist() == [True, False]


def test_carry_through_parts_at_the_dams_commitment():
    comparison, found = parting({}, {"settings": {"carry_through": "none"}}, "00:05")
    assert found == ("12:30", "DAM-20250624", "gas", "COMMIT (day-ahead, cold) for 07:00 to 11:00", "no instruction")
    assert "  settings.carry_through: mgbrt in A, none in B." in comparison.story()
    assert comparison.commitments[["only_in", "action"]].to_numpy().tolist() == [["a", "COMMIT"]]


def test_a_changed_plan_comes_before_the_instruction_that_it_leads_to():
    comparison, found = parting({"dam": None}, {"dam": None, "pd": {"01:00": "05:00-09:00"}}, "02:25")
    assert found[:3] == ("01:20", "PD-20250624-0100", "gas")
    assert found[3:] == ("not committed, 0 MW for the hour from 05:00", "committed, 100 MW for the hour from 05:00")
    assert comparison.first_instruction.b == "START (stand-alone, cold) for 05:00 to 09:00"
    assert any("No input" in line for line in comparison.story())


@pytest.mark.parametrize(
    ("change", "told"),
    [
        ({"events": [{"type": "skip_run", "engine": "PD", "at": "01:00"}]}, "the run is skipped"),
        (
            {"events": [{"type": "delay_run", "engine": "PD", "at": "01:00", "minutes": 5}]},
            "the run publishes at 01:25",
        ),
        ({"settings": {"pre_dispatch": {"hours": [0, 2]}}}, "there is no such run"),
    ],
)
def test_a_run_that_is_missing_or_late(change, told):
    assert parting({}, change, "01:30")[1] == ("01:20", "PD-20250624-0100", "", "the run publishes at 01:20", told)


def test_a_forecast_that_no_run_has_read_is_not_the_cause():
    a = {"demand": [{"actual": 500, "day_ahead": 500, "pre_dispatch": 500}]}
    b = {"demand": [{"actual": {"00:00": 500, "09:00": 600}, "day_ahead": 500, "pre_dispatch": 510}]}
    comparison, found = parting(a, b, "00:25")
    assert found[1:3] == ("PD-20250624-0000", "base")
    assert comparison.inputs[["path", "a", "b", "before_parting"]].to_numpy().tolist() == [
        ["demand.main.actual", "500", "600 at 09:00", False],
        ["demand.main.pre_dispatch", "500", "510", True],
    ]


def test_inputs_are_compared_as_read():
    def found(changes):
        cases = timeline.load_case("three-units"), timeline.load_case("three-units", changes)
        return [(each.path, each.a, each.b) for each in differences(*cases)]

    assert found({"name": "x", "settings.pre_dispatch.hours": list(range(20)), "resources.gas.bus": "main"}) == []
    assert found({"resources.gas.lead_time": 4}) == [("resources.gas.lead_time", "2", "4")]
    assert found({"resources.gas.mgbdt.cold": 9}) == [("resources.gas.mgbdt.cold", "3", "9")]
    assert found({"resources.peaker": None}) == [("resources.peaker", "given", "not given")]
    assert found({"resources.peaker.offer": [[90, 200]]}) == [("resources.peaker.offer", "[[150, 200]]", "[[90, 200]]")]
    assert found({"settings.pre_dispatch.hours": "0-3, 8"}) == [("settings.pre_dispatch.hours", "0-19", "0-3, 8")]
