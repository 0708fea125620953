"""Where the hourly runs and RT meet, on cases worked by hand. Each must also audit clean."""

import pytest

import timeline
from tests.markets import column, dispatched, gas, generator, hydro, market
from timeline.audit import audit

BASE, PEAKER = generator("base", 10, 300), generator("peaker", 500, 400)
RUNNING = {"mw": 200, "hours": 10}


def audited(time, demand, resources, **more):
    result = timeline.Simulation(market(demand, resources, **more)).run_until(time).result()
    assert audit(result, until=time) == []
    return result


def test_a_climb_can_begin_at_the_instant_of_its_start_instruction():
    """100 minutes of ramp take it from the 01:20 publication to MLP at 03:00."""
    demand = [{"actual": {"00:00": 250, "03:00": 430}, "day_ahead": 250}]
    result = audited("03:05", demand, [BASE, PEAKER, gas(ramp=[[200, 1, 1]])])
    assert dispatched(result, "gas")[15:] == [*range(0, 110, 5)]


@pytest.mark.parametrize("shortcuts", [True, False])
@pytest.mark.parametrize("limit", [300, 310])
def test_water_waits_for_the_peak_when_a_minimum_hourly_output_keeps_the_station_off(limit, shortcuts):
    falls = hydro("falls", 5, 100, max_daily_energy=limit, min_hourly_output=20)
    resources = [generator("base", 20, 300), PEAKER, falls, hydro("other", 30, 100, forbidden_regions=[[40, 70]])]
    demand = {"00:00": 200, "01:00": 500, "04:00": 200}
    result = audited("01:10", demand, resources, set={"settings.solver.shortcuts": shortcuts})
    before, peak = dispatched(result, "falls")[:12], dispatched(result, "falls")[12:]
    assert peak == [100] * 2
    assert sum(before) / 12 <= limit - 300 + 1e-3  # the peak needs 300 MWh
    assert all(mw == 0 or mw >= 20 for mw in before)


def test_a_released_unit_does_not_run_on_energy_that_the_plan_needs_later():
    unit = gas(offer=[[20, 200]], max_daily_energy=600, start_up=100, initial=RUNNING)
    demand = {"00:00": 500, "01:00": 300, "08:00": 500, "10:00": 300}
    assert dispatched(audited("01:10", demand, [generator("base", 30, 300), PEAKER, unit]), "gas")[11:] == [200, 0, 0]


def test_rt_waits_to_cross_a_forbidden_region_until_it_must():
    falls = hydro("falls", 20, 150, forbidden_regions=[[40, 70]], ramp=[[150, 2, 2]], initial={"mw": 40})
    result = audited("01:10", {"00:00": 140, "01:00": 180}, [generator("base", 10, 100), PEAKER, falls])
    assert dispatched(result, "falls") == [40] * 9 + [50, 60, 70, 80, 80]


def test_a_start_that_a_released_unit_can_meet_by_staying_on_is_not_cancelled():
    actual, expected = {"00:00": 500, "02:00": 250, "04:00": 450}, {"00:00": 500, "02:00": 250}
    unit = gas(ramp=[[200, 5, 5]], initial=RUNNING)
    result = audited("04:10", [{"actual": actual, "day_ahead": expected}], [BASE, PEAKER, unit])
    assert "CANCEL" not in set(result.commitments.action)
    assert min(dispatched(result, "gas")) == 100


def test_pd_starts_from_a_trip_that_it_knows_of():
    slow = generator("slow", 10, 200, ramp=[[200, 1, 1]], initial={"mw": 200})
    trip = {"at": "01:00", "until": "02:00", "type": "trip", "resource": "slow"}
    result = audited("01:25", 300, [PEAKER, slow], events=[trip])
    assert column(result.schedules, "energy_mw", run="PD-20250624-0100", resource="slow")[:4] == [60, 120, 180, 200]


def test_a_new_start_up_offer_counts_for_the_hours_outside_the_offer_window():
    """The peaker saves nothing like $500,000, so the start that the 01:00 run would have bound is not made."""
    demand = [{"actual": {"00:00": 250, "05:00": 450, "07:00": 250}, "day_ahead": 250}]
    dearer = {"at": "00:30", "type": "set", "path": "resources.gas.start_up", "value": 500_000}
    resources = [BASE, PEAKER, gas(lead_time=3)]
    assert audited("01:25", demand, resources).commitments.action.tolist() == ["START"]
    assert audited("01:25", demand, resources, events=[dearer]).commitments.empty
