"""S1, S2 and S7, the statement and the production cost, each worked by hand."""

from dataclasses import replace

import pytest
from pytest import approx

from tests.settlement.by_hand import GAS, Day, between, paid
from timeline.settlement import settle
from timeline.settlement.costs import production_cost

UNIT = {"name": "unit", "type": "quick_start", "max_mw": 200, "offer": [[30, 120], [45, 200]]}
TWO_BUSES = {"buses": ["main", "north"], "lines": [{"name": "L", "from": "north", "to": "main"}]}
TIE = {"interties": [{"name": "NY"}]}


def evening_peak(**case):
    """100 MW sold at $30; from 18:00 to 19:00 RT takes 130 MW at $45."""
    demand = [{"actual": {"00:00": 100, "18:00": 130, "19:00": 100}, "day_ahead": 100}]
    day = Day(UNIT, demand=demand, **case).price(30, between(18, 19, 45, 30))
    return day.dam("unit", 100).rt("unit", between(18, 19, 130, 100))


def test_rt_settles_only_the_difference_and_by_interval():
    settled = evening_peak().settle()
    rows = settled.settlement.query("item == 'rt_energy'")
    assert paid(settled, "unit", "dam_energy") == 24 * 100 * 30
    assert rows["amount"].tolist() == [30 * 45 / 12] * 12
    assert set(rows["hour_ending"]) == {19}
    assert str(rows["start"].iloc[1]) == "2025-06-24 18:05:00-05:00"


def test_load_pays_the_dam_price_on_what_it_took_and_the_rest_as_deviation():
    settled = evening_peak().settle()
    assert paid(settled, "demand.main", "load_energy") == -(2400 + 30) * 30
    assert paid(settled, "demand.main", "load_forecast_deviation") == -30 * (45 - 30)
    assert set(settled.settlement["item"]) == {"dam_energy", "rt_energy", "load_energy", "load_forecast_deviation"}


def test_each_reserve_class_settles_twice_and_load_pays_the_bill():
    unit = UNIT | {"reserve_offers": {"10S": [[0, 10]], "10N": [[4, 20]], "30R": [[0, 30]]}}
    day = Day(unit, demand=[{"actual": 100}]).price(30, or_10s=(5, 8), or_10n=(4, 4), or_30r=(1, 2))
    settled = (
        day.dam("unit", 100, or_10s=10, or_10n=20, or_30r=30).rt("unit", 100, or_10s=10, or_10n=5, or_30r=30).settle()
    )
    assert paid(settled, "unit", "dam_reserve") == 24 * (50 + 80 + 30)
    assert paid(settled, "unit", "rt_reserve") == approx(24 * -15 * 4)
    assert paid(settled, "demand.main", "uplift") == approx(-24 * 100)


@pytest.mark.parametrize(
    ("resource", "sold", "delivered"),
    [
        ({"type": "fixed", "output": 10}, 10, 12),
        ({"type": "variable", "max_mw": 50, "available": {"actual": 5, "day_ahead": 9}}, 9, 5),
        ({"type": "storage", "max_mw": 10, "max_mwh": 1000}, -10, 4),
        ({"type": "dispatchable_load", "bid": [[100, 10]]}, -10, -10),
        ({"type": "price_responsive_load", "bid": [[100, 10]], "load": 14}, -10, -14),
        ({"type": "import", "intertie": "NY", "offer": [[5, 30]]}, 10, 30),
        ({"type": "export", "intertie": "NY", "bid": [[90, 30]]}, -30, -20),
        ({"type": "virtual_supply", "offer": [[5, 30]]}, 30, 0),
        ({"type": "virtual_demand", "bid": [[90, 30]]}, -30, 0),
    ],
    ids=lambda value: value["type"] if isinstance(value, dict) else "",
)
def test_every_type_settles_twice(resource, sold, delivered):
    settled = Day({"name": "x", **resource}, network=TIE).price(20, 24).dam("x", sold).rt("x", delivered).settle()
    assert paid(settled, "x", "dam_energy") == 24 * sold * 20
    assert paid(settled, "x", "rt_energy") == approx(24 * (delivered - sold) * 24)
    assert paid(settled, "x", "dam_make_whole", "rt_make_whole") == 0


def test_congestion_rent_goes_back_to_load_by_energy_taken():
    """North makes 100 MW at $10 and takes 20; main makes 0 and takes 80 at $40: the rent is 80 x 30 an hour."""
    demand = [{"bus": "main", "actual": 80}, {"bus": "north", "actual": 20}]
    day = Day(UNIT | {"bus": "north", "offer": [[10, 200]]}, demand=demand, network=TWO_BUSES)
    settled = day.price(40, bus="main").price(10, bus="north").price(34, bus="ONTARIO").both("unit", 100).settle()
    assert paid(settled, "demand.north", "load_energy") == -24 * 20 * 34
    assert paid(settled, "demand.main", "residual") == 24 * 2400 * 0.8
    assert paid(settled, "demand.north", "residual") == 24 * 2400 * 0.2


