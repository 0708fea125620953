"""The standing plan (T8): for each hour, the latest published schedule that covers it."""

from dataclasses import dataclass
from itertools import groupby

import numpy as np

from engines.market.arrays import Array, Index
from engines.market.schedule import Schedule
from timeline.case.clock import HOUR, INTERVAL
from timeline.simulation.state import Run, RunRecord


@dataclass(frozen=True)
class PlannedHour:
    run: str
    schedule: Schedule
    period: int


def advisory_periods(advisory: RunRecord, minutes: Index) -> Index:
    """The period of an RT run, in its tail too, that covers each of some minutes; -1 for none."""
    assert advisory.schedule is not None
    first, own = advisory.run.first, advisory.run.periods
    own_end = first + own * INTERVAL
    period = np.where(minutes < own_end, (minutes - first) // INTERVAL, own + minutes // HOUR - own_end // HOUR)
    return np.where(period < advisory.schedule.level.shape[1], period, -1)


@dataclass(frozen=True)
class Plan:
    standing: dict[int, str]
    published: dict[str, RunRecord]

    @property
    def mitigates(self) -> bool:
        """Whether any of its runs took an offer at its reference level (M4)."""
        return any(each.schedule and each.schedule.mitigated is not None for each in self.published.values())

    def at(self, minute: int) -> PlannedHour | None:
        hour = minute // HOUR * HOUR
        record = self.published.get(self.standing.get(hour, ""))
        if record is None or record.schedule is None:
            return None
        return PlannedHour(record.run.name, record.schedule, (hour - record.run.first) // HOUR)

    def run_at(self, minute: int) -> Run | None:
        record = self.published.get(self.standing.get(minute // HOUR * HOUR, ""))
        return record.run if record else None

    def table(self, name: str, minutes: Index | range, shape: tuple[int, ...]) -> Array:
        """One of a schedule's arrays, at each of some minutes; zeros where no plan has it."""
        values = []
        for run, own in groupby(np.asarray(minutes).tolist(), lambda minute: self.standing.get(minute // HOUR * HOUR)):
            record, starts = self.published.get(run or ""), np.array(list(own))
            if record is None or record.schedule is None or (whole := getattr(record.schedule, name)) is None:
                values.append(np.zeros((*shape, len(starts))))
            else:
                values.append(whole[..., (starts - record.run.first) // HOUR])
        return np.concatenate(values, axis=-1)

    def adopt(self, record: RunRecord) -> None:
        if record.schedule is not None:
            self.published[record.run.name] = record
            run = record.run
            self.standing.update(dict.fromkeys(range(run.first, run.first + run.periods * HOUR, HOUR), run.name))

    def forget_before(self, minute: int) -> None:
        for hour in [hour for hour in self.standing if hour < minute]:
            del self.standing[hour]
        for name in self.published.keys() - self.standing.values():
            del self.published[name]
