"""V2-V5: prices are marginal costs."""

from dataclasses import replace

import numpy as np
import pytest

import timeline
from engines.clearing import Clearing
from engines.real_time import FAMILIES
from engines.solver.basis import Basis
from tests.markets import Recording, column, day_ahead, gas, generator
from tests.random_markets import random_market

CENT = 0.01


def cost_with(clearing, solution, cell, change):
    """Solve again with the same discrete choices, after changing one bus's demand in one period."""
    demand = clearing.snapshot.demand.copy()
    demand[cell] += change
    changed = replace(clearing, snapshot=replace(clearing.snapshot, demand=demand))
    model = changed._model(solution.model.added, solution.model.earlier)
    program = model.program()
    return program.fixing(program.integer, model.choices_of(solution)).solve().cost


@pytest.mark.parametrize("seed", range(4))
def test_each_price_lies_between_the_saving_from_less_and_the_cost_of_more(seed):
    case = timeline.load_case(random_market(seed, {}), set={"settings.pricing_penalties": {}})
    engines = Recording()
    timeline.Simulation(case, engines).run_until("01:05")
    latest = {snapshot.run[:2]: snapshot for snapshot in engines.snapshots}
    for snapshot in latest.values():
        rules = replace(snapshot.rules, shortcuts=False, price_floor=-1e9, price_cap=1e9, reserve_price_cap=1e9)
        clearing = Clearing(replace(snapshot, rules=rules), () if snapshot.horizon.hourly else FAMILIES, Basis())
        solution, prices = clearing._scheduling_run(), clearing.schedule().prices
        cost = solution.point.cost
        for topology, periods in snapshot.network.topologies:
            for period in periods[::8]:
                for bus in np.flatnonzero(topology.island == 0):
                    less, more = (cost_with(clearing, solution, (bus, period), change) for change in (-1, 1))
                    weight = snapshot.horizon.weight[period]
                    assert (cost - less) / weight - CENT <= prices[0, bus, period] <= (more - cost) / weight + CENT


def test_reserve_and_congested_prices_match_whole_markets_solved_again():
    """Load at c is served over a loop, and reserve comes from backing down the cheap unit."""
    lines = [{"name": a + b, "from": a, "to": b, "limit": 100 if a + b == "ac" else 500} for a, b in ("ab", "bc", "ac")]
    offers = {"10S": [[1, 300]], "10N": [[3, 300]]}
    resources = [generator("cheap", 10, 130, bus="a", reserve_offers=offers), generator("dear", 50, 300, bus="b")]
    resources.append(generator("spare", 90, 40, bus="c", reserve_offers={"10N": [[7, 10]], "30R": [[2, 40]]}))

    def solve(a=0, b=0, c=0, ten_s=0, ten_t=0, thirty_t=0):
        demand = [{"bus": "a", "actual": 5 + a}, {"bus": "b", "actual": 5 + b}, {"bus": "c", "actual": 200 + c}]
        reserve = {"10S": 20 + ten_s, "10T": 32 + ten_t, "30T": 50 + thirty_t}
        return day_ahead(demand, resources, reserve=reserve, network={"buses": list("abc"), "lines": lines})

    base = solve()
    changes = {("lmp", bus): [bus] for bus in "abc"}
    changes |= {("or_30r", "a"): ["thirty_t"], ("or_10n", "a"): ["ten_t", "thirty_t"]}
    changes["or_10s", "a"] = ["ten_s", "ten_t", "thirty_t"]
    for (name, bus), keys in changes.items():
        less, more = (solve(**dict.fromkeys(keys, step)).runs.objective[0] - base.runs.objective[0] for step in (-1, 1))
        assert -less / 24 - CENT <= column(base.prices, name, bus=bus)[0] <= more / 24 + CENT


@pytest.mark.parametrize("demand", [0, 200])
def test_a_balance_that_is_only_just_met_does_not_price_at_its_penalty(demand):
    assert set(day_ahead(demand, [generator("unit", 30, 200)]).prices.lmp) == {30}


def test_a_requirement_that_is_only_just_met_does_not_price_at_its_penalty():
    result = day_ahead(50, [generator("unit", 30, 200, reserve_offers={"10S": [[4, 20]]})], reserve={"10S": 20})
    assert set(result.prices.or_10s) == {4}


def test_start_up_and_output_that_cannot_move_set_no_price():
    """Gas is needed for 20 MW, runs at its MLP of 100, and leaves the $10 unit on the margin."""
    result = day_ahead({"00:00": 100, "12:00": 320}, [generator("base", 10, 300), gas(speed_no_load=500)])
    assert set(result.prices.lmp) == {10}


def test_a_stepped_penalty_prices_at_the_step_reached_and_the_pricing_run_has_its_own():
    unit, steps = generator("unit", 30, 200, reserve_offers={"10S": [[1, 10]]}), [[100, 5], [400, 50]]
    result = day_ahead(50, [unit], {"settings.penalties.reserve_10s": steps}, reserve={"10S": 18})
    assert set(zip(result.violations.amount, result.violations.penalty, strict=True)) == {(8, 400)}
    assert set(result.prices.or_10s) == {400}
    result = day_ahead(50, [unit], {"settings.pricing_penalties.reserve_10s": 250}, reserve={"10S": 18})
    assert set(result.violations.penalty) == {12_000}
    assert set(result.prices.or_10s) == {250}


def test_losses_and_the_load_weighted_ontario_price():
    """North's 100 MW of load takes 90 MW from the reference bus, so it pays 0.9 x $40."""
    network = {"buses": ["main", {"name": "north", "loss_factor": 0.1}]}
    network["lines"] = [{"name": "L", "from": "north", "to": "main"}]
    demand = [{"bus": "main", "actual": 300}, {"bus": "north", "actual": 100}]
    result = day_ahead(demand, [generator("unit", 40, 500)], network=network)
    assert set(result.schedules.energy_mw) == {390}
    first = result.prices[result.prices.hour_ending == 1].set_index("bus")
    assert first.loc["north", ["lmp", "reference", "loss", "congestion"]].tolist() == [36, 40, -4, 0]
    assert first.loc["ONTARIO", "lmp"] == 39


def test_a_clipped_price_still_adds_up():
    network = {"buses": ["main", "north"], "lines": [{"name": "L", "from": "north", "to": "main", "limit": 10}]}
    resources = [generator("unit", 40, 500), generator("wind", -500, 100, bus="north")]
    north = day_ahead(100, resources, network=network).prices.query("bus == 'north'")
    assert north[["lmp", "reference", "congestion"]].drop_duplicates().to_numpy().tolist() == [[-100, 40, -140]]


@pytest.mark.parametrize("solver", ["scipy", "highs"])
def test_at_a_kink_the_last_mw_dispatched_sets_the_price_and_not_a_unit_that_is_off(solver):
    """Off peak the load just fills the $10 unit. The relaxation would start a little of the gas unit there."""
    unit = gas(max_mw=200, mlp=100, offer=[[50, 200]], start_up=3000, speed_no_load=400, mgbrt=4, lead_time=2)
    resources = [generator("base", 10, 300), generator("peaker", 60, 300), unit]
    result = day_ahead([300] * 15 + [450] * 4 + [300] * 5, resources, {"settings.solver.name": solver})
    assert column(result.prices, "lmp", bus="main") == [10] * 15 + [50] * 4 + [10] * 5
