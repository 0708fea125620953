"""The tight formulation and the tries that large runs use, against answers found without a solver."""

import random
from functools import cache

import pytest

from engines.solver import backends
from tests.markets import column, day_ahead, gas, generator, hydro, scheduled, solve_as_if_large, until


@pytest.fixture(params=["small", "large"])
def size(request, monkeypatch):
    """A small market is also solved the way that a large one is."""
    if request.param == "large":
        solve_as_if_large(monkeypatch)


def cheapest_day(prices, mgbrt, mgbdt, start_up, hours_down):
    """The least that 100 MW cost, from a block-loaded unit at $50 or else at each hour's price, by trying every way."""

    @cache
    def rest(hour, on, hours):
        if hour == 24:
            return 0
        stay_on, stay_off = 5000, 100 * prices[hour]
        ways = [(stay_on if on else stay_off) + rest(hour + 1, on, hours + 1)]
        if on and hours >= mgbrt:
            ways.append(stay_off + rest(hour + 1, False, 1))
        if not on and hours >= mgbdt["hot"]:
            state = [state for state, least in mgbdt.items() if hours >= least][-1]
            ways.append(start_up[state] + stay_on + rest(hour + 1, True, 1))
        return min(ways)

    return rest(0, False, hours_down)


@pytest.mark.parametrize("seed", range(12))
def test_starts_in_every_thermal_state_cost_the_least_that_any_pattern_does(seed, size):
    draw, states = random.Random(seed), ("hot", "warm", "cold")
    prices = [draw.choice([0, 20, 90, 150]) for _ in range(24)]
    mgbdt = dict(zip(states, sorted(draw.sample(range(1, 8), 3)), strict=True))
    start_up = dict(zip(states, sorted(draw.sample(range(0, 9000, 500), 3), reverse=seed % 4 == 0), strict=True))
    mgbrt, hours_down = draw.randint(1, 3), draw.randint(1, 6)
    unit = gas(max_mw=100, offer=[[50, 100]], mgbrt=mgbrt, mgbdt=mgbdt, start_up=start_up, lead_time=0)
    other = generator("other", 0, 100, offer={f"{hour:02}:00": [[price, 100]] for hour, price in enumerate(prices)})
    result = day_ahead(100, [unit | {"initial": {"mw": 0, "hours": hours_down}}, other])
    assert result.runs.objective[0] == pytest.approx(cheapest_day(prices, mgbrt, mgbdt, start_up, hours_down))


def test_a_small_unit_that_the_relaxation_has_no_use_for_is_started(size):
    """The relaxation meets the 10 MW peak with a tenth of the large unit. The small one costs 100 + 10 x 200."""
    large = gas(name="large", max_mw=100, offer=[[50, 100]], mlp=100, mgbrt=1, mgbdt=1, start_up=5000)
    small = gas(name="small", max_mw=10, offer=[[200, 10]], mlp=10, mgbrt=1, mgbdt=1, start_up=100)
    demand = {"00:00": 300, "18:00": 310, "19:00": 300}
    result = day_ahead(demand, [generator("base", 10, 300), large, small], {"settings.solver.gap": 0.02})
    assert result.runs.objective[0] == pytest.approx(24 * 3000 + 2100)
    assert not any(scheduled(result, "large"))


def test_pre_dispatch_keeps_the_one_of_two_equal_units_that_the_dam_chose(size):
    twins = [gas(name=name, max_mw=100, offer=[[50, 100]]) for name in ("one", "other")]
    demand = {"00:00": 300, "12:00": 400, "16:00": 300}
    result = until("03:00", demand, [generator("base", 10, 300), *twins], settings={"carry_through": "none"})
    planned = scheduled(result, "one")[3:]
    assert sum(planned) + sum(scheduled(result, "other")) == 400
    assert column(result.schedules, "energy_mw", run="PD-20250624-0200", resource="one") == planned


def test_water_that_would_stop_in_a_region_in_every_hour_is_used_in_whole_steps(size):
    """840 MWh would shave 35 MW off every hour. The station runs at 60 MW or not at all, so it takes 14 hours."""
    river = hydro("river", 0, 60, max_daily_energy=840, forbidden_regions=[[0, 60]])
    others = generator("others", 0, 100, offer=[[10, 65], [100, 100]])
    result = day_ahead(100, [river, others], {"settings.solver.gap": 0.001})
    assert sorted(scheduled(result, "river")) == [0] * 10 + [60] * 14
    assert result.violations.empty


def test_rt_asks_the_solver_again_only_when_something_has_moved(monkeypatch):
    solve, demands = backends.solve, []

    def counted(problem, *rest):
        demands.append(problem.bound[0])
        return solve(problem, *rest)

    monkeypatch.setattr(backends, "solve", counted)
    unit = generator("unit", 0, 200, offer=[[10, 100], [40, 200]])
    settings = {"pre_dispatch": {"hours": "none"}, "real_time": {"look_ahead": 1}}
    result = until("00:30", {"00:00": 80, "00:15": 120, "00:25": 80}, [unit], settings=settings)
    assert column(result.prices, "lmp", engine="RT", bus="main") == [10, 10, 10, 40, 40, 10]
    assert demands[1:] == [80, 120, 80]  # after the DAM
