"""What a case may say of a table's times, and the periods that come of reading them."""

import datetime as dt
from collections.abc import Iterable
from dataclasses import dataclass

from timeline.errors import InputError
from timeline.tables.zones import DAY, Minutes

MIDNIGHTS = ("first", "last")


@dataclass(frozen=True)
class TimeKeys:
    """What a case says of a table's times."""

    timezone: str | None = None
    stamps: str | None = None
    midnight: str | None = None
    time_column: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Periods:
    starts: Minutes
    """By row: EST minutes since the day before 1 January of year 1, or if not `dated` since the first midnight."""
    length: int
    dated: bool
    columns: tuple[int, ...]
    zone: str | None
    """None if nothing says, and then it is EST."""
    edge: str
    edge_said: bool
    rival: "Periods | None" = None
    """Where only the order of the rows places some, and it may be another: the periods if it is."""
    doubt: str = ""
    """What to say if the rival gives other values."""

    def refuse_doubt(self, rows: Iterable[int]) -> None:
        if self.rival and any(self.rival.starts[row] != self.starts[row] for row in rows):
            raise InputError(self.doubt)

    def since(self, date: dt.date) -> Minutes:
        """Minutes since 00:00 EST on a date."""
        return self.starts - date.toordinal() * DAY * self.dated

    def label(self, row: int) -> str:
        day, minute = divmod(int(self.starts[row]), DAY)
        date = f"{dt.date.fromordinal(max(day, 1))} " if self.dated else f"day {day + 1}, " * (day > 0)
        return f"{date}{minute // 60:02}:{minute % 60:02} EST (hour ending {minute // 60 + 1})"
