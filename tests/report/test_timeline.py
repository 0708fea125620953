"""The commitment timeline. The three-unit day's times are those that its case file describes."""

import dataclasses

import pandas as pd
import pytest

import timeline
from tests.report.cases import bars, repeated, trace


def until(time, *events):
    simulation = timeline.Simulation(timeline.load_case("three-units", set={"events": list(events)}))
    simulation.run_until(time)
    return simulation.result()


def test_bars_say_what_committed_the_unit_and_how_it_came_and_went(three_units):
    chart = three_units.plot.commitments()
    assert chart.layout.yaxis.ticktext == ("gas",)
    assert bars(chart, "DAM commitment") == [("07:00", "11:00")]
    assert bars(chart, "Extension") == [("11:00", "12:00")]
    assert bars(chart, "DAM schedule") == [("07:00", "21:00")]
    assert bars(chart, "SU") == [("06:40", "07:00")]  # 100 MW at 5 MW/min
    assert bars(chart, "EvalSD") == [("12:00", "12:05")]
    assert bars(chart, "SD") == [("12:05", "12:20")]  # 75 MW at 5 MW/min
    assert bars(chart, "On, no commitment") == bars(chart, "Committed, not met") == []


def test_marks_stand_where_instructions_were_issued_and_name_the_run(three_units):
    chart = three_units.plot.commitments()
    decom = trace(chart, "DECOM issued")
    assert decom.x == ("2025-06-24 11:20:00",)
    assert all(words in decom.hovertext[0] for words in ("PD-20250624-1100", "from 12:00", "confirmed 11:30"))
    assert trace(chart, "START issued").x == ("2025-06-24 04:20:00",)
    assert "PD-20250624-1000" in trace(chart, "Extension").hovertext[0]


def test_yesterdays_commit_stands_in_the_margin(three_units):
    chart = three_units.plot.commitments()
    commit = trace(chart, "COMMIT issued")
    assert chart.layout.xaxis.range[0] < commit.x[0] < "2025-06-24 00:00:00"
    assert "issued 23 Jun 12:30" in commit.hovertext[0]


@pytest.mark.parametrize(
    ("kind", "name"), [("advancement", "Advancement"), ("stand_alone", "Stand-alone"), ("operator", "Operator")]
)
def test_each_kind_of_start_has_its_own_colour(three_units, kind, name):
    rows = three_units.commitments
    rows = rows[rows["action"] != "COMMIT"].replace({"kind": {"day_ahead": kind}})
    chart = dataclasses.replace(three_units, commitments=rows).plot.commitments()
    assert bars(chart, name) == [("07:00", "11:00")]
    others = trace(chart, "Extension"), trace(three_units.plot.commitments(), "DAM commitment")
    assert trace(chart, name).marker.color not in [each.marker.color for each in others]


def test_a_trip_ends_the_bar_and_shows_what_was_cancelled():
    chart = until("10:00", {"at": "08:30", "until": "13:00", "type": "trip", "resource": "gas"}).plot.commitments()
    assert bars(chart, "DAM commitment") == [("07:00", "08:30")]
    assert bars(chart, "Committed, not met") == [("08:30", "11:00")]
    assert bars(chart, "Outage") == [("08:30", "13:00")]
    assert trace(chart, "CANCEL issued").x == ("2025-06-24 08:30:00",)


def test_a_late_start_and_a_rejected_decommitment():
    late = {"at": "06:00", "until": "08:00", "type": "late_start", "resource": "gas", "minutes": 30}
    rejected = {"at": "11:00", "until": "12:00", "type": "reject_decommitment", "resource": "gas"}
    chart = until("13:00", late, rejected).plot.commitments()
    assert bars(chart, "Committed, not met") == [("07:00", "07:30")]
    assert bars(chart, "DAM commitment") == [("07:30", "11:00")]
    assert bars(chart, "On, no commitment") == [("12:00", "13:00")]
    assert "not confirmed" in trace(chart, "DECOM issued").hovertext[0]


def test_a_pseudo_unit_has_one_row_and_its_turbines_none(awkward):
    assert len(awkward.plot.commitments().layout.yaxis.ticktext) == 2
    assert awkward.plot.commitments("PSU").layout.yaxis.ticktext == ("PSU",)


def test_with_no_real_time_the_commitments_still_show(day_ahead_only):
    chart = day_ahead_only.plot.commitments()
    assert bars(chart, "DAM commitment") == [("07:00", "11:00")]
    assert bars(chart, "SU") == []


def test_many_days_join_their_bars_and_one_day_keeps_its_marks(awkward):
    week = repeated(awkward, 7)
    whole = week.plot.commitments("PSU")
    assert trace(whole, "Extension").x == (pd.Timedelta(days=7) / pd.Timedelta(milliseconds=1),)
    assert not any("issued" in (each.name or "") for each in whole.data)
    day = week.plot.commitments("PSU", day="2025-06-26")
    assert trace(day, "Extension").base == tuple(f"2025-06-26 {hour:02}:00:00" for hour in range(24))
    assert "2025-06-26 12:20:00" in trace(day, "EXTEND issued").x


def test_marks_issued_together_each_tell_of_all_and_join_their_hours():
    simulation = timeline.Simulation(timeline.load_case("three-units", set={"settings.pre_dispatch.hours": "none"}))
    simulation.run_until("00:05")  # with no PD run to wait for, the DAM has settled the whole day
    chart = simulation.result().plot.commitments()
    (hover,) = trace(chart, "DECOM issued").hovertext
    assert trace(chart, "EXTEND issued").hovertext == (hover,)
    assert "EXTEND 11:00 to 21:00" in hover
    assert "DECOM (economic) from 21:00" in hover
