"""H4: each cascade's water, hour by hour."""

from dataclasses import dataclass

import numpy as np

from timeline.audit.breach import MW
from timeline.audit.reading.energy_used import CONSERVING, expected
from timeline.audit.reading.periods import Periods
from timeline.audit.reading.record import Record
from timeline.audit.reading.tables import Vector
from timeline.audit.rules.calendar import Run
from timeline.case.clock import DAY, HOUR, INTERVAL, INTERVALS_PER_HOUR
from timeline.case.system import Cascade

Range = tuple[float, float]
"""The least and the most that some MWh can be."""
EMPTY: Range = (0.0, 0.0)


@dataclass
class River:
    """A cascade on one day of the dispatch. Arrays are by hour, or by hour and interval; NaN where RT has not been."""

    upstream_mw: Vector
    """Of the hours that feed the day's."""
    downstream_mw: Vector
    room: Vector
    pond: Vector
    """As each hour begins."""
    strayed: Vector


def stations(record: Record, name: str) -> tuple[str, ...]:
    return next((forebay.resources for forebay in record.case.forebays if forebay.name == name), (name,))


def _room(link: Cascade, start: int) -> float:
    """What the pond may hold at the end of an hour."""
    return link.pondage_mwh if (start + HOUR) % DAY else 0.0


def _day_of_mw(record: Record, name: str, first: int) -> Vector:
    places = np.arange(first, first + DAY, INTERVAL) // INTERVAL
    inside = (places >= 0) & (places < record.real_time.width)
    mw = np.full(len(places), np.nan)
    if inside.any():
        span = slice(places[inside][0], places[inside][-1] + 1)
        mw[inside] = sum(record.metered(each, span) for each in stations(record, name))
    return mw.reshape(-1, INTERVALS_PER_HOUR)


def river(record: Record, link: Cascade, day: int) -> River:
    upstream = _day_of_mw(record, link.upstream, day * DAY - link.lag * HOUR)
    downstream = _day_of_mw(record, link.downstream, day * DAY)
    starts = np.arange(day * DAY, (day + 1) * DAY, HOUR)
    room = np.array([_room(link, start) for start in starts.tolist()])
    gains = np.where(starts < link.lag * HOUR, 0.0, (link.ratio * upstream - downstream).mean(axis=1))
    pond = np.zeros(len(starts) + 1)
    for hour, gain in enumerate(gains):
        pond[hour + 1] = min(max(pond[hour] + gain, 0), room[hour])
    return River(upstream, downstream, room, pond[:-1], abs(pond[:-1] + gains - pond[1:]))


def check_cascades(periods: Periods) -> None:
    for link in periods.case.cascades:
        dispatched = river(periods.record, link, max(periods.runs[0].started // DAY, 0))
        if periods.hourly:
            strayed = np.concatenate([_planned(periods, link, dispatched, *each) for each in periods.each_run()])
        else:
            ends_hour = (periods.start + INTERVAL) % HOUR == 0
            strayed = np.where(ends_hour, dispatched.strayed[periods.start % DAY // HOUR], 0.0)
            strayed[periods.predates(CONSERVING)] = np.nan
        periods.excess["cascade", link.name] = strayed


def _first_pond(record: Record, link: Cascade, dispatched: River, run: Run) -> Range:
    if run.first % DAY == 0 or not link.pondage_mwh:
        return EMPTY
    low = high = dispatched.pond[run.started % DAY // HOUR]
    for start in range(max(run.started // HOUR, link.lag) * HOUR, run.first, HOUR):
        came = expected(record, stations(record, link.upstream), run.started, start - link.lag * HOUR)
        went = expected(record, stations(record, link.downstream), run.started, start)
        low, high = np.clip(
            [low + link.ratio * came[0] - went[1], high + link.ratio * came[1] - went[0]], 0, link.pondage_mwh
        )
    return low, high


def _planned(periods: Periods, link: Cascade, dispatched: River, run: Run, own: slice) -> Vector:
    """By hour of a run: what it reported, if some level of the pond explains that, else the least that was due."""
    record, reported, key = periods.record, periods.axis.violations, ("cascade", link.name)
    upstream, downstream = (
        np.sum([periods.output("energy_mw", name)[own] for name in stations(record, end)], axis=0)
        for end in (link.upstream, link.downstream)
    )
    found = reported.get("amount", key, periods.span)[own] if key in reported.index else np.zeros(run.periods)
    pond, strayed = _first_pond(record, link, dispatched, run), np.zeros(run.periods)
    for hour, start in enumerate(range(run.first, run.end, HOUR)):
        if (released := start - link.lag * HOUR) < 0:
            continue
        if hour >= link.lag:
            came = upstream[hour - link.lag], upstream[hour - link.lag]
        else:
            came = expected(record, stations(record, link.upstream), run.started, released)
        low, high = (level + link.ratio * mwh - downstream[hour] for level, mwh in zip(pond, came, strict=True))
        strayed[hour], pond = _after_hour(low, high, _room(link, start), float(np.nan_to_num(found[hour])))
    return strayed


def _after_hour(low: float, high: float, room: float, found: float) -> tuple[float, Range]:
    """The violation and the pond, for water between `low` and `high`. A plan may spill before its pond is full."""
    if np.isnan(low + high):
        return np.nan, (0.0, room)
    spilled = high - found >= -MW and low - found <= room + MW
    overdrawn = low - MW <= -found <= high + MW
    if not (spilled or overdrawn):
        return max(-high, low - room, 0.0), (min(max(low, 0), room), min(max(high, 0), room))
    least, most = (min(max(level - found, 0), room) for level in (low, high))
    return found, (0.0 if overdrawn else least, most if spilled else 0.0)
