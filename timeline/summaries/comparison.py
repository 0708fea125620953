"""What a comparison of two runs holds. Every difference is B less A."""

import datetime as dt
import textwrap
from dataclasses import dataclass
from typing import Generic, TypeVar

import pandas as pd

from timeline.results.wording import amount, titled
from timeline.summaries.summary import Summarised

MOST_CAUSES_TOLD = 6
LONGEST_EVENT = 200  # characters
Run = TypeVar("Run", bound=Summarised)


@dataclass(frozen=True)
class DifferingDecision:
    """A decision that the two runs made differently."""

    time: dt.datetime
    """When it was published or issued."""
    run: str
    """Empty for a confirmation, or for an instruction that an event brought about between runs."""
    resource: str
    """Empty if the difference is in the run as a whole."""
    a: str
    b: str
    """What each did, in words."""


@dataclass(frozen=True, eq=False, repr=False)
class Comparison(Generic[Run]):
    a: Run
    b: Run
    labels: tuple[str, str]
    parting: DifferingDecision | None
    """The first decision that differs. None if there is none."""
    first_instruction: DifferingDecision | None
    """The first instruction to a unit that differs, which may be the parting itself."""
    inputs: pd.DataFrame
    """Each difference between the cases: path, a, b, known (empty: from the outset), before_parting."""
    totals: pd.DataFrame
    """quantity (a key of OUTCOMES), label, unit, a, b, difference."""
    commitments: pd.DataFrame
    """The instructions that only one run has: only_in ("a" or "b"), then the columns of `Result.commitments`."""
    prices: pd.DataFrame
    """Each engine's last word on the energy price: engine, start, hour_ending, bus, a, b, difference."""
    resources: pd.DataFrame
    """resource, type, fuel, then <x>_a, <x>_b and <x>_difference for each x of
    energy_mwh, starts, cost, revenue, uplift_paid (make-whole and guarantees) and profit."""

    def story(self) -> list[str]:
        """Where the runs part and why, in sentences."""
        clock, other = self.a.case.clock, self.b.case.clock
        lines = []
        if (clock.date, clock.days) != (other.date, other.days):
            lines.append("The runs cover different days, so their totals are not like for like.")
        if self.parting is None:
            lines.append("The runs never part: every schedule, instruction, dispatch and price is the same.")
            return lines + (["Their cases differ:", *_listed(self.inputs)] if len(self.inputs) else [])
        lines += self._told("They part", self.parting)
        causes = self.inputs[self.inputs["before_parting"]]
        if len(causes):
            lines.append("The cause:" if len(causes) == 1 else "The cause is among these differences:")
            lines += _listed(causes)
        else:
            lines.append("No input that was known by then differs, so the engines or their versions must.")
        if later := len(self.inputs) - len(causes):
            lines.append(f"Differences in input that no run had read by then: {later}.")
        if self.first_instruction is None:
            lines.append("Every instruction to a unit is the same.")
        elif self.first_instruction != self.parting:
            lines += self._told("Their instructions first differ", self.first_instruction)
        return lines

    def totals_in_words(self) -> list[tuple[str, ...]]:
        """Rows of: the quantity, A, B, and B - A."""
        return [
            (titled(label, unit), amount(a, unit), amount(b, unit), amount(difference, unit, signed=True))
            for _, label, unit, a, b, difference in self.totals.itertuples(index=False)
        ]

    def _told(self, opening: str, decision: DifferingDecision) -> list[str]:
        clock = self.a.case.clock
        where = {"": "", "operator": ", by the operator's hand"}.get(decision.run, f", in {decision.run}")
        over = f", over {decision.resource}" if decision.resource else ""
        when = clock.label(clock.minute(decision.time))
        return [f"{opening} at {when} EST{where}{over}.", f"  A: {decision.a}.", f"  B: {decision.b}."]

    def __repr__(self) -> str:
        return "\n".join([f"A: {self.labels[0]}", f"B: {self.labels[1]}", *self.story()])


def _listed(inputs: pd.DataFrame) -> list[str]:
    lines = [
        f"  {row.path}: {row.a} in A, {row.b} in B."
        if row.path != "events"
        else f"  only {'A' if row.a else 'B'} has the event {textwrap.shorten(row.a or row.b, LONGEST_EVENT)}."
        for row in inputs.head(MOST_CAUSES_TOLD).itertuples()
    ]
    return lines + [f"  and {len(inputs) - len(lines):,} more."] * (len(inputs) > len(lines))
