"""Settlement of simulated markets. SETTLEMENT_SEEDS=0-49 tries more random ones."""

import os

import pytest
from pytest import approx

import timeline
from tests.random_markets import random_market
from tests.settlement.by_hand import GAS, paid
from tests.settlement.properties import CHECKS, Tables
from timeline.settlement import settle


def seeds():
    if span := os.environ.get("SETTLEMENT_SEEDS"):
        first, last = map(int, span.split("-"))
        return range(first, last + 1)
    return (3, 8)


@pytest.fixture(scope="module", params=seeds())
def tables(request):
    result = timeline.simulate(timeline.load_case(random_market(request.param, {})))
    return Tables(result, settle(result))


@pytest.mark.parametrize("check", CHECKS, ids=lambda check: check.__name__)
def test_on_random_markets(tables, check):
    check(tables)


def test_with_perfect_forecasts_there_is_no_make_whole_and_a_part_day_settles_alike():
    """Slow ramps, equal offers, reserve and a daily limit all move units away from their own offers."""
    demand = [120] * 6 + [300, 420, 520, 560] + [500] * 6 + [600, 680, 640, 520, 420, 340, 260, 220]
    slow = {"type": "quick_start", "max_mw": 150, "offer": [[20, 80], [35, 150]], "ramp": [[90, 0.5, 0.7], [150, 1, 1]]}
    resources = [
        {"name": "slow", **slow},
        {"name": "twin", **slow, "reserve_offers": {"30R": [[1, 40]]}},
        {"name": "peaker", "type": "quick_start", "max_mw": 400, "offer": [[120, 400]]},
        {"name": "falls", "type": "hydro", "max_mw": 150, "offer": [[5, 150]], "max_daily_energy": 1200},
        GAS | {"ramp": [[200, 2, 2]], "reserve_offers": {"10S": [[3, 40]]}, "reserve_loading_point": 130},
    ]
    for resource in resources[2:4]:
        resource["reserve_offers"] = {"10S": [[8, 60]]}
    case = {"date": "2025-06-24", "demand": [{"actual": demand}], "reserve": {"10S": 30, "30T": 60}}
    simulation = timeline.Simulation(timeline.load_case(case | {"resources": resources}))
    simulation.run_until("12:00")
    morning = settle(simulation.result())
    result = simulation.run()
    settled = settle(result)

    slowest = result.dispatch.query("resource == 'slow'")["energy_mw"].diff()
    assert (slowest.round(2) == 2.5).any(), "the ramp rate never binds"
    assert not settled.settlement["item"].str.endswith("make_whole").any()
    before_noon = settled.settlement.query("hour_ending <= 12 and resource == 'slow' and item == 'rt_energy'")
    assert paid(morning, "slow", "rt_energy") == approx(before_noon["amount"].sum())
    assert morning.settlement["hour_ending"].max() == 12


def test_a_daily_limit_settles_where_the_data_runs_past_the_last_day():
    falls = {"name": "falls", "type": "hydro", "max_mw": 100, "offer": [[5, 100]], "max_daily_energy": 1200}
    peaker = {"name": "peaker", "type": "quick_start", "max_mw": 400, "offer": [[120, 400]]}
    case = {"date": "2025-06-24", "extra_hours": 12, "demand": [{"actual": 200}], "resources": [falls, peaker]}
    dam_alone = {"settings.real_time.enabled": False, "settings.pre_dispatch.hours": "none"}
    result = timeline.simulate(timeline.load_case(case, set=dam_alone))
    assert paid(settle(result), "falls", "dam_energy") == approx(1200 * 120)


def test_the_audit_leaves_out_a_profitable_block_that_tripped_inside_its_mgbrt():
    """Two blocks at $200. The first trips after an hour and claims nothing; the second claims its own hours."""
    gas = GAS | {"mgbrt": 4, "mgbdt": 1, "lead_time": 0, "start_up": 100}
    peaker = {"name": "peaker", "type": "quick_start", "max_mw": 400, "offer": [[10, 100], [200, 400]]}
    case = {
        "date": "2025-06-24",
        "demand": [{"actual": {"00:00": 50, "06:00": 400, "10:00": 50, "16:00": 400, "20:00": 50}}],
        "resources": [gas, peaker],
        "events": [{"at": "07:00", "until": "10:00", "type": "trip", "resource": "gas"}],
    }
    result = timeline.simulate(timeline.load_case(case))
    assert result.guarantees.query("item == 'dam_guarantee'")["eligible"].tolist() == [False, True]
    assert result.audit() == []
