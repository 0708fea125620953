"""The mitigated load pocket, through everything that reads a result."""

import pandas as pd
import pytest
from pytest import approx

import timeline
from tests.markets import column
from timeline.audit import audit
from timeline.cli.shared.run_summary import show_summary
from timeline.report.arrays import Arrays
from timeline.report.run_page import run_page

QUICK = {"settings.pre_dispatch.hours": [8], "settings.real_time.look_ahead": 1}
OFF = {"settings.mitigation.enabled": False}


def simulation(**changes):
    return timeline.Simulation(timeline.load_case("example-load-pocket", set=QUICK | changes))


@pytest.fixture(scope="module")
def result():
    return simulation().run_until("10:00").result()


def pocket_price(result, engine):
    return column(result.prices, "lmp", engine=engine, bus="pocket")


def test_the_price_is_the_reference_level_while_the_line_is_full(result):
    assert pocket_price(result, "DAM") == [20] * 8 + [40] * 12 + [20] * 4
    assert pocket_price(result, "RT") == [20] * 96 + [40] * 24
    assert column(result.statement, "revenue", resource="near") == [approx(2 * 60 * 40)]
    assert audit(result, "10:00") == []


def test_the_summary_and_the_report_say_who_was_mitigated_and_whose_thresholds_they_are(result, capsys, tmp_path):
    show_summary(result, tmp_path)
    said, table, *_ = next(each for each in run_page(Arrays(result)).sections if each.key == "mitigation").parts
    for text in capsys.readouterr().out, said:
        assert "near: energy at reference levels in 2 h of the DAM and 2 h of RT" in text
        assert "not the IESO's" in text
    assert table.rows[0] == (
        "08:00",
        "near",
        "energy",
        "broad",
        "yes",
        "$300.00",
        "$40.00",
        "$280.00",
        "$300.00",
        "$40.00",
    )


def test_explain_gives_the_tests_and_the_offer_that_rt_used(result):
    told = timeline.explain(result, "near", "09:30")
    assert "$300.00/MWh failed the conduct test against its reference level of $40.00/MWh" in told
    assert "Its offer at that output was $40.00/MWh" in told
    assert "conduct" not in timeline.explain(result, "near", "07:30")


def test_turned_on_during_the_day_it_acts_from_the_next_run_and_compare_parts_there(result):
    event = {"at": "07:00", "type": "set", "path": "settings.mitigation.enabled", "value": True}
    late = simulation(**OFF, events=[event]).run_until("10:00").result()
    assert pocket_price(late, "RT")[96:] == [300] * 12 + [40] * 12
    assert audit(late, "10:00") == []
    parting = timeline.compare(result, late).parting
    assert (parting.run, parting.resource) == ("DAM-20250624", "near")
    assert (parting.a, parting.b) == tuple(
        f"its energy offer for 08:00 is {fate}" for fate in ("mitigated to $40.00", "not mitigated")
    )


def test_the_table_is_saved_and_loaded(result, tmp_path):
    result.save(tmp_path / "run")
    pd.testing.assert_frame_equal(timeline.load_result(tmp_path / "run").mitigation, result.mitigation)
