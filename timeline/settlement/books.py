"""The amounts owed, and the tables that settlement writes."""

from collections.abc import Iterable
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from timeline.case.clock import DAY, EST, HOUR, Clock
from timeline.case.values import Array
from timeline.results.rows import ROWS_IN_A_PART, Packed, Rows

ITEMS = (
    "dam_energy",
    "dam_reserve",
    "rt_energy",
    "rt_reserve",
    "dam_make_whole",
    "rt_make_whole",
    "dam_guarantee",
    "rt_guarantee",
    "failure_charge",
    "load_energy",
    "load_forecast_deviation",
    "uplift",
    "residual",
)
DECIMALS = 4  # whole cents would let a day of five-minute rows drift by dollars
SMALLEST = 0.005
Entry = tuple[str, str, Any, Array]
"""An account and an item, with the starts of some periods and their amounts."""


def times(minutes: Any, clock: Clock) -> pd.Series:
    origin = np.datetime64(clock.origin.replace(tzinfo=None), "us")
    return pd.Series(origin + np.asarray(minutes, dtype="timedelta64[m]")).dt.tz_localize(EST)


def period_columns(minutes: Any, clock: Clock) -> dict[str, Any]:
    return {"start": times(minutes, clock), "hour_ending": np.asarray(minutes, dtype=np.int64) % DAY // HOUR + 1}


def text(values: Iterable[str]) -> pd.Series:
    return pd.Series(list(values), dtype=str)


class Books:
    """Amounts by account, item and period, positive when paid to the participant."""

    def __init__(self, hours: int) -> None:
        self._hours = hours
        self._entries: list[Entry] = []

    def add(self, account: str, item: str, starts: Any, amounts: Any) -> None:
        kept = np.abs(amounts) >= SMALLEST
        if kept.any():
            self._entries.append((account, item, np.asarray(starts)[kept], np.asarray(amounts)[kept].round(DECIMALS)))

    def by_hour(self, *items: str) -> Array:
        total = np.zeros(self._hours)
        for _, item, starts, amounts in self._entries:
            if item in items:
                np.add.at(total, starts // HOUR, amounts)
        return total

    def totals(self) -> dict[str, dict[str, float]]:
        """By account and item."""
        totals: dict[str, dict[str, float]] = {}
        for account, item, _, amounts in self._entries:
            totals.setdefault(account, dict.fromkeys(ITEMS, 0.0))[item] += float(amounts.sum())
        return totals

    def table(self, clock: Clock) -> Rows:
        entries = sorted(self._entries, key=lambda entry: (entry[0], ITEMS.index(entry[1]), entry[2][0]))
        part = np.cumsum([len(starts) for _, _, starts, _ in entries]) // ROWS_IN_A_PART
        cuts = [0, *(np.flatnonzero(np.diff(part)) + 1), len(entries)]
        return Rows(Packed(_frame(entries[first:last], clock)) for first, last in pairwise(cuts))


def _frame(entries: list[Entry], clock: Clock) -> pd.DataFrame:
    entry = np.repeat(np.arange(len(entries)), [len(starts) for _, _, starts, _ in entries]).astype(int)
    accounts, items = (
        text(str(each[column]) for each in entries).take(entry).reset_index(drop=True) for column in (0, 1)
    )
    starts, amounts = (np.concatenate([np.zeros(0, int), *(each[column] for each in entries)]) for column in (2, 3))
    return pd.DataFrame(
        {"resource": accounts, **period_columns(starts, clock), "item": items, "amount": amounts.astype(float)}
    )
