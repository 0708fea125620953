"""The days for which reports are read."""

import datetime as dt
from zoneinfo import ZoneInfo

from timeline.case.clock import EST
from timeline.case.schema import MOST_DAYS
from timeline.case.values import shown
from timeline.errors import InputError

DAYS_REMEMBERED = 7
FIRST_MARKET_DAY = dt.date(2002, 5, 1)
FIRST_RENEWED_DAY = dt.date(2025, 5, 1)


def today() -> dt.date:
    return dt.datetime.now(EST).date()


def dam_begins(date: dt.date) -> dt.datetime:
    """T2. What is issued later cannot have been the DAM's."""
    return dt.datetime.combine(date - dt.timedelta(days=1), dt.time(10), ZoneInfo("America/Toronto"))


def date_in(value: object) -> dt.date:
    if str(value).strip().casefold() == "yesterday":
        return today() - dt.timedelta(days=1)
    try:
        return dt.date.fromisoformat(str(value).strip())
    except ValueError:
        raise InputError(f"{shown(value)} is not a date; write YYYY-MM-DD, or yesterday") from None


def days_from(first: dt.date, last: dt.date) -> list[dt.date]:
    if first < FIRST_MARKET_DAY:
        raise InputError(f"{first}: Ontario's market opened on {FIRST_MARKET_DAY}")
    if not 0 <= (last - first).days < MOST_DAYS:
        raise InputError(f"{first} to {last}: a range runs forward, for at most {MOST_DAYS} days")
    return [first + dt.timedelta(days=count) for count in range((last - first).days + 1)]


def days_before(date: dt.date) -> list[dt.date]:
    """Yesterday first."""
    return [date - dt.timedelta(days=age + 1) for age in range(DAYS_REMEMBERED)]
