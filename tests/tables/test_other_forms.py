"""Fleets, offers, events, gas prices and YAML as analysts keep them."""

import datetime as dt

import pytest
import xlsxwriter

from tests.case.samples import SMALL, only_fault, write
from timeline import InputError, load_case, simulate
from timeline.ieso.notes import Notes
from timeline.replays.inputs.gas_prices import GasPrices

GAS = {"name": "gas", "type": "non_quick_start", "max_mw": 200}
HOURS = ",".join(f"HE{hour}" for hour in range(1, 25))


def case(**keys):
    return {"date": "2025-06-24", "resources": [GAS]} | keys


def fleet(text):
    return case(resources={"file": write("r.csv", text)})


def offers(text):
    return case(offers={"file": write("o.csv", text)})


def workbook(rows, merged=(), formats=()):
    with xlsxwriter.Workbook("b.xlsx") as book:
        sheet = book.add_worksheet()
        for cells in merged:
            sheet.merge_range(cells, "")
        for index, row in enumerate(rows):
            for at, cell in enumerate(row):
                if cell is not None:
                    sheet.write(index, at, cell, book.add_format({"num_format": dict(formats).get(at, "General")}))
    return {"file": "b.xlsx"}


def test_a_cell_merged_across_holds_for_each_column():
    rows = [["Fleet"], ["name", None, "type", "max_mw", "mgbrt", "mgbdt"], ["gas", None, "non_quick_start", 200, 4]]
    unit = load_case(case(resources=workbook(rows, ["A1:F1", "A2:B2", "A3:B3", "E3:F3"]))).resources[0]
    assert (unit.name, unit.mgbrt, unit.mgbdt.hot) == ("gas", 4, 4)


def test_merged_resources_and_products_in_offers():
    rows = [
        ["resource", "product", "price", "MW"],
        ["gas", "energy", 9, 20],
        [None, "10S", 10, 30],
        [None, None, 11, 40],
    ]
    unit = load_case(case(offers=workbook(rows, ["A2:A4", "B3:B4"]))).resources[0]
    assert (unit.offer.at(0), unit.reserve_offers.or_10s.at(0)) == (((9, 20),), ((10, 30), (11, 40)))


@pytest.mark.parametrize(
    "header",
    [
        "name,type,max_mw,mgbdt,,\n,,,hot,warm,cold",
        "name,type,max_mw,mgbdt,mgbdt,mgbdt\n,,MW,hot,warm,cold",
        "name,type,max_mw,MGBDT (h),,\n,,,Hot,Warm,Cold",
        ",,,mgbdt,,\nname,type,max_mw,hot,warm,cold",
        "name,type,max_mw,mgbdt.hot,mgbdt.warm,mgbdt.cold\n-,-,(MW),h,h,hours",
    ],
)
def test_two_header_rows(header):
    assert load_case(fleet(header + "\ngas,non_quick_start,200,2,4,8")).resources[0].mgbdt.each() == (2, 4, 8)


@pytest.mark.parametrize(("header", "cell"), [("", "85%"), ("", '"85,0 %"'), (" (%)", "85"), (" (%)", "85%")])
def test_a_percentage_where_a_fraction_belongs(header, cell):
    text = f"name,type,max_mw,max_mwh,charge_efficiency{header}\nb,storage,1,4,{cell}"
    assert load_case(fleet(text)).resources[0].charge_efficiency == 0.85


def test_a_workbook_percentage_where_a_fraction_belongs():
    rows = [["name", "type", "max_mw", "max_mwh", "charge_efficiency"], ["b", "storage", 1, 4, 0.85]]
    assert load_case(case(resources=workbook(rows, formats={4: "0%"}))).resources[0].charge_efficiency == 0.85


@pytest.mark.parametrize(
    ("make", "text", "words"),
    [
        (fleet, "name,type,max_mw,mlp\ngas,non_quick_start,200,40%", "mlp: 40% is a percentage"),
        (fleet, "name,type,max_mw\n,,GW\ngas,quick_start,2", "'gw' is not this key's unit"),
        (fleet, "Capacities in kW\nname,type,max_mw\ngas,quick_start,2", "a title or note says kW"),
        (fleet, "name,type,max_mw,offer\ngas,quick_start,2,5\nNote: prices in US$", "a title or note says US$"),
        (offers, "resource,price,MW\n,US$/MWh,\ngas,5,200", "the file says US$"),
        (offers, "Prices in cents per kWh\nresource,price,MW\ngas,5,200", "the file says CENTS"),
        (offers, "resource,price,up to\n,,kW\ngas,5,200", "the file says kW"),
        (offers, "resource,price,MW\ngas,5,100%", "100% is a percentage"),
        (offers, f"resource,{HOURS}\ngas" + ",5" * 24, "with the hours across, the table needs"),
    ],
)
def test_another_unit_is_named(make, text, words):
    assert words in only_fault(make(text))


