"""H1-H5: hydro starts, daily energy limits and cascades."""

from typing import Any

import numpy as np

from timeline.audit.breach import MW
from timeline.audit.periods import Periods
from timeline.audit.record import Record
from timeline.audit.tables import Vector
from timeline.audit.units import Unit, Units
from timeline.case.clock import DAY, HOUR, INTERVAL, INTERVALS_PER_HOUR
from timeline.case.system import Cascade

RUNNING = 1e-3  # MW from which a hydro unit is taken to have risen from zero


def used_today(record: Record, name: str, minute: int) -> float:
    """H3: the MWh that RT has counted against a daily limit from midnight up to a minute."""
    outputs, span = record.real_time.outputs, slice(minute // DAY * DAY // INTERVAL, minute // INTERVAL)
    mw = outputs.get("energy_mw", name, span)
    counted = outputs.get("flag", name, span) == "AtMLP" if record.members[name].commits else True
    return float(np.nansum(mw * counted)) / INTERVALS_PER_HOUR


def check_water(periods: Periods, units: Units) -> None:
    groups = {forebay.name: [units[name] for name in forebay.resources] for forebay in periods.case.forebays}
    for forebay in periods.case.forebays:
        _daily_limits(periods, forebay, groups[forebay.name])
    for unit in units.values():
        _daily_limits(periods, unit.spec, [unit])
        if unit.kind == "hydro" and unit.spec.max_starts is not None:
            _starts(periods, unit)
    for cascade in periods.case.cascades if periods.hourly else ():
        above, below = (groups.get(name) or [units[name]] for name in (cascade.upstream, cascade.downstream))
        _cascade(periods, cascade, above, below)


def _starts(periods: Periods, unit: Unit) -> None:
    rises = (unit.mw >= RUNNING) & (unit.before < RUNNING)
    if periods.hourly:
        earlier: Any = periods.initial("starts", unit.name)
    else:
        midnight = int(periods.day[0]) * DAY // INTERVAL
        mw = periods.axis.outputs.get("energy_mw", unit.name, slice(max(midnight - 1, 0), periods.span.start))
        earlier = ((mw[1:] >= RUNNING) & (mw[:-1] < RUNNING)).sum()
    count = periods.so_far_today(rises, earlier)
    wrong = rises & (count > unit.spec.max_starts) & (unit.least <= 0)
    periods.breach("hydro_starts", unit.name, wrong, count=count, most=unit.spec.max_starts)


def _daily_limits(periods: Periods, owner: Any, units: list[Unit]) -> None:
    most, least = (getattr(owner, f"{side}_daily_energy", None) for side in ("max", "min"))
    if most is None and least is None:
        return
    mwh = sum(unit.mw * unit.on for unit in units) * periods.hours
    if periods.hourly:
        initial = sum(periods.initial("energy_mwh", unit.name) for unit in units)
    else:
        initial = sum(used_today(periods.record, unit.name, int(periods.start[0])) for unit in units)
    used = periods.so_far_today(mwh, initial)
    if most is not None:
        limit = np.array(most)[periods.day]
        if periods.hourly:
            already = periods.so_far_today(np.zeros(periods.size), initial)
            ends = periods.closes | ((periods.start + HOUR) % DAY == 0)
            excess = np.where(ends, np.maximum(used - np.maximum(limit, already), 0), 0.0)
        else:
            excess = np.maximum(used - np.maximum(limit, used - mwh), 0)
            if not _owes_energy_elsewhere(periods, owner, units):
                _only_when_forced(periods, units, excess)
        periods.excess["max_daily_energy", owner.name] = excess
        _back_reserve(periods, owner.name, units, limit - used)
    if least is not None:
        short = np.maximum(np.array(least)[periods.day] - used, 0)
        at_midnight = (periods.start + periods.axis.step) % DAY == 0
        periods.excess["min_daily_energy", owner.name] = np.where(at_midnight, short, 0.0)
        for unit in () if periods.hourly else units:
            unit.tied |= short + mwh > 0
            _waited_too_long(periods, unit, at_midnight & (short > MW), short)


def _back_reserve(periods: Periods, name: str, units: list[Unit], left: Vector) -> None:
    held = sum(unit.held for unit in units) * periods.rules.reserve_duration
    left = np.maximum(left, 0)
    periods.breach("reserve_energy", name, held > left + MW, mwh=held, left=left)
    for unit in units:
        unit.energy_left = np.minimum(unit.energy_left, left - held + unit.held * periods.rules.reserve_duration)
    # Energy now also uses up what could back reserve later, and RT looks further than its table shows.
    offers_reserve = any(any(unit.spec.reserve_offers.each()) for unit in units)
    if periods.hourly:
        tied: Any = offers_reserve
    else:
        hours = (
            periods.case.settings.real_time.look_ahead * periods.hours + offers_reserve * periods.rules.reserve_duration
        )
        tied = left < hours * sum(unit.curve.end.max() for unit in units) + MW
    for unit in units:
        unit.tied |= tied


def _owes_energy_elsewhere(periods: Periods, owner: Any, units: list[Unit]) -> bool:
    """Whether another minimum on the same water, whose penalty is as high, may be what passes this limit."""
    names = {unit.name for unit in units}
    others = [unit.spec for unit in units] + [each for each in periods.case.forebays if names & set(each.resources)]
    return any(each is not owner and getattr(each, "min_daily_energy", None) for each in others)


def _only_when_forced(periods: Periods, units: list[Unit], excess: Vector) -> None:
    for unit in units:
        falling = unit.ramp.down(unit.before, INTERVAL)
        least = unit.above_gaps(periods, np.maximum(np.maximum(unit.least, unit.mlp), falling))
        wrong = periods.solved & unit.on & (excess > MW) & (unit.mw > least + MW)
        periods.breach("daily_limit", unit.name, wrong, mw=unit.mw, least=least)


def _waited_too_long(periods: Periods, unit: Unit, is_short: Vector, short: Vector) -> None:
    """A unit that nothing holds back must be at its limit in the last interval of a day that ends short."""
    if unit.spec.max_starts is None and unit.spec.max_daily_energy is None:
        room = unit.below_gaps(periods, np.minimum(unit.most, unit.ramp.up(unit.before, INTERVAL))) - unit.mw
        lmp = periods.price("lmp", unit.member.bus)
        loses = unit.curve.prices.max() + np.nan_to_num(periods.output("shadow_price", unit.name)) - lmp
        worth_it = (lmp > periods.rules.price_floor) & (periods.case.settings.penalty("min_daily_energy")[0][0] > loses)
        wrong = periods.priced & is_short & (room > MW + unit.held) & worth_it & np.isinf(unit.energy_left)
        periods.breach("daily_minimum", unit.name, wrong, mwh=short, room=room)


def _released(record: Record, names: list[str], started: int, start: int) -> float:
    """T9: an earlier hour's energy as a run knew it: what really happened, and the plan for the rest."""
    past = min(max(started - start, 0), HOUR) // INTERVAL if record.real_time.width else 0
    span, period = slice(start // INTERVAL, start // INTERVAL + past), record.plan(started, start)
    actual = sum(record.real_time.outputs.get("energy_mw", name, span).sum() for name in names)
    planned = sum(record.planned("energy_mw", name, period) for name in names) if past < INTERVALS_PER_HOUR else 0
    return float(actual + planned * (INTERVALS_PER_HOUR - past)) / INTERVALS_PER_HOUR


def _cascade(periods: Periods, cascade: Cascade, above: list[Unit], below: list[Unit]) -> None:
    upstream, arriving = np.sum([unit.mw for unit in above], axis=0), np.zeros(periods.size)
    for run, own in periods.each_run():
        starts = range(run.first - cascade.lag * HOUR, run.first, HOUR)
        names = [unit.name for unit in above]
        in_transit = [
            _released(periods.record, names, run.started, start) if start >= 0 else np.nan for start in starts
        ]
        arriving[own] = np.concatenate([in_transit, upstream[own]])[: run.periods]
    miss = abs(sum(unit.mw for unit in below) - cascade.ratio * arriving)
    periods.excess["cascade", cascade.name] = np.where(periods.start < cascade.lag * HOUR, 0.0, miss)
