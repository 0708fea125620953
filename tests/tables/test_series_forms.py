"""Series as analysts keep them: read rightly, or refused with the key that settles it."""

import datetime as dt

import pytest
import xlsxwriter

from tests.case.samples import write, write_workbook
from timeline import InputError, load_case

RIGHT = list(range(301, 325))
MIDNIGHT = dt.datetime(2025, 6, 24)


def table(header, row, hours=range(24), under=""):
    """In `row`, t and e are an hour's beginning and end in EST, u and l its beginning in UTC and in Toronto."""

    def line(hour):
        t, e, local, u, y = (MIDNIGHT + dt.timedelta(hours=hour + ahead) for ahead in (0, 1, 1, 5, -24))
        return row.format(t=t, e=e, l=local, u=u, y=y, d=t.date(), he=t.hour + 1, hb=t.hour, mw=301 + hour, n=hour)

    return "\n".join([header, *map(line, hours), under])


def read(text, name="t.csv", **keys):
    source = {"file": name if text is None else write(name, text), "column": "Demand"} | keys
    source = {key: value for key, value in source.items() if value is not None}
    units = [{"name": "unit", "type": "quick_start", "max_mw": 1}]
    return load_case({"date": "2025-06-24", "demand": [{"actual": source}], "resources": units}).demand[0].actual[::12]


def across(labels, first="Series", rows=("Demand",), values=RIGHT):
    return "\n".join([",".join([first, *labels]), *(",".join(map(str, [row, *values])) for row in rows)])


