"""M1-M4: each row of the mitigation table follows from the case and its own figures, and none is missing.

That the schedules and prices then rest on the reference levels is for V3 to judge.
"""

from typing import Any

import numpy as np

from timeline.audit.breach import PRICE
from timeline.audit.reading.ledger import Instruction, Ledger
from timeline.audit.reading.periods import Periods
from timeline.audit.reading.reference_levels import ITEMS, commitment_reference, energy_reference, stated_cost
from timeline.audit.reading.tables import Vector
from timeline.audit.reading.units import Unit, Units

EXACT = 1e-6


def check_mitigation(periods: Periods, units: Units, ledger: Ledger) -> None:
    """For hourly runs."""
    enabled, grid = periods.case.settings.mitigation.enabled, periods.record.mitigation
    if not enabled and not grid.index:
        return
    as_tested = _prices_are_as_tested(periods)
    for name, unit in units.items():
        for item in ITEMS:
            if (name, item) in grid.index or (enabled and stated_cost(unit.member, item) is not None):
                offer = _TestedOffer(periods, unit, item)
                offer.check_condition(as_tested)
                offer.check_conduct(as_tested)
                offer.check_impact()
                offer.check_kept(ledger.get(name, []))


def _prices_are_as_tested(periods: Periods) -> Vector:
    """Whether a run's prices are those that it tested on: it lowered no offer, and a DAM's pass 3 is its pass 1."""
    record, solved_again = periods.record, np.zeros(periods.size, dtype=bool)
    for key in record.mitigation.index:
        mitigated, condition = (
            record.mitigation.get(column, key, periods.span) for column in ("mitigated", "condition")
        )
        solved_again |= (mitigated == 1) & (condition != "committed")
    for name, number in record.passes.index:
        for column in ("committed", "energy_mw") if number == 1 else ():
            first, third = (record.passes.get(column, (name, each), periods.span) for each in (1, 3))
            solved_again |= abs(third - first) > 0
    return ~np.isin(periods.place, periods.place[solved_again])


