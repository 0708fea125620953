"""Market time (T1): whole minutes since 00:00 EST on the first dispatch day, negative before it."""

import datetime as dt
import re
from dataclasses import dataclass
from zoneinfo import ZoneInfo

from timeline.errors import InputError

EST = dt.timezone(dt.timedelta(hours=-5))
INTERVAL = 5
HOUR = 60
DAY = 24 * HOUR
INTERVALS_PER_HOUR = HOUR // INTERVAL
INTERVALS_PER_DAY = DAY // INTERVAL
NEVER = 10**9
YEARS = range(1950, 2200)


def minute_of_day(text: object) -> int | None:
    """The minutes in "HH:MM", up to "24:00"; None if the text is not of that form."""
    found = re.fullmatch(r"(\d{1,2}):([0-5]\d)(?::00)?", text.strip()) if isinstance(text, str) else None
    minutes = int(found[1]) * HOUR + int(found[2]) if found else None
    return minutes if minutes is not None and minutes <= DAY else None


def _moment(text: str) -> dt.datetime:
    """ISO 8601, and also 9:00, 24:00 and a closing EST or EDT."""
    if not (found := re.fullmatch(r"([12]\d{3}-\d\d-\d\d)[T ]+([\d:]+) *(EST|EDT|UTC)?", text)):
        return dt.datetime.fromisoformat(text)
    if (minutes := minute_of_day(found[2])) is None:
        return dt.datetime.fromisoformat(text)
    zone = {"EDT": dt.timezone(dt.timedelta(hours=-4)), "UTC": dt.UTC}.get(found[3], EST)
    return dt.datetime.fromisoformat(found[1]).replace(tzinfo=zone) + dt.timedelta(minutes=minutes)


def round_up(minute: float, step: int) -> int:
    return -int((1e-9 - minute) // step) * step


def intervals_between(start: int, end: int) -> slice:
    """The intervals that begin in [start, end), as a slice of a series."""
    return slice(*(max(0, round_up(minute, INTERVAL) // INTERVAL) for minute in (start, end)))


@dataclass(frozen=True)
class Clock:
    """The span of a case: `days` simulated days, then `extra_hours` of data that only the DAM looks at."""

    date: dt.date
    days: int = 1
    extra_hours: int = 0

    @property
    def end(self) -> int:
        return self.days * DAY

    @property
    def hours(self) -> int:
        return self.days * 24 + self.extra_hours

    @property
    def intervals(self) -> int:
        return self.hours * INTERVALS_PER_HOUR

    @property
    def origin(self) -> dt.datetime:
        return dt.datetime.combine(self.date, dt.time(), EST)

    def time(self, minute: int) -> dt.datetime:
        return self.origin + dt.timedelta(minutes=int(minute))

    def label(self, minute: int) -> str:
        """A time as a person would write it: "HH:MM" on the first day, else with its date."""
        return self.time(minute).strftime("%H:%M" if 0 <= minute < DAY else "%Y-%m-%d %H:%M")

    def minute(self, value: object) -> int:
        """Read "HH:MM" on the first day, or a full date and time, which is EST unless it has an offset."""
        if (minutes := minute_of_day(value)) is not None:
            return minutes
        try:
            moment = value if isinstance(value, dt.datetime) else _moment(str(value).strip())
        except ValueError:
            raise ValueError(f'{str(value)[:60]!r} is not a time; write "HH:MM" or "YYYY-MM-DD HH:MM"') from None
        if moment.year not in YEARS:
            raise ValueError(f"the year {moment.year} is outside {YEARS[0]} to {YEARS[-1]}")
        if moment.second or moment.microsecond:
            raise ValueError(f"{value!r} has seconds; times are whole minutes")
        moment = moment if moment.tzinfo else moment.replace(tzinfo=EST)
        return round((moment - self.origin).total_seconds() / 60)

    def minute_given(self, value: object, place: str = "") -> int:
        """As `minute`, for a time that a user gave in some place, such as an option."""
        try:
            return self.minute(value)
        except ValueError as error:
            raise InputError(f"{place}: {error}" if place else str(error)) from None

    def prevailing(self, day: int, minutes: int) -> int:
        """The market minute at which Toronto's clocks show `minutes` past midnight on a day (T2)."""
        wall = dt.datetime.combine(self.date, dt.time()) + dt.timedelta(days=day, minutes=minutes)
        return self.minute(wall.replace(tzinfo=ZoneInfo("America/Toronto")))
