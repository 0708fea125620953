"""A zone, an edge or a unit counts wherever a file states it, and not where the file denies it."""

import datetime as dt

import pytest
import xlsxwriter

from tests.case.samples import only_fault, write
from tests.tables.test_other_forms import HOURS, case, fleet, offers, workbook
from tests.tables.test_series_forms import BACKWARDS, DAYS, HE, MIDNIGHT, RIGHT, across, read, table
from timeline import InputError, load_case
from timeline.ieso.notes import Notes
from timeline.replays.inputs.gas_prices import GasPrices

ODD = range(-3, 30)  # the span itself hints at no edge or zone


def titled(title, stamp):
    return table(f'"{title}"\nTime,Demand', f"{{{stamp}}},{{mw}}", ODD)


@pytest.mark.parametrize(
    "title",
    [
        *("DST: No", "Excludes DST", "Daylight saving time does not apply", "Unadjusted for DST", "Times are not UTC"),
        *("Converted from UTC", "Converted from UTC to EST", "Converted to EST from local time", "UTC offset: -5"),
        *("UTC minus 5", "5 hours behind UTC", "Hour beginning, not hour ending", "Converted from hour ending"),
        *("Period End Date: 2025-06-30", "Data to the end of the reporting period", "Toronto time series"),
        "Converted from kW",
    ],
)
def test_a_title_that_leaves_the_table_as_it_is(title):
    assert read(titled(title, "t")).tolist() == RIGHT


@pytest.mark.parametrize(
    ("title", "stamp"),
    [
        ("Times are local, not UTC", "l"),
        ("Daylight time, not standard", "l"),
        ("Heure de l'Est", "l"),
        ("Converted from EST to UTC", "u"),
        ("Timestamps (+00:00)", "u"),
        ("Period: 2025-06-24 02:00 UTC to 2025-06-25 10:00 UTC", "u"),
        ("Timestamps are HE", "e"),
        ("01:00 covers 00:00 to 01:00", "e"),
        ("Values are at the end of each period", "e"),
    ],
)
def test_a_title_that_moves_the_times(title, stamp):
    assert read(titled(title, stamp)).tolist() == RIGHT


READ = {
    **{name: table(f"{name},Demand", "{e},{mw}", ODD) for name in ("periodend", "ENDDTTM", "H/E", "Thru")},
    **{name: table(f"{name},Demand", "{u},{mw}", ODD) for name in ("utcdt", "Time +00:00")},
    "a note beside the header": table("Time,Demand,,All times UTC", "{u},{mw}", ODD),
    "a note under the header": table("Time,Demand\nAll times UTC", "{u},{mw}", ODD),
    "a note among the remarks": table("Time,Demand,Notes", "{u},{mw},", ODD).replace(",\n", ",All times UTC\n", 1),
    "a remark on one row": table("Time,Demand,Notes", "{t},{mw},", ODD).replace(",\n", ",tripped (UTC log)\n", 1),
    "a note in two cells": table("Time,Demand", "{u},{mw}", ODD, under="Note:,All times UTC"),
    "an indented table": table(",Hour,Demand", ",{he},{mw}", under=",Source: IESO"),
    "statistics": table("Hour,Demand", "{he},{mw}", under="Median,312\nStd dev,7\nOn-peak,310\n(24 rows)"),
    "a zone in full": table("Time,Time Zone Name,Demand", "{l},Eastern Daylight Time,{mw}", ODD),
    "a column of offsets": table("Time,Offset,Demand", "{l},-04:00,{mw}", ODD),
    "a column of edges": table("Time,Convention,Demand", "{e},Hour Ending,{mw}", ODD),
    "a zone in each cell": table("Time,Demand", "{t:%F %R} CDT,{mw}", ODD),  # CDT is UTC-5
    "an unused date that never changes": table("Date,Effective,Hour,Demand", "{d},2025-01-01,{he},{mw}", DAYS),
    "hours with an exponent": table("Hour,Demand", "{he:.2E},{mw}", BACKWARDS),
    "hours across with their unit": across(f"{label} MW" for label in HE),
}


