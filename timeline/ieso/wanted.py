"""Which of the IESO's files a day's replay can use."""

import datetime as dt
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from timeline.ieso.days import FIRST_RENEWED_DAY, days_before

NODE_MAP = "NodeZoneMap/PUB_NodeZoneMap.csv"
HOURLY_PRICES = ("RealtimeOntarioZonalPrice", "RealtimeZonalEnergyPrices")


@dataclass(frozen=True)
class Wanted:
    report: str
    stamp: str
    suffix: str
    covers: dt.date

    @property
    def path(self) -> str:
        return f"{self.report}/PUB_{self.report}_{self.stamp}.{self.suffix}"

    def version(self, number: int | str) -> "Wanted":
        return replace(self, stamp=f"{self.stamp}_v{number}")


Choices = list[Wanted]
"""The files that can give one thing, best first."""


def _daily(report: str, date: dt.date, suffix: str = "xml") -> Wanted:
    return Wanted(report, f"{date:%Y%m%d}", suffix, date)


def _yearly(report: str, date: dt.date) -> Wanted:
    return Wanted(report, f"{date:%Y}", "csv", date)


def hourly(report: str, date: dt.date) -> list[Wanted]:
    return [Wanted(report, f"{date:%Y%m%d}{hour:02}", "xml", date) for hour in range(1, 25)]


def essentials(date: dt.date) -> list[Choices]:
    monthly = Wanted("GenOutputCapabilityMonth", f"{date:%Y%m}", "csv", date)
    return [[_daily("GenOutputCapability", date), monthly], [_yearly("Demand", date)]]


def day_ahead_prices(date: dt.date) -> list[Wanted]:
    """Ontario's, the zones' and the nodes'."""
    files = ("DAHourlyOntarioZonalPrice", "xml"), ("DAHourlyZonal", "xml"), ("DAHourlyEnergyLMP", "csv")
    return [_daily(report, date, suffix) for report, suffix in files if date >= FIRST_RENEWED_DAY]


def forecasts(date: dt.date) -> list[Wanted]:
    """The reports of which the DAM saw an early version. VGForecastSummary is named for the day of its issue."""
    adequacy = _daily("Adequacy3" if date >= FIRST_RENEWED_DAY else "Adequacy2", date)
    return [adequacy, _daily("VGForecastSummary", date - dt.timedelta(days=1))]


def optional(dates: Sequence[dt.date]) -> Iterator[Choices]:
    """For the replayed days, and for the days before them, which inform the offers."""
    for date in (*dates, *days_before(dates[0])):
        renewed, prices = date >= FIRST_RENEWED_DAY, day_ahead_prices(date)
        yield from essentials(date)
        yield [_daily("IntertieScheduleFlow", date), _yearly("IntertieScheduleFlowYear", date)]
        if not renewed:
            yield [_yearly("PriceHOEPPredispOR", date)]
        if date not in dates:
            yield from ([prices[0], prices[2]], [prices[1]]) if renewed else ()
            continue
        # The last wind forecast of two days before stands in where the DAM's own version is gone.
        files = [*prices, *forecasts(date), _daily("VGForecastSummary", date - dt.timedelta(days=2))]
        files += [_yearly("DemandZonal", date), _yearly("RealtimeDemandZonal", date)]
        yield from ([file] for file in files + [_daily("PredispHourlyOntarioZonalPrice", date)] * renewed)
