"""Variants in the order of one party's profit, and how far that order can be trusted."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd

from timeline.case.values import Array
from timeline.results.wording import dollars, joined, rounded
from timeline.studies.pairing import Change, Draw, Pairing, Row
from timeline.summaries.intervals import NOISE, STEADY, dollar_span
from timeline.summaries.study import row_name

MOST_CONTESTS_TOLD = 4
LEAST_LEAD = 0.5  # $: less is lost when a profit is printed


def _lead_in_words(lead: Change, day: str) -> Iterator[str]:
    here, elsewhere = lead.here, lead.elsewhere
    on = f"On these {day}s, that" if day else "That"
    if not here.verdict:
        yield "That lead has no error bar; `repeats` would tell it from noise."
    elif here.verdict == STEADY:
        yield f"{on} lead is the same in every repeat, though a few repeats can miss a choice that seldom turns."
    else:
        can = "cannot" if here.verdict == NOISE else "can"
        yield f"{on} lead {can} be told from noise (95%: {dollar_span(here.low, here.high)})."
    if elsewhere.verdict:
        ahead, behind = (sum(sign * each >= LEAST_LEAD for each in lead.by_day) for sign in (1, -1))
        holds = "may not hold" if elsewhere.verdict == NOISE else "should hold"
        yield (
            f"It leads on {ahead} of {len(lead.by_day)} {day}s and trails on {behind}. On others like them the lead "
            f"{holds} (95%: {dollar_span(elsewhere.low, elsewhere.high)})."
        )


class Ranking:
    def __init__(self, pairing: Pairing, figures: Mapping[str, Array], party: str) -> None:
        """`figures` has each member's profit, and what made it."""
        self._pairing, self._figures, self._party = pairing, figures, party
        ranked = [self._ranked(contest) for contest in pairing.contests]
        self.table = pd.DataFrame([cells for contest in ranked for _, cells in contest])
        told = zip(pairing.contests, ranked[:MOST_CONTESTS_TOLD], strict=False)
        self.findings = [line for contest, order in told for line in self._in_words(contest, order)]

    @staticmethod
    def _common(contest: list[Row]) -> set[Draw]:
        """Rivals are ranked on the draws that all of them finished, or one could win by failing on a bad day."""
        finished = [set(row.done) for row in contest if row.done]
        return set.intersection(*finished) if finished else set()

    def _ranked(self, contest: list[Row]) -> list[tuple[Row, dict[str, Any]]]:
        common, rows = self._common(contest), list[dict[str, Any]]()
        for row in contest:
            own = self._pairing.pairs(row, row, common)
            change = self._pairing.pairs(row, contest[0], common).change(self._figures["profit"])
            means = {name: rounded(own.mean(values)) for name, values in self._figures.items()}
            cells = {**row.factors, "members": len(common & row.done.keys()), "profit": means["profit"]}
            ahead = sum(each >= LEAST_LEAD for each in change.by_day)
            rows.append({**cells, **change.cells(), "days": len(change.by_day), "days_ahead": ahead, **means})
        profits = [cells["profit"] for cells in rows]
        ranks = [
            math.nan if math.isnan(own) else 1 + sum(each >= own + LEAST_LEAD for each in profits) for own in profits
        ]
        order = pd.Series(ranks).sort_values(kind="stable").index
        return [(contest[at], {"rank": ranks[at], **rows[at]}) for at in order]

    def _in_words(self, contest: list[Row], order: list[tuple[Row, dict[str, Any]]]) -> Iterator[str]:
        order = [(row, cells) for row, cells in order if not math.isnan(cells["rank"])]
        if len(order) < 2:
            return
        same = {key: value for key, value in contest[0].factors.items() if value == contest[1].factors[key]}
        if len({row.factors["variant"] for row in contest}) == 1:
            same = {"variant": ""}
        point = {key: value for key, value in same.items() if key != "variant"}
        names = [repr(row_name({k: v for k, v in row.factors.items() if k not in same})) for row, _ in order]
        opening, best = f"At {row_name(point)}, " * bool(point), order[0][1]["profit"]
        tied = sum(cells["rank"] == 1 for _, cells in order)
        if tied == len(order):
            yield f"{opening}{self._party} earns the same under all: {dollars(best)}."
            return
        common = self._common(contest)
        lead = self._pairing.pairs(order[0][0], order[tied][0], common).change(self._figures["profit"])
        yield (
            f"{opening}{self._party} earns most under {joined(names[:tied])}: {dollars(best)}"
            f"{' on average' * (len(common) > 1)}, which is {dollars(lead.here.mean)} more than under {names[tied]}."
        )
        yield from (f"  {line}" for line in _lead_in_words(lead, self._pairing.day))
        if len(common) < max(len(row.done) for row in contest):
            yield "  Where a member failed, its rivals on that date, seed and repeat are left out too."
