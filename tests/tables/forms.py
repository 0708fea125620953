"""One series, written in a random mix of the forms that analysts keep. Every form says enough to be placed."""

import csv
import datetime as dt
import random
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path
from zoneinfo import ZoneInfo

import xlsxwriter

ZONES = {"EST": dt.timezone(dt.timedelta(hours=-5)), "UTC": dt.UTC, "Toronto": ZoneInfo("America/Toronto")}
HOUR = dt.timedelta(hours=1)
DATES = ["2025-06-24", "2025-06-24", "2025-01-15", "2025-03-09", "2025-11-02", "2025-12-31", "2025-07-01"]
IN_HEADER = {
    "EST": ["{} (EST)", "{} (local standard time)", "{} LST", "{} (UTC-5)", "{}_est", "{} [Eastern Standard Time]"],
    "UTC": ["{} (UTC)", "{}UTC", "{}_utc", "UTC {}", "{} GMT", "{} (UTC+00:00)", "{} in UTC"],
    "Toronto": ["{} (Toronto)", "{} (EPT)", "Local {}", "{} (EST/EDT)", "{} (America/Toronto)", "{} ET"],
}
IN_TITLE = {
    "EST": ["All times are EST", "Times in local standard time", "Eastern time, not adjusted for daylight saving"],
    "UTC": ["All times in UTC", "Time zone: GMT", "Hourly load (UTC)"],
    "Toronto": ["Times are Eastern Prevailing Time", "Time zone: America/Toronto", "Shown in local time"],
}
STAMPS = {
    "ending": [
        "End",
        "Interval End",
        "Time at End of Hour",
        "period_ending",
        "Hour Ending",
        "EndTime",
        "Time (HE)",
        "To",
    ],
    "beginning": ["Start", "Interval Start", "Hour beginning", "Period start time", "From", "StartTime"],
    None: ["Timestamp", "Time", "Date/Time", "datetime"],
}
DATE_FORMS = ["%Y-%m-%d", "%Y-%m-%d", "%Y/%m/%d", "%d-%b-%y", "%B %d, %Y", "%m/%d/%Y", "%d/%m/%Y"]


@dataclass
class Form:
    source: dict
    date: str
    values: list
    """The right values for the date."""
    columns: list = field(default_factory=list)
    titles: list = field(default_factory=list)
    notes: list = field(default_factory=list)


def _say(rng, form, header, zone, later=0):
    """A header, with the zone said in it or somewhere else."""
    place = rng.choice(["header", "header", "title", "note", "column", "key"] + ["nowhere"] * 6 * (zone == "EST"))
    if place in ("title", "note"):
        (form.titles if place == "title" else form.notes).append(
            "Note: " * (place == "note") + rng.choice(IN_TITLE[zone])
        )
    elif place == "column":
        form.columns.append(
            (rng.choice(["Time zone", "TZ"]), lambda start: (start + later * HOUR).astimezone(ZONES[zone]).tzname())
        )
    elif place == "key":
        form.source["timezone"] = zone
    return rng.choice(IN_HEADER[zone]).format(header) if place == "header" else header


def _date_columns(rng, day, as_cells):
    if rng.random() < 0.15:
        month = rng.choice([lambda start: day(start).month, lambda start: f"{day(start):%b}"])
        return [("Year", lambda start: day(start).year), ("Month", month), ("Day", lambda start: day(start).day)]
    written = rng.choice(DATE_FORMS)
    header = rng.choice(["Date", "Date", "Delivery Date", "Trade date", "DATE", "Day"])
    return [(header, day if as_cells else lambda start: day(start).strftime(written))]


def _time_columns(rng, form, as_cells):
    zone, edge = rng.choice(["EST", "EST", "UTC", "Toronto"]), rng.choice(["ending", "beginning"])
    style = rng.choice(["stamp", "stamp", "clock", "hour", "hour", "range", "offset"])

    def begins(start):
        return start.astimezone(ZONES[zone]).replace(tzinfo=None)

    def shown(start):
        return begins(start + HOUR * (edge == "ending"))

    if style in ("hour", "range"):
        headers = ["Hour", "HE", "Hour ending", "Hour of day", "Hr", "Delivery Hour", "Hour (1-24)", "Period"]
        header = rng.choice(headers if edge == "ending" else ["Hour beginning", "HB", "Hour (0-23)", "Hour starting"])
        written = rng.choice(["{}", "{}", "{:02}", "{}:00"] if header != "Period" else ["{}"])
        cell = lambda start: written.format(begins(start).hour + (edge == "ending"))  # noqa: E731
        if style == "range":
            header, dash = (
                rng.choice(["Time", "Hour", "Period", "Interval"]),
                rng.choice(["-", " - ", "\u2013", " to "]),
            )
            cell = lambda start: f"{begins(start):%H:%M}{dash}{begins(start) + HOUR:%H:%M}"  # noqa: E731
        dates = _date_columns(rng, lambda start: begins(start).date(), as_cells)
        return [*dates, (_say(rng, form, header, zone), cell)]
    said = rng.choice(["header", "header", "title", "key"] + ["nowhere"] * 3 * (edge == "beginning"))
    header = rng.choice(STAMPS[edge if said == "header" else None])
    if said == "title":
        noun = "end" if edge == "ending" else "start"
        form.titles.append(rng.choice([f"Hour {edge}", f"Timestamps mark the {noun} of each hour"]))
    elif said == "key":
        form.source["stamps"] = edge
    if style == "offset":
        return [(header, lambda start: (start + HOUR * (edge == "ending")).astimezone(ZONES[zone]).isoformat())]
    header, drift = _say(rng, form, header, zone, edge == "ending"), dt.timedelta(milliseconds=rng.choice([0, 0, 2]))
    if style == "stamp":
        written = rng.choice(DATE_FORMS) + rng.choice([" %H:%M", " %H:%M:%S", " %I:%M %p"])
        drifted = lambda start: shown(start) - drift * (start.hour % 3 == 0)  # noqa: E731
        return [(header, drifted if as_cells else lambda start: shown(start).strftime(written))]
    midnight = rng.choice(["next day", "24:00", "00:00"]) if edge == "ending" else "next day"
    back = HOUR / 2 * (midnight != "next day")
    dates = _date_columns(rng, lambda start: (shown(start) - back).date(), as_cells)
    last = "24:00" if midnight == "24:00" else "00:00"
    return [*dates, (header, lambda start: f"{shown(start):%H:%M}".replace("00:00", last))]