DAYS, BACKWARDS = range(-24, 48), range(23, -1, -1)
HE = [f"HE{hour}" for hour in range(1, 25)]
READ = {
    "delivery date second": table("Date,Delivery Date,Hour,Demand", "{y:%F},{d},{he},{mw}", DAYS),
    "time of issue first": table("Issued,Timestamp,Demand", "{y},{t},{mw}", DAYS),
    "one time of issue": table("Forecast time,Time,Demand", "2025-06-23 10:00,{t},{mw}"),
    "time of export": table("Timestamp,Date,Hour,Demand", "2025-07-01 10:03,{d},{he},{mw}"),
    "date of update": table("Updated,Hour,Demand", "2025-07-01 10:00,{he},{mw}"),
    "local beside UTC": table("Time,Time (UTC),Demand", "{l},{u},{mw}", DAYS),
    "local hours beside UTC": table("Date,HB,UTC Start,Demand", "{l:%F},{l.hour},{u},{mw}", DAYS),
    "a far zone beside UTC": table("Time (PST),Time (UTC),Demand", "{y},{u},{mw}"),
    "start and end": table("End,Start,Demand", "{e},{t},{mw}", DAYS),
    "both in parts": table("End Date,End Time,Start Date,Start Time,Demand", "{e:%F},{e:%R},{d},{t:%R},{mw}", DAYS),
    "ends beside hours": table("Date,Hour,Timestamp,Demand", "{d},{he},{e},{mw}", DAYS),
    "ends beside bare hours": table("Timestamp,HE,Demand", "{e},{he},{mw}", DAYS),
    "both hours": table("Date,Hour beginning,Hour ending,Demand", "{d},{hb},{he},{mw}"),
    "dates with midnight": table("Timestamp,Hour,Demand", "{d} 00:00:00,{he},{mw}", DAYS),
    **{
        header: table(f"{header},Demand", "{e},{mw}", DAYS)
        for header in ("HE", "Period Ending", "INTERVALENDING", "Date/Time (hour ending)", "end_ts", "Heure de fin")
    },
    "ending, in a second row": table("Time,Demand\nhour ending,MW", "{e},{mw}", DAYS),
    "ending, by the values": table("Time,Demand\n,hour ending", "{e},{mw}", DAYS),
    "ending, in a title": table("Values are for the hour ending\nTime,Demand", "{e},{mw}", DAYS),
    "ending, as an average": table(
        "Each value is the mean of the preceding hour\nTime,Demand", "{e},{mw}", range(-1, 30)
    ),
    "ending, as the hour before": table(
        "Values are for the hour preceding the timestamp\nTime,Demand", "{e},{mw}", range(-1, 30)
    ),
    "ending, as what a row covers": table("Each row covers the previous hour\nTime,Demand", "{e},{mw}", range(-1, 30)),
    "an hour before something else": table(
        "Forecast made an hour before the time of delivery\nTime,Demand", "{t},{mw}", range(-1, 30)
    ),
    "a gap filled": table("Gaps take the mean of the previous hour\nTime,Demand", "{t},{mw}", range(-1, 30)),
    "a date in short parts": table("YYYY,MM,DD,HE,Demand", "{t.year},{t.month},{t.day},{he},{mw}", DAYS),
    "dashes for units": table("Date,Hour,Demand\n,-,-", "{d},{he},{mw}"),
    "a week ending": table("Week ending 2025-06-29\nPeriod ending June 30\nTime,Demand", "{t},{mw}", DAYS),
    "ends at 59": table("End,Demand", "{t:%F %H}:59:59,{mw}", DAYS),
    "hour ending at 00:00": table("Date,Hour ending,Demand", "{d},{e:%R},{mw}", DAYS),
    "midnight on the next date": table("Date,Hour ending,Demand", "{e:%F},{e:%R},{mw}", DAYS),
    "midnight in a stamp": table("End,Demand", "{d} {e:%R},{mw}", DAYS),
    "midnight with no date": table("End,Demand", "{e:%R},{mw}"),
    "zone in a second row": table("Time,Demand\nUTC,MW", "{u},{mw}"),
    "zone in a column": table("Time,Basis,Demand", "{l},EDT,{mw}"),
    "offset in a column": table("Time,UTC offset,Demand", "{l},-4,{mw}"),
    "offset in a header": table("Time (UTC-4),Demand", "{l},{mw}"),
    "zone in a note": table("Time,Demand", "{u},{mw}", under="All times are in GMT"),
    "zone as a setting": table("Time zone,UTC\nStation,A\n\nTime,Demand", "{u},{mw}"),
    "local standard time": table("Time (local standard time),Demand", "{t},{mw}"),
    "a place is no zone": table("Toronto and Central CT units\nRun 2025-07-01 08:00 UTC\nTime,Demand", "{t},{mw}"),
    "a French title": table("La demande est en MW et par heure\nTime,Demand", "{t},{mw}"),
    "hours from zero": table("Hour of day,Demand", "{hb},{mw}", BACKWARDS),
    "periods": table("Period,Demand", "{he},{mw}", BACKWARDS),
    "an index in order": table(",Stunde,Demand", "{n},{he},{mw}"),
    "other words of time": table("Number of hours,Time of day,Day number,Demand", "1,Night,1,{mw}"),
    "minutes of something": table("Hour,Minutes,Demand", "{he},{n},{mw}"),
    "a peak in a title": table("Peak in hour ending 17\nTime,Demand", "{t},{mw}"),
    "another column's unit": table("Unit,kW,MW\nHour,Solar,Demand", "{he},1,{mw}"),
    "last year's date": table("Date,Hour,Demand,Weather date", "{d},{he},{mw},2024-06-25"),
    "the time of each peak": table("Date,Hour,Demand,Peak time", "{d},{he},{mw},{t:%F %H}:35"),
    "a timestamp's own parts": table("Timestamp,Date,Hour,Demand", "{t},{d},{hb},{mw}", DAYS),
    "a bare offset": table("Time (-04:00),Demand", "{l},{mw}"),
    "a span in a title": table("From 2025-06-24 05:00 UTC to 2025-06-25 04:00 UTC\nTime,Demand", "{u},{mw}"),
    "units under the first column": table("Demand,Hour\nMW,", "{mw}.00,{he}").replace("301.00", "3.01e2"),
    "a price period": table("Period,Demand", "Peak,{mw}"),
    "dates backwards, rows counted": table("Date,Stunde,Demand", "{d},{he},{mw}", [*range(24, 48), *range(24)]),
    "an aside on the source": table("Timestamp (SCADA),Demand", "{t},{mw}", DAYS),
    "an aside that can change nothing": table("Start (Ottawa),Demand", "{l:%FT%R}-04:00,{mw}", DAYS),
    "military hours": table("Date,Hour,Demand", "{d},{he:02}00,{mw}"),
    "a weekday alone": table("Day,Hour,Demand", "Tuesday,{he},{mw}"),
    "a day's number": table("Day,Date,Hour,Demand", "{t.day},{d},{he},{mw}", DAYS),
    "a day's type": table("Day,Hour,Demand", "Weekday,{he},{mw}"),
    "year, month, day": table("Year,Month,Day,Period,Demand", "{t.year},{t:%B},{t.day},{he},{mw}", DAYS),
    "the order in a header": table("Date (mm/dd/yyyy),Hour,Demand", "{t:%m/%d/%Y},{he},{mw}"),
    "notes of times": table("Demand,Notes", "{mw},checked {y:%F} at {y:%R}"),
    "ranges": table("Hour,Demand", "{t:%R} - {t:%H}:59,{mw}"),
    "ranges of hours": table("Hour,Demand", "{hb:02}-{he:02},{mw}"),
    "ranges with dates": table("MTU (EPT),Demand", "{l:%d.%m.%Y %R} - {l:%d.%m.%Y %H}:59,{mw}"),
    "an offset is no range": table("Time,Demand", "{l:%FT%R}-04:00,{mw}"),
    "totals": table("Hour,Demand", "{he},{mw}", under="Total,7500\nAverage,312.5\nPrepared by the desk"),
    "daily totals": table("Date,Hour,Demand", "{d},{he},{mw}", under="2025-06-24,Total,7500"),
    "a size in a title": table("The 2 GW case, up 5%\nHour,Demand", "{he},{mw}"),
    "across, numbered": across(map(str, range(1, 25)), "Hour"),
    "across, named in the corner": across(HE, "Demand", ["MW"]),
    "across, from zero": across(map(str, range(24))),
    "across, as times": across(f"{hour}:00" for hour in range(24)),
    "across, by date": across((f"Hour {hour}" for hour in range(1, 25)), "Date", ["2025-06-24"])
    + "\n2025-06-25"
    + ",1" * 24,
    "across, with others": "Title\n" + across([*HE, "Total"], values=[*RIGHT, 7500]) + "\nWind" + ",1" * 25,
}


