"""Fetching the reports that some days need into a cache, and saying which have expired."""

import datetime as dt
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

from platformdirs import user_cache_path

from timeline.errors import InputError
from timeline.ieso import wanted
from timeline.ieso.cache import Cache
from timeline.ieso.days import FIRST_RENEWED_DAY, dam_begins, days_before, today
from timeline.ieso.notes import Notes, hours_ending
from timeline.ieso.server import Server

KEPT_DAYS = 90  # about as long as the IESO keeps a daily or hourly report
WHAT_TO_DO = (
    "replay a recent day (`timeline replay yesterday`), or give your own copies with --data DIR; a daily "
    "`timeline fetch` keeps the days to come"
)

Tell = Callable[[str], None]


@dataclass(frozen=True)
class Holdings:
    """What the cache has of a day."""

    date: dt.date
    lacking: str
    """Why it cannot be replayed, if it cannot."""
    day_ahead_prices: bool
    real_time_hours: list[bool]
    """Empty if they were not asked for."""
    forecasts: bool
    """Whether it has a demand forecast from before the DAM."""

    @property
    def unpriced(self) -> list[str]:
        """The markets with no price at all."""
        return ["DAM"] * (not self.day_ahead_prices) + ["RT"] * (set(self.real_time_hours) == {False})

    @property
    def gaps(self) -> list[str]:
        if self.lacking:
            return [self.lacking]
        prices = [f"no {market} prices" for market in self.unpriced if self.date >= FIRST_RENEWED_DAY]
        if len(set(self.real_time_hours)) > 1:
            prices.append(f"no RT prices for {hours_ending(not had for had in self.real_time_hours)}")
        return prices + ["no forecast from before the DAM"] * (not self.forecasts)


def default_folder() -> Path:
    return user_cache_path("market-timeline") / "ieso"


@contextmanager
def _opened(dates: Sequence[dt.date], url: str | None, folder: Path | None, notes: Notes) -> Iterator[Cache]:
    if dates[-1] >= today():
        raise InputError(f"{dates[-1]}: the day is not over, so its reports are not complete")
    with closing(Server(url, notes)) as server:
        yield Cache(folder or default_folder(), server)


def _is_old(date: dt.date) -> bool:
    return (today() - date).days > KEPT_DAYS


def _lacking(cache: Cache, date: dt.date) -> str:
    for files in wanted.essentials(date):
        if not any(map(cache.has, files)):
            fault = next(filter(None, (cache.server.faults.get(file.path) for file in files)), cache.server.outage)
            names = " nor ".join(Path(file.path).name for file in files)
            why = "the report has expired" + ", or is not published yet" * (not _is_old(date))
            return fault or f"{cache.server.base} has no {names}: {why}"
    return ""


def _hours(cache: Cache, report: str, date: dt.date) -> list[bool]:
    """Single hours go missing. Only an old day that lacks every one of a few is taken to have expired."""
    files = wanted.hourly(report, date)
    ask = not _is_old(date) or any(map(cache.has, files[::5]))
    return [cache.has(file, ask) for file in files]


def _real_time_prices(cache: Cache, date: dt.date) -> list[bool]:
    reports = [_hours(cache, report, date) for report in wanted.HOURLY_PRICES if date >= FIRST_RENEWED_DAY]
    return [any(hours[hour] for hours in reports) for hour in range(24)]


def _holdings(cache: Cache, date: dt.date, real_time_prices: bool) -> Holdings:
    lacking, priced = _lacking(cache, date), sum(map(cache.has, wanted.day_ahead_prices(date))) > 0
    demand, _ = (cache.has_version(file, dam_begins(date)) for file in wanted.forecasts(date))
    _hours(cache, "RealtimeTotals", date)
    return Holdings(date, lacking, priced, _real_time_prices(cache, date) if real_time_prices else [], demand)


def _gather(cache: Cache, dates: Sequence[dt.date], tell: Tell, real_time_prices: bool = True) -> list[Holdings]:
    held, told = [], 0
    for date in dates:
        held.append(_holdings(cache, date, real_time_prices))
        if count := len(cache.downloaded) - told:
            tell(f"Downloaded {count:,} file{'s' * (count > 1)} for {date}")
        told += count
    for files in wanted.optional(dates):
        any(map(cache.has, files))
    if real_time_prices:
        _real_time_prices(cache, days_before(dates[0])[0])
    cache.has_path(wanted.NODE_MAP, dates[-1])
    if rest := Counter(path.parent.name for path in cache.downloaded[told:]):
        tell(f"Downloaded {rest.total():,} more: {', '.join(rest)}")
    return held


def _note_expired_prices(held: list[Holdings], notes: Notes) -> None:
    renewed = (day for day in held if day.date >= FIRST_RENEWED_DAY)
    for markets, run in groupby(renewed, lambda day: " and ".join(day.unpriced)):
        dates = [day.date for day in run]
        days = f"{dates[0]}" + f" to {dates[-1]}" * (len(dates) > 1)
        why = "have expired" if _is_old(dates[-1]) else "are not on the server, so have expired or were never published"
        if markets:
            note = f"the {markets} prices of {days} {why}. The IESO keeps about {KEPT_DAYS} days. To score prices, "
            notes.add("warning", "prices", note + WHAT_TO_DO)


def download(
    dates: Sequence[dt.date],
    url: str | None,
    folder: Path | None,
    notes: Notes,
    tell: Tell,
    real_time_prices: bool = True,
) -> list[Path]:
    """The cached files for the dates and the days before them."""
    with _opened(dates, url, folder, notes) as cache:
        for date in dates:
            if lacking := _lacking(cache, date):
                cure = WHAT_TO_DO if (today() - date).days > 1 else "try again later, or replay the day before"
                unreached = cache.server.outage or cache.server.faults
                raise InputError(f"{date}: {lacking}; {'with your own copies, use --data DIR' if unreached else cure}")
        held = _gather(cache, dates, tell, real_time_prices)
        if not cache.server.outage:
            _note_expired_prices(held, notes)
        return sorted(cache.files)


def fetch(
    dates: Sequence[dt.date], url: str | None, folder: Path | None, tell: Tell
) -> tuple[list[Holdings], list[str]]:
    """Keep all that is still to be had, even of a day that cannot be replayed. Gives each day's, and the faults."""
    with _opened(dates, url, folder, Notes()) as cache:
        held = _gather(cache, dates, tell)
        return held, list(dict.fromkeys(filter(None, [*cache.server.faults.values(), cache.server.outage])))
