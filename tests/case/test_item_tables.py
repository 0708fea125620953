"""Resources, other lists and offers from tables."""

import csv

import pytest
import xlsxwriter

from tests.case.samples import faults, only_fault, resource, write, write_workbook
from timeline import load_case

FLEET = """\
name,type,max_mw,offer,ramp,mlp,mgbdt,mgbdt.cold,initial.mw,ramp_to_mlp,notes
Château,hydro,1200.5,-3,,,,,,,old
010,non_quick_start,250,"[[45, 200], [55, 250]]",5,100,2,9,120,"[30, 70]",
"""
AS_YAML = [
    {"name": "Château", "type": "hydro", "max_mw": 1200.5, "offer": [[-3, 1200.5]]},
    {"name": "010", "type": "non_quick_start", "max_mw": 250, "offer": [[45, 200], [55, 250]], "ramp": [[250, 5, 5]],
     "mlp": 100, "mgbdt": {"hot": 2, "warm": 2, "cold": 9}, "initial": {"mw": 120}, "ramp_to_mlp": [30, 70]},
]  # fmt: skip
ROWS = list(csv.reader(FLEET.splitlines()))


def case_with(**keys):
    return {"date": "2025-06-24", "resources": {"file": "fleet.csv"}} | keys


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (FLEET, "utf-8"),
        (FLEET, "utf-8-sig"),
        ("\r\n".join("\t".join(row) for row in ROWS), "utf-16"),
        ("\r\n".join(";".join(row) for row in ROWS).replace("1200.5", "1 200,5"), "windows-1252"),
        ("Fleet of 2025,,\n\n" + FLEET.replace("\n", "\n,,,\n").replace("1200.5", '"1,200.50"'), "utf-8"),
        (FLEET.replace("max_mw,offer", " Max MW ,Offer ($/MWh)").replace("mlp,mgbdt,", "MLP (MW),MGBDT (h),"), "utf-8"),
        (FLEET.replace("non_quick_start", "Non-quick start").replace("initial.mw", "Initial MW"), "utf-8"),
        (FLEET.replace("-3", "($3.00)"), "utf-8"),
    ],
    ids=range(8),
)
def test_a_fleet_as_people_save_it(text, encoding):
    write("fleet.csv", text, encoding)
    assert load_case(case_with()) == load_case(case_with(resources=AS_YAML))


def test_a_fleet_in_a_workbook():
    rows = [[float(cell) if cell in ("1200.5", "250", "-3", "5") else cell for cell in row] for row in ROWS]
    source = {"file": write_workbook("fleet.xlsx", Fleet=rows)}
    assert load_case(case_with(resources=[source])) == load_case(case_with(resources=AS_YAML))


