"""The least change to a non-quick-start unit's hourly offers under which its observed hours pay best.

At given prices a schedule's profit is linear in each hour's cost of being on. So "no other schedule pays as well" is a
set of linear inequalities, and the least change, in the sum of squared dollars, is their nearest point.
"""

from dataclasses import dataclass
from functools import cache
from itertools import combinations

import numpy as np
from scipy.optimize import nnls

from engines.market.arrays import Mask
from timeline.case.clock import HOUR
from timeline.case.values import Array
from timeline.replays.matching.case_arrays import CaseArrays, by_hour
from timeline.replays.matching.energy_offers import Curves
from timeline.replays.matching.operating_point import OperatingPoint
from timeline.simulation.commitments.non_quick_start import Unit

MOST_SWITCHES = 4  # in a day
MARGIN = 3  # $/MWh at MLP by which the observed schedule wins where one hour differs; times the root of more hours
BISECTIONS = 30


@dataclass(frozen=True)
class CommitmentPrices:
    """By hour."""

    day_ahead: Array
    pre_dispatch: Array
    """Never above the DAM's."""
    real_time_high: Array


@cache
def _switchings() -> Mask:
    """Every way to switch a few times in a day: true while the unit is not in the state that it had at midnight."""
    times = [chosen for count in range(MOST_SWITCHES + 1) for chosen in combinations(range(24), count)]
    switches = np.zeros((len(times), 24), dtype=bool)
    for row, chosen in enumerate(times):
        switches[row, list(chosen)] = True
    return np.logical_xor.accumulate(switches, axis=1)


def _at_midnight(unit: Unit, before: Mask) -> tuple[bool, float]:
    """After some hours of the case, whether a unit is on, and for how long it has been so."""
    initial = unit.row.spec.initial
    states = np.append(initial.is_online, before)
    other = np.flatnonzero(states != states[-1])
    return bool(states[-1]), len(before) - (other[-1] if len(other) else -initial.hours)


class _Schedules:
    """A unit's observed schedule for a day, first, and then the others that it could have kept (C1, C3)."""

    def __init__(self, unit: Unit, history: Mask, start_up: Array, day: slice) -> None:
        (was_on, since), observed = _at_midnight(unit, history[: day.start]), history[day]
        machine, hours = unit.row.machine, np.arange(24)
        spans = np.array([(hours >= start) & (hours < end) for start, end in combinations(range(25), 2)])
        on = np.vstack([observed, _switchings() ^ was_on, observed | spans, observed & ~spans])
        before = np.column_stack([np.full(len(on), was_on), on[:, :-1]])
        switched = np.maximum.accumulate(np.where(on != before, hours, -since), axis=1)
        held = hours - np.column_stack([np.full(len(on), -since), switched[:, :-1]])
        starts, stops, out = on & ~before, before & ~on, by_hour(unit.out)[day] > 0
        broken = (starts & (held * HOUR < unit.down_time)) | (stops & ~out & (held < machine.mgbrt)) | (on & out)
        broken[:, 0] |= starts[:, 0] & (day.start == 0)  # C4
        kept = ~broken.any(axis=1) & (on != observed).any(axis=1)
        kept[0] = True
        self.on, starts = on[kept], starts[kept]
        state = (held[kept] >= machine.mgbdt.warm).astype(int) + (held[kept] >= machine.mgbdt.cold)
        self.start_up = (start_up[state, day.start + hours] * starts).sum(axis=1)
        self.ramp_energy = unit.profiles.sum(axis=(0, 2))[state] * starts
        carried = observed & (switched[0] >= 0) & (hours - switched[0] < machine.mgbrt)
        self.open_to_pre_dispatch = ((self.on <= observed) & (self.on >= carried)).all(axis=1)
        """C6: PD may cut short what the DAM scheduled, but not a start's first MGBRT hours."""

    def profit(self, hourly: Array, price: Array) -> Array:
        return np.asarray(self.on @ hourly + self.ramp_energy @ np.append(price[0], price[:-1]) - self.start_up)


def _nearest(rows: Array, least: Array) -> Array:
    """The shortest x with rows @ x >= least, by Lawson and Hanson's reduction to non-negative least squares."""
    scale = max(float(least.max()), 1)
    system, target = np.vstack([rows.T, least / scale]), np.append(np.zeros(rows.shape[1]), 1)
    residual = system @ nnls(system, target)[0] - target
    return np.asarray(-scale * residual[:-1] / residual[-1])


def fit_commitment(
    data: CaseArrays, unit: Unit, curves: Curves, point: OperatingPoint, prices: CommitmentPrices
) -> None:
    """Change the unit's offer in `curves`. Its start-up offer and speed-no-load stay as they are."""
    row, spec, ratio = unit.index, unit.row.spec, data.price_ratio[data.roster.fleet.bus[unit.index]]
    place, on, mlp = int(np.searchsorted(curves.rows, row)), point.on[row], point.least[row]
    at_mlp = curves.part(0 * point.least[curves.rows], point.least[curves.rows])[place] * ratio
    above_mlp = curves.part(point.least[curves.rows], point.most[curves.rows])[place] * ratio
    start_up, no_load = np.array([data.hourly(each) for each in spec.start_up.each()]), data.hourly(spec.speed_no_load)

    def profit(offer: Array, price: Array) -> Array:
        """By hour, if it is on."""
        energy = (price - offer) * at_mlp + np.maximum(price - offer, 0) * above_mlp
        return np.asarray(energy.sum(axis=0) - no_load)

    def dearer_on(day: slice) -> Array:
        schedules = _Schedules(unit, on, start_up, day)
        more_hours = schedules.on.astype(float) - on[day]
        lead = MARGIN * mlp.max() * np.sqrt(np.abs(more_hours).sum(axis=1))
        rows, least = [], []
        for price, open_to_it in (prices.day_ahead, slice(None)), (prices.pre_dispatch, schedules.open_to_pre_dispatch):
            earned = schedules.profit(profit(offer, price)[day], price[day])
            rows.append(more_hours[open_to_it])
            least.append((earned - earned[0] + lead)[open_to_it])
        return _nearest(np.vstack(rows), np.concatenate(least))

    offer = curves.price[place]
    leaving = np.append(spec.initial.is_online, on[:-1]) & ~on  # EvalSD: RT would keep on a unit with a cheap offer
    offer[:] = np.where(leaving & (mlp > 0), np.maximum(offer, prices.real_time_high), offer)
    dearer, least_mw = np.concatenate([dearer_on(day) for day in data.days]), np.maximum(at_mlp.sum(axis=0), 1)

    # An hour that it ran is made cheaper up to MLP. One that it did not gets a floor under its whole offer.
    offer += np.where(at_mlp > 1e-6, np.minimum(dearer, 0) * on / least_mw, 0)
    allowed = profit(offer, prices.day_ahead) - dearer
    low, high = offer.min(axis=0), np.maximum(offer.max(axis=0), prices.day_ahead) + np.abs(allowed) / least_mw
    for _ in range(BISECTIONS):
        floor = (low + high) / 2
        pays = profit(np.maximum(offer, floor), prices.day_ahead) > allowed
        low, high = np.where(pays, floor, low), np.where(pays, high, floor)
    offer[:] = np.where(~on & (dearer > 1), np.maximum(offer, high), offer)
