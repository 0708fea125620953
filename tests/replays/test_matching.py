"""`replay --match`, on a made-up day whose prices and gas hours no estimate would give."""

import numpy as np
import pandas as pd
import pytest

import timeline
from tests.ieso.reports import AFTER, BEFORE, DAY, PARAMETERS, UNITS, generator_rows, peaking, tables, units, write
from tests.markets import DAM_ALONE
from tests.results.day import cli
from timeline.ieso.actuals import Actuals
from timeline.ieso.notes import Notes
from timeline.ieso.reports import files_in
from timeline.replays.building import build_replay
from timeline.replays.inputs.gas_prices import GasPrices
from timeline.replays.matching.case_arrays import entries_by_name
from timeline.replays.matching.changes import changes_table
from timeline.replays.matching.targets import targets_of
from timeline.summaries.scorecard import add_and_score, unmatched_hours

DAM = [*[12] * 8, *[45] * 8, 90, 90, 60, 45, *[20] * 4]
RT = [*[8] * 8, *[38] * 6, 150, 38, 70, 110, 60, 30, *[25] * 4]
SECOND_CT = [150 if 11 <= hour < 15 else 0 for hour in range(24)]  # four hours, where six are the estimated least
PEAKER = [120 if hour in (16, 17) else 0 for hour in range(24)]
STEAM = [160 if mw else 70 for mw in SECOND_CT]
OUTPUT = {"HALTONHILLS-LT.G2": SECOND_CT, "HALTONHILLS-LT.G3": STEAM, "YORKCGS-G1": PEAKER}
LESS_GAS = np.sum([np.subtract(UNITS[name][2], mw) for name, mw in OUTPUT.items()], axis=0)
OUTPUT["BECK2"] = (peaking(900, 1200) + LESS_GAS).tolist()
RIVERS = {  # each has its lowest hour at another time, as real stations do
    name: ("HYDRO", [400] * 24, [round(200 + 100 * np.sin(hour / 4 + place)) for hour in range(24)])
    for place, name in enumerate(["SAUNDERS", "BECK1", "CHENAUX", "HOLDEN", "WELLS", "DESJOACHIMS"])
}
QUICK = {"settings.real_time.look_ahead": 1, "settings.pre_dispatch.hours": [6, 9, 13]}
NO_PD = {"settings.pre_dispatch.hours": "none"}


def reports(folder, markets=("DAM", "RT")):
    today = units({name: (*UNITS[name][:2], mw) for name, mw in OUTPUT.items()} | RIVERS)
    today["YORKCGS-G1"][1] = [0 if hour in (15, 16) else 233 for hour in range(24)]  # although it ran in HE17
    made = tables(today) | {"generators": generator_rows({BEFORE: UNITS | RIVERS, DAY: today, AFTER: UNITS | RIVERS})}
    made["prices"] = [row for row in made["prices"] if row[0] != DAY] + [
        [DAY, hour, market, "ONTARIO", price]
        for market in markets
        for hour, price in enumerate({"DAM": DAM, "RT": RT}[market], 1)
    ]
    return write(folder, made)


def build(data, dates=(DAY,), **options):
    notes = Notes()
    return build_replay(files_in(data), dates, GasPrices(4, notes), PARAMETERS, notes, **options)


def ontario(result, engine):
    return result.prices.query("bus == 'ONTARIO' and engine == @engine").groupby("hour_ending").lmp.mean().to_numpy()


@pytest.fixture(scope="module")
def data(tmp_path_factory):
    return reports(tmp_path_factory.mktemp("reports"))


@pytest.fixture(scope="module")
def blind(data):
    return build(data)


@pytest.fixture(scope="module")
def built(data):
    return build(data, match=True)


@pytest.fixture(scope="module")
def result(built):
    result = timeline.simulate(timeline.load_case(built.case, QUICK))
    add_and_score(result, built.extras)
    return result


def test_the_market_itself_gives_the_prices_the_hours_and_the_output(result):
    assert np.abs(ontario(result, "DAM") - DAM).mean() <= 2
    assert np.abs(ontario(result, "RT") - RT).mean() <= 0.2 * np.mean(RT)
    mw = result.dispatch.groupby(["resource", "hour_ending"]).energy_mw.mean()
    assert (mw["HALTONHILLS-LT.G2"] > 100).tolist() == [each > 0 for each in SECOND_CT]
    assert mw["YORKCGS-G1"].to_numpy() == pytest.approx(PEAKER, abs=10)
    assert np.abs(mw["BECK2"] - OUTPUT["BECK2"]).mean() < 25
    assert result.violations.empty
    assert result.audit() == []


def test_every_score_says_that_it_is_a_fit(result, blind):
    card = result.extras["scorecard"].set_index("quantity")
    assert card["note"].str.startswith("a fit, not a prediction").all()
    stations = sum(
        OUTPUT.get(name, unit[2])[hour]
        for name, unit in (UNITS | RIVERS).items()
        if unit[0] in ("GAS", "HYDRO")
        for hour in range(24)
    )
    assert card.loc["station", "observed"] == pytest.approx(stations / 24, abs=0.001)
    assert card.loc["station", "simulated"] == pytest.approx(stations / 24, abs=10)
    assert "tolerance" not in blind.extras["observed"]