@pytest.mark.parametrize(
    ("saved", "words"), [("#N/A", "'#N/A' is not a number"), ("", "a formula with no saved value")]
)
def test_a_failed_formula_is_not_taken_for_an_empty_cell(saved, words):
    with xlsxwriter.Workbook("fleet.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["name", "type", "max_mw", "mlp"])
        sheet.write_row(1, 0, ["gas", "non_quick_start"])
        sheet.write_formula(1, 2, "=2*100", None, 200)
        sheet.write_formula(1, 3, "=NA()", None, saved)
    fault = only_fault(case_with(resources={"file": "fleet.xlsx"}))
    assert fault.startswith("fleet.xlsx, sheet Sheet1, row 2: resources.gas.mlp: ")
    assert words in fault


def test_every_fault_of_a_fleet_names_its_row():
    text = FLEET.replace("notes", "lead time (min)").replace("ramp,", "rampp,").replace("1200.5", "n/a")
    write("fleet.csv", text.replace(",100,", ",300,").replace(",old", ","))
    found = faults(case_with())
    assert found[0] == "fleet.csv, row 1, column rampp: unknown column; did you mean 'ramp'?"
    assert found[1].startswith("fleet.csv, row 1, column lead time (min): 'min' is not this key's unit")
    assert found[2:] == [
        "fleet.csv, row 2: resources.Château.max_mw: 'n/a' is not a number",
        "fleet.csv, row 3: resources.010.mlp: 300 is above max_mw, which is 250",
    ]


def test_a_stray_quote_does_not_swallow_rows():
    write("fleet.csv", 'name,type,max_mw,notes\na,hydro,1,"two\nlines"\nb,hydro,1,"open\nc,hydro,1,\n')
    assert "row 4: a cell does not end" in only_fault(case_with())


def test_a_name_in_both_a_table_and_the_case():
    write("fleet.csv", FLEET)
    fault = only_fault(case_with(resources=[{"file": "fleet.csv"}, {"name": "010", "type": "hydro", "max_mw": 1}]))
    assert fault.endswith("(the first is at fleet.csv, row 3)")


def test_a_table_can_be_extended_and_can_extend():
    write("fleet.csv", FLEET)
    write("base.yaml", "date: 2025-06-24\nresources: {file: fleet.csv}")
    write("changes.csv", "name,lead_time,mgbdt.cold\n010,4,12\n")
    unit = load_case(write("top.yaml", "extends: base.yaml\nresources: {file: changes.csv}"), {"resources.010.mlp": 50})
    unit = resource(unit, "010")
    assert (unit.lead_time.hot, unit.mlp, unit.max_mw, unit.mgbdt.each()) == (4, 50, 250, (2, 2, 12))


def test_a_flat_offer_follows_a_changed_capacity():
    write("fleet.csv", FLEET)
    assert load_case(case_with(), {"resources.Château.max_mw": 2000}).resources[0].offer.at(0) == ((-3, 2000),)


def test_other_lists_and_series_by_name():
    write("data/fleet.csv", "name,type,max_mw,available,max_daily_energy\nw,variable,9,wind.csv,water.csv\n")
    write("data/wind.csv", "Hour,v,w\n" + "".join(f"{hour},1,2\n" for hour in range(1, 25)))
    write("data/water.csv", "Date,w\n2025-06-25,20\n2025-06-24,10\n")
    write("lines.csv", "Name,From,To,Limit\nL1,1,2,50\n")
    write("events.csv", "at,type,resource,max_mw\n10:35,Derate,w,3\n")
    network = {"buses": [1, 2], "lines": {"file": "lines.csv"}}
    case = load_case(
        case_with(days=2, resources={"file": "data/fleet.csv"}, network=network, events={"file": "events.csv"})
    )
    assert (set(case.resources[0].available.actual), case.resources[0].max_daily_energy) == ({2}, (10, 20))
    assert (case.network.lines[0].to_bus, case.network.lines[0].limit[0]) == ("2", 50)
    assert (case.events[0].at, case.events[0].max_mw) == (635, 3)


UNITS = [{"name": "gas", "type": "quick_start", "max_mw": 200}, {"name": "mill", "type": "dispatchable_load"}]
OFFERS = "Resource;Product;Price;MW\ngas;;45,5;0\ngas;energy;45,5;100\nmill;Energy;300;30\ngas;10s;2;40\ngas;;55;200\n"


def test_an_offers_table():
    case = load_case(case_with(resources=UNITS, offers={"file": write("offers.csv", OFFERS)}))
    gas, mill = case.resources
    assert (gas.offer.at(0), gas.reserve_offers.or_10s.at(0)) == (((45.5, 100), (55, 200)), ((2, 40),))
    assert mill.bid.at(0) == ((300, 30),)
    dearer = load_case(case_with(resources=UNITS, offers={"file": "offers.csv"}), {"resources.gas.offer.1.0": 60})
    assert dearer.resources[0].offer.at(0)[1] == (60, 200)
    one = load_case(case_with(resources=[UNITS[0] | {"offer": {"file": "offers.csv"}}]))
    assert (one.resources[0].offer, one.resources[0].reserve_offers.or_10s) == (gas.offer, None)


def test_hourly_offers():
    rows = [f"gas,{hour},{10 if hour <= 8 else 20},{0 if hour == 24 else 200}\n" for hour in range(1, 25)]
    source = case_with(days=2, resources=UNITS[:1], offers={"file": "offers.csv"})
    write("offers.csv", "resource,hour,price,mw\n" + "".join(rows))
    offer = load_case(source).resources[0].offer
    assert [offer.at(hour * 12) for hour in range(48)] == ([((10, 200),)] * 8 + [((20, 200),)] * 15 + [()]) * 2
    write("offers.csv", "resource,hour,price,mw\n" + "".join(rows[:5] + rows[6:]))
    assert "offers.csv, row 2: resources.gas.offer: 05:00 EST (hour ending 6) is missing" in only_fault(source)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("mill;", "mil;", "row 4, column Resource: there is no resource 'mil'; did you mean 'mill'?"),
        ("10s", "10x", "row 5, column Product: '10x' is no product"),
        (";55;", ";;", "row 6, column Price: the cell is empty"),
        (";55;", ";5;", "offers.csv, row 2: resources.gas.offer: an offer's prices must not fall"),
        ("Price", "Cost", "there is no column 'Price'"),
        ("Product", "Kind", "column Kind: unknown column"),
    ],
)
def test_faults_in_offers(old, new, words):
    assert words in only_fault(
        case_with(resources=UNITS, offers={"file": write("offers.csv", OFFERS.replace(old, new))})
    )