@pytest.mark.parametrize("form", READ)
def test_read(form):
    assert read(READ[form]).tolist() == RIGHT


SETTLED = [
    (titled("Each hour is labelled by its end time", "e"), {"stamps": "ending"}),
    (titled("Time convention: HE", "e"), {"stamps": "ending"}),
    (titled("Add 5 hours for UTC", "t"), {"timezone": "EST"}),
    (titled("Times are not EST", "l"), {"timezone": "Toronto"}),
    (titled("Times in Ottawa time", "l"), {"timezone": "Toronto"}),
    (table("Montreal time,Demand", "{l},{mw}", ODD), {"timezone": "Toronto"}),
    (table("Time,Daylight Saving,Demand", "{l},Yes,{mw}", ODD), {"timezone": "Toronto"}),
    (table("Date,Valid,Hour,Demand", "{y:%F},{d},{he},{mw}", DAYS), {"time_column": "Valid"}),
    (table("Time,Forecast for,Demand", "{y},{t},{mw}", DAYS), {"time_column": "Forecast for"}),
    (table("Hour,Demand,,Values in kW", "{he},{mw}000"), {"scale": 0.001}),
    (table("Hour,Demand,Measure,Unit of Measurement", "{he},{mw}000,Load,kW"), {"scale": 0.001}),
    (table("Values in watts\nHour,Demand", "{he},{mw}000000"), {"scale": 1e-6}),
    (table("Values are % of peak\nHour,Demand", "{he},{mw}"), {"scale": 1}),
]


@pytest.mark.parametrize(("text", "keys"), SETTLED, ids=range(len(SETTLED)))
def test_refused_until_the_key_settles_it(text, keys):
    with pytest.raises(InputError, match=f"`{next(iter(keys))}"):
        read(text)
    assert read(text, **keys) == pytest.approx(RIGHT)


@pytest.mark.parametrize("header", ["DEMANDKW", "Solar (kWac)", "Load kVA", "Wind (normalized)", "Load (% peak MW)"])
def test_another_unit_in_a_header(header):
    with pytest.raises(InputError, match="`scale"):
        read(table(f"Hour,{header}", "{he},{mw}"), column=None)


@pytest.mark.parametrize("key", ["{d} HE{he:02}", "{t:%d%b%Y:%T}", "{t:%b %d %R}", "{t:%d-%b-%y %I.%M.%S %p}"])
def test_times_in_an_unknown_form_must_agree_with_the_order_of_the_rows(key):
    assert read(table("Key,Demand", key + ",{mw}")).tolist() == RIGHT
    with pytest.raises(InputError, match="column Key: this looks like the time"):
        read(table("Key,Demand", key + ",{mw}", BACKWARDS))


def sheet(name, ahead=0, times="yyyy-mm-dd hh:mm", values="0", factor=1):
    with xlsxwriter.Workbook("t.xlsx") as book:
        page = book.add_worksheet(name)
        page.write_row(0, 0, ["Time", "Demand"])
        stamps = [MIDNIGHT + dt.timedelta(hours=hour + ahead) for hour in ODD]
        page.write_column(1, 0, stamps, book.add_format({"num_format": times}))
        page.write_column(1, 1, [(301 + hour) * factor for hour in ODD], book.add_format({"num_format": values}))
    return "t.xlsx"


def test_a_sheets_name_and_its_number_formats():
    assert read(None, sheet("Load (UTC)", 5)).tolist() == RIGHT
    assert read(None, sheet("Hour ending", 1)).tolist() == RIGHT
    assert read(None, sheet("A & B", 5, times='yyyy-mm-dd hh:mm "UTC"'), time_column="Time").tolist() == RIGHT
    assert read(None, sheet("Load", values='#,##0 "MW"')).tolist() == RIGHT
    assert read(None, sheet("Load", values='0.0, "GW"')).tolist() == RIGHT  # the comma shows MW in thousands
    for name, values in ("Load kW", "0"), ("Load", '#,##0 "kW"'), ("Load", r"0\ \k\W"):
        with pytest.raises(InputError, match=r"`scale: 0\.001`"):
            read(None, sheet(name, values=values, factor=1000))
        assert read(None, "t.xlsx", scale=0.001) == pytest.approx(RIGHT)