def test_the_forecast_is_the_one_that_the_dam_knew():
    late = {"at": "00:00", "type": "set", "path": "demand.main.day_ahead", "value": 500}
    assert paid(evening_peak(events=[late]).settle(), "demand.main", "load_forecast_deviation") == -450


def test_with_no_load_the_market_carries_the_rest():
    export = {"name": "sale", "type": "export", "intertie": "NY", "bid": [[90, 50]]}
    day = Day(UNIT | {"offer": [[35, 200]]}, export, network=TIE).price(30).both("unit", 50).both("sale", -50)
    settled = day.settle()
    assert paid(settled, "unit", "dam_make_whole") == 24 * 50 * 5
    assert paid(settled, "(market)", "uplift") == -24 * 50 * 5


def test_with_the_dam_skipped_everything_settles_at_rt_prices():
    result = evening_peak().result()
    settled = settle(replace(result, schedules=result.schedules[:0], prices=result.prices.query("engine == 'RT'")))
    bill = 23 * 100 * 30 + 130 * 45
    assert settled.settlement.groupby("item")["amount"].sum().to_dict() == {"load_energy": -bill, "rt_energy": bill}


def test_a_result_stopped_early_settles_the_time_that_has_passed():
    day = evening_peak()
    result = day.result()
    settled = settle(replace(result, dispatch=result.dispatch[result.dispatch["start"] < day.time(18.5)]))
    assert paid(settled, "unit", "dam_energy") == 18.5 * 100 * 30
    assert paid(settled, "unit", "rt_energy") == 0.5 * 30 * 45
    assert "residual" not in set(settled.settlement["item"])


def test_before_the_first_interval_nothing_is_settled():
    result = evening_peak().result()
    result = replace(result, dispatch=result.dispatch[:0])
    assert settle(result).settlement.empty
    assert production_cost(result)["total"] == 0


def test_with_rt_turned_off_the_dam_settles_alone():
    settings = {"real_time": {"enabled": False}, "pre_dispatch": {"hours": "none"}}
    day = Day(GAS, demand=[{"actual": 0, "day_ahead": {"00:00": 0, "15:00": 150, "19:00": 0}}], settings=settings)
    day.price(50).block("gas", 15, 19, 150)
    by_item = day.settle().settlement.groupby("item")["amount"].sum().to_dict()
    assert by_item == {"dam_energy": 30_000, "dam_guarantee": 6600, "load_energy": -30_000, "uplift": -6600}
    assert production_cost(day.result())["total"] == 36_600


def test_the_statement_sets_revenue_against_as_offered_cost():
    statement = evening_peak().settle().statement.set_index("resource")
    cost = 23 * 100 * 30 + 120 * 30 + 10 * 45
    columns = ["energy_mwh", "revenue", "as_offered_cost", "guarantees", "profit"]
    assert statement.loc["unit", columns].tolist() == [2430, 73_350, cost, 0, 73_350 - cost]
    assert statement.loc["demand.main", columns].tolist() == [-2430, -73_350, 0, 0, -73_350]


def test_production_cost_leaves_out_bids_and_the_ramp_to_mlp():
    gas = GAS | {"reserve_offers": {"30R": [[2, 50]]}}
    battery = {"name": "store", "type": "storage", "max_mw": 10, "max_mwh": 99, "offer": [[7, 10]], "bid": [[3, 10]]}
    day = Day(gas, battery).rt("store", {0: -10, 2: 10, 3: 0})
    flags = {0: "AtZero", 14: "SU", 15: "AtMLP", 19: "EvalSD", 19.5: "SD", 20: "AtZero"}
    mw = {0: 0, 14: 60, 15: 150, 19: 100, 19.5: 40, 20: 0}
    day.runs("gas", 15, 19, mw, "warm", flags, or_30r=between(15, 19, 25))
    energy = (4 * 150 + 50 + 20) * 50 + 10 * 7
    parts = {"energy": energy, "reserve": 4 * 25 * 2, "start_up": 4000, "speed_no_load": 4.5 * 400}
    assert production_cost(day.result()) == {**parts, "total": sum(parts.values())}
    assert day.settle().statement.set_index("resource").loc["store", "bid_value"] == 20 * 3


def test_the_interval_in_which_a_unit_drops_to_zero_has_no_speed_no_load():
    flags = {0: "AtZero", 15: "AtMLP", 19: "EvalSD", 19.05: "AtZero"}
    assert production_cost(Day(GAS).runs("gas", 15, 19, 100, flag=flags).result())["speed_no_load"] == 1600


def test_a_changed_offer_counts_from_when_it_takes_effect():
    """Unapproved at 10:30, it first holds at 13:00 (T10). The DAM never saw it."""
    change = {"at": "10:30", "until": "15:00", "type": "set", "path": "resources.unit.offer", "value": [[36, 200]]}
    day = Day(UNIT, events=[change]).price(30).dam("unit", 60).rt("unit", 100)
    assert production_cost(day.result())["energy"] == 22 * 3000 + 2 * 3600
    settled = day.settle()
    assert paid(settled, "unit", "dam_make_whole") == 0
    assert paid(settled, "unit", "rt_make_whole") == approx(2 * 40 * 6)