def _extra_columns(rng, form):
    remarks = ["", "", "", "", "3,4", "unit trip at 2:35", "see 2025-06-20", "1.5"]
    extras = [
        ("Notes", lambda _: rng.choice(remarks)),
        ("Operator log", lambda _: rng.choice(remarks)),
        ("Weekday", lambda start: f"{start:%a}"),
        ("Created at", lambda _: "2025-06-01 08:00"),
        ("Issue Date", lambda start: f"{start - 24 * HOUR:%Y-%m-%d}"),
        ("Zone", lambda _: "Toronto"),
        ("Temperature", lambda _: rng.randint(0, 24)),
        ("Sunrise", lambda _: "05:35"),
        ("Forecast Date", lambda start: f"{start - 24 * HOUR:%Y-%m-%d}"),
    ]
    return rng.sample(extras, rng.choice([0, 0, 1, 2, 3]))


def _write_workbook(path, rows, merged, first):
    with xlsxwriter.Workbook(path, {"default_date_format": "yyyy-mm-dd hh:mm", "in_memory": True}) as book:
        sheet = book.add_worksheet()
        for index, row in enumerate(rows):
            sheet.write_row(index, 0, [None if at in merged and index >= first else x for at, x in enumerate(row)])
        for at in merged:
            cells = [row[at] if len(row) > at and len(row) > 1 else None for row in rows] + [None]
            tops = [index for index in range(first, len(cells)) if index == first or cells[index] != cells[index - 1]]
            for top, after in pairwise(tops):
                if after - top > 1:
                    sheet.merge_range(top, at, after - 1, at, "")
                sheet.write(top, at, cells[top])
        hidden = book.add_worksheet("Lists")
        hidden.write(0, 0, "x" if len(rows) % 2 else None)
        hidden.hide()


def write_form(seed, folder=Path()):
    rng = random.Random(seed)
    date, workbook = rng.choice(DATES), rng.random() < 0.15
    midnight = dt.datetime.fromisoformat(date).replace(tzinfo=ZONES["EST"])
    hours = list(range(-rng.choice([0, 24, 24, 7]), 24 + rng.choice([0, 24, 24, 5])))
    base, step = rng.choice([(301, 1), (15001, 1), (1200.5, 7)])
    path = folder / f"{seed}.{'xlsx' if workbook else 'csv'}"
    form = Form({"file": str(path), "column": "Demand"}, date, [base + step * hour for hour in range(24)])
    separator = rng.choice(",,,;\t")
    marks = str.maketrans(",.", " ,") if separator != "," and rng.random() < 0.5 else {}
    number = rng.choice(["{}", "{:,}"])

    def value(start):
        mw = base + step * round((start - midnight) / HOUR)
        return mw if workbook else number.format(mw).translate(marks)

    header = rng.choice(["Demand", "Demand", "Demand (MW)"])
    form.source["column"] = header
    times = _time_columns(rng, form, as_cells=workbook)
    columns = [*times, *form.columns, (header, value), *_extra_columns(rng, form)]
    if rng.random() < 0.5:
        rng.shuffle(columns)
    order = rng.choice(["rising"] * 4 + ["falling", "shuffled"])
    hours = rng.sample(hours, len(hours)) if order == "shuffled" else hours[:: -1 if order == "falling" else 1]
    titles = [
        [title]
        for title in [*rng.sample(["Ontario demand", "Created 2025-07-01 08:00 UTC"], rng.randint(0, 1)), *form.titles]
    ]
    top = [*titles, *[[]] * rng.randint(0, 1), [name for name, _ in columns]]
    if header == "Demand" and rng.random() < 0.15:
        top.append(["MW" * (name == header) for name, _ in columns])
    rows = [*top, *([cell(midnight + hour * HOUR) for _, cell in columns] for hour in hours)]
    merged = [at for at, column in enumerate(columns) if column in times[:-1] and rng.random() < 0.5]
    if columns[0] in times and not (workbook and merged) and rng.random() < 0.1:
        rows.append(["Total", *(99_999 if name == header else "" for name, _ in columns[1:])])
    rows += [[note] for note in form.notes]
    if workbook:
        _write_workbook(path, rows, [] if form.notes else merged, len(top))
    else:
        with path.open("w", newline="", encoding=rng.choice(["utf-8", "utf-8-sig", "utf-16"])) as file:
            csv.writer(file, delimiter=separator).writerows(rows)
    return form
