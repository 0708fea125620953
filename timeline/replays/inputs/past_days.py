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
from timeline.replays.inputs.conditions import Conditions, FuelTotals, conditions_from_totals, conditions_of
from timeline.replays.inputs.demand import read_demand
from timeline.replays.inputs.dispatch_day import DispatchDay, read_day
from timeline.replays.inputs.gas_prices import GasPrices


@dataclass(frozen=True)
class PricedDay:
    """A day of the renewed market with DAM prices or, failing those, RT prices."""

    conditions: Conditions
    prices: Array
    day_ahead: bool


@dataclass(frozen=True)
class EarlierDay:
    day: DispatchDay
    gas: Array
    """MW of all gas units, by hour."""


@dataclass(frozen=True)
class ReplayDay:
    day: DispatchDay
    gas_price: float
    priced: tuple[PricedDay, ...]
    earlier: tuple[EarlierDay, ...]
    gas_before: dict[str, Array]
    """Each gas unit's hourly output up to midnight, as far back as the reports go without a break."""
    capability_before: dict[str, Array]
    """For the same units and hours."""

    @property
    def conditions(self) -> Conditions:
        return conditions_of(self.day, self.gas_price)


class PastDays:
    def __init__(
        self,
        files: Iterable[Path],
        dates: Sequence[dt.date],
        gas: GasPrices,
        notes: Notes,
        fuel_totals: FuelTotals | None = None,
    ) -> None:
        wanted = {*dates, *(earlier for date in dates for earlier in days_before(date))}
        self.reports, self._gas, self._notes = Reports(files, wanted, notes), gas, notes
        self.actuals: dict[dt.date, Actuals] = {date: read_actuals(self.reports, date) for date in wanted}
        self._fuel_totals = fuel_totals or {}
        self._days: dict[dt.date, DispatchDay] = {}

    def _day(self, date: dt.date) -> DispatchDay:
        if date not in self._days:
            self._days[date] = read_day(self.reports, date, Notes())
        return self._days[date]

    def _conditions(self, date: dt.date) -> Conditions:
        if self.actuals[date].units or date not in self._fuel_totals:
            return conditions_of(self._day(date), self._gas.on(date))
        demand = read_demand(self.reports, date, Notes()).hourly
        return conditions_from_totals(date, self._gas.on(date), demand, self._fuel_totals[date])

    def priced_day(self, date: dt.date) -> PricedDay | None:
        prices = self.actuals[date].prices
        day_ahead = bool(np.isfinite(prices["DAM"]).any())
        if not day_ahead and (date < FIRST_RENEWED_DAY or np.isfinite(prices["RT"]).sum() < 24 / 2):
            return None
        try:
            return PricedDay(self._conditions(date), prices["DAM" if day_ahead else "RT"], day_ahead)
        except InputError as error:
            self._notes.add("info", "earlier days", f"its prices do not inform later offers: {error}", date)
            return None

    def priced_before(self, date: dt.date) -> tuple[PricedDay, ...]:
        return tuple(found for earlier in days_before(date) if (found := self.priced_day(earlier)))

    def _earlier_day(self, date: dt.date) -> EarlierDay | None:
        try:
            return EarlierDay(self._day(date), sum(self.actuals[date].gas.values(), np.zeros(24)))
        except InputError:
            return None

    def _gas_before(self, date: dt.date) -> tuple[dict[str, Array], dict[str, Array]]:
        """Output and capability."""
        days: list[Actuals] = []
        for earlier in days_before(date):
            if not self.actuals[earlier].units:
                break
            days.insert(0, self.actuals[earlier])

        def hours(name: str, what: str) -> Array:
            return np.concatenate([getattr(day.units.get(name), what, np.zeros(24)) for day in days])

        names = days[-1].gas if days else {}
        return {name: hours(name, "output") for name in names}, {name: hours(name, "capability") for name in names}

    def replay_day(self, date: dt.date) -> ReplayDay:
        day = self._days[date] = read_day(self.reports, date, self._notes)
        priced = self.priced_before(date)
        earlier = tuple(found for before in days_before(date) if (found := self._earlier_day(before)))
        gas_before, capability_before = self._gas_before(date)
        if not priced:
            note = f"no prices in the {DAYS_REMEMBERED} days before; offers rest on the gas price and the load alone"
            self._notes.add("warning", "earlier days", note, date)
        if not gas_before:
            note = "no generator report for the day before; which gas units are on at midnight is estimated"
            self._notes.add("warning", "earlier days", note, date)
        if date < FIRST_RENEWED_DAY:
            note = (
                f"the renewed market opened on {FIRST_RENEWED_DAY}; this day is simulated under its rules all the same"
            )
            self._notes.add("warning", "market", note, date)
        return ReplayDay(day, self._gas.on(date), priced, earlier, gas_before, capability_before)