@pytest.mark.parametrize("form", READ)
def test_read(form):
    assert read(READ[form]).tolist() == RIGHT


SETTLED = [
    (table("Date,Forecast Date,Hour,Demand", "{y:%F},{d},{he},{mw}", DAYS), {"time_column": "Forecast Date"}),
    (table("Date,Trade Date,Hour,Demand", "{y:%F},{d},{he},{mw}", DAYS), {"time_column": "Trade Date"}),
    (table("Time,Timestamp,Demand", "{e},{t},{mw}", range(-3, 30)), {"time_column": "Timestamp"}),
    (table("Stunde,Demand", "{he},{mw}", BACKWARDS), {"time_column": "Stunde"}),
    ("Order,Demand\n" + "".join(f"{hour * 7 % 24},{301 + hour}\n" for hour in range(24)), {"time_column": "none"}),
    (table("Hour,Demand", "{hb},{mw}"), {"stamps": "beginning"}),
    (table("Time,Demand", "{e},{mw}"), {"stamps": "ending"}),
    (table("Time,Demand", "{e:%R},{mw}"), {"stamps": "ending"}),
    (table("Date,Time,Demand", "{d},{e:%R},{mw}", DAYS), {"stamps": "ending"}),
    (table("Time,Demand", "{t:%F %H}:59:59.999,{mw}", DAYS), {"stamps": "ending"}),
    (table("Date,End,Demand", "{e:%F},{e:%R},{mw}", range(-1, 47)), {"midnight": "first"}),
    (table("Time (close),Demand", "{e},{mw}", range(-3, 30)), {"stamps": "ending"}),
    (table("Time (Ottawa),Demand", "{l},{mw}", range(-3, 30)), {"timezone": "Toronto"}),
    (table("Times are UTC or EST\nTime,Demand", "{t},{mw}"), {"timezone": "EST"}),
    (table("Time zone: Iqaluit\nTime,Demand", "{l},{mw}"), {"timezone": "Toronto"}),
    (table("Time,DST,Demand", "{l},Y,{mw}"), {"timezone": "Toronto"}),
    (table("Hour;Demand;Units out", "{he};{mw},000;{he},5"), {"decimal": ","}),
    (table("Date,Demand", "{d},{mw}", [*range(24, 48), *range(24)]), {"time_column": "Date"}),
    (table("Time (final),Demand", "{e:%FT%R}-05:00,{mw}", range(-3, 30)), {"stamps": "ending"}),
    (table("Hour,Demand (kW)", "{he},{mw}000"), {"scale": 0.001}),
    (table("Hour,Demand\n,GW", "{he},0.{mw}"), {"scale": 1000}),
    (table("Unit,MW,kW\nHour,Solar,Demand", "{he},1,{mw}000"), {"scale": 0.001}),
    (table("All values in kW\nHour,Demand", "{he},{mw}000"), {"scale": 0.001}),
    (table("Hour,Demand,Unit", "{he},0.{mw},GW"), {"scale": 1000}),
    (table("Hour,Demand (%)", "{he},{mw}"), {"scale": 1}),
    (table("Hour,Demand", "{he},{mw}%"), {"scale": 100}),
    (across(HE, rows=["Demand (kW)"], values=[1000 * mw for mw in RIGHT]), {"scale": 0.001}),
]


