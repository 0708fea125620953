"""H3-H5 on the dispatch: a breach that was forced passes the audit, and one that was needless or hidden does not."""

import functools

import pytest

import timeline
from tests.audit.good_results import DAM, DATE, at, copy_row, drop, edit, with_table
from timeline.audit.checks import CHANGED, CHECKS
from timeline.audit.rules.cascades import _after_hour

GEN = {"name": "gen", "type": "quick_start", "max_mw": 400, "offer": [[30, 400]]}
DAM_UNIT = {"name": "dam", "type": "hydro", "max_mw": 100, "offer": [[5, 100]], "max_daily_energy": 240}
STORE = {"name": "store", "type": "storage", "max_mw": 50, "max_mwh": 200, "initial": {"mwh": 100}}
UPPER = {"name": "upper", "type": "hydro", "max_mw": 20, "offer": [[5, 20]], "must_run": 20}
LOWER = {"name": "lower", "type": "hydro", "max_mw": 100, "offer": [[5, 100]]}
LINK = {"upstream": "upper", "downstream": "lower"}
GAS = {"name": "gas", "type": "non_quick_start", "max_mw": 100, "offer": [[5, 100]], "mlp": 50, "ramp": [[100, 2, 2]]}
RUNNING = {"initial": {"mw": 50, "hours": 1}}


def market(*resources, demand=200, settings=None, **more):
    quick = {"pre_dispatch": {"hours": [10]}, "real_time": {"look_ahead": 2}}
    return {
        "demand": [{"actual": demand}],
        "resources": [GEN, *resources],
        "settings": quick | (settings or {}),
        **more,
    }


def event(time, kind, resource, **more):
    return [{"at": time, "type": kind, "resource": resource, **more}]


MARKETS = {
    # 20 MW all day is 480 MWh.
    "must-run": market(DAM_UNIT | {"must_run": 20}),
    # All 240 MWh are gone by 04:00, when the price falls. Nobody knew of the 50 MWh that 22:00 would need.
    "unknown minimum": market(
        DAM_UNIT | {"offer": {"00:00": [[5, 100]], "04:00": [[29, 100]]}},
        events=event("22:00", "minimum", "dam", min_mw=50, until="23:00"),
    ),
    # From 100 MW at 1 MW a minute: 95 + 90 + ... + 5 = 950, which is 79.17 MWh.
    "ramp": market(DAM_UNIT | {"max_daily_energy": 10, "ramp": [[100, 1, 1]], "initial": {"mw": 100}}),
    # It cannot stay between 10 and 40 MW, so a must-run of 20 takes 40: 960 MWh.
    "forbidden region": market(DAM_UNIT | {"must_run": 20, "forbidden_regions": [[10, 40]]}),
    # Its MGBRT holds it at 50 MW for 4 more hours, and from there it falls at full rate, which is free.
    "commitment": market(GAS | RUNNING | {"mgbrt": 5, "max_daily_energy": 120}),
    "trip": market(
        LOWER | {"max_mw": 20, "min_daily_energy": 480}, events=event("12:00", "trip", "lower", until="13:00")
    ),
    # The last hour is 30 MW short, and unserved demand is dearer than the store's target.
    "shortage": market(STORE | {"max_mwh": 100}, demand={"00:00": 200, "23:00": 430}),
    # The same holds across midnight: at 23:55 it keeps 2.5 MWh for the first interval of tomorrow.
    "shortage tomorrow": market(
        STORE | {"initial": {"mwh": 0}}, demand={"00:00": 200, "2025-06-25 00:00": 430, "2025-06-25 00:05": 200}, days=2
    ),
    # Water made without the river costs $20 and saves $25.
    "cheap penalty": market(UPPER, LOWER, cascades=[LINK], settings={"penalties": {"cascade": 20}}),
    # The lower station's limit is dearer than the link, so 480 - 240 MWh are spilled.
    "dearer limit": market(UPPER, LOWER | {"max_daily_energy": 240}, cascades=[LINK | {"pondage_mwh": 30}]),
    # Two hours' water is 40 MWh, and the pond holds 30.
    "full pond": market(
        UPPER,
        LOWER,
        cascades=[LINK | {"lag": 1, "pondage_mwh": 30}],
        events=event("12:00", "trip", "lower", until="14:00", known_at="08:00"),
    ),
}
FORCED = {
    "must-run": ("max_daily_energy", 240),
    "unknown minimum": ("max_daily_energy", 50),
    "ramp": ("max_daily_energy", 950 / 12 - 10),
    "forbidden region": ("max_daily_energy", 720),
    "commitment": ("max_daily_energy", 80),
    "trip": ("min_daily_energy", 20),
    "shortage": ("storage_target", 30),
    "shortage tomorrow": ("storage_target", 2.5),
    "cheap penalty": ("cascade", 24 * 80),
    "dearer limit": ("cascade", 240),
    "full pond": ("cascade", 10),
}


@functools.cache
def simulated(name):
    return timeline.simulate(timeline.load_case({"date": DATE, **MARKETS[name]}))


