"""C1-C5, R1-R5 and the DAM's passes, on cases worked by hand."""

import pytest

from tests.markets import column, day_ahead, dispatched, gas, generator, scheduled, until

BASE, PEAKER = generator("base", 10, 300), generator("peaker", 500, 400)


def needed(*spans):
    """450 MW, which takes 150 from gas, in some spans of hours; else 150, with no room for gas to be worth keeping."""
    return [450 if any(first <= hour < last for first, last in spans) else 150 for hour in range(24)]


@pytest.mark.parametrize(("down", "state", "cost"), [(2, "hot", 900), (4, "warm", 100), (8, "cold", 500)])
def test_a_start_pays_for_its_true_state_even_when_another_is_cheaper(down, state, cost):
    start_up = {"hot": 900, "warm": 100, "cold": 500}
    unit = gas(mgbdt={"hot": 2, "warm": 4, "cold": 8}, start_up=start_up, initial={"mw": 150, "hours": 9})
    result = day_ahead(needed((0, 2), (2 + down, 4 + down)), [BASE, unit])
    assert [each for each in scheduled(result, "gas", "thermal_state") if each] == [state]
    assert result.runs.objective[0] == pytest.approx(4 * (3000 + 7500) + 20 * 1500 + cost)


def test_a_gap_shorter_than_mgbdt_is_run_through_and_down_time_holds_to_the_horizons_end():
    result = day_ahead(needed((18, 20), (22, 24)), [BASE, gas(mgbdt=2.5)])
    assert scheduled(result, "gas")[17:] == [0, 150, 150, 100, 100, 150, 150]


def test_the_last_start_of_the_day_is_kept_by_staying_on():
    result = day_ahead(needed((4, 6), (10, 12)), [BASE, PEAKER, gas(max_starts=1)])
    assert scheduled(result, "gas")[3:13] == [0, 150, 150, 100, 100, 100, 100, 150, 150, 0]


def test_the_last_hour_is_within_thirty_minutes_of_mlp():
    """R4: at 1 MW/min the unit cannot leave from 150, so it spends an hour at MLP."""
    unit = gas(ramp=[[100, 50, 50], [200, 1, 1]], initial={"mw": 150, "hours": 9})
    assert scheduled(day_ahead(needed((0, 3)), [BASE, PEAKER, unit]), "gas")[:5] == [150, 150, 150, 100, 0]


def test_a_ramp_profile_cannot_begin_before_the_simulation():
    result = day_ahead(450, [BASE, PEAKER, gas(ramp_to_mlp=[30, 70])])
    assert scheduled(result, "gas")[:4] == [30, 70, 150, 150]
    assert scheduled(result, "gas", "committed")[:3] == [False, False, True]


def test_a_slow_range_binds_in_the_middle_of_a_horizon():
    """From 0, 20 MW take 2 minutes and the other 58 give 29 MW."""
    unit = generator("unit", 10, 100, ramp=[[20, 10, 10], [100, 0.5, 10]])
    result = day_ahead({"00:00": 0, "06:00": 100}, [unit, PEAKER], {"settings.penalties.over_generation": 1e6})
    assert scheduled(result, "unit")[5:9] == [0, 49, 79, 100]


def test_rt_follows_its_own_hourly_curves():
    steps = {"00:00": [[100, 1, 1]], "01:00": [[100, 2, 2]]}
    unit = generator("unit", 10, 100, ramp=[[100, 9, 9]], real_time_ramp=steps, initial={"mw": 0})
    result = until("01:10", 200, [unit, PEAKER])
    assert scheduled(result, "unit")[0] == 100
    assert dispatched(result, "unit")[-3:] == [60, 70, 80]


def test_a_derate_lets_a_unit_fall_only_to_its_new_limit():
    """R5: the dear unit is needed until 06:00, and can then shed only 6 MW an hour beyond its derate."""
    slow = generator("slow", 900, 200, ramp=[[200, 0.1, 0.1]], initial={"mw": 200})
    derate = {"at": "06:00", "known_at": "2025-06-23 00:00", "type": "derate", "resource": "slow", "max_mw": 150}
    result = day_ahead({"00:00": 500, "06:00": 200}, [BASE, slow], events=[derate])
    assert scheduled(result, "slow")[5:8] == [200, 150, 144]


