import datetime as dt

import numpy as np
import pytest

from tests.ieso.reports import (
    AFTER,
    BEFORE,
    DAY,
    DEMAND,
    SHARED,
    build,
    needs_shared,
    notes_of,
    peaking,
    resource,
    tables,
    units,
    write,
)
from timeline.case.reading.loading import load_case
from timeline.errors import InputError

MIDNIGHT = "2025-07-16 00:00"


def with_units(folder, changes, **options):
    built = build(write(folder, tables(units(changes))), **options)
    assert load_case(built.case).warnings == []
    return built


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    return with_units(tmp_path_factory.mktemp("reports"), {})


def test_demand_takes_its_total_from_the_hourly_report_and_only_shares_from_the_zonal(built):
    demand = {entry["bus"]: entry["actual"] for entry in built.case["demand"]}
    assert len(demand) == 10
    assert np.sum(list(demand.values()), axis=0) == pytest.approx(DEMAND, abs=0.6)
    assert demand["TORONTO"][12] == pytest.approx(2545 * 1100 / 2000, abs=0.06)


def test_interties_and_residuals_close_the_balance_under_their_own_fuels(built):
    outside = {
        at["name"]: (at["fuel"], at["output"])
        for at in built.case["resources"]
        if at.get("fuel") in ("intertie", "residual")
    }
    # At night, by loss factor: ABKENORA, K2WIND, BECK2 at its lowest less the flow, gas, and nine zones' demand.
    losses = 15 * 0.038 + 100 * 0.04 + (900 - 210) * 0.009 - 210 * 0.001 - 1945 * 0.05 * 0.046
    fuel, handed_back = outside.pop("losses in demand")
    assert (fuel, handed_back[0]) == ("residual", pytest.approx(losses, abs=0.1))
    assert outside == {
        "NEW-YORK intertie": ("intertie", -200),
        "NIAGARA residual": ("residual", -10),
        "TORONTO residual": ("residual", 50),
    }


def test_hydro_has_its_daily_energy_and_lowest_hour_even_above_its_capability(built):
    beck = resource(built, "BECK2")
    assert beck["must_run"] == 900
    assert beck["max_daily_energy"] == pytest.approx(12 * (900 + 1200), rel=0.02)
    assert resource(built, "ABKENORA")["output"] == 15


def test_pseudo_units_start_from_yesterdays_last_hour(built):
    plant = resource(built, "HALTON HILLS")
    assert plant["steam_turbine"]["name"] == "HALTONHILLS-LT.G3"
    assert [unit["initial"] for unit in plant["pseudo_units"]] == [{"mw": 140 + 72, "hours": 24}, {"mw": 0, "hours": 4}]


def test_five_minute_demand_is_in_mwh_and_keeps_the_hours_mean(tmp_path):
    rows = [[DAY, 1, interval + 1, 150 + interval] for interval in range(12)]
    built = build(write(tmp_path, tables() | {"five": [["Date", "Hour", "Interval", "Ontario Demand"], *rows]}))
    total = np.sum([entry["actual"] for entry in built.case["demand"]], axis=0)
    assert total[:13] == pytest.approx([*(1945 + 12 * (interval - 5.5) for interval in range(12)), 1945], abs=0.6)
    assert "no five-minute demand for HE2-24" in notes_of(built)


def test_unknown_units_are_modelled_by_their_fuel_and_listed(tmp_path):
    expected = {
        "NEW PEAKER": ("GAS", 100, "quick_start"),
        "NEW PLANT": ("GAS", 600, "non_quick_start"),
        "NEW BESS": ("OTHER", 300, "storage"),
        "IDLE BESS": ("OTHER", 0, "fixed"),
        "NEW FARM": ("SOLAR", 50, "variable"),
        "NEW SMR": ("NUCLEAR", 300, "fixed"),
        "NEW WELL": ("GEOTHERMAL", 30, "fixed"),
    }
    built = with_units(tmp_path, {name: (fuel, [mw] * 24, [0] * 24) for name, (fuel, mw, _) in expected.items()})
    for name, (fuel, _, kind) in expected.items():
        assert (resource(built, name)["type"], resource(built, name)["fuel"]) == (kind, fuel.lower())
        assert f"{name}: not in the fleet table" in notes_of(built)


def test_a_gas_units_blank_hours_are_hours_off(tmp_path):
    built = with_units(tmp_path, {"YORKCGS-G1": ("GAS", [233] * 24, peaking(" ", 100))})
    assert built.extras["observed"].query("name == 'gas'")["observed"].tolist() == peaking(210, 610)
    assert "YORKCGS-G1: no output for HE1-8, HE21-24" in notes_of(built)


def test_half_a_plant_is_modelled_as_unrelated_units(tmp_path):
    built = with_units(tmp_path, {"PORTLANDS-G1": ("GAS", [194] * 24, [0] * 24)})
    assert resource(built, "PORTLANDS-G1")["type"] == "non_quick_start"
    assert "PORTLANDS: the report lists only part of the plant" in notes_of(built)


