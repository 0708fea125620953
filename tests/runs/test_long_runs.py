"""Long tables are held and read in parts. Where they are cut changes nothing, and no step builds one whole."""

import dataclasses
import functools

import numpy as np
import pandas as pd
import pytest

import timeline
from timeline.case.clock import HOUR
from timeline.report import write_report
from timeline.results import panel, rows, table_files
from timeline.results.columns import COLUMNS
from timeline.results.result_tables import SETTLEMENT_TABLES
from timeline.results.rows import Packed, Rows
from timeline.settlement import books
from timeline.simulation import tables
from timeline.testing import ScriptedEngines

MIDNIGHT = pd.Timestamp("2025-06-25 00:00-05:00")
LONG = ("schedules", "dispatch", "prices", "flows", "dam_passes", "initial_conditions", "settlement")
# The gas unit runs from 22:00 to 02:00. RT is skipped for most of the time only because that is quicker.
MARKET = {
    "date": "2025-06-24",
    "days": 2,
    "demand": [{"actual": {"00:00": 80, "22:00": 220, "2025-06-25 02:00": 80}}],
    "resources": [
        {"name": "base", "type": "quick_start", "max_mw": 100, "offer": [[10, 100]], "ramp": [[100, 4, 4]]},
        {"name": "peaker", "type": "quick_start", "max_mw": 400, "offer": [[200, 400]]},
        {"name": "gas", "type": "non_quick_start", "max_mw": 200, "offer": [[50, 200]], "mlp": 60, "mgbrt": 4}
        | {"start_up": 1000},
    ],
    "events": [
        {"at": "00:05", "until": "21:00", "type": "skip_run", "engine": "RT"},
        {"at": "2025-06-25 03:00", "until": "2025-06-25 23:55", "type": "skip_run", "engine": "RT"},
    ],
    "settings": {"pre_dispatch": {"hours": [5, 22]}, "real_time": {"look_ahead": 1}, "day_ahead": {"horizon": 36}},
}


@functools.cache
def simulated():
    return timeline.simulate(timeline.load_case(MARKET))


def copy_of(result, **changes):
    """With tables of its own, so that asking for a DataFrame leaves the first as it was."""
    return timeline.Result(result.case, **{name: result.held(name) for name in COLUMNS} | changes, events=result.events)


def assert_same(one, other, names=tuple(COLUMNS)):
    for name in names:
        pd.testing.assert_frame_equal(getattr(one, name), getattr(other, name), check_exact=True, obj=name)


@pytest.fixture
def small_parts(monkeypatch):
    """Neither size divides a day."""
    for module in rows, table_files, tables, books:
        monkeypatch.setattr(module, "ROWS_IN_A_PART", 250)
    monkeypatch.setattr(panel, "PERIODS_IN_A_TILE", 17)


def test_packed_parts_come_back_bit_for_bit_and_can_be_picked_from():
    table = pd.DataFrame({"name": ["a", "", "b", "a"], "mw": [-0.0, np.nan, 0.1, 4], "at": [MIDNIGHT, None] * 2})
    packed = Rows(Packed(part) for part in (table[:0], table[:1], table[1:]))
    pd.testing.assert_frame_equal(packed.frame(), table, check_exact=True)
    assert np.signbit(packed.frame()["mw"][0])
    assert packed.frame(["mw"], name=["a", "b"], at=MIDNIGHT)["mw"].tolist() == [0, 0.1]
    assert packed.frame(name="c").dtypes.equals(table.dtypes)


def test_a_panel_takes_rows_in_any_order_and_the_last_stands(small_parts):
    cells = panel.Panel(["mw"], 40)
    cells.put(np.array([1, 0, 1, 1]), np.array([39, 16, 17, 17]), [np.array([1, 2, 3, 4])])
    assert cells.get("mw", 1, 17) == 4
    cells.put(np.array([1]), np.array([18]), [np.array([5])])
    np.testing.assert_array_equal(cells.get("mw", 1, slice(16, 19)), [np.nan, 4, 5])
    np.testing.assert_array_equal(cells.get("mw", 1, np.array([39, 0, 18])), [1, np.nan, 5])
    assert np.nansum(cells.all_of(0)) == 2


def test_packing_the_past_keeps_a_late_run_in_its_place(small_parts):
    """The 05:00 PD run is still to publish at 01:00 the next day, when runs that started after it are long past."""
    late = {"at": "05:00", "type": "delay_run", "engine": "PD", "minutes": 21 * 60}
    case = timeline.load_case(MARKET | {"events": [late]})
    engines = ScriptedEngines(case, day_ahead={"gas": "22:00 to 2025-06-25 02:00"})
    whole, saved = timeline.Simulation(case, engines), []
    for hour in 12, 25, 27:
        saved.append(whole.run_until(case.clock.time(hour * HOUR)).checkpoint())
    packed = timeline.Simulation.restore(case, saved[:2], engines).fork()
    assert packed._market.records.runs[0].run.name == "RT-20250624-0500"
    packed.run_until(whole.now)
    assert_same(packed.result(), whole.result())
    pd.testing.assert_frame_equal(packed.plan, whole.plan)


def test_no_step_of_a_run_builds_a_long_table(tmp_path):
    result = copy_of(simulated())
    for each in result, timeline.load_result(result.save(tmp_path / "run")):
        assert each.audit() == []
        write_report(each, tmp_path / "report.html")
        assert [name for name in LONG if not isinstance(each.held(name), Rows)] == []


@pytest.mark.parametrize("table_format", ["csv", "parquet", "xlsx"])
def test_where_the_tables_are_cut_changes_nothing(request, tmp_path, table_format):
    whole = copy_of(simulated())
    summary = whole.summary
    assert (summary["totals"]["starts"], summary["costs"]["start_up"]) == (1, 1000)
    request.getfixturevalue("small_parts")
    cut = copy_of(whole, **{name: getattr(whole, name) for name in COLUMNS})
    assert cut.summary == summary
    cut = copy_of(cut, dispatch=Rows(map(Packed, cut.rows("dispatch").parts)))
    assert_same(timeline.load_result(cut.save(tmp_path / "run", table_format)), whole, (*COLUMNS, *SETTLEMENT_TABLES))


def test_the_audit_looks_across_midnight_and_across_parts(small_parts):
    result = copy_of(simulated())
    table = result.dispatch
    row = table.index[(table["resource"] == "base") & (table["start"] == MIDNIGHT)][0]
    table.loc[row, "energy_mw"] = 79  # from 100 MW and back, at 20 MW an interval
    ramps = [(each.check, each.time) for each in result.audit() if each.rule == "R1"]
    assert ramps == [("ramp_down", MIDNIGHT), ("ramp_up", MIDNIGHT + pd.Timedelta(minutes=5))]

    table.loc[row, "energy_mw"] = 100
    (doubled,) = dataclasses.replace(result, dispatch=pd.concat([table, table.loc[[len(table) - 1, row]]])).audit()
    assert (doubled.check, doubled.resource, doubled.time) == ("stray_row", "base", MIDNIGHT)
    assert "2 row(s)" in doubled.message


def test_a_bad_cell_is_placed_in_the_file_and_not_in_its_part(small_parts, tmp_path):
    (tmp_path / "t.csv").write_text("mw\n" + "1\n" * 600 + "lots\n")
    with pytest.raises(timeline.InputError, match="row 602, column mw"):
        table_files.read_rows(tmp_path / "t.csv", {"mw": "number"})
