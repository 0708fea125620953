"""When each row of a table begins, from hour-ending columns or timestamps, in EST."""

import datetime as dt
import re
from collections import Counter
from dataclasses import dataclass
from zoneinfo import ZoneInfo

import numpy as np
from numpy.typing import NDArray

from timeline.errors import InputError
from timeline.tables.dates import ORDERS, readings, split_time
from timeline.tables.table import Table, folded

Minutes = NDArray[np.int64]
ZONES = ("EST", "UTC", "Toronto")
TIME_HEADERS = ("Date", "Delivery Date", "Hour", "Hour Ending", "HE", "Interval", "Timestamp", "Time", "Datetime")

_DAY = 1440
_EST = -300
_ZONE_WORDS = {
    "UTC": "utc|gmt|z",
    "EST": "est|eastern standard",
    "Toronto": "america/toronto|toronto|ept|et|edt|eastern|prevailing|local",
}
_OTHER_ZONES = re.compile(
    r"\b([pmc]t|[pmcan][sd]t|ces?t|bst|pacific|mountain|central|atlantic|(utc|gmt) ?[-+\u2212] ?0*[1-9][\d:]*)\b"
)
_OF = "(?:delivery|trade|trading|market|operating|dispatch)?"
_STAMP = "(?:time|date|datetime|timestamp|dateandtime|interval|period)"
_ROLES = {
    "date": f"{_OF}(?:date|day)|jour",
    "hour": f"{_OF}(?:hours?|hr|he|heure)",
    "hour ending": f"{_OF}(?:hour|hr)end(?:ing)?",
    "hour beginning": f"hb|{_OF}(?:hour|hr)(?:begin(?:ning)?|start(?:ing)?)",
    "interval": f"{_OF}interval(?:le)?",
    "start": f"{_STAMP}?(?:start(?:ing)?|begin(?:ning)?|from){_STAMP}?",
    "end": f"{_STAMP}?end(?:ing)?{_STAMP}?",
    "stamp": "time|datetime|timestamp|dateandtime|",
}


@dataclass(frozen=True, eq=False)
class Periods:
    starts: Minutes
    """By row: EST minutes since the day before 1 January of year 1, or if not `dated` since the first midnight."""
    length: int
    dated: bool
    columns: tuple[int, ...]

    def since(self, date: dt.date) -> Minutes:
        """Minutes since 00:00 EST on a date."""
        return self.starts - date.toordinal() * _DAY * self.dated


def _role(header: str) -> tuple[str | None, str | None]:
    """What a header says of its column's part in the time, and of its time zone."""
    words, zone = re.sub(r"(utc|gmt) ?[-\u2212] ?0?5(:?00)?\b", "est", header.casefold()), None
    if other := _OTHER_ZONES.search(words.replace("_", " ")):
        words, zone = words.replace(other[0], ""), other[0].upper()
    words = re.sub(r"[^\w/]+|_", " ", words)
    for name, pattern in _ZONE_WORDS.items():
        words, found = re.subn(rf"\b(?:in )?(?:{pattern})\b(?: time\b)?", "", words)
        zone = zone or (name if found else None)
    bare = folded(re.sub(r"\b(1 24|1 12|yyyy mm dd|hh mm)\b", "", words)).replace("/", "")
    if "ending" in bare or bare.endswith("he"):
        bare = re.sub(r"^hour(hourending|he|ending)(he)?$", "hourending", bare)
    role = next((role for role, pattern in _ROLES.items() if re.fullmatch(pattern, bare)), None)
    return role, zone


def _time_columns(table: Table) -> tuple[dict[str, int], set[str]]:
    """Columns by role. Cells count too: a column of dates or timestamps is one whatever it is called."""
    columns: dict[str, int] = {}
    zones: dict[str, str | None] = {}
    for position, header in enumerate(table.headers):
        role, zone = _role(header)
        sample = table.sample(position)
        # A bare number counts as a spreadsheet's date only under a header that says so.
        named = bool(role and folded(header) and not (role == "stamp" and zone))
        parts = [split_time(cell) for cell in sample if named or not re.fullmatch(r"[-+]?\d*[.,]?\d*", cell)]
        has_date = any(readings(date, ORDERS) for date, _, _ in parts)
        has_time = any(minutes is not None for _, minutes, _ in parts)
        if role == "date" and any(split_time(cell)[1] for cell in table.text(position)):
            role = "stamp"
        elif role in ("hour", "hour ending", "hour beginning", "interval") and has_date and has_time:
            role = {"hour ending": "end", "hour beginning": "start"}.get(role, "stamp")
        elif role in ("start", "end", "stamp", None) and not has_time:
            role = "date" if has_date and role != "end" else "stamp" if named and role == "stamp" else None
        elif role is None:
            role = "stamp"
        if role and role not in columns:
            columns[role], zones[role] = position, zone
    stamp = next((role for role in ("start", "stamp", "end") if role in columns), None)
    hour = next((role for role in ("hour ending", "hour", "hour beginning") if role in columns), None)
    if stamp and not (hour and "date" in columns):
        used = [stamp, *(["date"] if not split_time("".join(table.sample(columns[stamp])[:1]))[0] else [])]
    else:
        used = ["date", hour or "", "interval"]
    used = [role for role in used if role in columns]
    return {role: columns[role] for role in used}, {zone for role in used if (zone := zones[role])}


