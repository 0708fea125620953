"""N4: a store's ramp rates hold for its net output."""

import numpy as np
import pytest
from pytest import approx

import timeline
from tests.markets import column, day_ahead, dispatched, generator, market, scheduled, until
from timeline.audit import audit

NO_PD = {"settings.pre_dispatch.hours": "none"}
SUPPLY = [generator("base", 10, 200), generator("peaker", 100, 400)]


def battery(up, down, **more):
    return {"name": "battery", "type": "storage", "max_mw": 60, "max_mwh": 4000, "ramp": [[60, up, down]], **more}


def steered(**more):
    """It charges at any price under $40 and discharges at any over $50, with no target worth keeping."""
    return battery(2, 4, offer=[[50, 60]], bid=[[40, 60]], **more)


FREE = {**NO_PD, "settings.penalties.storage_target": 0.01}


def test_the_rates_hold_through_zero_in_the_hourly_runs():
    result = day_ahead({"00:00": 100, "12:00": 400}, [*SUPPLY, battery(0.5, 1)])
    assert scheduled(result, "battery")[9:15] == approx([-60, -45, -15, 15, 45, 60])
    assert result.audit() == []


def test_rt_turns_it_round_at_its_rates_even_when_a_run_is_skipped():
    demand = [{"actual": 100}]
    events = [
        {"type": "set", "path": "demand.main.actual", "value": 400, "at": "00:05"},
        {"type": "skip_run", "engine": "RT", "at": "00:20"},
    ]
    result = until("01:05", demand, [*SUPPLY, steered()], events=events, set=FREE)
    assert dispatched(result, "battery") == approx(list(range(-60, 61, 10)))
    assert audit(result, "01:05") == []
    assert "falling at its full ramp rate, from 50 MW" in timeline.explain(result, "battery", "00:10")
    assert "rising at its full ramp rate, from 20 MW" in timeline.explain(result, "battery", "00:45")
    slower = market(demand, [*SUPPLY, steered() | {"ramp": [[60, 1, 4]]}], events=events, set=FREE)
    result.case = slower
    assert "ramp_up" in {breach.check for breach in audit(result, "01:05")}


def test_pd_starts_from_what_it_can_reach():
    """T9: the plan has it at -60 MW, but it was at -5 when the run began, and moves 15 MW in 30 minutes."""
    store = steered() | {"ramp": [[60, 0.5, 0.5]]}
    events = [{"type": "derate", "resource": "battery", "max_mw": 5, "at": "00:00", "until": "01:00"}]
    result = until("01:25", 100, [*SUPPLY, store], events=events, set=FREE | {"settings.pre_dispatch.hours": [1]})
    assert dispatched(result, "battery")[:13] == approx([-5] * 12 + [-7.5])
    assert column(result.initial_conditions, "mw", engine="PD", resource="battery") == approx([-20])
    assert audit(result, "01:25") == []


def test_it_slows_in_time_to_stop_before_it_is_empty():
    store = steered(max_mwh=100, initial={"mwh": 100})
    result = until("03:00", 400, [*SUPPLY, store], set=FREE)
    assert np.diff(dispatched(result, "battery")).min() >= -20 - 1e-3
    assert audit(result, "03:00") == []


def test_a_store_that_cannot_slow_in_time_stops_when_it_is_empty():
    events = [{"type": "set", "path": "resources.battery.real_time_ramp", "value": [[60, 0.1, 0.1]], "at": "00:05"}]
    store = steered(max_mwh=100, initial={"mwh": 60})
    result = until(
        "01:30",
        {"00:00": 400, "01:00": 220},
        [*SUPPLY, store | {"offer": {"00:00": [[20, 60]], "01:00": [[50, 60]]}}],
        events=events,
        set=FREE,
    )
    mw = dispatched(result, "battery")
    assert mw[:12] == approx([60 - 0.5 * step for step in range(12)])
    assert mw[12:14] == approx([33, 0], abs=1e-3)
    assert audit(result, "01:30") == []


def test_a_store_has_one_range():
    with pytest.raises(timeline.InputError, match=r"ramp.*one up and one down rate"):
        market(100, [battery(1, 1) | {"ramp": [[30, 1, 1], [60, 2, 2]]}])
