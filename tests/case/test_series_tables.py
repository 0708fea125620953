"""A demand table as people save it gives the clean result, or a message that names the cause."""

import datetime as dt
import zipfile
from zoneinfo import ZoneInfo

import pytest

from tests.case.samples import write, write_workbook
from timeline import InputError, load_case
from timeline.case.clock import EST

MW = [12000.5 + 101 * hour for hour in range(24)]
CLEAN = "Date,Hour,Montréal,Ottawa\n" + "".join(f"2025-06-24,{hour},{mw},9\n" for hour, mw in enumerate(MW, 1))
TORONTO = ZoneInfo("America/Toronto")


def series(content, date="2025-06-24", days=1, encoding="utf-8", name="load.csv", **options):
    if content is not None:
        write(name, content, encoding)
    demand = [{"actual": {"file": name, "column": "Montréal", **options}}]
    units = [{"name": "unit", "type": "quick_start", "max_mw": 1}]
    return list(load_case({"date": date, "days": days, "demand": demand, "resources": units}).demand[0].actual)


def hourly(*arguments, **options):
    return series(*arguments, **options)[::12]


def refusal(*arguments, **options):
    with pytest.raises(InputError) as caught:
        series(*arguments, **options)
    return str(caught.value)


def table(header, row, separator=","):
    return "\n".join(
        separator.join(map(str, cells)) for cells in [header, *(row(hour, mw) for hour, mw in enumerate(MW))]
    )


def stamped(header, text, date="2025-06-24", hours=24):
    start = dt.datetime.fromisoformat(date).replace(tzinfo=EST)
    return f"{header},Montréal\n" + "".join(
        f"{text(start + dt.timedelta(hours=hour))},{hour}\n" for hour in range(hours)
    )


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "windows-1252"])
@pytest.mark.parametrize("separator", [",", ";", "\t"])
def test_encodings_and_separators(encoding, separator):
    assert hourly(CLEAN.replace(",", separator).replace("\n", "\r\n"), encoding=encoding) == MW


@pytest.mark.parametrize(
    ("separator", "thousands", "decimal"),
    [
        (";", "", ","),
        (";", ".", ","),
        (";", "\u00a0", ","),
        ("\t", " ", ","),
        ("\t", ",", "."),
        (",", ",", "."),
        (",", "", ","),
    ],
)
def test_decimal_commas_and_thousands_separators(separator, thousands, decimal):
    marks = str.maketrans({",": thousands, ".": decimal})
    assert hourly(table(["Hour", "Montréal"], lambda h, mw: (h + 1, f'"{mw:,}"'.translate(marks)), separator)) == MW


def test_a_number_with_two_meanings_is_not_guessed():
    text = table(["Hour", "Montréal"], lambda hour, _: (hour + 1, "1,234"), ";")
    assert "load.csv, row 2, column Montréal: '1,234' may be 1234 or 1.234" in refusal(text)
    assert (hourly(text, decimal=",")[0], hourly(text, decimal=".")[0]) == (1.234, 1234)
    assert hourly(text.replace("24;1,234", "24;1,5"))[0] == 1.234
    plain = table(["Hour", "Montréal"], lambda hour, _: (hour + 1, "1.234"))
    assert hourly(plain)[0] == 1.234
    assert "may be" in refusal(plain.replace("24,1.234", '24,"1,5"'))


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace("Date,Hour,Montréal", " DATE , hour_ending ,  MONTRÉAL "),
        "Demand report\nMade on,2025-07-01\n\n,,,\n" + CLEAN.replace("9\n", "9\n,,,\n\n") + "Source: a meter\n",
        "\\\\Hourly Demand Report,,,\n\\\\For 2025,,,\n" + CLEAN.replace("9\n", "9,\n"),
        "sep=;\n" + CLEAN.replace(",", ";"),
        CLEAN.replace("Date", "Jour de livraison"),
        CLEAN.splitlines(keepends=True)[0] + "".join(reversed(CLEAN.splitlines(keepends=True)[1:])),
        CLEAN + "2025-06-25,1,,9\n2025-06-25,1,n/a,9\n2025-06-23,5,1,9\n",
        table(["Montréal"], lambda _, mw: [mw]),
        table(["Montréal"], lambda _, mw: [str(mw).replace(".", ",")]),
        table(["HE", "Montréal"], lambda hour, mw: (f"HE{hour + 1:02}", mw)),
        table(["Hour beginning", "Montréal"], lambda hour, mw: (hour, mw)),
        table(["Time", "Montréal"], lambda hour, mw: (f"{hour}:00", mw)),
        table(["Date", "Montréal"], lambda _, mw: ("2025-06-24", mw)),
        table(["Date", "Time", "Montréal"], lambda h, mw: ("2025-06-24", f"{h % 12 or 12}:00 {'AP'[h // 12]}M", mw)),
        table(["Date", "Hour", "Toronto", "Montréal"], lambda hour, mw: ("2025-06-24", hour + 1, 45000.5, mw)),
    ],
    ids=range(15),
)
def test_layouts(text):
    assert hourly(text) == MW