@pytest.mark.parametrize("name", ["Ontario", "TORONTO", "h", "End"])
def test_a_first_row_with_no_numbers_is_no_header(name):
    buses = {"file": write("b.csv", f"name,loss_factor\n{name},\nEast,0.02")}
    lines = [{"name": "tie", "from": name, "to": "East"}]
    assert load_case(case(network={"buses": buses, "lines": lines})).network.reference == name


def test_a_name_decides_no_decimal_mark():
    assert load_case(fleet('name,type,max_mw,notes\n"3,4",quick_start,"1,200","1,5"')).resources[0].max_mw == 1200


@pytest.mark.parametrize(
    "text",
    [
        f"resource,up to MW,{HOURS}\ngas,100" + ",10" * 24 + "\ngas,200" + ",20" * 8 + ",30" * 16,
        f"resource,price,{HOURS}\ngas,10"
        + ",100" * 24
        + "\ngas,20"
        + ",200" * 8
        + ",0" * 16
        + "\ngas,30"
        + ",0" * 8
        + ",200" * 16,
        "resource,MW,Hour ending\n,,"
        + HOURS.replace("HE", "")
        + "\ngas,100"
        + ",10" * 24
        + "\ngas,200"
        + ",20" * 8
        + ",30" * 16,
        f"Date,resource,part,{HOURS}\n"
        + "".join(
            f"2025-06-24,gas,{part}" + f",{early}" * 8 + f",{late}" * 16 + "\n"
            for part, early, late in [("Price", 10, 10), ("MW", 100, 100), ("Price", 20, 30), ("MW", 200, 200)]
        ),
    ],
    ids=["prices", "MW", "under a heading", "both"],
)
def test_offers_with_the_hours_across(text):
    offer = load_case(offers(text)).resources[0].offer
    assert (offer.at(7 * 12), offer.at(8 * 12)) == (((10, 100), (20, 200)), ((10, 100), (30, 200)))


def test_offers_with_units_a_weekday_and_two_dates():
    rows = "".join(f"Tue,2025-06-23,2025-06-24,{hour},gas,$ -,{100 + hour}\n" for hour in range(1, 25))
    text = "Day,Submitted,Delivery Date,Hour,Unit,Price,MW\n,,,,,$/MWh,MW\n" + rows
    assert load_case(offers(text)).resources[0].offer.at(12) == ((0, 102),)


def test_events_in_time_cells():
    rows = [
        ["at", "until", "type", "resource"],
        [10 / 24 - 2e-8, 1, "trip", "gas"],
        [45832.5 - 2e-8, 45833, "trip", "gas"],
    ]
    for row, form, at in (rows[1], "hh:mm", 600), (rows[2], "yyyy-mm-dd hh:mm", 720):
        (event,) = load_case(case(events=workbook([rows[0], row], formats={0: form, 1: form}))).events
        assert (event.at, event.until) == (at, 1440)


def gas_price(text, name="gas.csv"):
    return GasPrices(write(name, text), Notes()).on(dt.date(2025, 6, 4))


@pytest.mark.parametrize(
    ("text", "price"),
    [
        ("Date,Price ($/MMBtu)\n2025-06-04,3", 3),
        ("Date,Price (C$/GJ)\n2025-06-04,3", 3 * 1.055056),
        ("Dawn in U.S. dollars per MMBtu\nDate,Price\n2025-06-04,3", 4.14),
        ("Date,Price,Currency\n2025-06-04,3,USD", 4.14),
        ("Date,Price\n,USD/GJ\n2025-06-04,3", 4.14 * 1.055056),
        ("Date,Price\n2025-06-04,3\nNote: $US", 4.14),
        ("Trade Date,Delivery Date,Price\n2025-06-03,2025-06-04,3\n2025-06-04,2025-06-05,9", 3),
    ],
)
def test_gas_prices_in_other_units(text, price):
    assert gas_price(text) == pytest.approx(price)


