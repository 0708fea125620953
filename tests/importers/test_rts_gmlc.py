"""A three-bus data set in RTS-GMLC's layout."""

import csv
import datetime as dt

import pytest
from pytest import approx

import timeline
from timeline.cli import main
from timeline.importers.rts_gmlc import import_rts_gmlc

COAL = {
    "GEN UID": "coal",
    "Bus ID": 101,
    "Unit Type": "STEAM",
    "Fuel": "Coal",
    "PMax MW": 200,
    "PMin MW": 50,
    "Min Down Time Hr": 4,
    "Min Up Time Hr": 8,
    "Ramp Rate MW/Min": 2,
    **{f"Start Time {state} Hr": hours for state, hours in (("Cold", 12), ("Warm", 10), ("Hot", 3))},
    **{f"Start Heat {state} MBTU": heat for state, heat in (("Cold", 500), ("Warm", 400), ("Hot", 300))},
    "Non Fuel Start Cost $": 50,
    "Non Fuel Shutdown Cost $": 7,
    "Fuel Price $/MMBTU": 2,
    **{"Output_pct_0": 0.25, "Output_pct_1": 0.5, "Output_pct_2": 1, "Output_pct_3": "NA"},
    **{"HR_avg_0": 12_000, "HR_incr_1": 8000, "HR_incr_2": 9000, "HR_incr_3": "NA"},
    "VOM": 1,
    "Pump Load MW": 0,
    "Storage Roundtrip Efficiency": 0,
}
OTHERS = [
    ("wind", 103, "WIND", "Wind", 60, {}),
    ("river", 103, "HYDRO", "Hydro", 20, {}),
    ("battery", 102, "STORAGE", "Storage", 10, {"Pump Load MW": 8, "Storage Roundtrip Efficiency": 81}),
    ("mirrors", 102, "CSP", "Solar", 30, {}),
    ("condenser", 102, "SYNC_COND", "Sync_Cond", 0, {}),
]
SERIES = {  # (category, object, parameter): day-ahead and real-time values on the first day; 1 more on the second
    ("Area", "1", "MW Load"): (120, 160),
    ("Generator", "wind", "PMax MW"): (30, 25),
    ("Generator", "river", "PMax MW"): (15, 15),
    ("Generator", "river", "PMin MW"): (15, 15),
    ("Generator", "mirrors_store", "Natural_Inflow"): (5, 5),
    ("Reserve", "Spin_Up_R1", "Requirement"): (4, 6),
    ("Reserve", "Flex_Down", "Requirement"): (9, 9),
}


def write(path, rows):
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", newline="") as file:
        csv.writer(file).writerows(rows)


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new, 1))


@pytest.fixture
def data(tmp_path):
    source, series = tmp_path / "rts" / "SourceData", tmp_path / "rts" / "series"
    buses = [(101, "Abel", "PV", 10, 1), (102, "Adams", "Ref", 30, 1), (103, "Adler", "PQ", 0, 1)]
    write(source / "bus.csv", [("Bus ID", "Bus Name", "Bus Type", "MW Load", "Area"), *buses])
    lines = [("A1", 101, 102, 0.1, 175, 0), ("A2", 102, 103, 0.2, 0, 1.05)]
    write(source / "branch.csv", [("UID", "From Bus", "To Bus", "X", "Cont Rating", "Tr Ratio"), *lines])
    write(source / "dc_branch.csv", [("UID", "From Bus", "To Bus", "MW Load"), ("DC1", 101, 103, 100)])
    units = [COAL] + [dict.fromkeys(COAL, 0) | dict(zip(COAL, unit, strict=False)) | more for *unit, more in OTHERS]
    write(source / "gen.csv", [COAL, *(unit.values() for unit in units)])
    stores = [("battery", "upper", 0.04, 0.01, "head"), ("battery", "lower", 0.04, 0.03, "tail")]
    write(source / "storage.csv", [("GEN UID", "Storage", "Max Volume GWh", "Initial Volume GWh", "position"), *stores])

    pointers = [("Simulation", "Category", "Object", "Parameter", "Data File")]
    for side, (kind, periods) in enumerate((("DAY_AHEAD", range(1, 25)), ("REAL_TIME", range(1, 289)))):
        columns = {key[1]: values[side] for key, values in SERIES.items()}
        rows = [
            (2020, 7, 10 + day, period, *(value + day for value in columns.values()))
            for day in (0, 1)
            for period in periods
        ]
        write(series / f"{kind}.csv", [("Year", "Month", "Day", "Period", *columns), *rows])
        write(series / f"{kind}_Reg.csv", [("Year", "Month", "Day", *periods), (2020, 7, 10, *[3] * len(periods))])
        with (series / f"{kind}_Reg.csv").open("a") as file:
            file.write(f"2020,7,11,{','.join(str(period / 100) for period in periods)}\n")
        pointers += [(kind, *key, f"../SERIES/{kind.lower()}.csv") for key in SERIES]  # in the wrong letter case
        pointers.append((kind, "Reserve", "Reg_Up", "Requirement", f"../series/{kind}_Reg.csv"))
    write(source / "timeseries_pointers.csv", pointers)
    return source.parent