@pytest.mark.parametrize(("text", "keys"), SETTLED, ids=range(len(SETTLED)))
def test_refused_until_the_key_settles_it(text, keys):
    with pytest.raises(InputError, match=f"`{next(iter(keys))}"):
        read(text)
    assert read(text, **keys) == pytest.approx(RIGHT)


@pytest.mark.parametrize(
    "code",
    [
        lambda hour: 1750741200 + 3600 * hour,  # midnight EST, in Unix time
        lambda hour: 2025062401 + hour,
        lambda hour: f"20250624{hour:02}00",
        lambda hour: f"{hour:02}00-{hour + 1:02}00",
        lambda hour: f"{hour / 24:.6f}",
    ],
)
def test_a_time_written_as_a_number_must_agree_with_the_order_of_the_rows(code):
    rows = [f"{code(hour)},{301 + hour}" for hour in range(24)]
    assert read("\n".join(["Key,Demand", *rows])).tolist() == RIGHT
    with pytest.raises(InputError, match="column Key: this looks like the time, and is not in the order"):
        read("\n".join(["Key,Demand", *reversed(rows)]))


@pytest.mark.parametrize("header", ["load_kw", "LoadGW", "Demand in gigawatts", "Demand ('000 MW)", "Wind (p.u.)"])
def test_another_unit_in_a_header(header):
    with pytest.raises(InputError, match="`scale"):
        read(table(f"Hour,{header}", "{he},{mw}"), column=None)


def test_five_minute_energy_is_not_taken_for_power():
    rows = "".join(f"{n // 12},{n % 12 * 5},{(301 + n // 12) / 12}\n" for n in range(288))
    with pytest.raises(InputError, match="`scale: 12`"):
        read("Hour,Minute,Demand (MWh)\n" + rows)
    assert read("Hour,Minute,Demand (MWh)\n" + rows, scale=12) == pytest.approx(RIGHT)


