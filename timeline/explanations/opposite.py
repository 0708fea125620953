"""An hourly run solved both ways: the dollars between them, what moves, and the offer at which they cost alike."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np

from engines.day_ahead import reliability_view
from engines.market.arrays import Array, Mask
from engines.market.schedule import Schedule
from engines.market.snapshot import Snapshot
from engines.mitigation import at_reference_levels
from engines.solver.basis import Basis
from engines.what_if import Weighed, held, with_dearer_energy, with_dearer_starts
from timeline.case.clock import HOUR
from timeline.case.values import OFFER_PRICE_LIMIT
from timeline.explanations.real_time_interval import RealTimeInterval
from timeline.results import wording
from timeline.runs.past_runs import PastRuns

SAME_DOLLARS = 0.5
SAME_PRICE = 0.005  # $/MWh
MOST_MOVES = 5
MOST_TRIES = 4  # for the offer at which it flips
Pair = tuple[Weighed, Weighed]
"""As the run decided, and the opposite."""


class _Flip(NamedTuple):
    change: float
    doubt: float
    pair: Pair
    """The last that was solved on the way there."""

    def words(self, amount: Callable[[float], str]) -> str:
        doubt = f", give or take {amount(self.doubt)}" * (amount(self.doubt) != amount(0))
        return f"{amount(abs(self.change))} {'higher' if self.change > 0 else 'lower'}{doubt}"


class _Line(NamedTuple):
    """What one schedule costs as an offer changes."""

    cost: float
    slope: float

    def at(self, change: float) -> float:
        return self.cost + self.slope * change


def _crossings(decided: list[_Line], opposite: list[_Line]) -> Iterator[tuple[float, float]]:
    """Each change at which the cheapest schedules known of the two ways cost alike, and how fast they part there."""
    for ours, theirs in product(decided, opposite):
        if abs(slope := ours.slope - theirs.slope) > 1e-3:
            change = (theirs.cost - ours.cost) / slope
            if ours.at(change) <= min(each.at(change) for each in (*decided, *opposite)) + SAME_DOLLARS / 10:
                yield change, slope


@dataclass
class Opposite:
    rt: RealTimeInterval
    past: PastRuns
    snapshot: Snapshot
    unit: int
    on: bool

    def __post_init__(self) -> None:
        view, self.basis, self.run = self.snapshot, Basis(), self.snapshot.run
        self.row, self.period = self.rt.roster.units[self.unit], (self.past.hour - view.horizon.first) // HOUR
        recorded = self.past.recorded(view.run)
        assert recorded is not None
        self.snapshot = view = at_reference_levels(view, recorded.mitigated)
        self.mitigated = recorded.mitigated is not None
        self.committed, self.for_reliability = recorded.committed, False
        if first := self._first_pass(recorded):
            self.for_reliability = self.on and not first.committed[self.row, self.period]
            self.run += "'s reliability pass (D2)" if self.for_reliability else "'s first pass"
            if self.for_reliability:
                self.snapshot = reliability_view(view, first)
            else:
                self.committed = first.committed
        self.pair = self._both_ways(self.snapshot)

    def _first_pass(self, final: Schedule) -> Schedule | None:
        """A DAM's commitments and imports before its reliability pass."""
        rows = self.rt.result.rows("dam_passes").frame(None, run=self.snapshot.run, **{"pass": 1})
        if rows.empty:
            return None
        at = rows["resource"].map(self.rt.roster.index).to_numpy(dtype=int), rows["start"].factorize(sort=True)[0]
        committed, level = final.committed.copy(), final.level.copy()
        committed[at], level[at] = rows["committed"], rows["energy_mw"]
        return replace(final, committed=committed, level=level)

    def _both_ways(self, view: Snapshot) -> Pair:
        ways = self.on, not self.on
        decided, opposite = (held(view, self.unit, self.period, on, self.committed, self.basis) for on in ways)
        return decided, opposite

    @property
    def more(self) -> float:
        """$ that the opposite would have added."""
        return self.pair[1].cost - self.pair[0].cost

    @cached_property
    def energy_flip(self) -> _Flip | None:
        if self.for_reliability:  # which gives energy no price
            return None
        row, prices = self.row, self._offer_prices
        least = -OFFER_PRICE_LIMIT - prices.min()
        found = self._break_even(with_dearer_energy, lambda made: made.level[row] @ made.committed[row], least)
        return found if found and prices.max() + found.change <= OFFER_PRICE_LIMIT else None

    @property
    def _offer_prices(self) -> Array:
        offers = self.snapshot.offers
        return offers.price[(offers.owner == self.row)[:, None] & (offers.end > offers.start)]

    @property
    def could_be_nearer(self) -> bool:
        """Whether the solves tell it from a tie."""
        return self.more - self.pair[1].unproved >= SAME_DOLLARS

    def nearer_than(self, other: "Opposite") -> bool:
        """Whether a smaller change in the energy offer flips it, beyond doubt; if none flips either, fewer dollars."""
        ours, theirs = self.energy_flip, other.energy_flip
        if ours and theirs:
            return abs(ours.change) < abs(theirs.change) - max(theirs.doubt, SAME_PRICE)
        if ours or theirs:
            return ours is not None
        return self.more < other.more - max(other.pair[1].unproved, SAME_DOLLARS)

    def first_change(self) -> tuple[int, bool, bool]:
        """The minute from which the unit's commitment would differ as it flips; its status then, and before."""
        pair = self.energy_flip.pair if self.energy_flip else self.pair
        decided, opposite = (each.schedule.committed[self.row] for each in pair)
        period = int((decided != opposite).argmax())
        assert self.snapshot.commitment is not None
        before = opposite[period - 1] if period else self.snapshot.commitment.was_on[self.unit]
        return self.snapshot.horizon.first + period * HOUR, bool(opposite[period]), bool(before)

    def as_a_later_run(self) -> str:
        way, flip = "off" if self.on else "on", next(self._energy_flip(), None)
        hours = self.pair[0].schedule.committed[self.row] != self.pair[1].schedule.committed[self.row]
        return (
            f"Later runs had less choice. For the last that could have had it {way}, {self.run}, that meant a change "
            f"from {self._hours(hours)}, costing {self._cost}" + f" and flipping only at {flip}" * bool(flip) + "."
        )

    @property
    def _cost(self) -> str:
        if abs(self.more) < SAME_DOLLARS:
            return "the same"
        return f"{wording.dollars(abs(self.more))} {'more' if self.more > 0 else 'less'}"

    def sentences(self) -> Iterator[str]:
        yield from self._dollars()
        if self.mitigated:
            yield "The offers that it mitigated stay at their reference levels here, and none is tested again (M3)."
        yield "What would have moved, in that run's schedule:"
        yield from (f"  {move}" for move in (*self._commitments(), *self._energy(), *self._price_and_violations()))
        yield from self._flips()

    def _dollars(self) -> Iterator[str]:
        decided, opposite = self.pair
        more, way = self.more, "off" if self.on else "on"
        yield f"{self.run} decided it. With the unit {way} in that hour, it would have cost {self._cost}."
        if self.for_reliability:
            yield "That pass meets peak demand, and counts only penalties and the commitments and imports that it adds."
        later = more - (opposite.schedule.objective - decided.schedule.objective)
        if abs(later) >= SAME_DOLLARS:
            yield f"Of that, {wording.dollars(later)} is for handing over to the plan after its horizon (T11)."
        gap = max(self.snapshot.rules.gap, decided.schedule.gap)
        if gap and more <= gap * decided.stake:
            yield (
                f"That is within the run's gap of {gap:.2%}, or {wording.dollars(gap * decided.stake)}, so it could "
                "have gone either way."
            )
        elif more <= -SAME_DOLLARS:
            yield "So these engines would not choose as it did: it was made by another version, or by scripted engines."
        if decided.unproved + opposite.unproved >= SAME_DOLLARS:
            low, high = (wording.dollars(each) for each in (more - opposite.unproved, more + decided.unproved))
            yield f"Neither solve is proved the best, so the true difference lies between {low} and {high}."

    def _hours(self, on: Mask) -> str:
        clock, first = self.rt.clock, self.snapshot.horizon.first
        edges = np.flatnonzero(np.diff(on, prepend=False, append=False)).reshape(-1, 2) * HOUR + first
        return wording.joined([" to ".join(self.rt.when(clock.time(edge)) for edge in span) for span in edges])

    def _commitments(self) -> Iterator[str]:
        before, after = (each.schedule.committed for each in self.pair)
        for row in sorted(np.flatnonzero((before != after).any(axis=1)), key=lambda row: row != self.row):
            changes = [("on", after[row] & ~before[row]), ("off", before[row] & ~after[row])]
            told = [f"{way} from {self._hours(hours)}" for way, hours in changes if hours.any()]
            yield f"{self.snapshot.fleet.names[row]} would be {', and '.join(told)}."

    def _energy(self) -> Iterator[str]:
        fleet, mwh = self.snapshot.fleet, defaultdict[str, float](float)
        changes = fleet.sign * (self.pair[1].schedule.level - self.pair[0].schedule.level).sum(axis=1)
        for name, change in zip(fleet.names, changes.tolist(), strict=True):
            mwh[name] += change
        moved = sorted((name for name in mwh if abs(mwh[name]) >= 0.05), key=lambda name: -round(abs(mwh[name]), 1))
        if moved and not self.for_reliability:  # which gives energy no price
            told = [f"{name} {wording.amount(mwh[name], 'MWh', signed=True)}" for name in moved[:MOST_MOVES]]
            told += [wording.counted(len(moved) - MOST_MOVES, "smaller change")] * (len(moved) > MOST_MOVES)
            yield f"In MWh: {wording.joined(told)}."

    def _price_and_violations(self) -> Iterator[str]:
        bus = self.snapshot.fleet.bus[self.row]
        before, after = (wording.price(each.schedule.prices[0, bus, self.period]) for each in self.pair)
        if before != after and not self.for_reliability:
            yield f"The price at {self.rt.roster.grid.buses[bus]} in that hour would be {after}, not {before}."
        amounts = defaultdict[str, float](float)
        for sign, each in zip((-1, 1), self.pair, strict=True):
            for violation in each.schedule.violations:
                amounts[violation.constraint] += sign * violation.amount
        for constraint, more in amounts.items():
            if abs(more) >= 0.005:
                size = f"{wording.figure(abs(more))} MWh {'more' if more > 0 else 'less'}"
                yield f"{constraint} would be violated by {size}. The dollars include its penalty (V1)."

    def _break_even(
        self, changed: Callable[[Snapshot, int, float], Snapshot], quantity: Callable[[Schedule], float], least: float
    ) -> _Flip | None:
        """The change in an offer, of `least` or more, at which both ways cost alike.

        A new offer changes both schedules too, so each estimate is tried and made again, while the gap lets that tell.
        """
        pair, change = self.pair, 0.0
        lines: tuple[list[_Line], list[_Line]] = [], []
        for tries in range(MOST_TRIES + 1):
            unproved = max(each.unproved for each in pair)
            if abs(pair[1].cost - pair[0].cost) < SAME_DOLLARS / 10 and unproved < SAME_DOLLARS:
                return _Flip(change, 0.0, pair)
            for own, each in zip(lines, pair, strict=True):
                own.append(_Line(each.cost - change * quantity(each.schedule), quantity(each.schedule)))
            crossing, slope = min(_crossings(*lines), key=lambda found: abs(found[0]), default=(least, 0.0))
            if not slope or (change == least and crossing <= least):
                return None
            change, before = max(crossing, least), change
            if unproved >= SAME_DOLLARS or tries == MOST_TRIES or change > 2 * OFFER_PRICE_LIMIT:
                break
            pair = self._both_ways(changed(self.snapshot, self.unit, change))
        return None if change == least else _Flip(change, unproved / abs(slope) or abs(change - before), pair)

    def _flips(self) -> Iterator[str]:
        found = [*self._energy_flip(), *self._start_up_flip()]
        if found:
            yield f"With all else as it was, the decision flips at {', or at '.join(found)}."
        else:
            yield f"No {'start-up ' * self.for_reliability}offer that it could make would flip the decision."

    def _energy_flip(self) -> Iterator[str]:
        if found := self.energy_flip:
            if np.ptp(prices := self._offer_prices) < SAME_PRICE:
                yield f"an energy offer of {wording.price(prices[0] + found.change)} ({found.words(wording.price)})"
            else:
                yield f"an energy offer whose every step is {found.words(wording.price)}"

    def _start_up_flip(self) -> Iterator[str]:
        assert self.snapshot.commitment is not None
        start = max((each.schedule.start[self.row] for each in self.pair), key=lambda states: (states >= 0).sum())
        if len(hours := np.flatnonzero(start >= 0)):
            hour = hours[np.abs(hours - self.period).argmin()]
            offer = self.snapshot.commitment.start_up[start[hour], self.unit, hour]
            if found := self._break_even(with_dearer_starts, lambda made: (made.start[self.row] >= 0).sum(), -offer):
                yield f"a start-up offer of {wording.dollars(offer + found.change)} ({found.words(wording.dollars)})"
