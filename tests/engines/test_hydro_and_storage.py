"""H1-H5 and storage, on cases worked by hand."""

import pytest

import timeline
from tests.markets import column, day_ahead, dispatched, generator, hydro, market, scheduled, until

BASE, PEAKER = generator("base", 20, 100), generator("peaker", 200, 400)


def test_a_start_limit_keeps_a_dear_station_running_between_peaks():
    demand = {"00:00": 50, "08:00": 150, "09:00": 50, "11:00": 150, "12:00": 50}
    result = day_ahead(
        demand, [BASE, PEAKER, hydro("falls", 30, 100, max_starts=1, min_hourly_output=10, initial={"mw": 0})]
    )
    assert scheduled(result, "falls")[7:13] == [0, 50, 10, 10, 50, 0]


def test_rt_crosses_a_forbidden_region_at_full_rate():
    falls = hydro("falls", 5, 100, forbidden_regions=[[15, 50]], ramp=[[100, 2, 2]], initial={"mw": 15})
    result = until("00:30", 55, [BASE, falls])
    assert dispatched(result, "falls") == [25, 35, 45, 55, 55, 55]


def test_a_forebay_spends_its_water_on_the_cheaper_station_in_the_dear_hours():
    forebay = {"name": "lake", "resources": ["A", "B"], "max_daily_energy": 120}
    demand = {"00:00": 50, "17:00": 190, "19:00": 50}
    result = day_ahead(demand, [BASE, PEAKER, hydro("A", 1, 40), hydro("B", 2, 40)], forebays=[forebay])
    assert scheduled(result, "A") == [40 if hour in (17, 18) else 0 for hour in range(24)]
    assert sum(scheduled(result, "B")[17:19]) == pytest.approx(40)
    assert scheduled(result, "B", "shadow_price")[0] == pytest.approx(198, abs=0.01)


def test_reserve_needs_an_hour_of_water_left():
    falls = hydro("falls", 5, 100, max_daily_energy=100, reserve_offers={"10S": [[0, 50]]})
    assert sum(scheduled(day_ahead(100, [BASE, falls], reserve={"10S": 30}), "falls")) == pytest.approx(70)


def test_a_must_run_passes_the_daily_limit_and_rt_reports_the_days_excess_in_its_last_interval():
    result = timeline.simulate(market(100, [BASE, hydro("falls", 5, 100, must_run=12, max_daily_energy=12.5)]))
    assert column(result.violations, "amount", engine="RT") == [12 * 24 - 12.5]
    assert column(result.violations, "run", engine="RT") == ["RT-20250624-2355"]


def test_rt_makes_up_a_minimum_daily_energy_when_no_plan_does():
    skipped = [{"at": "2025-06-23 00:00", "type": "skip_run", "engine": "DAM"}]
    case = market(
        100,
        [BASE, hydro("falls", 90, 60, min_daily_energy=90)],
        {"settings.pre_dispatch.hours": "none"},
        events=skipped,
    )
    result = timeline.simulate(case)
    assert sum(dispatched(result, "falls")) / 12 == pytest.approx(90)
    assert result.violations.empty


def test_water_in_transit_crosses_midnight():
    upper = hydro("upper", 900, 100, must_run=[0] * 23 + [40] + [0] * 24)
    link = {"upstream": "upper", "downstream": "lower", "lag": 2, "ratio": 1.5}
    result = until("13:00", 100, [BASE, upper, hydro("lower", 900, 100)], cascades=[link], days=2)
    assert column(result.schedules, "energy_mw", run="DAM-20250625", resource="lower")[:3] == [0, 60, 0]


def test_a_store_loses_energy_each_way_and_ends_the_day_where_it_began():
    """It fills from 10 to 50 MWh with 50 MWh, and the 40 MWh it can spare come back as 36."""
    store = {"name": "store", "type": "storage", "max_mw": 50, "max_mwh": 50, "initial": {"mwh": 10}}
    store |= {"charge_efficiency": 0.8, "discharge_efficiency": 0.9}
    result = day_ahead({"00:00": 50, "23:00": 200}, [BASE, PEAKER, store])
    energy = scheduled(result, "store")
    assert (sum(energy[:23]), energy[23]) == pytest.approx((-50, 36))
    assert scheduled(result, "store", "stored_mwh")[22:] == [50, 10]


def test_a_store_does_not_burn_surplus_by_charging_and_discharging_at_once():
    store = {"name": "store", "type": "storage", "max_mw": 50, "max_mwh": 10, "min_mwh": 10, "charge_efficiency": 0.5}
    result = day_ahead(50, [generator("wind", -50, 100), store])
    assert set(scheduled(result, "wind")) == {50}


@pytest.mark.parametrize("water", [100, 130, 200])
def test_a_shadow_price_explains_the_schedule_of_a_river_with_regions_on_several_stations(water):
    river = [
        generator("falls", 2, 96, type="hydro", max_daily_energy=water, min_hourly_output=4),
        generator("rapids", 21, 60, type="hydro", min_hourly_output=30),
        generator("chute", 24, 60, type="hydro", forbidden_regions=[[20, 35]]),
    ]
    links = [{"upstream": "falls", "downstream": "rapids", "ratio": 0.5}, {"upstream": "rapids", "downstream": "chute"}]
    demand = {"00:00": 280, "10:00": 320, "12:00": 345, "14:00": 280}
    result = day_ahead(demand, [generator("base", 10, 300), generator("peaker", 60, 300), *river], cascades=links)
    assert [str(breach) for breach in result.audit()] == []
