"""Zones: their price reports, the nodes' prices, and the node map."""

import datetime as dt

import numpy as np
import pytest

from tests.ieso.reports import (
    DAY,
    SHARED,
    build,
    needs_shared,
    notes_of,
    real_time_xml,
    resource,
    tables,
    units,
    write,
    zonal_xml,
)
from timeline.errors import InputError
from timeline.ieso.actuals import read_actuals
from timeline.ieso.notes import Notes
from timeline.ieso.readings import Kind
from timeline.ieso.reports import Reports, files_in
from timeline.replays.ontario import fleet

NODE_MAP = [
    ["ENTITY_NAME", "RESOURCE_TYPE", "ZONE_NAME"],
    ["MAPLEWF-LT.AG_T1", "GEN", "Essa"],
    ["MAPLE-LT.T1_LF", "LOAD", "West"],
    ["BIRCHTONEAST-LT_H1", "LOAD", "West"],
    ["CEDAR-LT.LFA", "LOAD", "Ottawa"],
    ["CEDAR-LT.LFB", "LOAD", "East"],
]


def node_prices(created="2025/07/14 12:33:34"):
    prices = {"MAPLEWF-LT.AG_T1": 5, "MAPLE-LT.T1_LF": 30, "BIRCHTONEAST-LT_H1": 40, "ONTARIO_ZONAL_PRICE": 33}
    rows = [[hour, node, price + hour, 0] for node, price in prices.items() for hour in range(1, 25)]
    header = ["Delivery Hour", "Pricing Location", "LMP", "Energy Loss Price"]
    return [[f"CREATED AT {created} FOR 2025/07/15"], header, *rows]


def read(folder):
    return Reports(files_in(folder), [DAY], Notes())


def test_an_unknown_unit_is_placed_by_the_node_map(tmp_path):
    new = {"MAPLE WIND": "WIND", "BIRCHTON BESS": "OTHER", "BIRCHTON-G2": "GAS", "CEDAR": "HYDRO"}
    today = units({name: (fuel, [20] * 24, [0] * 24) for name, fuel in new.items()})
    built = build(write(tmp_path, tables(today) | {"map": NODE_MAP}))
    assert [resource(built, name)["bus"] for name in new] == ["ESSA", "WEST", "WEST", "NORTHEAST"]
    assert "in ESSA, by the node map" in notes_of(built)
    assert "in NORTHEAST, a guess" in notes_of(built)


def test_an_unknown_zone_in_the_node_map_is_named(tmp_path):
    with pytest.raises(InputError, match="row 7, column ZONE_NAME: 'QUEBEC' is none of"):
        read(write(tmp_path, {"map": [*NODE_MAP, ["X", "GEN", "Quebec"]]}))


def test_nodes_give_ontarios_price_and_stand_in_for_the_zones(tmp_path):
    reports = read(write(tmp_path, {"nodes": node_prices(), "map": NODE_MAP}))
    first = {name: reading.values[0] for name, reading in reports.readings(Kind.DAM_PRICE, DAY).items()}
    assert first == {"ONTARIO": 34, "WEST": 36}  # the mean of its two loads
    (tmp_path / "zones.xml").write_text(zonal_xml(DAY, {"WEST": 50}))
    assert read(tmp_path).values(Kind.DAM_PRICE, DAY, "WEST").tolist() == [50] * 24


def test_pre_dispatchs_node_prices_are_not_taken_for_the_dams(tmp_path):
    assert not read(write(tmp_path, {"nodes": node_prices("2025/07/14 20:14:00")})).readings(Kind.DAM_PRICE, DAY)


def test_a_node_with_two_prices_in_an_hour_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"row 99, .*HE3 is given twice for MAPLE-LT\.T1_LF"):
        read(write(tmp_path, {"nodes": [*node_prices(), [3, "MAPLE-LT.T1_LF", 1, 0]]}))


def test_one_missing_hour_does_not_turn_the_day_over_to_a_stand_in(tmp_path):
    for hour in range(1, 25):
        (tmp_path / f"zones{hour}.xml").write_text(real_time_xml(DAY, hour, 50, "TORONTO"))
        if hour != 7:
            (tmp_path / f"ontario{hour}.xml").write_text(real_time_xml(DAY, hour, 40))
    actual = read_actuals(read(tmp_path), DAY)
    np.testing.assert_equal(actual.prices["RT"], [40] * 6 + [np.nan] + [40] * 17)
    assert actual.zone_prices["RT", "TORONTO"].tolist() == [50] * 24


@needs_shared
def test_the_published_samples():
    date, raw = dt.date(2026, 6, 30), SHARED / "samples" / "raw"
    names = ("DAHourlyEnergyLMP.csv", "NodeZoneMap.csv", "RealtimeZonalEnergyPrices.xml")
    reports = Reports([raw / f"PUB_{name}" for name in names], [date], Notes())
    assert reports.values(Kind.DAM_PRICE, date, "ONTARIO")[[11, 18]].tolist() == [77.81, 231.71]
    # Toronto holds the reference bus, at $78.97, so its loads differ from that only by their losses.
    assert reports.values(Kind.DAM_PRICE, date, "TORONTO")[11] == pytest.approx(78.97, rel=0.01)
    # The sample was taken two intervals into its hour, which therefore has no price.
    zones = reports.readings(Kind.RT_PRICE, date)
    assert (len(zones), np.isnan([zone.values for zone in zones.values()]).all()) == (9, True)
    mapped = {name: zone for name in fleet() if (zone := reports.node_map.zone_of(name))}
    assert len(mapped) > 160
    assert mapped == {name: fleet()[name].zone for name in mapped}
