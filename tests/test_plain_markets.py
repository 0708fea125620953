"""A quick few of the plain markets with each solver, and that their properties can fail."""

import functools

import pytest

import timeline
from tests.audit.good_results import edit
from tests.markets import DATE
from tests.plain_markets import is_foreseen, plain_market
from tests.plain_properties import faults, faults_of_seed


@pytest.mark.parametrize("solver", ["scipy", "highs"])
@pytest.mark.parametrize("seed", [0, 2, 93])  # at 93, version 0.1.0 had a run fail
def test_every_run_solves_and_every_property_holds(seed, solver):
    assert faults_of_seed(seed, solver, audit=True) == []


def test_the_markets_are_valid_small_and_varied():
    markets = {seed: plain_market(seed) for seed in range(100)}
    cases = [timeline.load_case(market) for market in markets.values()]
    assert {len(case.resources) for case in cases} == {2, 3, 4}
    kinds = {resource.type for case in cases for resource in case.resources}
    assert kinds == {"quick_start", "non_quick_start", "hydro", "storage", "import"}
    links = {(link.lag > 0, link.pondage_mwh > 0) for case in cases for link in case.cascades}
    assert len(links) == 4
    assert all(list(market["demand"][0]) == ["actual"] for seed, market in markets.items() if is_foreseen(seed))
    assert plain_market(7) == markets[7]


RIVER = {
    "date": DATE,
    "demand": [{"actual": 200}],
    "resources": [
        {"name": "gen", "type": "quick_start", "max_mw": 400, "offer": [[30, 400]]},
        {"name": "upper", "type": "hydro", "max_mw": 20, "offer": [[5, 20]], "max_daily_energy": 480},
        {"name": "lower", "type": "hydro", "max_mw": 50, "offer": [[5, 50]], "min_daily_energy": 480},
        {"name": "store", "type": "storage", "max_mw": 0, "max_mwh": 100, "initial": {"mwh": 50}},
    ],
    "cascades": [{"upstream": "upper", "downstream": "lower", "lag": 0, "ratio": 1, "pondage_mwh": 0}],
    "settings": {"pre_dispatch": {"hours": "none"}, "real_time": {"look_ahead": 1}},
}


@functools.cache
def river():
    return timeline.simulate(timeline.load_case(RIVER))


def with_mw(resource, mw):
    return edit("dispatch", {"energy_mw": mw}, resource=resource, start=("10:00", "10:55"))


@pytest.mark.parametrize(
    ("corrupt", "fault"),
    [
        (edit("runs", {"status": "failed"}, run="RT-20250624-1000"), "RT-20250624-1000 is failed"),
        (with_mw("upper", 21.0), "max_daily_energy of upper is broken by 1.000 MWh, but 0.000 is reported"),
        (with_mw("lower", 19.0), "min_daily_energy of lower is broken by 1.000 MWh, but 0.000 is reported"),
        (with_mw("lower", 21.0), "cascade of upper to lower is broken by 1.000 MWh, but 0.000 is reported"),
        (with_mw("store", 1.0), "store's charge does not add up"),
        (with_mw("store", 1.0), "storage_target of store is broken by 1.000 MWh, but 0.000 is reported"),
        (with_mw("gen", 161.0), "RT costs $120,030.00, and the DAM $120,000.00"),  # 24 x (160 x 30 + 40 x 5)
    ],
)
def test_each_property_can_fail(corrupt, fault):
    assert faults(RIVER, river(), foreseen=True) == []
    assert fault in faults(RIVER, corrupt(river()), foreseen=True)


@pytest.mark.parametrize("seed", [515, 941])
def test_a_lossy_store_in_a_surplus_is_proved_best(seed):
    assert faults_of_seed(seed, "scipy", audit=True) == []
