"""H3, T9: the energy that has been dispatched, and what an hourly run could take for the hours before its first."""

from itertools import groupby
from typing import Any

import numpy as np

from timeline.audit.reading.curves import Ramp
from timeline.audit.reading.known_data import Member
from timeline.audit.reading.record import Record
from timeline.audit.reading.tables import Vector
from timeline.case.clock import DAY, HOUR, INTERVAL, INTERVALS_PER_HOUR

CONSERVING = "0.2.0"
"""The version from which RT holds and reports cascades, daily limits and storage targets as H3 and H5 state them."""
FULL_RATE = 1e-3  # MW


def counted_mw(record: Record, name: str, first: int, end: int) -> Vector:
    """H3: by interval from one minute to another, the metered MW that count against a daily limit."""
    axis = record.real_time
    span = slice(min(first // INTERVAL, axis.width), min(end // INTERVAL, axis.width))
    mw = np.nan_to_num(record.metered(name, span))
    if not record.members[name].commits:
        return mw
    flag = axis.outputs.get("flag", name, span)
    counts = flag == "AtMLP"
    leaving = np.flatnonzero((flag == "EvalSD") & ~axis.predates(CONSERVING)[span]) + span.start
    for _, places in groupby(leaving.tolist(), lambda place: record.known_data.revision(place * INTERVAL)):
        at = np.array(list(places))
        before = np.where(at > 0, record.metered(name, np.maximum(at - 1, 0)), record.midnight_mw(name))
        ramp = Ramp.real_time(record.known_data.members(at[0] * INTERVAL)[name].spec, at)
        counts[at - span.start] = mw[at - span.start] > ramp.down(before, INTERVAL) + FULL_RATE
    return mw * counts


def used_today(record: Record, name: str, minute: int) -> float:
    return float(counted_mw(record, name, minute // DAY * DAY, minute).sum()) / INTERVALS_PER_HOUR


def rating(member: Member) -> float:
    """MW that it can never pass."""
    steam = member.plant.steam_turbine.max_mw if member.plant else 0
    return np.inf if member.physical.max_mw is None else member.physical.max_mw + steam


def charge_rating(spec: Any) -> float:
    return spec.max_mw if spec.max_charge_mw is None else spec.max_charge_mw


def as_lately_known(record: Record, name: str, started: int) -> list[Member]:
    """A member as an hourly run knew it, and as the RT run before it did."""
    return [record.known_data.members(minute)[name] for minute in (started, started - INTERVAL)]


def expected(record: Record, names: tuple[str, ...], started: int, start: int) -> tuple[float, float]:
    """T9: the least and most MWh that a run could take for an earlier hour.

    The past is dispatched, and later hours are planned. RT's view of the rest of the current hour is in no table.
    """
    past = min(max(started - start, 0), HOUR) // INTERVAL if record.real_time.width else 0
    span, rest = slice(start // INTERVAL, start // INTERVAL + past), 1 - past / INTERVALS_PER_HOUR
    made = sum(record.metered(name, span).sum() for name in names) / INTERVALS_PER_HOUR
    if not rest:
        return made, made
    planned = float(sum(record.planned("energy_mw", name, record.plan(started, start)) for name in names))
    if start > started:
        return planned, planned
    most = sum(max(map(rating, as_lately_known(record, name, started))) for name in names)
    return made, made + rest * float(np.fmax(most, planned))