def convert(data, date="2020-07-10"):
    return main(["import", "rts-gmlc", str(data), "--date", date, "--out", str(data.parent / "case.yaml")])


def imported(data, date="2020-07-10"):
    assert convert(data, date) == 0
    case = timeline.load_case(data.parent / "case.yaml")
    return case, {resource.name: resource for resource in case.resources}


def test_heat_rates_become_a_three_part_offer(data):
    coal = imported(data)[1]["coal"]
    assert coal.offer.at(0) == ((8 * 2 + 1, 100), (9 * 2 + 1, 200))
    assert coal.speed_no_load == 50 * (12 * 2 + 1) - 50 * 17
    assert coal.start_up.each() == (650, 850, 1050)
    assert coal.mgbdt.each() == (4, 10, 12)
    assert (coal.mlp, coal.mgbrt, coal.ramp, coal.bus) == (50, 8, ((200, 2, 2),), "Abel")
    assert (coal.initial.mw, coal.initial.hours) == (50, 9)


def test_series_keep_their_timeframe_and_reach_noon_of_the_next_day(data):
    case, units = imported(data)
    loads = {load.bus: load for load in case.demand}
    assert set(loads) == {"Abel", "Adams"}
    assert loads["Abel"].day_ahead.tolist() == [120 / 4] * 288 + [121 / 4] * 144
    assert loads["Adams"].actual.tolist() == [160 * 3 / 4] * 288 + [161 * 3 / 4] * 144
    assert (units["wind"].available.day_ahead[0], units["wind"].available.actual[0]) == (30, 25)
    assert (units["river"].type, units["river"].output.actual[0]) == ("fixed", 15)
    assert case.reserve.ten_s[[0, 288, 289]] == approx([6 + 3, 7 + 0.01, 7 + 0.02])
    assert case.reserve.areas[0].min.ten_s[0] == 6


def test_the_network_and_storage_carry_over(data):
    case, units = imported(data)
    first, second = case.network.lines
    assert case.network.reference == "Adams"
    assert (first.from_bus, first.to_bus, first.limit[0]) == ("Abel", "Adams", 175)
    assert (second.reactance, second.limit) == (approx(0.21), None)
    battery = units["battery"]
    assert (battery.max_mw, battery.max_charge_mw, battery.max_mwh, battery.initial_mwh) == (10, 8, 40, 10)
    assert battery.charge_efficiency * battery.discharge_efficiency == approx(0.81)


def test_every_row_is_used_or_reported(data, capsys):
    write(data / "SourceData/reserves.csv", [("Reserve Product", "Requirement (MW)"), ("Spin_Up", 2), ("Reg_Down", 5)])
    write(data / "SourceData/initial_status.csv", [("coal", "ghost"), (-6, 1)])
    case, units = imported(data)
    printed = capsys.readouterr().out
    assert set(units) == {"coal", "wind", "river", "battery"}
    for name in ("mirrors.", "condenser", "DC1", "Flex_Down", "Reg_Down", "mirrors_store", "ghost", "shutdown cost"):
        assert name in printed
    assert case.reserve.ten_s[0] == 6 + 3 + 2
    assert (units["coal"].initial.is_online, units["coal"].initial.hours) == (False, 6)


