"""A day to replay, with what the days before it are known to have done."""

import datetime as dt
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from timeline.case.values import Array
from timeline.errors import InputError
from timeline.ieso.actuals import Actuals, read_actuals
from timeline.ieso.days import DAYS_REMEMBERED, FIRST_RENEWED_DAY, days_before
from timeline.ieso.notes import Notes
from timeline.ieso.reports import Reports
from timeline.replays.inputs.dispatch_day import DispatchDay, read_day
from timeline.replays.inputs.gas_prices import GasPrices


@dataclass(frozen=True)
class PricedDay:
    """An earlier day with DAM prices."""

    day: DispatchDay
    gas_price: float
    prices: Array


@dataclass(frozen=True)
class ReplayDay:
    day: DispatchDay
    gas_price: float
    priced: tuple[PricedDay, ...]
    gas_before: dict[str, Array]
    """Each gas unit's hourly output up to midnight, as far back as the reports go without a break."""


class PastDays:
    def __init__(self, files: Iterable[Path], dates: Sequence[dt.date], gas: GasPrices, notes: Notes) -> None:
        wanted = {*days_before(dates[0]), *dates}
        self.reports, self._gas, self._notes = Reports(files, wanted, notes), gas, notes
        self.actuals: dict[dt.date, Actuals] = {date: read_actuals(self.reports, date) for date in wanted}
        self._priced = {date: self._priced_day(date) for date in sorted(wanted - {dates[-1]})}

    def _priced_day(self, date: dt.date) -> PricedDay | None:
        prices = self.actuals[date].prices["DAM"]
        if np.isnan(prices).all():
            return None
        try:
            return PricedDay(read_day(self.reports, date, Notes()), self._gas.on(date), prices)
        except InputError as error:
            self._notes.add("info", "earlier days", f"its prices do not inform later offers: {error}", date)
            return None

    def _gas_before(self, date: dt.date) -> dict[str, Array]:
        days: list[dict[str, Array]] = []
        for earlier in days_before(date):
            if not self.actuals[earlier].units:
                break
            days.insert(0, self.actuals[earlier].gas)
        return (
            {name: np.concatenate([day.get(name, np.zeros(24)) for day in days]) for name in days[-1]} if days else {}
        )

    def replay_day(self, date: dt.date) -> ReplayDay:
        day = read_day(self.reports, date, self._notes)
        priced = tuple(found for earlier in days_before(date) if (found := self._priced[earlier]))
        gas_before = self._gas_before(date)
        if not priced:
            note = (
                f"no DAM prices in the {DAYS_REMEMBERED} days before; offers rest on the gas price and the load alone"
            )
            self._notes.add("warning", "earlier days", note, date)
        if not gas_before:
            note = "no generator report for the day before; which gas units are on at midnight is estimated"
            self._notes.add("warning", "earlier days", note, date)
        if date < FIRST_RENEWED_DAY:
            note = (
                f"the renewed market opened on {FIRST_RENEWED_DAY}; this day is simulated under its rules all the same"
            )
            self._notes.add("warning", "market", note, date)
        return ReplayDay(day, self._gas.on(date), priced, gas_before)
