"""With the real engines: data that is not known until a time changes nothing published before it (T7)."""

import pandas as pd
import pytest

import timeline
from tests.random_markets import random_market

KNOWN = "02:35"
TABLES = ("runs", "schedules", "dispatch", "prices", "commitments", "flows", "violations", "initial_conditions")
# Each acts from 02:40, inside the look-ahead of the RT runs and the horizon of the hourly runs that come before.
SURPRISES = {
    "data": [
        {"type": "set", "path": "demand.main.actual", "value": 700},
        {"type": "set", "path": "demand.main.pre_dispatch", "value": 700},
        {"type": "set", "path": "resources.base.offer", "value": [[90, 400]], "approved": True},
        {"type": "set", "path": "resources.gas.lead_time", "value": 6},
        {"type": "set", "path": "settings.forecast_error.demand", "value": 0.2},
    ],
    "plant": [{"type": "trip", "resource": "gas"}, {"type": "derate", "resource": "base", "max_mw": 150}],
    "timeline": [
        {"type": "force_commitment", "resource": "gas"},
        {"type": "skip_run", "engine": "PD", "until": "12:00"},
        {"type": "delay_run", "engine": "PD", "minutes": 150},
    ],
}


def assert_same(one, other):
    for name in TABLES:
        pd.testing.assert_frame_equal(getattr(one, name), getattr(other, name), check_exact=True)


def simulation(document, events):
    return timeline.Simulation(timeline.load_case({**document, "events": events}))


@pytest.fixture(scope="module")
def three_units():
    """With a slow base unit, so that RT would move early for anything that it saw coming."""
    document = timeline.load_case("three-units", {"resources.base.ramp": [[400, 3, 3]]}).to_dict()
    plain = simulation(document, [])
    return document, plain.run_until(KNOWN).result(), plain.run_until("02:45").result()


@pytest.mark.parametrize("kind", SURPRISES)
def test_an_event_changes_nothing_before_it_is_known(three_units, kind):
    document, before, after = three_units
    surprised = simulation(document, [{"at": "02:40", "known_at": KNOWN, **event} for event in SURPRISES[kind]])
    assert_same(surprised.run_until(KNOWN).result(), before)
    with pytest.raises(AssertionError):
        assert_same(surprised.run_until("02:45").result(), after)


def test_actual_demand_is_unseen_beyond_the_rt_look_ahead(three_units):
    # The run at 02:35 is the first whose eleven intervals reach 03:25.
    document, before, after = three_units
    actual = [mw for mw in document["demand"][0]["actual"] for _ in range(12)]
    changed = simulation(timeline.load_case(document, {"demand.main.actual": actual[:41] + [600] * 247}).to_dict(), [])
    assert_same(changed.run_until(KNOWN).result(), before)
    assert changed.run_until("02:45").result().runs["objective"].iloc[-2] > after.runs["objective"].iloc[-2]


@pytest.mark.parametrize("seed", [3, 8])
def test_a_random_markets_later_events_change_nothing_before_them(seed):
    document = random_market(seed, {})
    case = timeline.load_case(document)
    known = [given for given, event in zip(document["events"], case.events, strict=True) if event.known < 65]
    assert len(known) < len(case.events)
    assert_same(*(simulation(document, events).run_until("01:05").result() for events in (known, document["events"])))
