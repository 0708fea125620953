"""Fetching the reports that some days need into a cache."""

import datetime as dt
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import httpx
from platformdirs import user_cache_path

from timeline.case.clock import EST
from timeline.errors import InputError
from timeline.ieso.days import FIRST_RENEWED_DAY, days_before
from timeline.ieso.notes import Notes
from timeline.results.files import replacing
from timeline.tables.files import LARGEST_FILE
from timeline.version import __version__

IESO_URL = "https://reports-public.ieso.ca/public"
TIMEOUT = 30  # seconds of silence
LONGEST_DOWNLOAD = 600  # seconds
PAUSES = (1.0, 4.0)  # seconds before each retry
SETTLED_AFTER = 2  # days: a copy fetched sooner after a day may lack its last hours


@dataclass(frozen=True)
class Wanted:
    report: str
    stamp: str
    suffix: str
    covers: dt.date

    @property
    def path(self) -> str:
        return f"{self.report}/PUB_{self.report}_{self.stamp}.{self.suffix}"


def _daily(report: str, date: dt.date, hour: str = "") -> Wanted:
    return Wanted(report, f"{date:%Y%m%d}{hour}", "xml", date)


def _yearly(report: str, date: dt.date) -> Wanted:
    return Wanted(report, f"{date:%Y}", "csv", date)


def _needs(date: dt.date, replayed: bool) -> list[tuple[bool, list[Wanted]]]:
    """For each thing, whether it is required, and the files that can give it, best first."""
    monthly = Wanted("GenOutputCapabilityMonth", f"{date:%Y%m}", "csv", date)
    needs = [(replayed, [_daily("GenOutputCapability", date), monthly]), (replayed, [_yearly("Demand", date)])]
    renewed = date >= FIRST_RENEWED_DAY
    optional = [[_daily("DAHourlyOntarioZonalPrice", date)]] * renewed
    if replayed:
        optional += [
            [_daily("IntertieScheduleFlow", date), _yearly("IntertieScheduleFlowYear", date)],
            [_yearly("DemandZonal", date)],
            [_yearly("RealtimeDemandZonal", date)],
            [_daily("Adequacy3" if renewed else "Adequacy2", date)],
            [_daily("PredispHourlyOntarioZonalPrice", date) if renewed else _yearly("PriceHOEPPredispOR", date)],
        ]
    return needs + [(False, files) for files in optional]


class _UnreachableError(Exception):
    pass


class _Cache:
    def __init__(self, folder: Path, client: httpx.Client, notes: Notes, tell: Callable[[str], None]) -> None:
        self.folder, self.client, self.notes, self.tell = folder, client, notes, tell
        self.outage = ""
        """Why the server is not asked any more."""
        self.files: set[Path] = set()
        self._asked: set[str] = set()

    def _fetch_once(self, wanted: Wanted) -> None:
        deadline, target = time.monotonic() + LONGEST_DOWNLOAD, self.folder / wanted.path
        with self.client.stream("GET", wanted.path) as response:
            if response.status_code in (404, 410):
                return
            response.raise_for_status()
            content = bytearray()
            for chunk in response.iter_bytes():
                content += chunk
                if len(content) > LARGEST_FILE or time.monotonic() > deadline:
                    raise _UnreachableError("the download does not end")
        start = bytes(content[:500]).lower()
        if not start.strip() or b"<html" in start or b"<!doctype html" in start:
            raise _UnreachableError("it sent a web page or nothing instead of a report")
        if wanted.suffix == "xml" and not content.rstrip().endswith(b"Document>"):
            raise _UnreachableError("the report was cut short")
        target.parent.mkdir(parents=True, exist_ok=True)
        with replacing(target) as temporary:
            temporary.write_bytes(content)
        self.tell(f"Downloaded {target.name}")

    def _fetch(self, wanted: Wanted) -> None:
        for pause in (0, *PAUSES):
            time.sleep(pause)
            try:
                return self._fetch_once(wanted)
            except httpx.HTTPStatusError as error:
                cause = f"it answered {error.response.status_code} {error.response.reason_phrase}"
            except httpx.ConnectError as error:
                cause = f"no connection ({error}); are you offline?"
            except (httpx.HTTPError, _UnreachableError) as error:
                cause = "it timed out" if isinstance(error, httpx.TimeoutException) else str(error)
        self.outage = f"{self.client.base_url}{wanted.path} could not be fetched in {len(PAUSES) + 1} tries: {cause}"
        self.notes.add("warning", "download", f"{self.outage} (from there on, only the cache is used)")

    def has(self, wanted: Wanted) -> bool:
        """Whether the file is in the cache, once it has been fetched if need be."""
        path = self.folder / wanted.path
        fetched = dt.datetime.fromtimestamp(path.stat().st_mtime, EST).date() if path.exists() else dt.date.min
        if (fetched - wanted.covers).days < SETTLED_AFTER and wanted.path not in self._asked and not self.outage:
            self._asked.add(wanted.path)
            self._fetch(wanted)
        if path.exists():
            self.files.add(path)
        return path.exists()


def download(
    dates: Sequence[dt.date],
    url: str | None,
    folder: Path | None,
    notes: Notes,
    tell: Callable[[str], None],
    real_time_prices: bool = True,
) -> list[Path]:
    """The cached files for the dates and the days before them."""
    if dates[-1] >= dt.datetime.now(EST).date():
        raise InputError(f"{dates[-1]}: the day is not over, so its reports are not complete")
    try:
        base = httpx.URL(url or IESO_URL)
    except httpx.InvalidURL as error:
        raise InputError(f"--url: {url!r} is not an address: {error}") from None
    if base.scheme not in ("http", "https") or not base.host:
        raise InputError(f"--url: {url!r} must begin with https:// or http://")
    headers = {"User-Agent": f"market-timeline/{__version__}"}
    with httpx.Client(base_url=base, timeout=TIMEOUT, follow_redirects=True, headers=headers) as client:
        cache = _Cache(folder or user_cache_path("market-timeline") / "ieso", client, notes, tell)
        earlier = days_before(dates[0])
        needs = [need for date in (*dates, *earlier) for need in _needs(date, date in dates)]
        for required, files in sorted(needs, key=lambda need: not need[0]):
            if not any(map(cache.has, files)) and required:
                names = " nor ".join(Path(wanted.path).name for wanted in files)
                expired = f"{base} has no {names}: the report has expired, or is not published yet"
                raise InputError(f"{files[0].covers}: {cache.outage or expired} (with your own copies, use --data DIR)")
        for date in (earlier[0], *dates) if real_time_prices else ():
            # A day's 24 price files expire together, so without the first the rest are not asked for.
            hours = (_daily("RealtimeOntarioZonalPrice", date, f"{hour:02}") for hour in range(1, 25))
            if date >= FIRST_RENEWED_DAY and cache.has(next(hours)):
                for wanted in hours:
                    cache.has(wanted)
    return sorted(cache.files)
