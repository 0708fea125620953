"""K4 for a de-committed unit and for water, worked by hand."""

import pytest
from pytest import approx

import timeline
from tests.markets import generator, hydro, market
from tests.settlement.by_hand import GAS, Day, between, paid
from timeline.summaries.losses import losses_under_evalsd


def verbal(resource, mw, at="12:00", until="13:00"):
    return {"type": "verbal_dispatch", "resource": resource, "mw": mw, "at": at, "until": until}


def test_a_unit_kept_on_under_evalsd_is_paid_its_loss_and_its_speed_no_load():
    """Its profit before 12:00 pays for none of it."""
    day = Day(GAS, events=[verbal("gas", 150, "12:00", "14:00")]).price(0, {0: 90, 12: 30})
    flags = {0: "AtZero", 8: "AtMLP", 12: "EvalSD", 14: "AtZero"}
    day.told("gas", "START", "stand_alone", 8, 12).runs("gas", 8, 14, {0: 0, 8: 200, 12: 150, 14: 0}, flag=flags)
    settled = day.settle()
    assert paid(settled, "gas", "rt_make_whole") == approx(50 * 2 * 20)
    assert paid(settled, "gas", "rt_guarantee") == approx(100 * 2 * 20 + 2 * 400)
    assert losses_under_evalsd(day.result()) == {}


def test_it_is_paid_until_it_is_back_where_it_was_found():
    """At 50 MW an interval it gives 150, 200, 150 and 100 MW, and then leaves as it would have done."""
    day = Day(GAS | {"ramp": [[200, 10, 10]]}, events=[verbal("gas", 200, "12:00", "12:10")]).price(0, {0: 90, 12: 38})
    mw = {0: 0, 8: 100} | {12 + step / 12: mw for step, mw in enumerate((150, 200, 150, 100, 50, 0))}
    flags = {0: "AtZero", 8: "AtMLP", 12: "EvalSD", 12 + 5 / 12: "AtZero"}
    rows = day.runs("gas", 8, 12, mw, flag=flags).settle().settlement.query("hour_ending == 13")
    assert rows[rows["item"].isin(["rt_make_whole", "rt_guarantee"])]["amount"].sum() == approx(600 + 400 / 3, abs=0.01)


def made_whole(day, name):
    return approx(paid(day.price(0, 60).settle(), name, "rt_make_whole"))


@pytest.mark.parametrize("limit, lost", [(2400, 50), (2370, 20), (2350, 0)])
def test_only_water_that_is_left_at_midnight_is_paid_for(limit, lost):
    day = Day(hydro("dam", 5, 100, max_daily_energy=limit), events=[verbal("dam", 50)])
    assert made_whole(day.rt("dam", between(12, 13, 50, 100)), "dam") == lost * 55


def test_a_long_instruction_is_paid_no_more_than_the_limit_had_left():
    day = Day(hydro("dam", 5, 100, max_daily_energy=2000), events=[verbal("dam", 0, "10:00", "20:00")])
    assert made_whole(day.rt("dam", between(10, 20, 0, 100)), "dam") == 600 * 55


def test_stations_that_are_told_together_share_what_their_forebay_had_left():
    lake = {"name": "lake", "resources": ["a", "b"], "max_daily_energy": 2360}
    day = Day(hydro("a", 5, 50), hydro("b", 5, 50), forebays=[lake], events=[verbal("a", 0), verbal("b", 0)])
    day.rt("a", between(12, 13, 0, 50)).rt("b", between(12, 13, 0, 50))
    assert (made_whole(day, "a"), made_whole(day, "b")) == (30 * 55, 30 * 55)


def river(told, up, down, link=None, **lower):
    stations = hydro("up", 5, 50), hydro("down", 5, 100, **lower)
    links = [{"upstream": "up", "downstream": "down", **(link or {})}]
    return Day(*stations, cascades=links, events=[verbal(told, 0)]).rt("up", up).rt("down", down)


def test_a_station_in_a_cascade_is_paid_for_what_the_river_could_have_given():
    stopped = between(12, 13, 0, 50)
    assert made_whole(river("up", stopped, stopped), "up") == 50 * 55
    assert made_whole(river("up", stopped, stopped), "down") == 0
    assert made_whole(river("down", stopped, stopped), "down") == 50 * 55  # not its own 100 MW
    assert made_whole(river("up", stopped, stopped, max_daily_energy=1160), "up") == 10 * 55
    assert made_whole(river("up", stopped, between(14, 15, 0, 100), {"lag": 2, "ratio": 2}), "up") == 50 * 55


def test_water_that_is_spilled_is_lost_and_water_that_waits_in_a_pond_is_not():
    assert made_whole(river("down", 50, between(12, 13, 0, 50), {"lag": 2}), "down") == 50 * 55
    assert made_whole(river("down", 50, {0: 50, 12: 0, 13: 100, 14: 50}, {"pondage_mwh": 50}), "down") == 0


def test_slow_hydro_is_paid_for_the_water_of_its_way_back():
    """At 25 MW an interval: 75, then 50 for five intervals, then 75."""
    dam = hydro("dam", 5, 100, max_daily_energy=2400, ramp=[[100, 5, 5]])
    case = market(550, [generator("base", 60, 600), dam], events=[verbal("dam", 50, "12:00", "12:30")])
    assert paid(timeline.simulate(case), "dam", "rt_make_whole") == approx(300 / 12 * 55, abs=0.01)
