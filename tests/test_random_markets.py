"""Random markets that mix every feature: every run solves, and the audit is clean.

RANDOM_MARKETS sets how many are simulated. A failure prints its seed, which `random_market` turns back into the case.
"""

import os

from hypothesis import Phase, given, seed, settings
from hypothesis import strategies as st

import timeline
from tests.edge_markets import edge_market
from tests.random_features import FEATURES
from tests.random_markets import random_market
from tests.sweep import judge
from timeline.case.events import Event
from timeline.case.resources import Resource

COUNT = int(os.environ.get("RANDOM_MARKETS", "3"))


@seed(2025)
@settings(max_examples=COUNT, deadline=None, database=None, phases=[Phase.generate])  # a smaller seed is no simpler
@given(st.integers(0, 2**32))
def test_every_run_solves_and_the_audit_is_clean(market_seed):
    result = timeline.simulate(timeline.load_case(random_market(market_seed)))
    assert set(result.runs.status) <= {"optimal", "skipped"}
    assert [str(breach) for breach in result.audit()] == []


def types_of(union):
    kinds = union.__origin__.__args__
    return {name for kind in kinds for name in kind.model_fields["type"].annotation.__args__}


def test_the_markets_are_valid_and_use_every_type_of_resource_and_event():
    cases = [timeline.load_case(random_market(number)) for number in range(80)]
    assert {resource.type for case in cases for resource in case.resources} == types_of(Resource)
    assert {event.type for case in cases for event in case.events} == types_of(Event)
    assert {case.days for case in cases} == {1, 2}


def test_a_seed_always_gives_the_same_market():
    assert random_market(7) == random_market(7) != random_market(8)


def test_a_feature_leaves_the_rest_of_a_market_as_it_was():
    def holds(whole, part):
        if isinstance(part, dict):
            return all(key in whole and holds(whole[key], value) for key, value in part.items())
        return len(whole) >= len(part) and all(map(holds, whole, part)) if isinstance(part, list) else whole == part

    for name in FEATURES:
        pairs = [(make(seed, {name: 1}), make(seed, {})) for make in (random_market, edge_market) for seed in range(20)]
        assert all(holds(*pair) for pair in pairs)
        assert any(with_it != without for with_it, without in pairs)


def test_a_two_day_market_is_clean():
    assert judge(51, "scipy") == ("clean", "")


def test_the_two_day_markets_are_valid_and_reach_the_edges():
    cases = [timeline.load_case(edge_market(number)) for number in range(60)]
    assert {case.days for case in cases} == {2}
    on_turbines = {(event.type, getattr(event, "resource", "")[:2]) for case in cases for event in case.events}
    assert {(kind, part) for kind in ("trip", "derate", "minimum") for part in ("CT", "ST")} <= on_turbines
    assert any(line.reactance < 0 for case in cases for line in case.network.lines)
    assert any(link.pondage_mwh for case in cases for link in case.cascades)
    assert any(getattr(unit, "leaves_at_a_loss", False) for case in cases for unit in case.resources)
