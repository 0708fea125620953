"""When each row begins in EST, given the columns that tell the time."""

import re
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from timeline.errors import InputError
from timeline.tables.dates import count_in, month_in, split_range, split_time
from timeline.tables.periods import Periods, TimeKeys
from timeline.tables.table import Table, folded
from timeline.tables.time_columns import Layout, TimeColumn
from timeline.tables.time_words import Said
from timeline.tables.zones import (
    DAY,
    EST,
    Minutes,
    clock_changes,
    fixed_offset,
    in_est,
    swapped_hours,
    toronto,
    zones_by_row,
)

_ALL = slice(None)
_SECOND = 1.001 / 60
_DAYLIGHT_FLAG = re.compile(r"(is)?(dst|daylight(savings?)?(time)?)(flag|ind(icator)?|active|ineffect)?\??")
_SAY_WHICH = "call the column End if they do, or Start if they do not; or give `stamps: ending` or `stamps: beginning`"


def _in_order(wall: Minutes, length: int) -> float:
    """The share of the steps from row to row that are one period, or none."""
    return float((np.abs(np.diff(wall)) <= length).mean()) if len(wall) > 1 else 1


class Placing:
    """One reading of a table's times. A key counts first, then the columns' headers, then titles and notes."""

    def __init__(self, table: Table, layout: Layout, keys: TimeKeys, prose: Said, zone_column: int | None) -> None:
        self.table, self.layout, self.keys = table, layout, keys
        self.dated = bool(layout.keys() & {"stamp", "date", "year"})
        kinds = [kind for kind in ("stamp", "clock", "hour", "interval", "date", "day") if kind in layout]
        self.main = layout[kinds[0]]
        self.column = self.main.position
        self.offsets: Minutes | None = None
        self.zone = self._zone(prose, zone_column)
        edges = self.main.said.edges if len(self.main.said.edges) == 1 else frozenset()
        self.edge = self._one(edges, keys.stamps, prose.edges, "`stamps`")
        self._edge_doubt = prose.edge_doubt
        self._shifts, self._doubt = np.zeros(len(table), dtype=np.int64), ""
        """How far each row would move if the rows were in another order, and why they may be."""

    def _fault(self, cause: str) -> InputError:
        return InputError(f"{self.table.name}, row {self.table.header_row}: {cause}")

    def _one(self, headers: frozenset[str], key: str | None, prose: frozenset[str], name: str) -> str | None:
        said = {key} if key and len(headers) > 1 else (headers | {key} if key else headers) or prose
        if len(said) > 1:
            raise self._fault(f"the times are said to be {' and '.join(sorted(said))}; keep one, or give {name}")
        return next(iter(said), None)

    def _zone(self, prose: Said, zone_column: int | None) -> str | None:
        table, key = self.table, self.keys.timezone
        zones = frozenset[str]().union(*(column.said.zones for column in self.layout.values()))
        if zone_column is not None and not key and zones <= {"Toronto"}:
            by_row = zones_by_row(table, zone_column)
            offsets = [fixed_offset(zone) for zone in by_row]
            if len(set(by_row)) > 1 and None not in offsets and self.dated:
                self.offsets = np.array(offsets, dtype=np.int64)
                return f"the zones of column {table.headers[zone_column]}"
            zones = frozenset(by_row)
        if (zone := self._one(zones, key, prose.zones, "`timezone`")) is not None:
            return zone
        flags = [at for at, header in enumerate(table.headers) if _DAYLIGHT_FLAG.fullmatch(folded(header))]
        if flags and {text.casefold() for text in table.text(flags[0])} & {"1", "y", "yes", "true"}:
            raise self._fault(f"column {table.headers[flags[0]]} speaks of daylight time; give `timezone`")
        if prose.doubt:
            raise self._fault(f"the zone in {prose.doubt[:80]!r} is not understood; give `timezone`")
        return None

    def _in_est(self, wall: Minutes, rows: NDArray[np.bool_] | slice = _ALL) -> Minutes:
        if self.offsets is not None:
            return wall + EST - self.offsets
        starts = in_est(self.table, wall, self.zone, self.column) if self.dated else wall
        if self.dated and self.zone == "Toronto" and (shifts := swapped_hours(wall, starts)).any():
            self._shifts[rows] = shifts
            self._doubt = (
                f"{self.table.where(int(np.flatnonzero(self._shifts)[0]), self.column)}: Toronto's clocks double this "
                "hour, and the rows are in no order that says which is first; sort them, or give each time its offset"
            )
        return starts

    def _counted(self, column: int, first: int, last: int, what: str) -> Minutes:
        texts = self.table.text(column)
        read = {text: count for text in set(texts) if (count := count_in(text)) is not None}
        if len(read) > 12 and all(count % 100 == 0 for count in read.values()):  # 0100 to 2400
            read = {text: count // 100 for text, count in read.items()}
        self.table.refuse(
            [
                f"{self.table.where(index, column)}: "
                + (f"{text[:60]!r} is not {what}" if text else "the cell is empty")
                for index, text in enumerate(texts)
                if not first <= read.get(text, -1) <= last
            ]
        )
        return np.array([read[text] for text in texts], dtype=np.int64)

    def _days(self, hourly: bool = True, texts: list[str] | None = None) -> Minutes:
        table, layout = self.table, self.layout
        if "year" in layout:
            parts = zip(*(table.text(layout[kind].position) for kind in ("year", "month", "day")), strict=True)
            texts = [f"{year}-{month_in(month) or month}-{day}" for year, month, day in parts]
            dates = table.dates(layout["day"].position, texts=texts, order="year_first")
        elif self.dated:
            column = layout.get("date", self.main).position
            dates = table.dates(column, daily=hourly, texts=None if "date" in layout else texts)
        else:
            return np.zeros(len(table), dtype=np.int64)
        return np.array([date.toordinal() * DAY for date in dates], dtype=np.int64)

    def _with_last_midnights(self, wall: Minutes, zero: Minutes, length: int) -> Minutes:
        """Ends of periods, where 24:00 may be shown as 00:00 on the same date. `zero` marks the rows at 00:00."""
        moved, days = wall + DAY * zero, wall // DAY
        if not zero.any() or self.keys.midnight == "first":
            return wall
        if self.keys.midnight == "last" or not self.dated:
            return moved
        if not zero[days == days.min()].any() or zero[days == days.max()].all():
            return wall
        as_written, as_moved = _in_order(wall, length), _in_order(moved, length)
        if as_moved > max(as_written, 0.8) or days.min() == days.max():
            return moved
        if as_written > 0.8 and (
            "stamp" in self.layout or not zero[days == days.max()].any() or (moved % DAY).max() < DAY - length
        ):
            return wall
        raise InputError(
            f"{self.table.where(int(zero.argmax()), self.column)}: 00:00 may be the first or the last moment of its "
            "date; write 24:00 for the last, or in a case give `midnight: first` or `midnight: last`"
        )

    def _hours(self, days: Minutes) -> Minutes:
        """Minutes from each row's date to the beginning of its hour."""
        texts, header = self.table.text(self.column), self.table.headers[self.column]
        counts = [count_in(text) for text in texts]
        if self.edge is None:
            # Hour is the IESO's hour ending. Under another header, hours that count from 0 can only begin.
            from_zero = 0 in counts and 24 not in counts and (counts[0], counts[-1]) != (1, 0)
            is_hour = "hour" in self.main.said.meanings and folded(header).endswith(("hour", "hours", "hr", "heure"))
            begins = texts[0][:2].upper() == "HB" or (from_zero and not is_hour and texts[0][:2].upper() != "HE")
            self.edge = "beginning" if begins else None
        if self.edge == "beginning":
            return (
                self._counted(self.column, 0, 23 + self._long_days if self.dated else 99_999, "an hour from 0 to 23")
                * 60
            )
        what = "an hour ending from 1 to 24; if hours count from 0, call the column Hour beginning"
        shown_as_clock = self.edge == "ending" and all(":" in text for text in texts)
        last = 24 + self._long_days if self.dated else 99_999
        ends = self._counted(self.column, int(not shown_as_clock), last, f"{what}, or give `stamps: beginning`") * 60
        return self._with_last_midnights(days + ends, (ends == 0).astype(np.int64), 60) - days - 60

    @property
    def _long_days(self) -> bool:
        return self.zone == "Toronto"

    def _from_counts(self) -> tuple[Minutes, int]:
        days, hourly = self._days(), "hour" in self.layout
        minutes, length = self._hours(days) if hourly else np.zeros_like(days), 60
        if "interval" in self.layout:
            last, length = 12 if hourly else 288 if self.dated else 99_999, 5
            what = f"an interval from 1 to {last}"
            minutes += (self._counted(self.layout["interval"].position, 1, last, what) - 1) * 5
        self.edge = self.edge or "ending"
        starts, counted = days + minutes, np.zeros(len(days), dtype=bool)
        for hour, skipped in clock_changes(days) if self.dated and self._long_days else ():
            # A day of 23 or 25 hours may number them straight through, in place of following the clock.
            midnight = hour // DAY * DAY
            if minutes[days == midnight].max() // 60 == (22 if skipped else 24):
                counted |= days == midnight
                starts[days == midnight] += EST - toronto(midnight)
        if (~counted).any():
            starts[~counted] = self._in_est(starts[~counted], ~counted)
        return starts, length

    def _texts(self) -> tuple[list[str], set[float]]:
        """Each row's time; for a column of ranges, its beginning, and the ranges' lengths."""
        texts = self.table.text(self.column)
        if "minute" in self.layout:
            minutes = self.table.text(self.layout["minute"].position)
            return [f"{hour}:{minute:0>2}" for hour, minute in zip(texts, minutes, strict=True)], set()
        ranges = {text: found for text in set(texts) if (found := split_range(text))}
        if len({last for _, last in ranges.values()}) <= 2:  # 09:00-05:00 is a time with its offset
            return texts, set()
        self.edge = "beginning"
        spans = {((split_time(last)[1] or 0) - (split_time(first)[1] or 0)) % DAY for first, last in ranges.values()}
        return [ranges[text][0] if text in ranges else text for text in texts], spans

    def _clock_times(self, texts: list[str]) -> tuple[Minutes, list[int | None]]:
        """Minutes past midnight, and offsets. A spreadsheet's fill-down drifts, and an end may be written as 00:59."""
        table, whole = self.table, "stamp" in self.layout
        parts = [split_time(text) for text in texts]
        written = np.array([minutes or 0 for _, minutes, _ in parts], dtype=float)
        marks = np.round(written / 5) * 5
        short = marks - written
        slack = 1 + _SECOND if self.edge == "ending" and (short > 0).all() else _SECOND
        faults = []
        for index, (date, minutes, _) in enumerate(parts):
            # A spreadsheet shows midnight as the bare date.
            if not texts[index] or (not whole and (minutes is None or date)):
                cause = f"{texts[index][:60]!r} is not a time" if texts[index] else "the cell is empty"
                faults.append(f"{table.where(index, self.column)}: {cause}")
            elif abs(short[index]) > slack:
                faults.append(f"{table.where(index, self.column)}: {texts[index]!r} is not on a five-minute mark")
        table.refuse(faults)
        if self.edge is None and (short > 0).all():
            raise InputError(f"{table.where(0, self.column)}: {texts[0]!r} may mark a period's end; {_SAY_WHICH}")
        return marks.astype(np.int64), [offset for _, _, offset in parts]

    def _hour_column_says_ending(self, wall: Minutes, length: int, others: list[TimeColumn]) -> bool:
        for other in others if self.zone in (None, "EST") else ():
            if other.kind == "hour" and other.trust >= 2 and not other.said.zones - {"EST"}:
                first = other.said.edges != {"beginning"}
                if [count_in(text) for text in self.table.text(other.position)] == list(
                    (wall - length) % DAY // 60 + first
                ):
                    return True
        return False

    def _from_stamps(self, others: list[TimeColumn]) -> tuple[Minutes, int]:
        table, (texts, spans) = self.table, self._texts()
        minutes, offsets = self._clock_times(texts)
        wall, zero = minutes + self._days(texts=texts), (minutes == 0).astype(np.int64)
        length = int(np.gcd.reduce(np.diff(np.unique(wall)), initial=60))
        has_offsets = any(offset is not None for offset in offsets)
        if self.edge is None and not has_offsets and self._hour_column_says_ending(wall, length, others):
            self.edge = "ending"
        if self.edge is None and self._edge_doubt:
            raise self._fault(f"{self._edge_doubt[:80]!r} may say that the times mark each period's end; {_SAY_WHICH}")
        if self.edge == "ending":
            wall = self._with_last_midnights(wall, zero, length)
        if not has_offsets:
            starts = self._in_est(wall)
        elif None in offsets:
            raise InputError(
                f"{table.where(offsets.index(None), self.column)}: this time has no offset, but others have one"
            )
        else:
            starts, self.zone = wall + EST - np.array(offsets, dtype=np.int64), "each time's own offset"
        if spans and not any(length - 1 <= span <= length for span in spans):
            raise self._fault(f"the ranges of {table.headers[self.column]} must follow on, and be 5 to 60 minutes long")
        if self.edge is None:
            to_midnight = starts.min() % DAY and wall.min() % DAY == length and wall.max() % DAY == 0
            if to_midnight or (
                _in_order(wall + DAY * zero, length) > max(_in_order(wall, length), 0.8)
                and minutes[[0, -1]].tolist() in ([length, 0], [0, length])
            ):
                raise InputError(
                    f"{table.where(int(np.argmax(minutes == length)), self.column)}: the times run from just after one "
                    f"midnight to another, so they may mark each period's end; {_SAY_WHICH}"
                )
        return starts - length * (self.edge == "ending"), length

    def _from_dates(self, others: list[TimeColumn]) -> tuple[Minutes, int]:
        """With dates alone, a day's rows are the whole day, its hours or its intervals, in order."""
        table = self.table
        days = self._days(hourly=len(table) >= 24 * len(set(table.text(self.column))))
        _, day, counts = np.unique(days, return_inverse=True, return_counts=True)
        usual = int(counts.max())
        if (wrong := (counts[day] != usual) | (usual not in (1, 24, 288))).any():
            raise InputError(
                f"{table.where(int(wrong.argmax()), self.column)}: this date has {counts[day][wrong][0]} rows; with no "
                "Hour column every date needs the same number: 1, 24 or 288. `time_column` names a column of hours"
            )
        starts = days.copy()
        starts[np.argsort(days, kind="stable")] += np.arange(len(days)) % usual * (DAY // usual)
        forwards = self.keys.time_column or any(other.kind == "count" for other in others)  # a count is in order
        if usual > 1 and (np.diff(days) <= 0).all() and days[0] != days[-1] and not forwards:
            self._shifts = DAY - DAY // usual - 2 * (starts - days)
            self._doubt = (
                f"{table.name}, row {table.header_row}: the dates run backwards, so each day's rows may too; add an "
                f"Hour column, or if each day runs forwards give `time_column: {table.headers[self.column]}`"
            )
        self.edge = "beginning"
        return self._in_est(starts) if usual > 1 else starts, DAY // usual

    def _refuse_unknown_words(self) -> None:
        """A word that is not understood may name a zone or an edge, unless both are known without it."""
        settled = (self.zone and self.edge) or self.keys.timezone or self.keys.stamps
        if (doubt := self.main.said.doubt) and self.main.kind not in ("date", "day") and not settled:
            raise self._fault(
                f"{doubt!r} in {self.table.headers[self.column]!r} is not understood, and may change what the times "
                "mean; take it out, or give `timezone` or `stamps`"
            )

    def periods(self, others: list[TimeColumn]) -> Periods:
        if self.layout.keys() & {"stamp", "clock", "minute"}:
            starts, length = self._from_stamps(others)
        elif self.layout.keys() & {"hour", "interval"}:
            starts, length = self._from_counts()
        else:
            starts, length = self._from_dates(others)
        self._refuse_unknown_words()
        if not self.dated and self.zone not in (None, "EST", "Toronto", "each time's own offset"):
            raise self._fault(f"times in {self.zone} need a date; add a Date column")
        columns = tuple(column.position for column in self.layout.values())
        found = Periods(starts, length, self.dated, columns, self.zone, self.edge or "beginning", bool(self.edge))
        if not self._doubt:
            return found
        return replace(found, rival=replace(found, starts=starts + self._shifts), doubt=self._doubt)