def test_nothing_is_pinned_and_costs_stay_as_estimated(built, blind):
    assert {event["type"] for event in built.case["events"]} <= {"trip", "derate"}
    assert built.case["settings"] == blind.case["settings"]
    before, after = entries_by_name(blind.case), entries_by_name(built.case)
    assert list(before) == list(after)
    for name, entry in before.items():
        assert np.all(np.less_equal(after[name].get("must_run", 0), entry.get("must_run", 0)))
        assert np.all(np.greater_equal(after[name].get("max_daily_energy", 0), entry.get("max_daily_energy", 0)))
        if "offer" in entry:
            costs = after[name].get("costs", {}).get("energy", after[name]["offer"])
            assert costs == entry.get("costs", {}).get("energy", entry["offer"])
    assert [entry["actual"] for entry in built.case["demand"]] == [entry["actual"] for entry in blind.case["demand"]]


def test_limits_give_way_only_as_far_as_the_day_refutes_them(built):
    changes = built.extras["match_changes"].set_index(["name", "field"])[["hours", "estimated", "matched"]]
    assert changes.loc["HALTONHILLS-LT.G2", "mgbrt"].tolist() == ["HE1-24", 6, 4]
    assert changes.loc["YORKCGS-G1", "capability"].tolist() == ["HE17", 0, 120]
    assert ("HALTONHILLS-LT.G1", "mgbrt") not in changes.index


def test_the_table_of_changes_measures_offers_over_their_mw():
    def case(offer, forecast):
        resources = [{"name": "gas", "type": "quick_start", "max_mw": 100, "offer": offer}]
        return {"date": str(DAY), "demand": [{"actual": 50, "day_ahead": forecast}], "resources": resources}

    split = {"00:00": [[30, 100]], "06:00": [[10, 25], [34, 100]], "08:00": [[30, 100]]}
    table = changes_table(case([[30, 100]], 50), case(split, [60, *[50] * 22, 20]))
    assert table.drop(columns="date").to_numpy().tolist() == [
        ["demand", "day_ahead", "MW", "HE1, HE24", 50, 40, 20, -30],
        ["demand", "peak", "MW", "HE1, HE24", 50, 40, 20, -30],
        ["gas", "offer", "$/MWh", "HE7-8", 30, (10 + 3 * 34) / 4, (20 + 3 * 4) / 4, -20],
    ]


def test_the_hours_outside_their_tolerance_are_named():
    simulated = np.full(24, 32.0)
    simulated[[6, 7, 20]] = 33, 21, 35
    starts = pd.date_range("2025-07-15 00:00-05:00", periods=24, freq="h")
    rows = {"start": starts, "quantity": "price", "name": "DAM", "observed": 30, "simulated": simulated, "tolerance": 2}
    expected = ["2025-07-15", "price", "DAM", "HE7-8, HE21", 3, "$/MWh", -9]
    assert unmatched_hours(pd.DataFrame(rows)).to_numpy().tolist() == [expected]


def test_a_users_load_lies_over_the_fit_and_the_saved_case_reruns(data, tmp_path):
    (mine := tmp_path / "mine.yaml").write_text("resources: [{name: smelter, type: fixed, output: -60}]\n")
    sets = [f"--set={path}={value}" for path, value in DAM_ALONE.items()]
    said = cli("replay", DAY, "--match", "--data", data, "--with", mine, "--out", tmp_path / "run", *sets)
    assert said.status == 0, said.err
    assert "Not matched" in said.out
    assert "What the fit changed" in (tmp_path / "run" / "report.html").read_text()
    saved = timeline.load_result(tmp_path / "run")
    assert (ontario(saved, "DAM") - DAM).mean() > 1
    assert "DAM" in saved.extras["unmatched"]["name"].tolist()
    assert "offer" in saved.extras["match_changes"]["field"].tolist()
    again = timeline.simulate(timeline.load_case(tmp_path / "run" / "case.yaml"))
    assert ontario(again, "DAM") == pytest.approx(ontario(saved, "DAM"), abs=1e-9)


def test_a_range_is_matched_day_by_day(data):
    simulation = timeline.Simulation(timeline.load_case(build(data, (DAY, AFTER), match=True).case, NO_PD))
    simulation.add_event({"at": "00:00", "until": "14:00", "type": "skip_run", "engine": "RT"})
    prices = simulation.run_until("14:00").result().prices.query("bus == 'ONTARIO' and engine == 'DAM'")
    errors = np.abs(prices.lmp.to_numpy().reshape(2, 24) - [DAM, peaking(40.9, 52.9)])
    assert errors.mean(axis=1).max() <= 2


def test_a_missing_price_takes_the_other_markets_or_its_neighbours():
    day_ahead, real_time, notes = np.full(24, 30.0), np.full(24, 50.0), Notes()
    day_ahead[3], real_time[2:4] = np.nan, np.nan
    targets = targets_of({DAY: Actuals({"DAM": day_ahead, "RT": real_time}, {}, {}, np.zeros(24, bool))}, notes)
    assert targets.real_time[1:5].tolist() == [50, 30, 40, 50]
    assert "no RT price to match in HE3-4" in notes.table()["note"].iloc[1]


def test_what_cannot_be_matched_is_refused(data, tmp_path):
    with pytest.raises(timeline.InputError, match=r"2025-07-15: the reports have no DAM or RT price.*90 days"):
        timeline.replay(DAY, data=reports(tmp_path, markets=()), match=True)
    with pytest.raises(timeline.InputError, match="pins nothing"):
        timeline.replay(DAY, data=data, match=True, commitments="observed")
    with pytest.raises(timeline.InputError, match="seeded forecast errors"):
        timeline.replay(DAY, data=data, match=True, forecast_errors=1)