class _TestedOffer:
    """One resource's energy, start-up or speed-no-load offer."""

    def __init__(self, periods: Periods, unit: Unit, item: str) -> None:
        self.periods, self.unit, self.item, self.settings = periods, unit, item, periods.case.settings.mitigation
        self.stated = self._column("condition")
        self.on_guarantee = np.isin(self.stated, ("narrow_guarantee", "broad_guarantee")) & unit.member.commits
        self.condition = np.where(self.on_guarantee, np.char.replace(self.stated, "_guarantee", ""), self.stated)
        self.tested = np.isin(self.condition, ("narrow", "broad"))
        self.kept = self.condition == "committed"
        self.listed = ~np.isnan(self._column("mitigated"))
        self.offered, self.reference = self._offer_and_reference()
        self.published = periods.price("congestion", unit.member.bus)

    def _column(self, column: str) -> Vector:
        grid, key = self.periods.record.mitigation, (self.unit.name, self.item)
        if key not in grid.index:
            return np.full(self.periods.size, "" if column == "condition" else np.nan)
        values = grid.get(column, key, self.periods.span)
        return values.astype(str) if column == "condition" else values

    def _breach(self, check: str, wrong: Vector, **values: Any) -> None:
        self.periods.breach(check, self.unit.name, wrong, item=self.item, **values)

    def _offer_and_reference(self) -> tuple[Vector, Vector]:
        """By step or thermal state, and by period. Where it offers nothing, the offer is NaN."""
        periods, member = self.periods, self.unit.member
        if self.item == "energy":
            offer, reference = self.unit.own_curve.beside(
                energy_reference(member, periods.intervals[:, 0]), periods.size
            )
            return np.where(np.diff(offer.ends, prepend=0) > 0, offer.prices, np.nan).T, reference.prices.T
        stated = getattr(member.spec, self.item, None)
        offers = stated.each() if stated is not None and self.item == "start_up" else [stated]
        offered = np.array([periods.standing(each) for each in offers])
        return offered, np.broadcast_to(commitment_reference(member, self.item, periods.intervals), offered.shape)

    def _condition_at(self, congestion: Vector) -> Vector:
        settings = self.settings
        in_area = any(self.unit.member.bus in area.buses for area in settings.narrow_areas)
        holds = in_area & (congestion > settings.narrow.congestion), congestion > settings.broad.congestion
        return np.select([each & settings.enabled for each in holds], ["narrow", "broad"], "not constrained")

    def _threshold(self, key: str, condition: Vector) -> Vector:
        return np.where(condition == "narrow", getattr(self.settings.narrow, key), getattr(self.settings.broad, key))

    def _fails(self, condition: Vector) -> Vector:
        """M2, by step or state."""
        allowed = abs(self.reference) * self._threshold(f"{self.item}_percent", condition) / 100
        if self.item != "energy":
            return self.offered > self.reference + allowed + EXACT
        allowed = np.minimum(allowed, self._threshold("energy_dollars", condition))
        return (self.offered > self.reference + allowed + EXACT) & (self.offered > self.settings.exempt_price + EXACT)

    def check_condition(self, as_tested: Vector) -> None:
        congestion: Vector = np.where(as_tested & ~self.on_guarantee, self.published, self._column("congestion"))
        lower, higher = self._condition_at(congestion - PRICE), self._condition_at(congestion + PRICE)
        holds = (self.condition == lower) | (self.condition == higher)
        # A guarantee that passes the narrow tests still faces the broad ones.
        broad = self.settings.enabled & (congestion + PRICE > self.settings.broad.congestion)
        holds |= self.on_guarantee & (self.condition == "broad") & broad
        wrong = self.listed & ~self.kept & ~(self.tested & holds)
        self._breach("not_constrained", wrong, found=self.stated, congestion=congestion, due=higher)

    def check_conduct(self, as_tested: Vector) -> None:
        offered, reference = self._column("offered"), self._column("reference")
        fails = np.where(self.kept, self.offered > self.reference, self._fails(self.condition))
        shown = (abs(self.offered - offered) <= PRICE) & (abs(self.reference - reference) <= PRICE)
        self._breach("conduct_passed", self.listed & ~(fails & shown).any(axis=0), offer=offered, reference=reference)
        due = self._condition_at(self.published - PRICE)
        sure = as_tested & (due != "not constrained") & (due == self._condition_at(self.published + PRICE))
        self._breach("conduct_missed", sure & ~self.listed & self._fails(due).any(axis=0), condition=due)

    def check_impact(self) -> None:
        raised, lmp, mitigated = (self._column(name) for name in ("lmp_as_offered", "lmp_at_reference", "mitigated"))
        percent, dollars = (self._threshold(f"impact_{unit}", self.condition) for unit in ("percent", "dollars"))
        allowed = np.minimum(abs(lmp) * percent / 100, dollars)
        right = np.where(mitigated == 1, raised - lmp > allowed - PRICE, raised - lmp < allowed + PRICE)
        found = np.where(mitigated == 1, "mitigated", "not mitigated")
        self._breach("impact", self.tested & ~right, found=found, raised=raised - lmp, allowed=allowed)

    def check_kept(self, instructions: list[Instruction]) -> None:
        periods, unit, record = self.periods, self.unit, self.periods.record
        if not record.mitigation.index:
            return
        plans = [record.plan(now, start) for now, start in zip(periods.informed, periods.start, strict=True)]
        allowed = record.mitigated(unit.name, self.item, np.array(plans)) & unit.on & unit.member.commits
        allowed &= self.settings.enabled & (self.offered > self.reference + EXACT).any(axis=0)
        held = np.zeros(periods.size, dtype=bool)
        for instruction in instructions:
            held |= instruction.holds(periods.informed, periods.start)
        kept = self.kept & (self._column("mitigated") == 1)
        self._breach("mitigation_kept", self.kept & ~(kept & allowed), found="is kept", due="did not")
        self._breach("mitigation_kept", allowed & held & ~kept, found="is not kept", due="did")
