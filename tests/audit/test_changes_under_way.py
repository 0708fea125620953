"""Changes that come in the middle of a start or of an hour: the audit accepts what the rules ask, and no more."""

import pytest

import timeline
from tests.audit.good_results import DAM, DATE, at, edit
from timeline.audit import audit

BASE = {"name": "base", "type": "quick_start", "max_mw": 100, "offer": [[10, 100]]}
PEAKER = {
    "name": "peaker",
    "type": "quick_start",
    "max_mw": 400,
    "offer": [[200, 400]],
    "reserve_offers": {"10S": [[9, 50]]},
}
GAS = {
    "name": "gas",
    "type": "non_quick_start",
    "max_mw": 200,
    "offer": [[50, 200]],
    "ramp": [[200, 1, 1]],
    "mlp": 50,
    "mgbrt": 4,
    "reserve_offers": {"10S": [[1, 10]]},
}


def until(time, resources, demand, event, pre_dispatch):
    market = {
        "date": DATE,
        "demand": [{"actual": demand}],
        "reserve": {"10S": 20},
        "resources": resources,
        "events": [{"type": "set", **event}],
        "settings": {"pre_dispatch": {"hours": pre_dispatch}, "real_time": {"look_ahead": 1}},
    }
    return timeline.Simulation(timeline.load_case(market)).run_until(time).result()


def checks(result, time):
    return {breach.check for breach in audit(result, until=time)}


def gas(result):
    return result.dispatch.query("resource == 'gas'").set_index("start")


def test_a_unit_whose_mlp_rises_on_the_way_up_is_late_by_the_extra_climb_alone():
    """For 50 MW at 01:00 it sets out at 00:10. At 5 MW an interval, 130 MW takes 26 intervals: until 02:20."""
    raised = {"at": "00:30", "path": "resources.gas.mlp", "value": 130}
    result = until("02:30", [BASE, PEAKER, GAS], {"00:00": 100, "01:00": 300}, raised, [2])
    assert gas(result).query("flag == 'SU'")["energy_mw"].tolist() == list(range(5, 131, 5))
    assert gas(result).query("flag == 'AtMLP'").index[0] == at("02:20")
    assert checks(result, "02:30") == set()
    lingers = edit("dispatch", {"flag": "SU", "energy_mw": 130.0}, resource="gas", start=("02:20", "02:25"))
    assert "commitment_dropped" in checks(lingers(result), "02:30")
    # Short of the 50 MW that it set out for, it would have been late anyway.
    slow = edit("dispatch", {"energy_mw": 45.0}, resource="gas", start="00:55")
    assert "commitment_dropped" in checks(slow(result), "02:30")


def test_a_running_unit_gives_no_reserve_until_it_reaches_a_higher_mlp():
    """O3. From 50 MW at 00:10, it is at 55 and 60 MW, and at its MLP of 65 in the interval from 00:20."""
    raised = {"at": "00:10", "path": "resources.gas.mlp", "value": 65}
    result = until("00:25", [BASE, PEAKER, GAS | {"initial": {"mw": 50, "hours": 1}}], 120, raised, "none")
    assert gas(result)["or_10s_mw"].tolist() == [10, 10, 0, 0, 10]
    assert checks(result, "00:25") == set()
    assert "reserve_offline" in checks(
        edit("dispatch", {"or_10s_mw": 5.0}, resource="gas", start="00:15")(result), "00:25"
    )


@pytest.mark.parametrize(("offered", "capacity"), [(160, 100), (40, 55)])
def test_an_hour_counts_mw_taken_out_of_its_offer_but_not_mw_added(offered, capacity):
    """O2. From 00:15 the offer ends elsewhere than at 100 MW. A cut to 40 leaves (15 x 100 + 45 x 40) / 60 = 55."""
    base = BASE | {"max_mw": 200, "reserve_offers": {"10S": [[1, 50]]}}
    change = {"at": "00:15", "known_at": "2025-06-23 00:00", "approved": True}
    change |= {"path": "resources.base.offer", "value": [[10, offered]]}
    result = until("01:00", [base, PEAKER], 300, change, "none")
    first = result.schedules.query("resource == 'base'").iloc[0]
    assert (first["energy_mw"], first["or_10s_mw"]) == (capacity, 0)
    assert checks(result, "01:00") == set()
    assert "dam_make_whole" not in set(result.settlement["item"])  # S3: its own offer held it back
    beyond = edit("schedules", {"or_10s_mw": 1.0}, run=DAM, resource="base", start="00:00")
    assert "reserve_room" in checks(beyond(result), "01:00")


def with_events(time, unit, demand, *events):
    market = {
        "date": DATE,
        "demand": [{"actual": demand}],
        "resources": [BASE, PEAKER, unit],
        "events": [{"resource": "gas", **event} for event in events],
        "settings": {"pre_dispatch": {"hours": "none"}, "real_time": {"look_ahead": 1}},
    }
    return timeline.Simulation(timeline.load_case(market)).run_until(time).result()


def test_a_unit_waits_from_when_it_learns_that_it_will_be_late():
    """For 50 MW at 01:00 it sets out at 00:10, and has 20 MW when it learns, at 00:30, of half an hour's delay."""
    late = {"type": "late_start", "minutes": 30, "at": "01:00", "known_at": "00:30"}
    result = with_events("01:35", GAS, 200, late)
    assert gas(result).energy_mw[[at("00:25"), at("00:35"), at("01:25")]].tolist() == [20, 20, 50]
    assert checks(result, "01:35") == set()


def test_a_decom_stands_for_a_unit_that_arrives_after_its_commitment_has_ended():
    """It is wanted from 01:00 to 02:00, arrives 90 minutes late, and makes up its hour of MGBRT."""
    late = {"type": "late_start", "minutes": 90, "at": "00:10"}
    result = with_events("03:35", GAS | {"mgbrt": 1}, {"00:00": 100, "01:00": 150, "02:00": 100}, late)
    assert gas(result).flag[[at("02:25"), at("02:30"), at("03:30")]].tolist() == ["SU", "AtMLP", "EvalSD"]
    assert checks(result, "03:35") == set()


def test_a_unit_that_is_taken_off_cannot_miss_upward():
    events = {"type": "force_decommitment", "at": "00:10"}, {"type": "miss_dispatch", "mw": 2, "at": "00:10"}
    result = with_events("00:20", GAS | {"initial": {"mw": 100, "hours": 9}}, 200, *events)
    assert gas(result).metered_mw[[at("00:10"), at("00:15")]].tolist() == [95, 90]
    assert checks(result, "00:20") == set()
    assert "metered" in checks(edit("dispatch", {"metered_mw": 92.0}, resource="gas", start="00:15")(result), "00:20")