@pytest.mark.parametrize("unit", ["¢/m³", "cents per m3", "EUR/MWh", "$/Mcf", "$/therm", "cents/MMBtu", "$/kg"])
def test_gas_prices_in_units_that_are_not_converted(unit):
    with pytest.raises(InputError, match="CAD or USD per MMBtu or GJ"):
        gas_price(f"Date,Price ({unit})\n2025-06-04,14")


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("name: gas", "name: Unit #2", "line 5: name: Unit #2: YAML takes ` #`"),
        ("name: wind", "name: Unit #2", "YAML takes ` #`"),
        ("demand:", "network:\n  buses:\n    - Bus #1\ndemand:", "Bus #1: YAML takes ` #`"),
        ("mlp: 100", "mlp:100", "line 8: cannot be read as YAML or JSON: a key's colon needs a space"),
        ("max_mw: 99", "max_mw:99", "a key's colon needs a space"),
        ("- actual: 100", "- actual:100", "a key's colon needs a space"),
        ("max_mw: 99", "max_mw: 1,200", "a comma has cut a number before 200"),
        ("mlp: 100", "offer: [[45, 1,200]]", "1,200 would be two numbers"),
        ("mlp: 100", "ramp_to_mlp: [1,050]", "1,050 would be two numbers"),
        ("non_quick_start", "\u201cnon_quick_start\u201d", "curly quotes"),
        ("actual: 100", "actual: {\u201c00:00\u201d: 100}", "curly quotes"),
        ("  - name: gas", "  \u2013 name: gas", "a dash that is no hyphen"),
        ("  - {name", "  \u2013 {name", "a dash that is no hyphen"),
        ("mlp: 100", "offer: [[\u22125, 200]]", "a dash that is no hyphen"),
        ("2025-06-24", "2025\u201306\u201324", "a dash that is no hyphen"),
        ("    mlp", "\tmlp", "a tab"),
        ("actual: 100", 'actual: {file: "data\\new.csv"}', "a backslash in double quotes"),
        ("mlp: 100", "mgbrt: 1e8", "at most 100000"),
        ("mlp: 100", f"offer: {[[5, step / 99] for step in range(1, 5002)]}", "5,001 steps; the limit is 5,000"),
    ],
    ids=range(19),
)
def test_slips_in_yaml_are_named(old, new, words):
    assert words in only_fault(write("case.yaml", SMALL.replace(old, new)))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("name: gas", "name: gas #the big one"),
        ("name: gas", "name: gas # 2"),
        ("mlp: 100", "mlp: 100 #2"),
        ("mlp: 100", "mgbrt: 99999"),
        ("mlp: 100", "lead_time: 1e8"),
        ("mlp: 100", "offer: [[15,100], [20,200]]"),
        ("actual: 100", "actual: [" + "100,200,300, " * 7 + "100,200,300]"),
        ("date:", "about: \u201cA\u201d day, as in note #2\ndate:"),
    ],
)
def test_what_only_looks_like_a_slip(old, new):
    assert load_case(write("case.yaml", SMALL.replace(old, new))).resources[0].name == "gas"


def farm(fuel):
    settings = {"forecast_error": {"wind": 0.3}, "pre_dispatch": {"hours": "none"}, "real_time": {"enabled": False}}
    resources = [
        {"name": "base", "type": "quick_start", "max_mw": 400, "offer": [[15, 400]]},
        {"name": "farm", "type": "variable", "fuel": fuel, "max_mw": 200, "available": 100},
    ]
    return load_case({"date": "2025-06-24", "settings": settings, "demand": [{"actual": 300}], "resources": resources})


@pytest.mark.parametrize("written", ["SOLAR", "\u201csolar\u201d", "Solar PV", "pv", "Solaire"])
def test_solar_in_any_spelling_escapes_the_wind_error(written):
    result = simulate(farm(written))
    assert result.schedules.query("resource == 'farm'")["energy_mw"].tolist() == pytest.approx([100] * 24)
    assert result.audit() == []


def test_runs_of_the_version_that_took_such_solar_for_wind_still_audit_clean():
    result = simulate(farm("wind"))
    result.case = farm("Solar")
    assert {breach.resource for breach in result.audit()} >= {"farm"}
    result.runs["version"] = "0.1.0"
    assert "farm" not in {breach.resource for breach in result.audit()}
