"""Water left unused and each store's closing level, against a dispatch written by hand."""

import pandas as pd
import pytest

import timeline
from timeline.cli.shared.run_summary import water_lines
from timeline.report.arrays import Arrays
from timeline.report.water import water_tables
from timeline.results.columns import COLUMNS
from timeline.summaries.water import water_and_charge


def hydro(name, **more):
    return {"name": name, "type": "hydro", "max_mw": 100, **more}


CASE = {
    "date": "2025-06-24",
    "days": 2,
    "demand": [{"actual": 100}],
    "resources": [
        hydro("upper", max_daily_energy=[300, 200]),
        hydro("left", max_daily_energy=200),
        hydro("right"),
        {"name": "gas", "type": "quick_start", "max_mw": 100, "offer": [[30, 100]], "max_daily_energy": 999},
        {"name": "store", "type": "storage", "max_mw": 10, "max_mwh": 100, "end_of_day_mwh": 60},
    ],
    "forebays": [{"name": "lower", "resources": ["left", "right"], "max_daily_energy": 400}],
    "cascades": [{"upstream": "upper", "downstream": "lower", "lag": 1, "ratio": 2, "pondage_mwh": 30}],
}


def dispatched(hours, **changes):
    """Upper makes 10 MW and the forebay 15, so 5 MWh an hour are over from 01:00."""
    starts = pd.date_range("2025-06-24 00:00-05:00", periods=12 * hours, freq="5min")
    levels = {"upper": 10.0, "left": 5.0, "right": 10.0, "gas": 0.0, "store": 0.0}
    dispatch = pd.concat(
        pd.DataFrame({"start": starts, "resource": name, "energy_mw": mw}) for name, mw in levels.items()
    )
    dispatch["stored_mwh"] = (dispatch.start.dt.day.map({24: 45.0, 25: 58.0})).where(dispatch.resource == "store")
    tables = {name: pd.DataFrame(columns=list(columns)) for name, columns in COLUMNS.items()}
    return timeline.Result(timeline.load_case(CASE | changes), **tables | {"dispatch": dispatch})


def test_two_days_by_hand():
    found = water_and_charge(dispatched(48))
    assert found["water"]["limits"] == {
        "left": {"limit_mwh": 400, "used_mwh": 240, "unused_mwh": 160},
        "lower": {"limit_mwh": 800, "used_mwh": 720, "unused_mwh": 80},
        "upper": {"limit_mwh": 500, "used_mwh": 480, "unused_mwh": 60},  # passing day 2's does not undo day 1
    }
    assert found["water"]["unused_mwh"] == 80 + 60  # left's water is its forebay's
    assert found["water"]["cascades"] == {"upper to lower": {"spilled_mwh": 5 * 47, "overdrawn_mwh": 0}}
    assert found["stores"] == {"store": {"closing_mwh": 58, "target_mwh": 60, "largest_miss_mwh": 15}}


@pytest.mark.parametrize(("hours", "unused", "stores"), [(12, 0, 0), (36, 40 + 60, 1)])
def test_a_day_that_has_not_ended_is_left_out(hours, unused, stores):
    found = water_and_charge(dispatched(hours))
    assert (found["water"]["unused_mwh"], len(found["stores"])) == (unused, stores)


def test_a_day_has_the_limit_that_stood_at_its_end():
    cut = {"at": "12:00", "type": "set", "path": "resources.upper.max_daily_energy", "value": 250}
    assert water_and_charge(dispatched(48, events=[cut]))["water"]["limits"]["upper"]["unused_mwh"] == 10 + 10


def test_energy_made_without_water_is_overdrawn():
    link = {"upstream": "upper", "downstream": "lower", "pondage_mwh": 30}
    cascades = water_and_charge(dispatched(24, cascades=[link]))["water"]["cascades"]
    assert cascades == {"upper to lower": {"spilled_mwh": 0, "overdrawn_mwh": 5 * 24}}


def test_the_screen_and_the_report_show_them():
    result = dispatched(48)
    assert water_lines(water_and_charge(result)) == {
        "Water unused": ["140.0 MWh", "left 160.0, lower 80.0, upper 60.0"],
        "Cascades": ["235.0 MWh spilled, 0.0 overdrawn"],
        "Stores": ["store closed at 58.0 MWh, for a target of 60.0; an earlier day missed by 15.0"],
    }
    result.summary = {}  # as in a folder from before these figures
    assert [table.rows[-1] for table in water_tables(Arrays(result))] == [
        ("upper", "500.0", "480.0", "60.0"),
        ("store", "58.0", "60.0", "15.0"),
        ("upper to lower", "235.0", "0.0"),
    ]
