"""Members are compared in pairs, on the same date, seed and repeat, so that what those share drops out."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from timeline.case.values import Array
from timeline.summaries.intervals import INTERVAL_COLUMNS, Interval, interval_of, interval_over

Draw = tuple[Any, ...]
Days = list[list[list[int]]]
"""Members' numbers: by day, then seed, then repeat. With one date, each seed is a day."""
CHANGE_COLUMNS = [*INTERVAL_COLUMNS, "other_days_low", "other_days_high"]


class Row(NamedTuple):
    """A variant at a grid point."""

    factors: dict[str, Any]
    done: dict[Draw, int]
    """The number of each member that finished."""


class Change(NamedTuple):
    here: Interval
    """On the study's own dates and seeds, where only the repeats scatter."""
    elsewhere: Interval
    """Taking those days for a sample of others."""
    by_day: list[float]

    def cells(self) -> dict[str, Any]:
        return dict(zip(CHANGE_COLUMNS, (*self.here, self.elsewhere.low, self.elsewhere.high), strict=True))


class Pairs(NamedTuple):
    ours: Days
    theirs: Days

    def change(self, values: Array, unit: str = "$") -> Change:
        days = [[values[a] - values[b] for a, b in zip(*day, strict=True)] for day in zip(*self, strict=True)]
        by_day = [float(np.mean([repeats.mean() for repeats in day])) for day in days]
        here = interval_over([repeats.tolist() for day in days for repeats in day], unit)
        elsewhere = interval_of(by_day, unit)
        if elsewhere.verdict and elsewhere.high - elsewhere.low < here.high - here.low:
            elsewhere = here  # a few days may agree by luck, and other days are known no better than these
        return Change(here, elsewhere, by_day)

    def mean(self, values: Array) -> float:
        """Of our side, weighted as a change is."""
        return float(np.mean([values[repeats].mean() for day in self.ours for repeats in day])) if self.ours else np.nan


class Pairing:
    def __init__(self, table: pd.DataFrame, grid: Sequence[str], jobs: Sequence[str] | None = None) -> None:
        keys = ["variant", *grid]
        groups = table.groupby(keys, sort=False)
        self.draws = [key for key in ("date", "seed", "repeat") if key in table and (groups[key].nunique() > 1).any()]
        self.day = next((key for key in self.draws if key != "repeat"), "")
        """What makes another day: the date, or else the seed, or nothing."""
        self._jobs = range(len(table)) if jobs is None else jobs
        draws = [tuple(row) for row in table[self.draws].to_numpy().tolist()]
        done = table["production_cost"].notna().to_numpy()
        self.rows = [
            Row(dict(zip(keys, name, strict=True)), {draws[at]: at for at in rows.index if done[at]})
            for name, rows in groups
        ]
        several, contests = table["variant"].nunique() > 1, defaultdict(list)
        for row in self.rows:
            contests[tuple(row.factors[path] for path in grid if several)].append(row)
        self.contests: list[list[Row]] = list(contests.values())
        """The rows that are compared, each with the first: a grid point's variants, or one variant's grid points."""

    def pairs(self, row: Row, other: Row, within: Iterable[Draw] | None = None) -> Pairs:
        """Seeds that give the same two cases count once, or they would pass for more evidence."""
        shared = row.done.keys() & other.done.keys() & set(row.done if within is None else within)
        days: dict[Any, dict[Any, list[Draw]]] = defaultdict(lambda: defaultdict(list))
        seen = set()
        for draw in sorted(shared):
            if (jobs := (self._jobs[row.done[draw]], self._jobs[other.done[draw]])) not in seen:
                seen.add(jobs)
                factors = dict(zip(self.draws, draw, strict=True))
                days[factors.get(self.day)][factors.get("seed")].append(draw)

        def numbers(done: Mapping[Draw, int]) -> Days:
            return [[[done[draw] for draw in repeats] for repeats in day.values()] for day in days.values()]

        return Pairs(numbers(row.done), numbers(other.done))

    def less_the_first(self, values: Array) -> Array:
        """Each member's value less its counterpart's in the first row of its contest."""
        changes = np.full(len(values), np.nan)
        for contest in self.contests:
            for row in contest:
                for draw in row.done.keys() & contest[0].done.keys():
                    changes[row.done[draw]] = values[row.done[draw]] - values[contest[0].done[draw]]
        return changes
