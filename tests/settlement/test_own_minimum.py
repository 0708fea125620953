"""S3: a start or an hour that the owner's `minimum` forces earns no guarantee.

The unit offers $50, an MLP of 100 MW, $400 an hour and $5,000 to start. At $40, an hour at MLP loses $1,400.
"""

import pytest
from pytest import approx

import timeline
from tests.markets import DAM_ALONE, generator, market
from tests.settlement.by_hand import GAS, Day, between, paid
from tests.simulation.test_following_dispatch import plant
from timeline.audit import audit

EARLY = "2025-06-22 05:00"


def minimum(at, until, known_at="05:00", resource="gas", mw=100):
    return {"type": "minimum", "resource": resource, "min_mw": mw, "at": at, "until": until, "known_at": known_at}


def guaranteed(day):
    return approx(paid(day.settle(), "gas", "dam_guarantee", "rt_guarantee"))


def held(first, last, *events, price=40, gas=GAS, **case):
    day = Day(gas, events=list(events), **case).price(price)
    return day.told("gas", "COMMIT", "operator", first, last)


@pytest.mark.parametrize("at, until, last", [("10:00", "11:00", 14), ("10:35", "11:00", 14), ("10:35", "15:30", 16)])
def test_its_start_its_mgbrt_and_the_rest_of_its_hours_earn_nothing(at, until, last):
    assert guaranteed(held(10, last, minimum(at, until)).runs("gas", 10, last, 100)) == 0
    day_ahead = held(10, last, minimum(at, until, EARLY)).block("gas", 10, last, 100)
    assert guaranteed(day_ahead.runs("gas", 10, last, 100)) == 0


def test_hours_that_the_market_adds_are_guaranteed():
    day = held(10, 14, minimum("10:00", "11:00")).told("gas", "EXTEND", "extension", 14, 16)
    assert guaranteed(day.runs("gas", 10, 16, 100)) == 2 * 1400
    day = held(10, 14, minimum("10:00", "11:00", EARLY)).block("gas", 10, 16, 100)
    assert guaranteed(day.runs("gas", 10, 16, 100)) == 2 * 1400


def test_a_start_that_the_market_made_keeps_its_guarantee():
    day = held(10, 14, minimum("10:00", "14:00")).told("gas", "START", "stand_alone", 8, 12)
    assert guaranteed(day.runs("gas", 8, 14, 100)) == 5000 + 4 * 1400
    day = held(10, 14, minimum("10:00", "14:00", EARLY)).block("gas", 8, 16, 100)
    assert guaranteed(day.runs("gas", 8, 16, 100)) == 5000 + 6 * 1400
    unforeseen = held(10, 11, minimum("10:00", "11:00")).block("gas", 10, 14, 100)
    assert guaranteed(unforeseen.runs("gas", 10, 14, 100)) == 5000 + 4 * 1400


def test_a_minimum_over_the_peak_shelters_no_profit():
    day = held(12, 13, minimum("12:00", "13:00", EARLY), price=between(12, 13, 70, 40))
    mw = {0: 0, 8: 100, 12: 200, 13: 0}
    assert guaranteed(day.block("gas", 8, 13, mw).runs("gas", 8, 13, mw)) == 5000 + 4 * 1400 - (200 * 20 - 400)


@pytest.mark.parametrize("mgbdt, amount", [(3, 0), (2, 2 * 1400)])
def test_a_gap_between_minimums_is_theirs_if_it_is_too_short_to_stop_in(mgbdt, amount):
    day = held(10, 14, minimum("10:00", "11:00"), minimum("16:00", "17:00"), gas=GAS | {"mgbdt": mgbdt})
    day.told("gas", "EXTEND", "extension", 14, 16).told("gas", "COMMIT", "operator", 16, 17)
    assert guaranteed(day.runs("gas", 10, 17, 100)) == amount


def test_its_mgbrt_earns_nothing_in_the_next_days_dam():
    day = held(22, 26, minimum("22:00", "23:00"), days=2).block("gas", 24, 27, 100, "")
    assert guaranteed(day.runs("gas", 22, 27, 100)) == 1400


@pytest.mark.parametrize("known_at, settings", [("05:00", {}), (EARLY, DAM_ALONE)])
def test_a_start_for_a_steam_turbines_minimum_earns_nothing(known_at, settings):
    station = plant()
    for unit in station["pseudo_units"]:
        unit |= {"initial": {"mw": 0}, "start_up": 1000}
        unit["combustion_turbine"]["mgbrt"] = 4
    events = [minimum("10:35", "12:00", known_at, "ST", 70)]
    result = timeline.simulate(market(500, [generator("base", 10, 700), station], settings, events=events))
    assert result.guarantees[["eligible", "amount"]].to_numpy().tolist() == [[False, 0]] * 2


def test_the_audit_finds_a_dam_guarantee_for_such_a_start():
    events = [minimum("10:00", "11:00", EARLY)]
    result = timeline.simulate(market(300, [generator("base", 40, 400), GAS], events=events))
    assert audit(result) == []
    result.guarantees.loc[0, ["eligible", "speed_no_load", "operating_profit"]] = True, 1600.0, -4000.0
    (breach,) = audit(result)
    assert "its DAM guarantee counts" in str(breach)
