"""Several days in a row, and the faults that other simulators' users have met there."""

import pytest

import timeline
from tests.simulation.day import ONLINE, flags, issued, market, output, scripted, starts


def test_c6_mgbrt_carries_past_midnight():
    simulation = scripted(dam="22:00-24:00", days=2).run_until("2025-06-25 02:05")
    assert issued(simulation) == [
        "-1d 12:30 COMMIT day_ahead 22:00-+1d 02:00",
        "19:20 START day_ahead 22:00-+1d 02:00",
        "+1d 01:20 DECOM economic +1d 02:00",
    ]
    assert flags(simulation)[2:] == ["22:00 AtMLP", "+1d 02:00 EvalSD"]


@pytest.mark.parametrize(("hours", "due"), [("0-19", "19:20"), ("all", "22:20")])
def test_c7_the_last_run_in_time_gives_notice_of_tomorrows_early_start(hours, due):
    dam = "2025-06-25 01:00 to 2025-06-25 05:00"
    simulation = scripted(dam=dam, days=2, settings={"pre_dispatch": {"hours": hours}}).run_until("2025-06-25 01:05")
    span = "+1d 01:00-+1d 05:00"
    assert issued(simulation) == [f"12:30 COMMIT day_ahead {span}", f"{due} START day_ahead {span}"]
    assert flags(simulation)[1:] == ["+1d 00:40 SU", "+1d 01:00 AtMLP"]


def test_su_for_a_start_at_midnight_begins_the_day_before():
    simulation = scripted(dam="24:00 to 2025-06-25 04:00", days=2).run_until("2025-06-25 00:05")
    assert flags(simulation)[1:] == ["23:40 SU", "+1d 00:00 AtMLP"]


def test_starts_are_counted_afresh_each_day():
    wanted = ["03:00-07:00", "12:00-16:00", "2025-06-25 02:00 to 2025-06-25 06:00"]
    simulation = scripted(dam=wanted, days=2, gas={"max_starts": 1}).run_until("2025-06-25 02:05")
    assert starts(simulation) == ["03:00 cold", "+1d 02:00 cold"]


def test_down_time_holds_across_the_end_of_a_horizon():
    wanted = ["19:00-23:00", "2025-06-25 01:00 to 2025-06-25 09:00"]
    simulation = scripted(dam=wanted, days=2, gas={"mgbdt": 4}).run_until("2025-06-25 03:05")
    assert "12:30 COMMIT day_ahead +1d 03:00-+1d 07:00" in issued(simulation)
    assert flags(simulation)[3:] == ["23:00 EvalSD", "23:05 SD", "23:20 AtZero", "+1d 02:40 SU", "+1d 03:00 AtMLP"]


def test_stored_energy_survives_idle_hours_and_midnight():
    store = {"name": "store", "type": "storage", "max_mw": 10, "max_mwh": 40, "initial": {"mwh": 33}}
    simulation = scripted(others=[store], days=2, settings={"pre_dispatch": {"hours": [0]}})
    result = simulation.run_until("2025-06-25 00:25").result()
    for table in result.dispatch, result.initial_conditions:
        assert set(table.query("resource == 'store'")["stored_mwh"]) == {33}


def test_a_start_instructed_warm_stays_warm():
    # Down 23.5 hours at 03:00, and an hour late, by when a new start would be cold.
    gas = {"mgbdt": {"hot": 2, "warm": 8, "cold": 24}, "start_up": {"hot": 1, "warm": 2, "cold": 3}}
    late = {"type": "late_start", "resource": "gas", "at": "02:00", "minutes": 60}
    simulation = scripted(dam="03:00-09:00", gas=gas | {"initial": {"hours": 20.5}}, events=[late]).run_until("04:25")
    assert starts(simulation) == ["04:00 warm"]
    assert set(simulation.result().schedules["thermal_state"]) == {"", "warm"}


def test_a_unit_with_no_mlp_stays_committed_at_zero_and_starts_once():
    simulation = scripted(dam="03:00-09:00", gas={"mlp": 0}).run_until("09:10")
    assert output(simulation) == {"00:00": 0}
    assert flags(simulation) == ["00:00 AtZero", "03:00 AtMLP", "09:00 EvalSD", "09:05 AtZero"]
    assert starts(simulation) == ["03:00 cold"]


@pytest.mark.parametrize("mw", [50, 250])
def test_an_initial_output_outside_the_limits_is_a_named_error(mw):
    with pytest.raises(timeline.InputError, match=r"gas\.initial"):
        market(gas={"initial": ONLINE | {"mw": mw}})


@pytest.mark.parametrize(("lead_time", "restarts"), [(11, True), (12, False)])
def test_a_unit_that_trips_after_the_last_run_needs_its_lead_time_from_tomorrows_commit(lead_time, restarts):
    # The DAM counts on its running at midnight, and publishes 11.5 hours before.
    trip = {"type": "trip", "resource": "gas", "at": "20:00", "until": "21:00"}
    simulation = scripted(
        dam="00:00 to 2025-06-25 06:00",
        days=2,
        gas={"initial": ONLINE, "lead_time": lead_time},
        events=[trip],
        settings={"carry_through": "schedule"},
    ).run_until("2025-06-25 00:05")
    assert ("+1d 00:00 AtMLP" in flags(simulation)) == restarts
