"""Reports as people save them give the clean result, or a named cause."""

import datetime as dt
import random

import pytest
import xlsxwriter

from tests.ieso.reports import DAY, build, notes_of, tables, write
from timeline.case.reading.loading import load_case
from timeline.errors import InputError


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    return build(write(tmp_path_factory.mktemp("clean"), tables()))


def same(built, clean):
    return built.case == clean.case and built.extras["observed"].equals(clean.extras["observed"])


def dated(form):
    return lambda value: form(value) if isinstance(value, dt.date) else str(value)


def european(value):
    if isinstance(value, int | float):
        return f"{value:,}".replace(",", " ").replace(".", ",")
    return f"{value:%d.%m.%Y}" if isinstance(value, dt.date) else value


FORMS = {
    "a BOM": {"encoding": "utf-8-sig"},
    "UTF-16 with tabs": {"encoding": "utf-16", "delimiter": "\t"},
    "Windows-1252": {"encoding": "cp1252", "cell": lambda value: str(value).replace("Report", "Relevé")},
    "semicolons and decimal commas": {"delimiter": ";", "cell": european},
    "thousands separators": {"cell": lambda value: f"{value:,}" if isinstance(value, int) else str(value)},
    "padded, in lower case": {"cell": lambda value: f"  {value} ".lower()},
    "month first": {"cell": dated(lambda date: f"{date.month}/{date.day}/{date.year}")},
    "day first": {"cell": dated(lambda date: f"{date:%d/%m/%Y}")},
    "named months": {"cell": dated(lambda date: f"{date:%d-%b-%y}")},
    "dates with a midnight": {"cell": dated(lambda date: f"{date} 00:00:00")},
}


@pytest.mark.parametrize("form", FORMS)
def test_another_form_gives_the_clean_result(form, clean, tmp_path):
    assert same(build(write(tmp_path, tables(), **FORMS[form])), clean)


def test_saved_again_by_excel_with_rows_padded_blank_and_sorted(clean, tmp_path):
    reports = {}
    for name, rows in tables().items():
        data = [row for row in rows if isinstance(row[0], dt.date)]
        rows = [["My copy"], [], *rows[: -len(data)], *data[::-1], [], []]
        reports[f"copy of {name} (2)"] = [row + [""] * (30 - len(row)) for row in rows]
    assert same(build(write(tmp_path, reports, **FORMS["month first"])), clean)


@pytest.mark.parametrize(("header", "ahead"), [("Time", 0), ("Time (UTC)", 5), ("Start (Toronto)", 1)])
def test_demand_with_timestamps(header, ahead, clean, tmp_path):
    reports = tables()
    rows = [
        [dt.datetime.combine(date, dt.time()) + dt.timedelta(hours=hour - 1 + ahead), mw]
        for date, hour, _, mw in reports["demand"][4:]
    ]
    assert same(build(write(tmp_path, reports | {"demand": [[header, "Ontario Demand"], *rows]})), clean)


def test_workbooks(clean, tmp_path):
    for name, rows in tables().items():
        with xlsxwriter.Workbook(tmp_path / f"{name}.xlsx", {"default_date_format": "d/m/yyyy"}) as book:
            sheet = book.add_worksheet()
            for index, row in enumerate(rows):
                sheet.write_row(index, 0, row)
    assert same(build(tmp_path), clean)


def test_reports_are_known_by_content_and_strangers_are_listed(clean, tmp_path):
    write(tmp_path / "inner", dict(zip("abcde", tables().values(), strict=True)))
    (tmp_path / "inner" / "a.csv").rename(tmp_path / "PUB_Demand.xml")
    (tmp_path / "shopping.csv").write_text("item,count\neggs,12\n")
    (tmp_path / "photo.png").write_bytes(b"\x89PNG\r\n\x1a\n\0\0\0\r\x81\x8d")
    built = build(tmp_path)
    assert same(built, clean)
    assert "shopping.csv: not a report that a replay uses" in notes_of(built, "info")
    assert "photo.png" in notes_of(built)


DEMAND_HE10 = 4 + 24 + 9  # the index of the replayed day's tenth hour; its row in the file is one more
BECK_OUTPUT = 4 + 17 + 3


