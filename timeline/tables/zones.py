"""From the times on a clock in some zone to EST."""

import datetime as dt
import re
from collections import Counter
from zoneinfo import ZoneInfo

import numpy as np
from numpy.typing import NDArray

from timeline.errors import InputError
from timeline.tables.table import Table, folded
from timeline.tables.time_words import header_says

Minutes = NDArray[np.int64]
ZONES = ("EST", "UTC", "Toronto")
DAY = 1440
EST = -300

_ZONE_HEADER = re.compile(
    r"(timezone|tz)(name|id|cd|code|abbr\w*)?|(utc|gmt|tz|timezone)offset(\(?h(ours|rs?)?\)?)?|timebasis|fuseau(horaire)?"
)
_ZONE_CELL = re.compile(
    r"(?i:utc|gmt) ?([-+][\d:]+)?|E[SDP]T|[PMC][SD]T|America/\w+|(US|Canada)/Eastern|-0[45]:00"
    r"|(?i:(eastern|local)( standard| daylight| prevailing)? time)"
)


def toronto(minute: int, fold: int = 0) -> int:
    """Toronto's offset from UTC at a time on its clocks. `fold` picks the second of a doubled hour."""
    wall = dt.datetime.min + dt.timedelta(minutes=minute - DAY)
    offset = wall.replace(tzinfo=ZoneInfo("America/Toronto"), fold=fold).utcoffset()
    return round((offset or dt.timedelta()).total_seconds() / 60)


def fixed_offset(zone: str) -> int | None:
    if found := re.fullmatch(r"UTC([-+])(\d\d):(\d\d)", zone):
        return int(found[1] + "1") * (int(found[2]) * 60 + int(found[3]))
    return {"EST": EST, "UTC": 0}.get(zone)


def clock_changes(wall: Minutes) -> list[tuple[int, bool]]:
    """The hours that Toronto's clocks skip (true) or double (false) on the days of a table."""
    days = np.unique(wall // DAY)
    shifts = [(day, toronto(day + 240) - toronto(day)) for day in (days[days % 7 == 0] * DAY).tolist()]
    return [(day + (120 if shift > 0 else 60), shift > 0) for day, shift in shifts if shift]


def zone_column(table: Table) -> int | None:
    """The column that gives each row's zone. One called Zone may well hold the IESO's zones instead."""
    for position, header in enumerate(table.headers):
        sample = table.sample(position)
        if sample and (_ZONE_HEADER.fullmatch(folded(header)) or all(map(_ZONE_CELL.fullmatch, sample))):
            return position
    return None


def zones_by_row(table: Table, column: int) -> list[str]:
    """An empty cell has the zone of the row above."""
    texts, zones = table.text(column), dict[str, str]()
    for text in filter(None, dict.fromkeys(texts)):
        written = re.sub(r"(?i)^(edt|eastern daylight time)$", "UTC-4", re.sub(r"^(?=[-+\u2212]\d|0$)", "UTC", text))
        if len(found := header_says(written).zones) != 1:
            raise InputError(f"{table.where(texts.index(text), column)}: {text[:60]!r} is no time zone that is known")
        (zones[text],) = found
    latest = next(iter(zones.values()))
    return [latest := zones.get(text, latest) for text in texts]


def _refuse_unmarked_toronto(table: Table, wall: Minutes, column: int) -> None:
    """A table that skips or doubles just the hour that the clocks do is not in EST, in summer either."""
    for hour, skipped in clock_changes(wall):
        before, during, after = (int(((wall - hour) // 60 == step).sum()) for step in (-1, 0, 1))
        if before and after and (during == 0 if skipped else during == 2 * before == 2 * after):
            index = int(np.argmax((wall - hour) // 60 == int(skipped)))
            raise InputError(
                f"{table.where(index, column)}: an hour is {'missing' if skipped else 'doubled'} where Toronto's "
                "clocks change, so these times are not EST; add (Toronto) to the header, or in a case give "
                "`timezone: Toronto`"
            )


def _steps(wall: Minutes) -> tuple[int, int]:
    """How often the time rises from row to row, and how often it falls."""
    return int((np.diff(wall) > 0).sum()), int((np.diff(wall) < 0).sum())


def swapped_hours(wall: Minutes, starts: Minutes) -> Minutes:
    """Rows in no order cannot say which of Toronto's doubled hours each is in. This moves each to the other."""
    shifts, steps = np.zeros_like(wall), _steps(wall)
    for hour, skipped in clock_changes(wall) if 8 * min(steps) > max(steps) else ():
        within = (wall - hour) // 60 == 0
        if not skipped and len(np.unique(wall[within])) < within.sum():
            shifts[within] = np.where(starts < wall, 60, -60)[within]
    return shifts


def _from_toronto(table: Table, wall: Minutes, column: int) -> Minutes:
    """Of a doubled hour's rows, the first half is summer time."""
    rows, seen, starts = Counter(wall.tolist()), Counter[int](), wall.copy()
    rising, falling = _steps(wall)
    for index in range(len(wall))[:: 1 if rising >= falling else -1]:
        minute = int(wall[index])
        first, second = toronto(minute, 0), toronto(minute, 1)
        if first < second and minute - 60 in rows:
            raise InputError(f"{table.where(index, column)}: Toronto's clocks skip this hour, so the times are not its")
        seen[minute] += 1
        later = 2 * seen[minute] > rows[minute] > 1
        later |= rows[minute] == 1 and minute - 60 not in rows and minute + 60 in rows  # the table begins here
        starts[index] += EST - (second if first < second or later else first)  # a skipped hour is the one before it
    return starts


def in_est(table: Table, wall: Minutes, zone: str | None, column: int) -> Minutes:
    if zone is None:
        _refuse_unmarked_toronto(table, wall, column)
        return wall
    if zone == "Toronto":
        return _from_toronto(table, wall, column)
    if (offset := fixed_offset(zone)) is None:
        raise InputError(
            f"{table.name}, row {table.header_row}: times in {zone} cannot be read; use {', '.join(ZONES)}, or give "
            "each time its offset. If they are in one of those, say so in their header or with `timezone`"
        )
    return wall + EST - offset