@pytest.mark.parametrize(
    "date",
    [
        *("2025/06/24", "20250624", "24/06/2025", "6/24/2025", "24.06.2025", "24-Jun-25", "24 juin 2025", "45832"),
        *('"Tuesday, June 24th, 2025"', "2025-06-24 00:00:00", "6/24/25"),
    ],
)
def test_date_spellings(date):
    assert hourly(CLEAN.replace("2025-06-24", date)) == MW


def test_a_date_with_two_meanings_is_not_guessed():
    text = CLEAN.replace("2025-06-24", "03/04/2025")
    assert "row 2, column Date: '03/04/2025' may be 2025-03-04 or 2025-04-03" in refusal(text, "2025-04-03")
    assert hourly(text, "2025-04-03", date_order="day_first") == MW
    assert hourly(text + "03/13/2025,1,5,9\n", "2025-03-04") == MW
    assert hourly(text + "04/04/2025,1,5,9\n05/04/2025,1,5,9\n", "2025-04-03") == MW
    assert "another order" in refusal(text + "03/13/2025,1,5,9\n13/03/2025,1,5,9\n")


@pytest.mark.parametrize("date", ["2025-06-24", "2025-03-08", "2025-11-01"])
@pytest.mark.parametrize(
    ("header", "text", "options"),
    [
        ("Timestamp", lambda time: f"{time:%Y-%m-%d %H:%M}", {}),
        ("when", lambda time: time.astimezone(TORONTO).isoformat(), {}),
        ("time", lambda time: f"{time.astimezone(dt.UTC):%Y-%m-%dT%H:%M:%SZ}", {}),
        ("timestamp_utc", lambda time: f"{time.astimezone(dt.UTC):%Y-%m-%d %H:%M}", {}),
        ("Time", lambda time: f"{time.astimezone(dt.UTC):%Y-%m-%d %H:%M}", {"timezone": "UTC"}),
        ("Time (Toronto)", lambda time: f"{time.astimezone(TORONTO):%Y-%m-%d %H:%M}", {}),
        ("Date", lambda time: f"{time.astimezone(TORONTO):%d %b %Y %I:%M %p}", {"timezone": "Toronto"}),
        ("Time", lambda time: f"{time.astimezone(TORONTO):%Y-%m-%d %H:%M %Z}", {}),
        ("Interval End", lambda time: f"{time + dt.timedelta(hours=1):%Y-%m-%d %H:%M}", {}),
        ("End (EPT)", lambda time: f"{(time + dt.timedelta(hours=1)).astimezone(TORONTO):%Y-%m-%d %H:%M}", {}),
        ("Date,Hour (local time)", lambda time: f"{(t := time.astimezone(TORONTO)):%Y-%m-%d},{t.hour + 1}", {}),
    ],
)
def test_timestamps_across_clock_changes(date, header, text, options):
    assert hourly(stamped(header, text, date, 72), date, 3, **options) == list(range(72))


@pytest.mark.parametrize(("date", "hours", "first"), [("2025-03-09", 23, 1), ("2025-11-02", 25, 2)])
def test_a_short_or_long_day_numbered_straight_through(date, hours, first):
    """In autumn, Toronto's day begins an hour before midnight EST; in spring it ends an hour before."""
    after = dt.date.fromisoformat(date) + dt.timedelta(1)
    rows = [f"{date},{hour},{hour}" for hour in range(1, hours + 1)] + [f"{after},1,{hours + 1}"]
    assert hourly("\n".join(["Date,Hour,Montréal", *rows]), date, timezone="Toronto") == list(range(first, first + 24))


@pytest.mark.parametrize(("date", "word"), [("2025-03-08", "missing"), ("2025-11-01", "doubled")])
def test_toronto_time_that_does_not_say_so_is_noticed_even_on_another_day(date, word):
    text = stamped("Time", lambda time: f"{time.astimezone(TORONTO):%Y-%m-%d %H:%M}", date, 72)
    assert f"an hour is {word} where Toronto's clocks change" in refusal(text, date)