@pytest.mark.parametrize(
    ("title", "key", "unit"),
    [("Times in minutes", "mgbrt", "minutes"), ("Ramps in MW/h", "ramp", "MW/h"), ("MLP is in %", "mlp", "%")],
)
def test_a_fleets_title_states_another_unit(title, key, unit):
    text = f"{title}\nname,type,max_mw,{key}\ngas,non_quick_start,200,60\n"
    assert f"column {key}: a title or note says {unit}," in only_fault(fleet(text))


def test_a_keys_own_unit_in_other_words():
    header = "name,type,max_mw,start_up (CAD),speed_no_load ($/hr),mgbrt (hour),max_daily_energy (MWh/day)"
    unit = load_case(fleet(f"{header}\ngas,non_quick_start,200,4000,300,4,900\n")).resources[0]
    assert (unit.start_up.hot, unit.speed_no_load, unit.mgbrt) == (4000, 300, 4)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Prices in US$ (1 USD = 1.38 CAD)\nresource,price,MW\ngas,40,200", "the file says US$"),
        (f"resource,MW,{HOURS.replace('HE1,', 'HE1 (USD),')}\ngas,200" + ",40" * 24, "the file says USD"),
        ("resource,Price,MW,Price ($/MWh),Up to MW\ngas,40,50,45,200", "give each pair a row"),
        ("MW are not cumulative\nresource,price,MW\ngas,40,50\ngas,45,150", "must be the total"),
    ],
)
def test_offers_that_are_not_what_they_seem(text, words):
    assert words in only_fault(offers(text))


def test_prices_formatted_as_another_currency():
    rows = [["resource", "price", "MW"], ["gas", 40, 200]]
    assert "the file says USD" in only_fault(case(offers=workbook(rows, formats={1: "[$USD] 0.00"})))
    assert load_case(case(offers=workbook(rows, formats={1: "[$$-409]0.00"}))).resources[0].offer.at(0) == ((40, 200),)


def events(text):
    return case(events={"file": write("e.csv", text)})


@pytest.mark.parametrize("title", ["All times UTC", "Times are local time", "Hour ending"])
def test_events_whose_title_says_that_their_times_are_others(title):
    assert "moments in EST" in only_fault(events(f"{title}\nat,type,resource\n15:00,trip,gas\n"))


@pytest.mark.parametrize(
    "text",
    [
        "at (EST),type,resource\n15:00",
        "at,type,resource\n6/24/2025 3:00 PM",
        "at,type,resource\n24-Jun-25 15:00",
        "at,type,resource\n45832.625",
        "All times UTC\nat,type,resource\n2025-06-24T20:00Z",
    ],
)
def test_an_events_time_as_a_spreadsheet_saves_it(text):
    assert load_case(events(f"{text},trip,gas\n")).events[0].at == 15 * 60


@pytest.mark.parametrize(
    ("text", "price"),
    [
        ("Date,Price,Basis\n2025-06-03,2,USD\n2025-06-04,3,USD", 3 * 1.38),
        ("Date,Price,,All prices in USD\n2025-06-04,3", 3 * 1.38),
        ("Date,Price\n2025-06-04,3\nUnits:,CAD/GJ", 3 * 1.055056),
        ("Date,Price,Expiry\n2025-06-03,2,2025-06-26\n2025-06-04,3,2025-06-26", 3),
    ],
)
def test_where_a_gas_file_states_its_unit(text, price):
    assert GasPrices(write("g.csv", text), Notes()).on(dt.date(2025, 6, 4)) == pytest.approx(price)
