"""N1-N4, O1-O3 and pseudo-units on the network, on cases worked by hand."""

import os
import subprocess
import sys

import pytest

from tests.markets import column, day_ahead, generator, scheduled

KNOWN = "2025-06-23 00:00"
CHEAP, DEAR = generator("cheap", 10, 300, bus="north"), generator("dear", 50, 300)


def two_lines(**more):
    lines = [{"name": name, "from": "north", "to": "main", "limit": 100} for name in ("L1", "L2")]
    return {"buses": ["main", "north"], "lines": lines, **more}


def test_a_contingency_holds_two_lines_to_what_one_can_carry():
    network = two_lines(contingencies=["L1"])
    network["lines"][1]["emergency_limit"] = 130
    result = day_ahead(250, [CHEAP, DEAR], network=network)
    assert set(scheduled(result, "cheap")) == {130}
    assert set(column(result.flows, "mw", name="L2")) == {65}
    assert set(column(result.flows, "shadow_price", name="L2 after L1")) == {40}


def test_an_interface_limits_a_signed_sum():
    interface = {"name": "northward", "lines": {"L1": -1, "L2": -1}, "limit": 500, "reverse_limit": 120}
    result = day_ahead(250, [CHEAP, DEAR], network=two_lines(interfaces=[interface]))
    assert set(column(result.flows, "mw", name="northward")) == {-120}


@pytest.mark.parametrize(("substitutes", "price"), [([], 10), (["main"], 50)])
def test_a_bus_that_is_cut_off_takes_a_substitutes_price(substitutes, price):
    network = two_lines()
    network["buses"].append({"name": "far", "substitutes": substitutes})
    network["lines"].append({"name": "spur", "from": "far", "to": "north"})
    outage = {"at": "12:00", "known_at": KNOWN, "type": "line_outage", "line": "spur"}
    result = day_ahead(250, [CHEAP, DEAR, generator("stranded", 1, 20, bus="far")], network=network, events=[outage])
    assert scheduled(result, "stranded")[11:13] == [20, 0]
    assert column(result.prices, "lmp", bus="far")[11:13] == [10, price]


def test_an_area_maximum_makes_reserve_prices_locational():
    resources = [{**CHEAP, "reserve_offers": {"10S": [[1, 50]]}}, {**DEAR, "reserve_offers": {"10S": [[6, 50]]}}]
    reserve = {"10S": 40, "areas": [{"name": "N", "buses": ["north"], "max": {"10S": 15}}]}
    result = day_ahead(100, resources, network=two_lines(), reserve=reserve)
    assert set(scheduled(result, "dear", "or_10s_mw")) == {25}
    assert column(result.prices, "or_10s", hour_ending=1)[:2] == [6, 1]


def test_the_reserve_ramp_limits_ten_and_thirty_minute_reserve():
    slow = generator("slow", 10, 300, reserve_ramp=2, reserve_offers={"10N": [[1, 99]], "30R": [[0.5, 99]]})
    result = day_ahead(100, [slow], reserve={"10T": 25, "30T": 70})
    assert (scheduled(result, "slow", "or_10n_mw")[0], scheduled(result, "slow", "or_30r_mw")[0]) == (20, 40)
    assert column(result.violations, "amount", hour_ending=1) == [5, 10]


def test_a_load_gives_as_reserve_no_more_than_it_consumes():
    load = {
        "name": "furnace",
        "type": "dispatchable_load",
        "bid": [[90, 30], [45, 80]],
        "reserve_offers": {"10N": [[0, 80]]},
    }
    spare = generator("spare", 900, 99, reserve_offers={"10N": [[2, 99]]})
    result = day_ahead(100, [DEAR, load, spare], reserve={"10T": 50})
    assert (scheduled(result, "furnace")[0], scheduled(result, "furnace", "or_10n_mw")[0]) == (-30, 30)


def plant(**steam_turbine):
    """Regions of 120 MW (80:40), 105 MW (70:35) and 25 MW (0:25)."""
    turbine = {"name": "CT", "max_mw": 150, "mlp": 80}
    unit = {"name": "PSU", "offer": [[30, 250]], "initial": {"mw": 120}, "combustion_turbine": turbine}
    steam = {"name": "ST", "max_mw": 100, "mlp": 40, "duct_firing_mw": 25, **steam_turbine}
    return {"name": "plant", "type": "combined_cycle", "steam_turbine": steam, "pseudo_units": [unit]}


def test_a_limit_on_the_cts_bus_holds_back_duct_firing_on_the_sts():
    """The CT's line carries 100 MW, which the dispatchable region matches with 50 from the ST, and no more."""
    network = {"buses": ["main", "north"], "lines": [{"name": "L", "from": "north", "to": "main", "limit": 100}]}
    result = day_ahead(300, [{**plant(bus="main"), "bus": "north"}, DEAR], network=network)
    assert [scheduled(result, name)[0] for name in ("PSU", "CT", "ST")] == [150, 100, 50]


@pytest.mark.parametrize(
    ("event", "price", "mw"),
    [
        ({"type": "derate", "resource": "ST", "max_mw": 85}, 50, [235, 150, 85]),
        ({"type": "derate", "resource": "ST", "max_mw": 54}, 50, [162, 108, 54]),
        ({"type": "derate", "resource": "ST", "max_mw": 39}, 50, [150, 150, 0]),
        ({"type": "derate", "resource": "CT", "max_mw": 79}, 50, [0, 0, 0]),
        ({"type": "minimum", "resource": "CT", "min_mw": 100}, 1, [150, 100, 50]),
        ({"type": "minimum", "resource": "ST", "min_mw": 80}, 1, [230, 150, 80]),
    ],
)
def test_turbine_limits_map_back_to_the_pseudo_unit(event, price, mw):
    result = day_ahead(
        300, [plant(), generator("other", price, 300)], events=[{"at": "00:00", "known_at": KNOWN, **event}]
    )
    assert [scheduled(result, name)[12] for name in ("PSU", "CT", "ST")] == mw


def test_equal_offers_clear_the_same_in_any_order_and_under_any_hash_seed():
    script = (
        "from tests.markets import *\n"
        "units = [generator(name, 30, 100) for name in '{}']\n"
        "print(until('00:15', 150, units).dispatch.to_csv())"
    )
    printed = [
        subprocess.run(
            [sys.executable, "-c", script.format(order)],
            env={**os.environ, "PYTHONHASHSEED": seed},
            capture_output=True,
            check=True,
        ).stdout
        for order, seed in (("abc", "1"), ("cab", "2"))
    ]
    assert printed[0] == printed[1]
    assert b"100.0" in printed[0]
