"""V1: of two constraints that conflict, the cheaper gives way.

Each way out below yields one MW for each MW by which its constraint is broken. A market holds two of them, needs
4 MW in its last hour, and prices every other constraint out of reach.
"""

from itertools import pairwise

import pytest

from tests.markets import day_ahead, generator, hydro

LADDER = {
    "max_daily_energy": 100_000,
    "transmission": 60_000,
    "area_reserve_max": 60_000,
    "intertie": 40_000,
    "cascade": 37_000,
    "nisl": 35_000,
    "under_generation": 30_000,
    "reserve_10s": 12_000,
    "reserve_10t": 10_000,
    "reserve_30t": 6_000,
    "area_reserve_min": 4_000,
    "storage_target": 1_000,
}
PAIRS = [pair for pair in pairwise(LADDER) if LADDER[pair[0]] > LADDER[pair[1]]]
PAIRS += [("max_daily_energy", "area_reserve_max"), ("transmission", "intertie")]
CLASS_AND_NEXT = {"reserve_10s": ("10S", "10N"), "reserve_10t": ("10N", "30R"), "reserve_30t": ("30R", None)}


def holder(name, product):
    return generator(name, 0, 10, bus=name, reserve_offers={product: [[0, 10]]})


def reserve_only(name, product, bus):
    """It has reserve to give, but its least output would swamp the market."""
    return hydro(name, 0, 1000, bus=bus, min_hourly_output=1000, reserve_offers={product: [[0, 10]]})


def conflict(*constraints):
    resources, areas, ties, more, network = [generator("idle", 0, 0.001, offer=[])], [], [], {}, {}
    held = dict.fromkeys(("10S", "10N", "30R"), 0)
    for name in constraints:
        if name == "max_daily_energy":
            resources.append(hydro("dry", 0, 10, max_daily_energy=0))
        elif name == "transmission":
            resources.append(generator("remote", 0, 10, bus=name))
        elif name == "cascade":
            resources += [hydro("upper", 0, 10, offer=[]), hydro("lower", 0, 10)]
            more["cascades"] = [{"upstream": "upper", "downstream": "lower"}]
        elif name in ("intertie", "nisl"):
            resources.append({"name": "buy", "type": "import", "intertie": "tie", "offer": [[0, 10]]})
            ties.append({"name": "tie", **({"import_limit": 0} if name == "intertie" else {})})
            network = {"nisl": 0, "initial_net_import": 0} if name == "nisl" else {}
        elif name == "storage_target":
            resources.append({"name": "store", "type": "storage", "max_mw": 10, "max_charge_mw": 0, "max_mwh": 20})
        elif name == "area_reserve_max":
            resources += [{**holder(name, "10S"), "bus": "main"}, reserve_only("capped", "10S", name)]
            areas.append({"name": "capped", "buses": [name], "max": {"30T": 0}})
            held["10S"] += 10
        elif name != "under_generation":
            # A stand-in takes over whatever the holder gives up, so that only this one requirement falls short.
            product, stand_in = CLASS_AND_NEXT.get(name, ("30R", "30R"))
            resources.append(holder(name, product))
            resources += [reserve_only(f"{name} stand-in", stand_in, f"{name} 2")] if stand_in else []
            areas.append({"name": name, "buses": [name, f"{name} 2"], "max": {"30T": 10}})
            areas += [{"name": "floor", "buses": [name], "min": {"30T": 10}}] if name == "area_reserve_min" else []
            held[product] += 10
    buses = [bus for name in constraints for bus in (name, f"{name} 2")]
    lines = [{"name": f"to {bus}", "from": "main", "to": bus} for bus in buses]
    lines = [{**line, "limit": 0} if line["to"] == "transmission" else line for line in lines]
    reserve = {"10S": held["10S"], "10T": held["10S"] + held["10N"], "30T": sum(held.values()), "areas": areas}
    network = {"buses": ["main", *buses], "lines": lines, "interties": ties, **network}
    return {"resources": resources, "reserve": reserve, "network": network, **more}


def broken(case, demand, pair, prices):
    others = {name: 900_000 for name in (*LADDER, "over_generation", "min_daily_energy") if name not in pair}
    result = day_ahead(demand, set={"settings.penalties": {**others, **prices}}, **case)
    return result.violations[["constraint", "amount", "penalty"]].to_numpy().tolist()


@pytest.mark.parametrize(("dear", "cheap"), PAIRS)
def test_the_cheaper_gives_way(dear, cheap):
    case, demand = conflict(dear, cheap), {"00:00": 0, "23:00": 4}
    assert broken(case, demand, (dear, cheap), {}) == [[cheap, 4, LADDER[cheap]]]
    swapped = {dear: LADDER[cheap], cheap: LADDER[dear]}
    assert broken(case, demand, (dear, cheap), swapped) == [[dear, 4, LADDER[cheap]]]


def test_transmission_gives_way_to_a_minimum_daily_energy():
    network = {"buses": ["main", "north"], "lines": [{"name": "L", "from": "north", "to": "main", "limit": 0}]}
    resources = [generator("base", 10, 10), hydro("falls", 0, 10, bus="north", min_daily_energy=4)]
    case, pair = {"resources": resources, "network": network}, ("min_daily_energy", "transmission")
    assert broken(case, {"00:00": 0, "23:00": 4}, pair, {}) == [["transmission", 4, 60_000]]
    assert broken(case, {"00:00": 0, "23:00": 4}, pair, {pair[0]: 50_000}) == [["min_daily_energy", 4, 50_000]]


def test_over_generation_gives_way_to_the_nisl():
    network = {"interties": [{"name": "tie"}], "nisl": 0, "initial_net_import": 0}
    surplus = {"name": "mill", "type": "fixed", "output": {"00:00": 0, "23:00": 4}}
    case = {"resources": [surplus, {"name": "sell", "type": "export", "intertie": "tie", "bid": [[0, 10]]}]}
    pair = ("nisl", "over_generation")
    assert broken({**case, "network": network}, 0, pair, {}) == [["over_generation", 4, 30_000]]
    assert broken({**case, "network": network}, 0, pair, {"nisl": 20_000}) == [["nisl", 4, 20_000]]
