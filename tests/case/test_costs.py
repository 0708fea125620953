"""`costs` and `owner` as they are read."""

import json

import numpy as np
import pytest

from timeline import InputError, load_case
from timeline.case.known import Knowledge

GAS = {"name": "gas", "type": "non_quick_start", "max_mw": 200, "offer": [[50, 200]], "start_up": 5000}


def plant(first=(), second=(), **keys):
    units = [
        {
            "name": f"PSU{n}",
            "offer": [[40 + n, 150]],
            "combustion_turbine": {"name": f"CT{n}", "max_mw": 100},
            **dict(own),
        }
        for n, own in enumerate((first, second), 1)
    ]
    steam = {"name": "ST", "max_mw": 100}
    return {"name": "plant", "type": "combined_cycle", "steam_turbine": steam, "pseudo_units": units, **keys}


def market(*resources, **keys):
    return {"date": "2025-06-24", "resources": list(resources), **keys}


def price(curve, interval=0):
    return curve.at(interval)[0][0]


def test_a_cost_may_be_one_price_or_steps_of_them():
    costs = {"energy": {"00:00": 30, "12:00": [[35, 10]]}, "start_up": {"00:00": 4000, "12:00": 4500}}
    read = load_case(market({**GAS, "costs": costs})).resources[0].costs
    assert (price(read.energy), price(read.energy, 144)) == (30, 35)
    assert read.start_up.cold[[143, 144]].tolist() == [4000, 4500]
    assert read.speed_no_load is None


def test_a_pseudo_unit_takes_from_its_plant_each_cost_that_it_leaves_out():
    shared = {"energy": 30, "speed_no_load": 100, "reserve": {"10S": 1}}
    read = load_case(market(plant({"costs": {"energy": 33, "reserve": {"30R": 2}}}, costs=shared))).resources[0]
    first, second = map(read.costs_of, read.pseudo_units)
    assert (price(first.energy), price(second.energy), first.speed_no_load[0]) == (33, 30, 100)
    assert (price(first.reserve.or_10s), price(first.reserve.or_30r)) == (1, 2)


def test_a_set_event_changes_a_cost_with_no_offer_window():
    event = {"at": "10:00", "type": "set", "path": "resources.gas.costs.start_up", "value": 100}
    start_up = Knowledge(load_case(market(GAS, events=[event]))).at(600).case.resources[0].costs.start_up
    assert np.isnan(start_up.hot[119])
    assert start_up.hot[120] == 100


@pytest.mark.parametrize(
    ("unit", "said"),
    [
        ({**GAS, "costs": {"enrgy": 30}}, "costs.enrgy: unknown key; did you mean 'energy'"),
        ({**GAS, "costs": {"energy": "cheap"}}, "costs.energy: 'cheap' is not a number"),
        ({**GAS, "costs": {"start_up": {"cold": 1}}}, "costs.start_up.hot: is missing"),
        ({**GAS, "costs": {"speed_no_load": -1}}, "costs.speed_no_load: must not be negative"),
        ({"name": "a", "type": "hydro", "max_mw": 1, "costs": {"start_up": 1}}, "costs.start_up: unknown key"),
        ({"name": "a", "type": "virtual_supply", "offer": [], "costs": {}}, "virtual_supply has no such key"),
    ],
)
def test_slips_are_named(unit, said):
    with pytest.raises(InputError, match=said):
        load_case(market(unit))


REOFFER = {"at": "10:00", "type": "set", "path": "resources.gas.offer", "value": [[60, 200]]}


@pytest.mark.parametrize(
    ("case", "said"),
    [
        (market({**GAS, "owner": "A"}, events=[REOFFER]), "gas's profit will take the new offer for its cost"),
        (market({**GAS, "owner": "A", "costs": {"energy": 50}}, events=[REOFFER]), None),
        (market(plant({"owner": "A"}, {"owner": "B"})), "the steam turbine's profit is nobody's"),
        (market(plant({"owner": "A"}, {"owner": "A"})), None),
        (market({**GAS, "owner": "Acme Inc."}, plant(owner="ACME inc")), "'ACME inc' and 'Acme Inc.' count as two"),
        (market({**GAS, "owner": "\u00c9nergie"}, plant(owner="E\u0301nergie")), "count as two owners"),
        (market({**GAS, "owner": "Acme 1"}, plant(owner="Acme 2")), None),
        (market(plant(*[{"costs": {"energy": 1}}] * 2, costs={"energy": 2})), "costs.energy: is never used"),
    ],
)
def test_a_profit_that_is_not_the_one_meant_is_warned_of(case, said):
    assert [said in warning for warning in load_case(case).warnings] == [True] * bool(said)


def test_a_spreadsheet_gives_a_plant_its_owner_costs_and_offers_over_those_that_it_had(tmp_path):
    before = {"costs": {"energy": 1, "speed_no_load": 2}, "owner": "Old"}
    files = {
        "base.yaml": json.dumps(market(plant(before, before))),
        "units.csv": "Name,Owner,Costs energy,Costs start-up ($),Offer\nplant,007,30,4000,\nPSU1,,,,45\n",
        "curves.csv": "resource,product,price,MW\nPSU2,cost,31,100\nPSU2,cost,35,150\nPSU2,energy,47,150\n",
        "mine.yaml": "extends: base.yaml\nresources: {file: units.csv}\noffers: {file: curves.csv}\n",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    read = load_case(tmp_path / "mine.yaml").resources[0]
    first, second = map(read.costs_of, read.pseudo_units)
    assert (read.owner, [unit.owner for unit in read.pseudo_units]) == ("007", [None, None])
    assert (price(first.energy), first.start_up.warm[0], first.speed_no_load[0]) == (30, 4000, 2)
    assert second.energy.at(0) == ((31, 100), (35, 150))
    assert [unit.offer.at(0) for unit in read.pseudo_units] == [((45, 150),), ((47, 150),)]
    read = load_case(tmp_path / "mine.yaml", set={"resources.plant.costs.energy": 20}).resources[0]
    assert [price(read.costs_of(unit).energy) for unit in read.pseudo_units] == [20, 20]