def test_reserve_goes_to_the_categories_that_reserves_csv_lists(data):
    def holders():
        case = import_rts_gmlc(data, dt.date(2020, 7, 10))[0]
        offers = {unit.name: getattr(unit, "reserve_offers", None) for unit in case.resources}
        return {name: offer.or_10s.at(0) for name, offer in offers.items() if offer and offer.or_10s}

    assert holders() == {"coal": ((0, 20),), "wind": ((0, 60),)}
    edit(data / "SourceData/gen.csv", "STEAM", "NUCLEAR")
    assert set(holders()) == {"wind"}
    rows = list(csv.reader((data / "SourceData/gen.csv").read_text().splitlines()))
    write(data / "SourceData/gen.csv", [[*rows[0], "Category"], *([*row, row[3]] for row in rows[1:])])
    header = ("Reserve Product", "Requirement (MW)", "Eligible Regions", "Eligible Device SubCategories")
    products = [("Spin_Up_R1", 2, 1, "(Coal,Storage)"), ("Spin_Up_R2", 2, 2, "(Wind)"), ("Flex_Up", 2, 1, "(Wind)")]
    write(data / "SourceData/reserves.csv", [header, *products])
    assert set(holders()) == {"coal", "battery"}


def test_the_last_day_of_data_shortens_the_horizon(data, capsys):
    assert imported(data, "2020-07-11")[0].settings.day_ahead.horizon == 24
    assert "looks 24 hours ahead" in capsys.readouterr().out


def test_the_case_runs_as_prescient_is_set(data):
    case = imported(data)[0]
    simulation = timeline.Simulation(case)
    simulation.run_until("02:00")
    result = simulation.result()
    assert set(zip(result.runs["engine"], result.runs["periods"], strict=True)) == {("DAM", 36), ("RT", 12)}
    assert (case.settings.solver.gap, case.settings.carry_through) == (0.01, "schedule")
    assert result.dispatch.groupby("start")["energy_mw"].sum().iloc[-1] == approx(160)


@pytest.mark.parametrize(
    ("file", "old", "new", "cause"),
    [
        ("SourceData/gen.csv", "coal,101", "coal,999", "row 2, column Bus ID: '999' is not a Bus ID in bus.csv"),
        ("SourceData/gen.csv", "Coal,200", "Coal,big", "row 2, column PMax MW: 'big' is not a number"),
        ("SourceData/gen.csv", "wind,103", "coal,103", "row 3, column GEN UID: 'coal' is in an earlier row too"),
        ("SourceData/gen.csv", "0.25,0.5,1", "0.25,0.5,0.9", "coal: its Output_pct columns must end at 1"),
        ("SourceData/branch.csv", ",X,", ",Y,", "there is no column 'X'"),
        ("SourceData/storage.csv", "head", "tail", "no head store for battery"),
        ("SourceData/timeseries_pointers.csv", "day_ahead.csv", "lost.csv", "there is no file '../SERIES/lost.csv'"),
        ("series/DAY_AHEAD.csv", "wind", "breeze", "DAY_AHEAD.csv has no column 'wind'"),
        ("series/DAY_AHEAD.csv", "2020,7,10,2,", "2020,7,10,3,", "must have each period from 1 to 24 once"),
        ("series/REAL_TIME.csv", "2020,7,11,5,161,26", "2020,7,11,5,161,", "no number for 2020-07-11, period 5"),
    ],
)
def test_a_fault_is_refused_by_name(data, capsys, file, old, new, cause):
    edit(data / file, old, new)
    assert convert(data) == 2
    assert cause in capsys.readouterr().err
    assert not (data.parent / "case.yaml").exists()


def test_a_wrong_folder_or_date_is_refused(data, capsys):
    assert convert(data / "series") == 2
    assert "it has no gen.csv" in capsys.readouterr().err
    assert convert(data, "2021-07-10") == 2
    assert "it has no rows for 2021-07-10" in capsys.readouterr().err


def test_a_file_in_the_way_of_the_series_is_kept(data):
    assert convert(data) == 0
    (data.parent / "case.yaml").unlink()
    (series,) = data.parent.glob("*.csv")
    series.write_text("mine")
    assert convert(data) == 2
    assert series.read_text() == "mine"
    assert not (data.parent / "case.yaml").exists()