def test_intervals_and_quarter_hours():
    rows = "".join(f"2025-06-24,{index // 12 + 1},{index % 12 + 1},{index}\n" for index in range(288))
    assert series("Date,Hour,Interval,Montréal\n" + rows, scale=12) == [12 * index for index in range(288)]
    rows = "".join(f"{index // 4}:{index % 4 * 15:02},{index}\n" for index in range(96))
    assert series("Start,Montréal\n" + rows) == [index // 3 for index in range(288)]


def test_a_day_with_no_date_repeats():
    assert hourly(table(["Hour", "Montréal"], lambda hour, mw: (hour + 1, mw)), days=12) == MW * 12


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (
            "2025-06-24,3,12202.5,9\n",
            "",
            "row 3, column Hour: next to this row, 2025-06-24 02:00 EST (hour ending 3) is",
        ),
        (",3,", ",2,", "row 4, column Hour: 2025-06-24 01:00 EST (hour ending 2) is doubled; row 3 has it too"),
        (",24,", ",0,", "row 25, column Hour: '0' is not an hour ending from 1 to 24"),
        ("12202.5", "", "row 4, column Montréal: the cell is empty"),
        *(("12202.5", word, f"row 4, column Montréal: '{word}' is not a number") for word in ("NaN", "inf", "1e999")),
        ("12202.5", "1_000", "'1_000' is not a number"),
        ("12202.5", "12202,5", "row 4: it has 5 cells, but the header on row 1 has 4"),
        ("12202.5,9", "12202,5,", "row 4: it has 5 cells"),
        ("12202.5", '"12202,5"', "row 4, column Montréal: '12202,5' has a decimal comma"),
        ("12202.5", '"12202.5', "row 4: a cell does not end"),
        ("12202.5", "-5", "load.csv, column Montréal: demand.main.actual: must not be negative, but is -5 at 02:00"),
        ("Montréal", "Montreal", "row 1: there is no column 'Montréal'; did you mean 'Montreal'?"),
        ("Ottawa", "Montréal", "columns 3 and 4 are both called"),
        ("06-24", "06-25", "it runs from 2025-06-25 to 2025-06-25, but the case begins on 2025-06-24"),
        ("06-24,3,", "06-31,3,", "row 4, column Date: '2025-06-31' is not a date"),
    ],
)
def test_what_is_wrong_is_named(old, new, words):
    assert words in refusal(CLEAN.replace(old, new))


def test_timestamps_that_may_be_ends_are_not_guessed():
    text = stamped("Time", lambda time: f"{time + dt.timedelta(hours=1):%Y-%m-%d %H:%M}", "2025-06-23", 72)
    assert "may mark each period's end" in refusal(text)


def test_a_zone_that_is_not_known_is_not_ignored():
    assert "PST" in refusal(stamped("Time (PST)", lambda time: f"{time:%Y-%m-%d %H:%M}"))


def test_workbooks():
    hours = [[dt.date(2025, 6, 24), hour, mw] for hour, mw in enumerate(MW, 1)]
    stamps = [[dt.datetime(2025, 6, 24, hour), mw] for hour, mw in enumerate(MW)]
    write_workbook("a.xlsx", Load=[["Title"], [], ["Date", "Hour", "Montréal"], *hours], Empty=[])
    assert hourly(None, name="a.xlsx") == MW
    hours[2][2] = None
    write_workbook("b.xlsx", Hours=[[], ["Date", "Hour", "Montréal"], *hours], Stamps=[["Time", "Montréal"], *stamps])
    assert hourly(None, name="b.xlsx", sheet="stamps") == MW
    assert "b.xlsx, sheet Hours, row 5, column Montréal: the cell is empty" in refusal(
        None, name="b.xlsx", sheet="Hours"
    )
    assert "say which sheet to read" in refusal(None, name="b.xlsx")
    assert "damaged" in refusal(b"PK\x03\x04 and no more", name="c.xlsx")


def test_workbook_limits(monkeypatch):
    write_workbook("far.xlsx", Load=[["Montréal"], *[[]] * 9000, [None] * 9000 + [1]])
    assert "spans more than 50,000,000 cells" in refusal(None, name="far.xlsx")
    with zipfile.ZipFile("entity.xlsx", "w") as archive:
        archive.writestr("xl/workbook.xml", '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>')
    assert "XML entities" in refusal(None, name="entity.xlsx")
    monkeypatch.setattr("timeline.tables.workbooks.LARGEST_UNPACKED_WORKBOOK", 1000)
    assert "unpacks to more than" in refusal(None, name="far.xlsx")
