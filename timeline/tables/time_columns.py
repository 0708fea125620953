"""Which columns tell the time. A header that is understood counts for more than the look of the cells."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from timeline.errors import InputError
from timeline.tables.coded_times import coded_periods
from timeline.tables.dates import ORDERS, count_in, is_weekday, readings, split_range, split_time
from timeline.tables.layout import hours_across
from timeline.tables.table import REMARKS, Table, folded
from timeline.tables.time_words import Said, header_says

_NOUNS = {"date", "hour", "interval", "time", "period"}
# Under these, cells that tell no time are a fault. Under Number of hours or Time of day, they are something else.
_ONLY_FOR_TIME = re.compile(
    r"((delivery|trade|trading|market|operating|dispatch)?(date|day|jour|hours?|hr|he|heure|interval(le)?)"
    r"|time|date/?time|timestamp)([(\[].*)?"
)
_WITHIN_A_DAY = ("hour", "clock")
_DATE_PARTS = {"year": ("Year", "Yr", "YYYY"), "month": ("Month", "Mo", "Mth", "MM"), "day": ("Day", "Dy", "DD")}


@dataclass(frozen=True)
class TimeColumn:
    position: int
    kind: str
    """stamp (a date with its time), date, clock, hour, interval, minute, year, month, day, weekday; or count, for
    one that only looks like the hours."""
    said: Said
    trust: int
    """3 says delivery; 2 is understood; 1 has a word of time among others; 0 has none; -1 dates the file."""


Layout = dict[str, TimeColumn]
"""Columns that together place the rows, by kind."""


def _look(table: Table, position: int, serials: bool) -> str | None:
    """What most of a column's cells are. A bare number is a spreadsheet's date only where the header says so."""
    sample = table.sample(position)
    texts = [text for text in sample if serials or not re.fullmatch(r"[-+]?\d*[.,]?\d*", text)]
    parts = [split_time(text if split_time(text)[0] == "" else (split_range(text) or [text])[0]) for text in texts]
    dated = [minutes for date, minutes, _ in parts if readings(date, ORDERS)]
    if 2 * len(dated) > len(sample):
        if any(dated) or any(split_time(text)[1] for text in set(table.text(position))):
            return "stamp"
        return "date"
    return "clock" if 2 * sum(not date and minutes is not None for date, minutes, _ in parts) > len(sample) else None


def _counts(table: Table, position: int) -> list[int] | None:
    if not (sample := table.sample(position)) or any(count_in(text) is None for text in sample):
        return None
    counts = [count_in(text) for text in table.text(position)]
    return [count for count in counts if count is not None] if None not in counts else None


def _counts_periods(counts: list[int]) -> bool:
    """Whether these run through the hours or intervals of a day or of the table, each about as often."""
    often = Counter(counts)
    return (
        len(often) >= max(20, 0.9 * max(often))
        and min(often) <= 1
        and max(often) in (23, 24, 25, 287, 288, len(counts) - 1, len(counts))
        and max(often.values()) <= len(counts) / len(often) + 1
    )


def _understood(table: Table, position: int, said: Said) -> str | None:
    """The kind of a column whose header is all words of time."""
    nouns, sample = said.meanings & _NOUNS, table.sample(position)
    if not nouns and (part := said.meanings & {"year", "month", "minute"}):
        return _look(table, position, serials=False) or min(part)
    look = _look(table, position, serials=bool(nouns & {"date", "time"} or (said.edges and not nouns)))
    if look in ("stamp", "date"):
        return look
    counted = 2 * sum(count_in(text) is not None for text in sample) > len(sample)
    if not (
        look
        or said.zones
        or ("hour" in nouns and said.edges)
        or _ONLY_FOR_TIME.fullmatch(folded(table.headers[position]))
    ):
        if nouns == {"date"}:
            return "day" if counted and "month" in said.meanings else None
        if not counted or len(set(table.text(position))) < 12:
            return None
    if "interval" in nouns:
        return "clock" if look else "interval"
    if "hour" in nouns:
        return "clock" if look and not all(count_in(text) is not None for text in sample) else "hour"
    if look or "time" in nouns:
        return look or ("hour" if counted and _counts_periods(_counts(table, position) or [0]) else "clock")
    if nouns == {"date"}:
        return "weekday" if sample and all(map(is_weekday, sample)) else "day" if counted else "date"
    return None


def _column(table: Table, position: int) -> TimeColumn | None:
    header = table.headers[position]
    said = header_says(header)
    if REMARKS.fullmatch(header) and header != "#":
        return None
    if said.meanings and not said.unknown and (kind := _understood(table, position, said)):
        return TimeColumn(position, kind, said, 2 + ("delivery" in said.meanings))
    trust = -1 if said.about_the_file else int(bool(said.meanings & _NOUNS or said.zones))
    if table.is_full(position) and (kind := _look(table, position, serials=False)):
        return TimeColumn(position, kind, said, 3 if "delivery" in said.meanings else trust)
    return None


def _counting(table: Table, position: int) -> TimeColumn | None:
    """A column that counts like the hours, whatever it is called."""
    said = header_says(table.headers[position])
    if "rank" not in said.unknown and (counts := _counts(table, position)) and _counts_periods(counts):
        hours = max(counts) <= 24 and bool(said.meanings) and not said.unknown
        return TimeColumn(position, "hour" if hours else "count", said, int(bool(said.meanings)))
    return TimeColumn(position, "count", said, 0) if _coded(table, position) else None


def _coded(table: Table, position: int) -> list[int] | None:
    periods = coded_periods(table.sample(position)) and coded_periods(table.text(position))
    return periods if periods and _counts_periods(periods) else None


def _abbreviated_date(table: Table) -> list[TimeColumn]:
    """Alone, MM or DD could be anything. Beside the other two, each is a part of the date."""
    found = {kind: table.find(*headers) for kind, headers in _DATE_PARTS.items()}
    parts = [TimeColumn(table.position(name), kind, Said(), 2) for kind, name in found.items() if name]
    return parts if len(parts) == len(_DATE_PARTS) else []


def time_columns(table: Table) -> list[TimeColumn]:
    """Every column that may tell the time."""
    across = set(hours_across(table.headers))
    found = [column for at in range(len(table.headers)) if at not in across and (column := _column(table, at))]
    found += [part for part in _abbreviated_date(table) if all(each.position != part.position for each in found)]
    if not any(each.kind in (*_WITHIN_A_DAY, "stamp") and each.trust >= 2 for each in found):
        others = sorted(set(range(len(table.headers))) - across - {each.position for each in found})
        found += [column for at in others if (column := _counting(table, at))]
    # With the hours across, the corner may say Hour over the rows' labels.
    return [
        each
        for each in found
        if not across or any(map(str.isdigit, "".join(table.sample(each.position)))) or each.kind == "month"
    ]


def _named(table: Table, found: list[TimeColumn], names: Sequence[str]) -> list[TimeColumn]:
    """The columns that `time_column` names, and those others that only complete them."""
    chosen: list[TimeColumn] = []
    for position in map(table.position, names):
        said = header_says(table.headers[position])
        column = next((each for each in found if each.position == position and each.kind != "count"), None)
        most = max(_counts(table, position) or [0])
        counted = "interval" if most in (287, 288) or any(each.kind == "hour" for each in chosen) else "hour"
        kind = column.kind if column else _look(table, position, serials=True) or counted
        chosen.append(TimeColumn(position, kind, said, 3))
    rivals = {"date": ("date", "year", "day"), "year": ("date",), "hour": _WITHIN_A_DAY, "clock": _WITHIN_A_DAY}
    displaced = {"stamp", "count"}.union(*((each.kind, *rivals.get(each.kind, ())) for each in chosen))
    whole = any(each.kind == "stamp" for each in chosen)
    return chosen + [each for each in found if not whole and each.kind not in displaced]


def _contends(trust: int, top: int) -> bool:
    """Only a header that says delivery, or one that dates the file, settles which of two columns is the time."""
    return trust == top or (top < 3 and trust >= 0)


def _best(columns: list[TimeColumn]) -> list[TimeColumn]:
    """The most trusted, then those that only a reading of both can rule out."""
    top = max((column.trust for column in columns), default=0)
    kept = [column for column in columns if _contends(column.trust, top)]
    return sorted(kept, key=lambda column: -column.trust)


def _dates_for(time: TimeColumn, dates: list[Layout]) -> list[Layout]:
    """Start Time goes with Start Date, and Hour (UTC) with Date (UTC)."""
    alike = [each for each in dates if next(iter(each.values())).said.zones == time.said.zones] or dates
    return [each for each in alike if next(iter(each.values())).said.edges in (time.said.edges, frozenset())] or alike


def _dates(table: Table, of: dict[str, list[TimeColumn]]) -> list[Layout]:
    real = [column for column in of["date"] if _look(table, column.position, serials=True)]
    dates = [{"date": column} for column in _best(real)]
    if of["year"] and of["month"] and of["day"] and all(column.trust < 3 for column in real):
        dates = [each for each in dates if each["date"].trust > 0]
        dates.append({kind: of[kind][0] for kind in ("day", "month", "year")})
    if dates or of["stamp"]:
        return dates
    # A column that is called the date and holds none is refused when it is read, unless it is some Day's label.
    called = [
        *(each for each in of["day"] if "month" not in each.said.meanings),
        *(each for each in of["date"] if "date" in table.headers[each.position].casefold()),
    ]
    varied = [each for each in of["date"] if any(map(str.isdigit, "".join(table.sample(each.position))))]
    return [{"date": column} for column in [*called, *varied][:1]]


def _divides_hours(table: Table, minutes: TimeColumn) -> bool:
    often = Counter(_counts(table, minutes.position) or [0])
    return (
        len(often) > 1 and all(minute % 5 == 0 for minute in often) and max(often.values()) <= min(often.values()) + 1
    )


def _within_a_day(table: Table, of: dict[str, list[TimeColumn]]) -> Iterator[Layout]:
    times = [column for kind in _WITHIN_A_DAY for column in of[kind]]
    top = max((column.trust for column in times), default=0)
    for column in times:
        if column.trust == top and (top > 0 or not of["interval"]):
            layout = {column.kind: column}
            minutes = [each for each in of["minute"] if _divides_hours(table, each)]
            if column.kind == "hour" and (finer := of["interval"] or minutes):
                layout[finer[0].kind] = finer[0]
            yield layout
    if of["interval"] and not of["hour"]:
        yield {"interval": of["interval"][0]}


def _refuse_disorder(table: Table, column: TimeColumn, date: Layout) -> None:
    """Rows are about to be taken in their order, so a column that counts like the hours must agree with it."""
    coded = _coded(table, column.position)
    counts = coded or _counts(table, column.position) or []
    days: dict[tuple[str, ...], list[int]] = {}
    for count, *day in zip(counts, *(table.text(each.position) for each in date.values()), strict=True):
        days.setdefault(tuple(day), []).append(count)
    first, last = min(counts), max(counts)
    for day_counts in days.values():
        steps = all(after - before in (0, 1, first - last) for before, after in pairwise(day_counts))
        if not steps or (day_counts[0] != first and last in (23, 24, 287, 288)):
            header = table.headers[column.position]
            cure = f"call it Hour, or in a case give `time_column: {header}`, or"
            cure = "write it as 2025-06-24 13:00 or 13:00, or in a case give" if coded else cure
            raise InputError(
                f"{table.name}, row {table.header_row}, column {header or column.position + 1}: this looks like the "
                f"time, and is not in the order of the rows; {cure} `time_column: none` to take the rows in order"
            )


def layouts(table: Table, found: list[TimeColumn], names: Sequence[str] = ()) -> list[Layout]:
    """Each way to place the rows that no header rules out, the likeliest first. None means row order."""
    found = _named(table, found, names) if names else found
    if any(column.kind in _WITHIN_A_DAY and column.trust >= 2 for column in found):  # an export's time is no rival
        found = [each for each in found if each.kind != "stamp" or len(set(table.text(each.position))) > 1] or found
    kinds = ("stamp", "date", "clock", "hour", "interval", "minute", "year", "month", "day", "count")
    of = {kind: [column for column in found if column.kind == kind] for kind in kinds}
    dates, times = _dates(table, of), list(_within_a_day(table, of))
    parts = [date | time for time in times for date in _dates_for(next(iter(time.values())), dates)]

    def trust(layout: Layout) -> int:
        """That of its date, if its time is understood."""
        first, *others = (column.trust for column in layout.values())
        return first if min(others, default=2) >= 2 else min(first, *others)

    ways = [*parts, *({"stamp": column} for column in of["stamp"])]
    if dates and not times and max(map(trust, dates)) > 0 >= max(map(trust, ways), default=0):
        ways = [way for way in ways if len(set(table.text(way["stamp"].position))) > len(table) // 2]
    top = max(map(trust, ways), default=0)
    ways = [way for way in ways if _contends(trust(way), top) or _is_twin(way, top)]
    if ways or times:
        return sorted(ways, key=lambda way: (-trust(way), "hour" not in way, _ends(way))) or times
    starts = [date for date in dates if not _ends(date)] or dates
    for column in of["count"]:
        _refuse_disorder(table, column, starts[0] if starts else {})
    return starts


def _is_twin(way: Layout, top: int) -> bool:
    """A stamp that gives its zone can show which zone the delivery date and hour are in."""
    return top == 3 and "stamp" in way and way["stamp"].trust == 2 and bool(way["stamp"].said.zones)


def _ends(layout: Layout) -> bool:
    return "hour" not in layout and any(column.said.edges == {"ending"} for column in layout.values())