@pytest.mark.parametrize(
    ("report", "row", "column", "value", "cause"),
    [
        ("demand", DEMAND_HE10, 3, "n/a", "demand.csv, row 38, column Ontario Demand: 'n/a' is not a number"),
        ("demand", DEMAND_HE10, 3, "inf", "row 38, column Ontario Demand"),
        ("demand", DEMAND_HE10, 3, 0, "not above zero in HE10"),
        ("demand", DEMAND_HE10, 3, 2_545_000, "HE10: 2.545e\\+06 is too large"),
        ("demand", DEMAND_HE10, 1, 3, "row 38, .*HE3 is given twice, with another value on row 31"),
        ("demand", DEMAND_HE10, 1, 25, "row 38, column Hour"),
        ("demand", DEMAND_HE10, 0, "soon", "row 38, column Date: 'soon' is not a date"),
        ("demand", 3, 3, "Load", "no report of Ontario demand(.|\n)*demand.csv: not a report.*Market Demand, Load"),
        ("generators", BECK_OUTPUT, 6, "#REF!", "generators.csv, row 25, column Hour 3: '#REF!' is not a number"),
        ("generators", BECK_OUTPUT, 3, "Outpt", "row 25, column Measurement"),
        ("generators", BECK_OUTPUT, 1, "", "row 25, column Generator: the cell is empty"),
        ("generators", BECK_OUTPUT, 3, "Capability", "BECK2's capability on 2025-07-15 is given twice"),
        ("generators", 3, 27, "Total", "there is no column 'Hour 24'"),
        ("interties", 3, 2, "", "the row above must name the intertie"),
        ("prices", 30, 2, "DA", "row 31, column market"),
    ],
)
def test_a_fault_names_its_place_and_cause(report, row, column, value, cause, tmp_path):
    reports = tables()
    reports[report][row][column] = value
    with pytest.raises(InputError, match=cause):
        build(write(tmp_path, reports))


def test_a_date_with_two_meanings_is_refused(tmp_path):
    day = dt.date(2025, 4, 3)
    write(tmp_path, tables(days=[day]), **FORMS["day first"])
    with pytest.raises(InputError, match=r"column Date: '03/04/2025' may be 2025-03-04 or 2025-04-03"):
        build(tmp_path, day)


def test_an_empty_cell_and_a_missing_hour_are_filled_and_named(tmp_path):
    reports = tables()
    reports["demand"][DEMAND_HE10 - 1][3] = ""
    del reports["demand"][DEMAND_HE10 + 5]
    reports["generators"][BECK_OUTPUT][6] = " "
    built = build(write(tmp_path, reports))
    assert "row 37, column Ontario Demand is empty: no Ontario Demand for HE9, HE15; filled" in notes_of(built)
    assert "BECK2: no output for HE3 (" in notes_of(built)
    assert "row 25, column Hour 3 is empty" in notes_of(built)
    assert built.case["demand"][0]["actual"][8] == pytest.approx((1945 + 2545) / 2 * 0.55, abs=0.06)


def test_too_many_missing_hours_are_refused(tmp_path):
    reports = tables()
    del reports["demand"][DEMAND_HE10 : DEMAND_HE10 + 4]
    with pytest.raises(InputError, match=f"demand.csv: there is no Ontario Demand for HE10-13 of {DAY}"):
        build(write(tmp_path, reports))


@pytest.mark.parametrize("seed", range(20))
def test_mutated_reports_give_a_valid_case_or_a_named_cause(seed, tmp_path):
    rng, reports = random.Random(seed), tables()
    for rows in rng.choices([*reports.values(), *[reports["generators"]] * 4], k=rng.randint(1, 4)):
        row = rng.choice(rows)
        start, value = rng.randrange(len(row)), rng.choice(["", 0, 0, -40, 0.04, 3, 9000, "x", "GAS", "HYDRO", "OTHER"])
        width = len(row[start:]) if rng.random() < 0.5 else 1
        row[start : start + width] = [value] * width
    try:
        built = build(write(tmp_path, reports))
    except InputError as error:
        assert str(tmp_path) in str(error)
    else:
        assert load_case(built.case).date == DAY