def test_a_fall_to_zero_is_an_unforeseen_trip_and_a_derate_is_planned(tmp_path):
    changes = {
        "YORKCGS-G1": ("GAS", [233] * 6 + [100] * 4 + [0] * 14, [0] * 24),
        "DARLINGTON-G1": ("NUCLEAR", [870] * 12 + [0] * 12, [880] * 12 + [0] * 12),
    }
    built = with_units(tmp_path, changes)
    derate, trip, revision = built.case["events"]
    assert (derate["at"], derate["until"], derate["max_mw"], derate["known_at"]) == (
        "06:00",
        "10:00",
        100,
        f"{BEFORE} 00:00",
    )
    assert trip == {"at": "10:00", "until": MIDNIGHT, "type": "trip", "resource": "YORKCGS-G1"}
    assert (revision["at"], revision["path"]) == ("12:00", "resources.DARLINGTON-G1.output.pre_dispatch")
    assert resource(built, "DARLINGTON-G1")["output"]["day_ahead"] == 880


@pytest.mark.parametrize(("hours", "events"), [(1, []), (3, ["derate"])])
def test_a_short_dip_below_mlp_is_a_start_up_and_no_outage(hours, events, tmp_path):
    built = with_units(tmp_path, {"STCLAIRCGS": ("GAS", [618] * 5 + [120] * hours + [618] * (19 - hours), [0] * 24)})
    assert [event["type"] for event in built.case["events"]] == events


def test_a_steam_turbine_that_can_run_is_not_out_for_an_estimated_mlp(tmp_path):
    plant = {name: ("GAS", [194] * 24, [0] * 24) for name in ("PORTLANDS-G1", "PORTLANDS-G2")}
    built = with_units(tmp_path, {**plant, "PORTLANDS-G3": ("GAS", [225] * 12 + [60] * 12, [0] * 24)})
    turbine = next(each for each in built.case["resources"] if each["name"] == "PORTLANDS")["steam_turbine"]
    assert turbine["mlp"] == [60, 120]
    assert "MLP of 73 MW is lowered to its 60 MW" in notes_of(built, "info")


def test_stations_are_linked_only_where_one_ratio_fits(tmp_path):
    canyon = ("HYDRO", [348] * 24, peaking(100, 300))
    linked = with_units(tmp_path / "a", {"CANYON": canyon, "OTTERRAPIDS": ("HYDRO", [180] * 24, peaking(50, 150))})
    link = {"upstream": "CANYON", "downstream": "OTTERRAPIDS", "lag": 1, "ratio": 0.5}
    assert linked.case["cascades"] == [link | {"pondage_mwh": 7 * 100}]  # seven hours of its mean output
    stopped = ("HYDRO", [0] * 12 + [250] * 12, [0] * 12 + [200] * 12)
    apart = with_units(tmp_path / "b", {"CANYON": canyon, "OTTERRAPIDS": stopped})
    assert apart.case["cascades"] == []
    assert "CANYON is not linked to OTTERRAPIDS" in notes_of(apart, "info")


def test_an_estimated_limit_gives_way_to_the_flow_that_must_have_run(tmp_path):
    built = with_units(tmp_path, {"ATIKOKAN-G1": ("BIOFUEL", [800] * 24, [800] * 24)})
    line = built.case["network"]["lines"][0]
    assert line["limit"][0] > 800 + 15 - 1945 * 0.05
    assert line["reverse_limit"] == 500
    assert "NORTHWEST-NORTHEAST: its limit of 500 MW is raised in HE1-24" in notes_of(built, "info")


def test_a_range_is_one_case_with_a_unit_that_only_one_day_lists(tmp_path):
    built = with_units(tmp_path, {"NEW FARM": ("WIND", [50] * 24, [20] * 24)}, last=AFTER)
    assert built.case["days"] == 2
    assert len(resource(built, "BECK2")["max_daily_energy"]) == 2
    assert resource(built, "NEW FARM")["available"]["actual"] == [20] * 24 + [0] * 24


def test_only_generators_and_demand_are_required(tmp_path):
    reports = tables(days=[DAY])
    built = build(write(tmp_path / "two", {name: reports[name] for name in ("generators", "demand")}))
    load_case(built.case)
    for gap in "no intertie report", "no zonal demand", "no DAM price to score", "on at midnight is estimated":
        assert gap in notes_of(built)
    for name, lacking in ("generators", "Ontario demand"), ("demand", "generator output"):
        with pytest.raises(InputError, match=f"{DAY}: no report of {lacking}"):
            build(write(tmp_path / name, {name: reports[name]}))


@needs_shared
def test_a_day_before_the_renewed_market_builds_with_every_unit():
    built = build(SHARED / "samples" / "raw", dt.date(2023, 9, 1))
    case = load_case(built.case)
    assert case.warnings == []
    plants = [plant for plant in case.resources if plant.type == "combined_cycle"]
    single = [unit for unit in case.resources if unit.type != "combined_cycle" and unit.fuel != "residual"]
    assert len(single) + sum(len(plant.pseudo_units) + 1 for plant in plants) == 180
    assert "the renewed market opened on 2025-05-01" in notes_of(built)