def test_which_columns_show_the_decimal_mark():
    noted = table("Hour;Demand;Log", "{he};{mw},000;").replace("305,000;", "305,000;3,4")
    with pytest.raises(InputError, match="`decimal"):
        read(noted)
    assert read(table("Hour,Demand,Temperature", '{he},"{mw},000","{he},5"')).tolist() == [1000 * mw for mw in RIGHT]
    source = {"file": write("t.csv", table("Hour;Demand;farm", "{he};{mw},000;12,5"))}
    farm = {"name": "farm", "type": "variable", "max_mw": 20, "available": source}
    case = {"date": "2025-06-24", "demand": [{"actual": source | {"column": "Demand"}}], "resources": [farm]}
    assert load_case(case).demand[0].actual[::12].tolist() == RIGHT


def test_a_doubtful_order_is_refused_only_if_it_changes_a_value():
    assert read(table("Date,Demand", "{d},300", [*range(24, 48), *range(24)])).tolist() == [300] * 24

    def fall_back(first, second):
        """00:00 and 01:00 EST on 2 November are both 01:00 in Toronto."""
        rows = [(1, first), (1, second), *((hour, 301 + hour) for hour in range(2, 24))]
        lines = [f"2025-11-02 {hour}:00,{mw}" for hour, mw in (rows[at * 7 % 24] for at in range(24))]
        source = {"file": write("t.csv", "\n".join(["Time (Toronto),Demand", *lines]))}
        units = [{"name": "unit", "type": "quick_start", "max_mw": 1}]
        return load_case({"date": "2025-11-02", "demand": [{"actual": source}], "resources": units})

    assert fall_back(302, 302).demand[0].actual[::12].tolist() == [302, *RIGHT[1:]]
    with pytest.raises(InputError, match=r"row 2, .*clocks double this hour, and the rows are in no order"):
        fall_back(301, 302)


@pytest.mark.parametrize(
    "header", ["Date,Hour,Demand,\n,,Forecast,Actual", ",,Demand,\nDate,Hour,Forecast,Actual"], ids=["under", "over"]
)
def test_two_header_rows(header):
    text = table(header, "{d},{he},1,{mw}")
    assert read(text, column="Actual").tolist() == read(text, column="Demand Actual").tolist() == RIGHT


def test_columns_numbered_like_hours_are_still_columns():
    text = "\n".join(["\t".join(map(str, range(1, 25))), *("\t".join([str(mw)] * 24) for mw in RIGHT)])
    assert read(text, column="7").tolist() == RIGHT


def test_a_fault_among_hours_across_names_its_own_cell():
    with pytest.raises(InputError, match="row 2, column HE3: 'x' is not a number"):
        read(across(HE).replace("303", "x"))


def test_a_workbook_with_a_merged_title_and_dates_and_a_hidden_sheet():
    with xlsxwriter.Workbook("t.xlsx") as book:
        sheet, hidden = book.add_worksheet(), book.add_worksheet()
        hidden.write(0, 0, "lists")
        hidden.hide()
        sheet.merge_range(0, 0, 0, 2, "Demand by hour")
        sheet.write_row(1, 0, ["Date", "Hour", "Demand"])
        sheet.merge_range(2, 0, 25, 0, "2025-06-24")
        sheet.write_column(2, 1, range(1, 25))
        sheet.write_column(2, 2, [mw / 1000 for mw in RIGHT], book.add_format({"num_format": "0.0%"}))
    with pytest.raises(InputError, match=r"row 3, column Demand: 30\.1% is a percentage"):
        read(None, "t.xlsx")
    assert read(None, "t.xlsx", scale=1000) == pytest.approx(RIGHT)


def test_stamps_that_drift_either_way():
    rows = [[MIDNIGHT + dt.timedelta(hours=n, milliseconds=n % 3 * 4 - 4), 301 + n] for n in range(24)]
    assert read(None, write_workbook("t.xlsx", Load=[["Time", "Demand"], *rows])).tolist() == RIGHT