def test_a_minimum_out_of_reach_is_approached_at_full_rate():
    unit = generator("unit", 900, 100, ramp=[[100, 2, 2]], initial={"mw": 0})
    result = until(
        "00:35", 200, [BASE, unit], events=[{"at": "00:10", "type": "minimum", "resource": "unit", "min_mw": 35}]
    )
    assert dispatched(result, "unit") == [0, 0, 10, 20, 30, 35, 35]


def test_rt_holds_a_released_unit_at_mlp_rather_than_hover_below_it():
    """80 MW would do, but a unit below MLP must go on to zero, which would leave load unserved."""
    demand = [{"actual": 380, "day_ahead": 250, "pre_dispatch": 250}]
    result = until("00:30", demand, [BASE, gas(ramp=[[200, 5, 5]], initial={"mw": 100, "hours": 9})])
    assert dispatched(result, "gas") == [100] * 6
    assert set(dispatched(result, "gas", "flag")) == {"EvalSD"}


def test_pass_two_adds_an_import_for_the_peak_and_pass_three_keeps_it():
    buy = {"name": "buy", "type": "import", "intertie": "tie", "offer": [[80, 100]]}
    demand = [{"actual": 250, "peak": {"00:00": 250, "17:00": 330, "18:00": 250}}]
    result = day_ahead(demand, [BASE, buy], network={"interties": [{"name": "tie"}]})
    assert column(result.dam_passes, "energy_mw", resource="buy", hour_ending=18) == [0, 30, 30]
    assert scheduled(result, "base")[17] == 220


def test_virtual_supply_cannot_stand_in_for_a_unit_in_pass_two():
    virtual = {"name": "paper", "type": "virtual_supply", "offer": [[20, 200]]}
    result = day_ahead(needed((10, 12)), [BASE, virtual, gas(speed_no_load=1)])
    assert column(result.dam_passes, "committed", resource="gas", hour_ending=11) == [False, True, True]
    assert (scheduled(result, "gas")[10], scheduled(result, "paper")[10]) == (100, 50)


def test_a_unit_that_has_spent_its_daily_energy_does_not_run_on_under_evalsd():
    unit = gas(max_daily_energy=150, initial={"mw": 150, "hours": 9}, mgbdt=24)
    short = {"settings.real_time.look_ahead": 6}  # or RT saves energy for 01:00 until the DECOM is confirmed (C10)
    result = until("01:15", {"00:00": 450, "01:00": 400}, [BASE, PEAKER, unit], set=short)
    assert dispatched(result, "gas")[11:] == [150, 0, 0, 0]


def test_an_offline_pseudo_unit_stays_off_when_its_mlp_falls_faster_than_it_could_ramp():
    turbine = {"name": "CT", "max_mw": 150, "mlp": 80}
    unit = {"name": "PSU", "offer": [[900, 250]], "ramp": [[250, 0.1, 0.1]], "combustion_turbine": turbine}
    plant = {"name": "plant", "type": "combined_cycle", "pseudo_units": [unit]}
    plant["steam_turbine"] = {"name": "ST", "max_mw": 100, "mlp": 40}
    trip = {"at": "03:00", "until": "06:00", "known_at": "2025-06-23 00:00", "type": "trip", "resource": "ST"}
    assert set(scheduled(day_ahead(100, [BASE, plant], events=[trip]), "PSU")) == {0}


def test_a_unit_that_is_on_before_its_minimum_climbs_toward_it_at_full_rate():
    """It is started at MLP for HE5 and HE6, and gains 30 MW an hour. Had it started for HE7, it would reach 115."""
    slow = gas(ramp=[[200, 0.5, 0.5]], mgbrt=1)
    minimum = {"type": "minimum", "resource": "gas", "min_mw": 190, "at": "06:00", "until": "12:00"}
    demand = [300] * 4 + [500] * 2 + [300] * 18
    events = [minimum | {"known_at": "2025-06-22 00:00"}]
    result = day_ahead(demand, [generator("base", 10, 400), slow], events=events)
    assert scheduled(result, "gas")[4:10] == pytest.approx([100, 100, 130, 160, 190, 190])
    assert result.audit() == []