def found(result, check):
    return {(each.resource, f"{each.time:%H:%M}") for each in result.audit() if each.check == check}


def real_time(resource, time, **values):
    return edit("dispatch", values, resource=resource, start=time)


@pytest.mark.parametrize("name", FORCED)
def test_a_forced_breach_is_reported_and_raises_no_alarm(name):
    constraint, mwh = FORCED[name]
    rows = simulated(name).violations.query("engine == 'RT'")
    assert rows.groupby("constraint").amount.sum().to_dict() == pytest.approx({constraint: mwh}, abs=0.02)
    assert [str(breach) for breach in simulated(name).audit()] == []


@pytest.mark.parametrize(
    ("name", "owner", "time"),
    [
        ("must-run", "dam", "23:55"),
        ("trip", "lower", "23:55"),
        ("shortage", "store", "23:55"),
        ("full pond", "upper to lower", "13:55"),
    ],
)
def test_a_breach_must_be_reported_on_its_last_interval_and_no_other(name, owner, time):
    result = simulated(name)
    assert found(drop("violations", engine="RT")(result), "unreported_violation") == {(owner, time)}
    early = copy_row("violations", {"start": "09:55", "run": "RT-20250624-0955"}, engine="RT")(result)
    assert found(early, "invented_violation") == {(owner, "09:55")}


def test_water_that_a_later_must_run_needs_may_not_be_used_early():
    """At 02:00 it has used 41 MWh of 240, so only the 22 hours of must-run ahead make the breach certain."""
    assert found(real_time("dam", "02:00", energy_mw=30.0)(simulated("must-run")), "daily_limit") == {("dam", "02:00")}


def test_a_minimum_counts_from_when_it_is_known():
    result = simulated("unknown minimum")
    foretold = MARKETS["unknown minimum"] | {
        "events": [MARKETS["unknown minimum"]["events"][0] | {"known_at": "00:00"}]
    }
    assert found(with_table(result, "case", timeline.load_case({"date": DATE, **foretold})), "daily_limit")


def test_a_ramp_excuses_only_what_it_forces():
    slower = real_time("dam", "01:35", energy_mw=2.0)(simulated("ramp"))  # it was at 5 MW, and could have stopped
    assert found(slower, "daily_limit") == {("dam", "01:35")}


def test_a_store_may_not_idle_off_target_once_energy_is_cheaper_than_the_penalty():
    idle = real_time("store", "23:55", energy_mw=0.0)(simulated("shortage"))
    assert found(idle, "storage_missed") == set()
    assert found(edit("prices", {"lmp": 900.0}, engine="RT", start="23:55")(idle), "storage_missed") == {
        ("store", "23:55")
    }


def test_a_station_may_not_idle_while_its_water_spills():
    idle = real_time("lower", ("23:00", "23:55"), energy_mw=0.0)(simulated("full pond"))
    assert ("lower", "23:55") in found(idle, "cascade_broken")


def test_under_evalsd_only_a_fall_at_full_rate_is_free():
    result = simulated("commitment")
    leaving = result.dispatch.query("resource == 'gas' and flag == 'EvalSD'")
    assert (leaving.start.tolist(), leaving.energy_mw.tolist()) == ([at("04:00")], [40])
    assert ("gas", "23:55") in found(real_time("gas", "04:00", energy_mw=41.0)(result), "unreported_violation")


def test_a_plan_may_not_hold_more_than_its_pond_or_borrow_from_it():
    result = simulated("full pond")
    for hours, mw in ((("03:00", "04:00"), 0.0), (("01:00", "01:00"), 21.0)):
        changed = edit("schedules", {"energy_mw": mw}, run=DAM, resource="lower", start=hours)(result)
        assert ("upper to lower", hours[1]) in found(changed, "unreported_violation")


@pytest.mark.parametrize(
    ("water", "reported", "due", "pond"),
    [
        ((20, 20), 0, 0, (20, 20)),
        ((20, 20), 5, 5, (15, 15)),  # spilled early
        ((20, 20), 25, 0, (20, 20)),  # more than there was
        ((40, 40), 0, 10, (30, 30)),
        ((-5, -5), 5, 5, (0, 0)),
        ((-5, -5), 9, 5, (0, 0)),  # borrowed to fill the pond
        ((-10, 50), 0, 0, (0, 30)),
    ],
)
def test_a_planned_hour_with_a_pond_of_30(water, reported, due, pond):
    assert _after_hour(*water, 30, reported) == (due, pond)


def test_what_an_earlier_version_dispatched_is_exempt_and_nothing_later():
    result = simulated("must-run")
    for time in ("02:00", "14:00"):
        result = real_time("dam", time, energy_mw=30.0)(result)
    runs = result.runs.assign(version=result.runs.version.where(result.runs.started >= at("12:00"), "0.1.0"))
    resumed = with_table(result, "runs", runs)
    assert found(resumed, "daily_limit") == {("dam", "14:00")}
    assert ("system", "02:00") in found(resumed, "unreported_violation")  # the balance is no new rule
    assert set(CHANGED) <= set(CHECKS)
