"""Stepping, forking, adding events and calling back; and the scripts themselves."""

import subprocess
import sys

import pandas as pd
import pytest

import timeline
from tests.simulation.day import flags, issued, market, scripted
from timeline.testing import ScriptedEngines

TABLES = ("runs", "schedules", "dispatch", "commitments", "initial_conditions")


def assert_same(one, other):
    for name in TABLES:
        pd.testing.assert_frame_equal(getattr(one.result(), name), getattr(other.result(), name))


@pytest.mark.parametrize("at", ["04:00", "04:10", "04:35"])
def test_an_event_given_to_a_fork_acts_as_one_in_the_case(at):
    parent = scripted(dam="03:00-09:00").run_until(at)
    fork = parent.fork().add_event({"type": "trip", "resource": "gas"}).run_until("05:30")
    stated = scripted(dam="03:00-09:00", events=[{"type": "trip", "resource": "gas", "at": at}]).run_until("05:30")
    assert_same(fork, stated)
    assert flags(fork)[-1] == f"{at} AtZero"
    assert flags(parent.run_until("05:30"))[-1] == "03:00 AtMLP"


def test_where_it_is_stopped_changes_nothing():
    stepped = scripted(dam="03:00-07:00")
    for time in "2025-06-23 11:00", "00:00", "00:20", "02:43", "06:10", "06:25", "06:30", "07:30":
        stepped.run_until(time)
    assert_same(stepped, scripted(dam="03:00-07:00").run_until("07:30"))


def test_an_added_event_cannot_reach_into_the_past():
    simulation = scripted(dam="03:00-09:00").run_until("04:00")
    simulation.add_event({"type": "trip", "resource": "gas", "at": "03:30"}).run_until("04:05")
    assert flags(simulation)[-1] == "04:00 AtZero"


def test_a_callback_can_answer_an_instruction_with_an_event():
    simulation, published = scripted(dam="03:00-07:00"), []
    simulation.on_run(lambda run: published.append(run.run))

    @simulation.on_instruction
    def object_to_the_first_release(row):
        if row.action == "DECOM" and row.start.hour == 7:
            simulation.add_event({"type": "reject_decommitment", "resource": row.resource})

    simulation.run_until("08:05")
    assert issued(simulation)[-2:] == ["06:20 DECOM economic 07:00", "07:20 DECOM economic 08:00"]
    assert flags(simulation)[-1] == "08:00 EvalSD"
    assert published[:2] == ["DAM-20250624", "RT-20250624-0000"]
    assert len(published) == 1 + 8 + 97


def test_a_scripted_day_breaks_no_rule_but_that_of_prices():
    result = scripted(gas={"ramp_to_mlp": [30]}, keep="13:00-13:30", settings={"real_time": {}}).run()
    assert {breach.rule for breach in result.audit()} == {"V3"}
    assert result.violations.empty


def test_a_scripted_day_loads_no_solver():
    code = (
        "import sys, timeline, timeline.testing as t; case = timeline.load_case('three-units');"
        "timeline.Simulation(case, t.ScriptedEngines(case, day_ahead={'gas': '07:00-12:00'})).run();"
        "print(sorted({'cvxpy', 'scipy', 'highspy'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "[]\n"


@pytest.mark.parametrize(
    ("script", "message"),
    [
        ({"day_ahead": {"gass": "07:00-11:00"}}, "day_ahead: there is no .* 'gass'; did you mean 'gas'"),
        ({"day_ahead": {"base": "07:00-11:00"}}, "no non-quick-start unit or pseudo-unit 'base'"),
        ({"day_ahead": {"gas": "07:30-11:00"}}, "07:30 is not on the hour"),
        ({"day_ahead": {"gas": "22:00-02:00"}}, "needs its date"),
        ({"day_ahead": {"gas": [7, 8]}}, "7 is not a span"),
        ({"day_ahead": {"gas": "22:00 to 2025-06-25 02:00"}}, "outside the case"),
        ({"pre_dispatch": {"gas": "07:00-11:00"}}, "pre_dispatch: 'gas' is not a time"),
        ({"pre_dispatch": {"07:00": "gas"}}, "pre_dispatch: 07:00: write a mapping"),
        ({"real_time": {"gas": "13:00-13:02"}}, "not on a five-minute mark"),
    ],
)
def test_a_bad_script_is_refused(script, message):
    with pytest.raises(timeline.InputError, match=message):
        ScriptedEngines(market(), **script)
