"""What a comparison of two runs holds. Every difference is B less A."""

import datetime as dt
import textwrap
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import pandas as pd

from timeline.results.wording import amount, counted, dollars, joined, titled
from timeline.summaries.intervals import CLEAR, STEADY, in_a_sentence, signed_dollars, span, verdicts_in_words
from timeline.summaries.summary import Summarised

MOST_CAUSES_TOLD = 6
LONGEST_EVENT = 200  # characters
MOST_PROFITS_TOLD = 4
NOISE_SHARE = 1 / 2000
"""Of as-offered cost: the worst that benchmarks/noise.py found on the bundled day, about $1,400, rounded up."""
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
    """quantity (a key of OUTCOMES), label, unit, a, b, difference; with repeats, INTERVAL_COLUMNS."""
    commitments: pd.DataFrame
    """The instructions that only one run has: only_in ("a" or "b"), then the columns of `Result.commitments`."""
    prices: pd.DataFrame
    """Each engine's last word on the energy price: engine, start, hour_ending, bus, a, b, difference."""
    resources: pd.DataFrame
    """resource, type, fuel, then <x>_a, <x>_b and <x>_difference for each x of
    energy_mwh, starts, cost, revenue, uplift_paid (make-whole and guarantees) and profit."""
    profits: pd.DataFrame
    """level (owner, plant or resource), name, a, b, difference, the differences in energy_mwh, net_amount and cost,
    asked_for, input_changed; with repeats, INTERVAL_COLUMNS. In each level, those to read first come first."""
    warnings: tuple[str, ...] = ()
    repeats: pd.DataFrame | None = None
    """Each pair that finished: repeat, level (TOTAL for an outcome), name, a, b, difference."""
    failures: tuple[str, ...] = ()
    """The repeats that did not."""
    stirred_from: int | None = None
    """The minute up to which the repeats share the past, if they do."""

    def story(self) -> list[str]:
        """Where the runs part and why, and what can be told from noise, in sentences."""
        clock, other = self.a.case.clock, self.b.case.clock
        lines = []
        if (clock.date, clock.days) != (other.date, other.days):
            lines.append("The runs cover different days, so their totals are not like for like.")
        if self.parting is None:
            lines.append("The runs never part: every schedule, instruction, dispatch and price is the same.")
            lines += ["Their cases differ:", *_listed(self.inputs)] if len(self.inputs) else []
            return lines + self._over_repeats()
        lines += self._told("They part", self.parting)
        causes = self.inputs[self.inputs["before_parting"]]
        if len(causes):
            named = "The cause:" if len(causes) == 1 else "The cause is among these differences:"
            lines += [named if self._is_more_than_noise() else "Their inputs differed by then:", *_listed(causes)]
        else:
            lines.append("No input that was known by then differs, so the engines or their versions must.")
        if later := len(self.inputs) - len(causes):
            lines.append(f"Differences in input that no run had read by then: {later}.")
        if self.first_instruction is None:
            lines.append("Every instruction to a unit is the same.")
        elif self.first_instruction != self.parting:
            lines += self._told("Their instructions first differ", self.first_instruction)
        return lines + (self._under_the_noise() if self.repeats is None else self._over_repeats())

    @property
    def noise(self) -> float:
        """$ of production cost that the solver's choices alone may move, going by the bundled day."""
        costs = (run.statement["as_offered_cost"].clip(lower=0).sum() for run in (self.a, self.b))
        return float(f"{NOISE_SHARE * max(costs):.1g}")

    def leading(self) -> pd.DataFrame:
        """The few rows of `profits` to speak of: those asked for, or else the largest unit whose input changed."""
        rows = self.profits[self.profits["asked_for"]]
        if not len(rows):
            rows = self.profits[self.profits["input_changed"]]
            rows = rows[rows["level"] == next(iter(rows["level"]), "")]
        return rows.head(MOST_PROFITS_TOLD)

    def _headline(self, column: str) -> dict[str, Any]:
        """Production cost and the leading profits."""
        cost, leading = self.totals.set_index("quantity").at["production_cost", column], self.leading()
        return {"production cost": cost, **dict(zip(leading["name"] + "'s profit", leading[column], strict=True))}

    def _is_more_than_noise(self) -> bool:
        if self.repeats is None:
            return abs(self._headline("difference")["production cost"]) > self.noise
        return not {CLEAR, STEADY}.isdisjoint(self._headline("verdict").values())

    def _under_the_noise(self) -> list[str]:
        noise, changes = self.noise, self._headline("difference")
        small = [f"{name} ({signed_dollars(change)})" for name, change in changes.items() if abs(change) <= noise]
        size = f"Noise may move a case of this size by about {dollars(noise)}"
        return [f"{size}, so it could explain the difference in {joined(small)}."] if small else []

    def _over_repeats(self) -> list[str]:
        if self.repeats is None:
            return []
        if (count := self.repeats["repeat"].nunique()) < 2:
            return [f"{counted(count, 'repeat')} finished, which is too few for an interval."]
        clock = self.a.case.clock
        past = "" if self.stirred_from is None else f", which share the past up to {clock.label(self.stirred_from)}"
        told = pd.concat([self.leading(), self.moved("owner").head(MOST_PROFITS_TOLD)])
        verdicts = dict(zip(told["name"] + "'s profit", told["verdict"], strict=True))
        verdicts |= {in_a_sentence(row.label): row.verdict for row in self.totals.itertuples()}
        return [f"Over {count} repeats{past}:", *(f"  {line}" for line in verdicts_in_words(verdicts, count))]

    def moved(self, level: str) -> pd.DataFrame:
        """A level's rows of `profits` that lead it, or in which anything differs."""
        rows = self.profits[self.profits["level"] == level]
        differs = rows.filter(like="difference").abs().max(axis=1) >= 0.5
        return rows[differs | rows["asked_for"] | rows["input_changed"]]

    def header(self) -> tuple[str, ...]:
        return "", "A", "B", "B - A", *("Mean", "95% interval", "Verdict") * (self.repeats is not None)

    def _cells(self, row: Any, unit: str) -> tuple[str, ...]:
        cells = amount(row.a, unit), amount(row.b, unit), amount(row.difference, unit, signed=True)
        if self.repeats is None:
            return cells
        mean = amount(row.difference_mean, unit, signed=True, places=2)
        return *cells, mean, span(row.difference_low, row.difference_high, unit), row.verdict or "-"

    def totals_in_words(self) -> list[tuple[str, ...]]:
        """Rows under `header`."""
        return [(titled(row.label, row.unit), *self._cells(row, row.unit)) for row in self.totals.itertuples()]

    def profits_in_words(self, rows: pd.DataFrame) -> list[tuple[str, ...]]:
        """A header, then some rows of `profits`. Where there is no interval, there is room for what made the change."""
        parts = (
            {"energy_mwh": "Change in MWh", "net_amount": "in payments", "cost": "in cost"}
            if self.repeats is None
            else {}
        )
        cells = [
            (
                row.name + " *" * row.input_changed,
                *self._cells(row, "$"),
                *(amount(getattr(row, f"{name}_difference"), "$", signed=True) for name in parts),
            )
            for row in rows.itertuples()
        ]
        return [(*self.header(), *parts.values()), *cells]

    def _told(self, opening: str, decision: DifferingDecision) -> list[str]:
        clock = self.a.case.clock
        where = {"": "", "operator": ", by the operator's hand"}.get(decision.run, f", in {decision.run}")
        over = f", over {decision.resource}" if decision.resource else ""
        when = clock.label(clock.minute(decision.time))
        return [f"{opening} at {when} EST{where}{over}.", f"  A: {decision.a}.", f"  B: {decision.b}."]

    def __repr__(self) -> str:
        return "\n".join(
            [
                f"A: {self.labels[0]}",
                f"B: {self.labels[1]}",
                *self.story(),
                *(f"Warning: {each}" for each in (*self.warnings, *self.failures)),
            ]
        )


def _listed(inputs: pd.DataFrame) -> list[str]:
    lines = [
        f"  {row.path}: {row.a} in A, {row.b} in B."
        if row.path != "events"
        else f"  only {'A' if row.a else 'B'} has the event {textwrap.shorten(row.a or row.b, LONGEST_EVENT)}."
        for row in inputs.head(MOST_CAUSES_TOLD).itertuples()
    ]
    return lines + [f"  and {len(inputs) - len(lines):,} more."] * (len(inputs) > len(lines))
