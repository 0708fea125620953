"""H3-H5 in RT, on cases worked by hand."""

import numpy as np
import pytest

import timeline
from engines.market.horizon import Horizon
from tests.markets import column, day_ahead, dispatched, gas, generator, hydro, market, until

NO_PD = {"settings.pre_dispatch.hours": "none"}
DEAR = generator("dear", 90, 600)


def test_a_tail_is_the_rest_of_the_last_hour_and_then_whole_hours():
    horizon = Horizon(first=21 * 60 + 20, own=11, step=5, tail_until=24 * 60)
    assert horizon.minutes.tolist() == [5] * 11 + [45, 60]
    assert horizon.by_period(np.arange(32.0)).tolist() == [*range(11), 15, 25.5]


@pytest.mark.parametrize("look_ahead", [1, 11])
def test_a_slow_station_comes_down_in_time_to_keep_its_limit(look_ahead):
    """From 100 MW it needs 100 minutes, and 79 MWh, to stop. The load that it could serve ends at 04:00."""
    falls = hydro("falls", 5, 100, max_daily_energy=200, ramp=[[100, 1, 1]], initial={"mw": 100})
    demand = [{"actual": {"00:00": 300, "04:00": 100}, "day_ahead": 300}]
    cheap = generator("cheap", 1, 100)
    offers = {**DEAR, "offer": {"00:00": [[90, 600]], "02:00": [[6, 600]]}}
    result = until("05:00", demand, [falls, cheap, offers], set={**NO_PD, "settings.real_time.look_ahead": look_ahead})
    assert sum(dispatched(result, "falls")) / 12 == pytest.approx(200, abs=0.01)


def test_with_no_look_ahead_a_crossing_does_not_begin_without_the_water_to_finish():
    """Through 10-70 MW and back at 10 MW an interval takes 35 MWh or more, and there are 20."""
    falls = hydro(
        "falls", 5, 100, max_daily_energy=20, ramp=[[100, 2, 2]], forbidden_regions=[[10, 70]], initial={"mw": 0}
    )
    demand = [{"actual": {"00:00": 700, "01:00": 100}, "day_ahead": 100}]
    result = until("01:00", demand, [falls, DEAR], set={**NO_PD, "settings.real_time.look_ahead": 1})
    assert dispatched(result, "falls") == [10] * 12


def test_a_released_unit_runs_on_only_within_its_limit_and_then_falls_at_full_rate():
    """An hour at 200 MW leaves 100 MWh: six intervals more. Its fall at 50 MW an interval does not count."""
    unit = gas(offer=[[20, 200]], max_daily_energy=300, ramp=[[200, 10, 10]], initial={"mw": 200, "hours": 10})
    base = generator("base", 10, 300)
    demand = [{"actual": 500, "day_ahead": {"00:00": 500, "01:00": 300}}]
    result = until("03:00", demand, [base, DEAR, unit], set=NO_PD)
    mw, flags = np.array(dispatched(result, "gas")), np.array(dispatched(result, "gas", "flag"))
    at_full_rate = np.diff(mw, prepend=200) <= -50 + 1e-3
    assert mw[(flags == "AtMLP") | ((flags == "EvalSD") & ~at_full_rate)].sum() / 12 == pytest.approx(300, abs=200 / 12)
    assert mw[(flags == "AtMLP") | ((flags == "EvalSD") & ~at_full_rate)].sum() / 12 <= 300 + 1e-3
    assert mw[-1] == 0


def test_the_last_start_is_kept_for_the_plans_peak():
    """A quarter of an hour at $90 would take the one start, and idling until 06:00 would take all the water."""
    falls = hydro("falls", 40, 100, max_starts=1, min_hourly_output=50, max_daily_energy=100, initial={"mw": 0})
    peak = {"06:00": 400, "07:00": 200}
    demand = [{"actual": {"00:00": 200, "01:00": 400, "01:15": 200, **peak}, "day_ahead": {"00:00": 200, **peak}}]
    result = until("07:00", demand, [generator("base", 10, 300), DEAR, falls], set=NO_PD)
    assert dispatched(result, "falls") == [0] * 72 + [100] * 12


def test_water_is_kept_for_the_shortage_that_a_trip_will_bring():
    """The plan still counts on the unit at 06:00, but it has tripped, so all 100 MWh are needed then."""
    falls, unit = hydro("falls", 5, 100, max_daily_energy=100), gas(offer=[[20, 200]], initial={"mw": 200, "hours": 10})
    offers = {**generator("base", 30, 300), "offer": {"00:00": [[60, 300]], "03:00": [[30, 300]]}}
    trip = {"at": "00:00", "until": "00:30", "type": "trip", "resource": "gas"}
    demand = {"00:00": 250, "06:00": 400, "07:00": 250}
    result = until("07:00", demand, [offers, unit, falls], set=NO_PD, events=[trip])
    assert dispatched(result, "falls") == [0] * 72 + [100] * 12


def test_no_more_is_released_before_midnight_than_the_station_below_can_pass_tomorrow():
    pair = [hydro("upper", 5, 100), hydro("lower", 5, 40)]
    link = {"upstream": "upper", "downstream": "lower", "lag": 2}
    result = (
        timeline.Simulation(market(300, [DEAR, *pair], NO_PD, cascades=[link], days=2))
        .run_until("2025-06-25 02:00")
        .result()
    )
    assert set(dispatched(result, "upper")) == {40}
    assert result.violations.empty


def test_a_skipped_run_still_reports_its_hours_breach():
    pair = [hydro("upper", 5, 20), hydro("lower", 5, 100, must_run=30)]
    skipped = [{"at": "00:55", "type": "skip_run", "engine": "RT"}]
    result = until("01:00", 300, [DEAR, *pair], cascades=[{"upstream": "upper", "downstream": "lower"}], events=skipped)
    assert column(result.violations, "amount", engine="RT") == [10]


def test_the_shadow_price_is_what_the_run_itself_finds_the_water_worth():
    """The plan saw only $30 gas. RT sees 55 minutes at $90, which could take more than all 50 MWh."""
    falls = hydro("falls", 5, 100, max_daily_energy=50)
    demand = [{"actual": {"00:00": 500, "01:00": 200}, "day_ahead": 200}]
    result = until("00:05", demand, [generator("base", 30, 300), DEAR, falls], set=NO_PD)
    assert column(result.schedules, "shadow_price", resource="falls")[0] == pytest.approx(25, abs=0.01)
    assert dispatched(result, "falls", "shadow_price") == pytest.approx([85], abs=0.01)


@pytest.mark.parametrize("solver", ["scipy", "highs"])
def test_an_hourly_run_borrows_nothing_for_its_pond(solver):
    pair = [hydro("upper", 20, 10), hydro("lower", 5, 50, must_run=20)]
    link = {"upstream": "upper", "downstream": "lower", "pondage_mwh": 50}
    result = day_ahead(100, [generator("base", 30, 200), *pair], {"settings.solver.name": solver}, cascades=[link])
    assert result.violations["amount"].tolist() == [10] * 24


def test_water_is_kept_for_a_must_run_that_lies_below_the_minimum_output():
    # The must-run of 8 MW means 18 MW all day, which is the whole limit. So none is left for the shortage.
    station = hydro("station", 5, 100, must_run=8, min_hourly_output=18, max_daily_energy=18 * 24)
    demand = [{"day_ahead": 200, "actual": {"00:00": 400, "00:30": 200}}]
    result = until("00:15", demand, [generator("base", 30, 300), station])
    assert dispatched(result, "station") == pytest.approx([18] * 3, abs=0.01)