def _counted(table: Table, column: int, first: int, last: int, what: str) -> Minutes:
    """Hours or intervals, written as 7, 7.0, HE07 or 07:00."""
    texts = table.text(column)
    pattern = r"(?:h[eb]?|hour)?\s*(\d{1,5})(?:[.,]0*|:00(?::00)?)?"
    found = {text: re.fullmatch(pattern, text, re.IGNORECASE | re.ASCII) for text in set(texts)}
    read = {text: int(match[1]) for text, match in found.items() if match and first <= int(match[1]) <= last}
    table.refuse(
        [
            f"{table.where(index, column)}: " + (f"{text[:60]!r} is not {what}" if text else "the cell is empty")
            for index, text in enumerate(texts)
            if text not in read
        ]
    )
    return np.array([read[text] for text in texts], dtype=np.int64)


def _toronto(minute: int, fold: int) -> int:
    """Toronto's offset from UTC at a time on its clocks. `fold` picks the second of a doubled hour."""
    wall = dt.datetime.min + dt.timedelta(minutes=minute - _DAY)
    offset = wall.replace(tzinfo=ZoneInfo("America/Toronto"), fold=fold).utcoffset()
    return round((offset or dt.timedelta()).total_seconds() / 60)


def _clock_changes(wall: Minutes) -> list[tuple[int, bool]]:
    """The hours that Toronto's clocks skip (true) or double (false) on the days of a table."""
    days = np.unique(wall // _DAY)
    shifts = [(day, _toronto(day + 240, 0) - _toronto(day, 0)) for day in (days[days % 7 == 0] * _DAY).tolist()]
    return [(day + (120 if shift > 0 else 60), shift > 0) for day, shift in shifts if shift]


def _refuse_unmarked_toronto(table: Table, wall: Minutes, column: int) -> None:
    """A table that skips or doubles just the hour that the clocks do is not in EST, in summer either."""
    for hour, skipped in _clock_changes(wall):
        before, during, after = (int(((wall - hour) // 60 == step).sum()) for step in (-1, 0, 1))
        if before and after and (during == 0 if skipped else during == 2 * before == 2 * after):
            index = int(np.argmax((wall - hour) // 60 == int(skipped)))
            raise InputError(
                f"{table.where(index, column)}: an hour is {'missing' if skipped else 'doubled'} where Toronto's "
                "clocks change, so these times are not EST; add (Toronto) to the header, or in a case give "
                "`timezone: Toronto`"
            )


def _in_est(table: Table, wall: Minutes, zone: str | None, column: int) -> Minutes:
    if zone not in (None, *ZONES):
        raise InputError(
            f"{table.name}, row {table.header_row}: times in {zone} cannot be read; use {', '.join(ZONES)}, or give "
            "each time its offset"
        )
    if zone is None:
        _refuse_unmarked_toronto(table, wall, column)
    if zone != "Toronto":
        return wall + _EST * (zone == "UTC")
    rows, seen = Counter(wall.tolist()), Counter[int]()
    starts = wall.copy()
    for index in range(len(wall))[:: 1 if wall[0] <= wall[-1] else -1]:
        minute = int(wall[index])
        first, second = _toronto(minute, 0), _toronto(minute, 1)
        if first < second and minute - 60 in rows:
            raise InputError(f"{table.where(index, column)}: Toronto's clocks skip this hour, so the times are not its")
        # Of a doubled hour's rows, the first half is summer time. A skipped hour stands for the one before it.
        seen[minute] += 1
        starts[index] += _EST - (second if first < second or 2 * seen[minute] > rows[minute] > 1 else first)
    return starts


def _days(table: Table, column: int, hourly: bool = True) -> Minutes:
    return np.array([date.toordinal() * _DAY for date in table.dates(column, daily=hourly)], dtype=np.int64)


def _from_hours(table: Table, columns: dict[str, int], zone: str | None) -> tuple[Minutes, int]:
    dated = "date" in columns
    days = _days(table, columns["date"]) if dated else np.zeros(len(table), dtype=np.int64)
    minutes, column, length = np.zeros_like(days), max(columns.values()), 60
    if role := next((role for role in columns if role.startswith("hour")), None):
        column, first = columns[role], int(role != "hour beginning")
        what = "an hour ending from 1 to 24; if hours count from 0, call the column Hour beginning"
        last = first + 23 + (zone == "Toronto") if dated else 99_999
        minutes = (_counted(table, column, first, last, what if first else "an hour from 0 to 23") - first) * 60
    if "interval" in columns:
        last, length = 12 if role else 288 if dated else 99_999, 5
        minutes += (_counted(table, columns["interval"], 1, last, f"an interval from 1 to {last}") - 1) * 5
    if not dated:
        return minutes, length
    starts, counted = days + minutes, np.zeros(len(days), dtype=bool)
    for hour, skipped in _clock_changes(days) if zone == "Toronto" else ():
        # A day of 23 or 25 hours may number them straight through, in place of following the clock.
        midnight = hour // _DAY * _DAY
        if minutes[days == midnight].max() // 60 == (22 if skipped else 24):
            counted |= days == midnight
            starts[days == midnight] += _EST - _toronto(midnight, 0)
    if (~counted).any():
        starts[~counted] = _in_est(table, starts[~counted], zone, column)
    return starts, length


def _from_stamps(table: Table, columns: dict[str, int], zone: str | None) -> tuple[Minutes, int, bool]:
    role, column = next(iter(columns.items()))
    texts = table.text(column)
    parts = [split_time(text) for text in texts]
    dated = "date" in columns or any(date and minutes is not None for date, minutes, _ in parts)
    faults = []
    for index, (date, minutes, _) in enumerate(parts):
        # A spreadsheet shows midnight as the bare date.
        if not texts[index] or (minutes is None and ("date" in columns or not dated)) or (date and not dated):
            cause = f"{texts[index][:60]!r} is not a time" if texts[index] else "the cell is empty"
            faults.append(f"{table.where(index, column)}: {cause}")
        elif (minutes or 0) % 5:
            faults.append(f"{table.where(index, column)}: {texts[index]!r} is not on a five-minute mark")
    table.refuse(faults)
    wall = np.array([minutes or 0 for _, minutes, _ in parts], dtype=np.int64)
    if dated:
        wall += _days(table, columns.get("date", column))
    offsets = [offset for _, _, offset in parts]
    if all(offset is not None for offset in offsets):
        starts = wall + _EST - np.array(offsets, dtype=np.int64)
    elif any(offset is not None for offset in offsets):
        raise InputError(f"{table.where(offsets.index(None), column)}: this time has no offset, but others have one")
    else:
        starts = _in_est(table, wall, zone, column) if dated else wall
    length = int(np.gcd.reduce(np.diff(np.unique(starts)), initial=60))
    if role == "stamp" and starts.min() % _DAY and wall.min() % _DAY == length and wall.max() % _DAY == 0:
        raise InputError(
            f"{table.where(int(wall.argmin()), column)}: the times run from just after one midnight to another, so "
            "they may mark each period's end; call the column End if they do, or Start if they do not"
        )
    return starts - length * (role == "end"), length, dated


def _from_dates(table: Table, column: int) -> tuple[Minutes, int]:
    """With dates alone, a day's rows are the whole day, its hours or its intervals, in order."""
    days = _days(table, column, hourly=len(table) >= 24 * len(set(table.text(column))))
    counts, seen = Counter(days.tolist()), Counter[int]()
    usual = max(counts.values())
    starts = days.copy()
    for index, day in enumerate(days.tolist()):
        if counts[day] != usual or usual not in (1, 24, 288):
            raise InputError(
                f"{table.where(index, column)}: this date has {counts[day]} rows; with no Hour column every date "
                "needs the same number: 1, 24 or 288"
            )
        starts[index] += seen[day] * _DAY // usual
        seen[day] += 1
    return starts, _DAY // usual


def periods(table: Table, timezone: str | None = None) -> Periods | None:
    """Each row's period; None if the table has no time columns. Times are EST unless something says otherwise."""
    if not len(table):
        raise InputError(f"{table.name}: the table has a header, on row {table.header_row}, but no data under it")
    columns, zones = _time_columns(table)
    if not columns:
        return None
    if len(zones := zones | ({timezone} if timezone else set())) > 1:
        raise InputError(
            f"{table.name}, row {table.header_row}: the times are said to be {' and '.join(sorted(zones))}"
        )
    zone, dated = next(iter(zones), None), "date" in columns
    if columns.keys() & {"start", "stamp", "end"}:
        starts, length, dated = _from_stamps(table, columns, zone)
    elif list(columns) == ["date"]:
        starts, length = _from_dates(table, columns["date"])
        starts = _in_est(table, starts, zone, columns["date"]) if length < _DAY else starts
    else:
        starts, length = _from_hours(table, columns, zone)
    if not dated and zone not in (None, "EST"):
        raise InputError(f"{table.name}, row {table.header_row}: times in {zone} need a date; add a Date column")
    return Periods(starts, length, dated, tuple(columns.values()))
