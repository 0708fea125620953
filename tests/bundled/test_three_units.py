"""The three-unit day does what its comments say."""

import pytest


@pytest.fixture(scope="module")
def days(day):
    return {mode: day("three-units", carry_through=mode) for mode in ("mgbrt", "schedule", "none")}


def peaker_mwh(day):
    return sum(day.series("RT", "peaker", "00:00", 288)) / 12


def test_it_is_committed_extended_once_and_let_go_at_11_20(days):
    rows = days["mgbrt"].instructions("gas", "COMMIT", "EXTEND", "DECOM")
    assert rows[["action", "start"]].to_numpy().tolist() == [
        ["COMMIT", "07:00"],
        ["EXTEND", "11:00"],
        ["DECOM", "12:00"],
    ]
    assert rows[["issued", "confirmed"]].to_numpy().tolist()[-1] == ["11:20", "11:30"]
    assert days["mgbrt"].series("RT", "gas", "12:00", 2, "flag") == ["EvalSD", "SD"]


def test_the_peaker_meets_what_the_gas_unit_is_not_there_for(days):
    evening = 70 + 110 + 120 + 90 + 50  # demand above the base unit's 400 MW, 16:00 to 21:00
    assert peaker_mwh(days["mgbrt"]) == pytest.approx(evening, abs=0.01)
    assert peaker_mwh(days["schedule"]) == pytest.approx(0, abs=0.01)
    assert days["none"].instructions("gas", "START")["start"].tolist() == ["08:00"]
    assert days["none"].series("RT", "peaker", "07:00", 1) == pytest.approx([70])


def test_more_carry_through_is_cheaper_on_this_day(days):
    costs = [days[mode].result.summary["totals"]["production_cost"] for mode in ("schedule", "mgbrt", "none")]
    assert costs[0] < costs[1] < costs[2]


def test_each_setting_obeys_the_rules(days):
    for one in days.values():
        assert one.result.audit() == []
        assert one.result.violations.empty
