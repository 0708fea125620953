"""What a simulation gives back."""

import os
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from timeline.case.schema import Case

if TYPE_CHECKING:
    from timeline.audit import Breach
    from timeline.report import Plots
    from timeline.settlement import Settlement

SETTLEMENT_TABLES = ("settlement", "statement", "guarantees", "operating_points", "dipc", "digq")


@dataclass(eq=False, repr=False)
class Result:
    """The case as run, and its tables. Times are EST; a text cell with no value holds ""."""

    case: Case
    runs: pd.DataFrame
    schedules: pd.DataFrame
    dispatch: pd.DataFrame
    prices: pd.DataFrame
    commitments: pd.DataFrame
    flows: pd.DataFrame
    violations: pd.DataFrame
    dam_passes: pd.DataFrame
    initial_conditions: pd.DataFrame
    events: list[dict[str, Any]] = field(default_factory=list)
    timings: dict[str, float] = field(default_factory=dict)
    extras: dict[str, pd.DataFrame] = field(default_factory=dict)
    """Further tables, saved and loaded with the rest, such as a replay's scorecard."""

    @cached_property
    def _settled(self) -> "Settlement":
        from timeline.settlement import settle

        return settle(self)

    @cached_property
    def settlement(self) -> pd.DataFrame:
        """Each amount paid or charged, by resource, period and item."""
        return self._settled.settlement

    @cached_property
    def statement(self) -> pd.DataFrame:
        """Each resource's revenue, as-offered cost, guarantees and profit."""
        return self._settled.statement

    @cached_property
    def guarantees(self) -> pd.DataFrame:
        """Each commitment's guarantee, with its terms and eligibility (S4)."""
        return self._settled.guarantees

    @cached_property
    def operating_points(self) -> pd.DataFrame:
        """The periods in which a resource's economic operating point is not its schedule."""
        return self._settled.operating_points

    @cached_property
    def dipc(self) -> pd.DataFrame:
        """The derived interval price curves of CTs and STs (S5)."""
        return self._settled.dipc

    @cached_property
    def digq(self) -> pd.DataFrame:
        """The derived interval guarantee quantities of STs (S5)."""
        return self._settled.digq

    @cached_property
    def summary(self) -> dict[str, Any]:
        """The headline figures, as summary.json holds them."""
        from timeline.results.summary import summarise

        return summarise(self)

    @property
    def plot(self) -> "Plots":
        """The report's charts, as in `result.plot.commitments()`."""
        from timeline.report import Plots

        return Plots(self)

    def audit(self) -> "list[Breach]":
        """Check the tables against the rules. An empty list means that all of them hold."""
        from timeline.audit import audit

        return audit(self)

    def save(self, folder: str | os.PathLike[str], format: str = "csv", force: bool = False) -> Path:
        """Write a run folder, with tables as csv, parquet or xlsx. With `force`, replace a run that is there."""
        from timeline.results.folder import save_result

        save_result(self, Path(folder), format, force)
        return Path(folder)

    def __repr__(self) -> str:
        return f"<Result of {self.case.name!r}: {self.case.days} day(s) from {self.case.date}, {len(self.runs)} runs>"

    def _repr_html_(self) -> str:
        from timeline.report import notebook_html

        return notebook_html(self)
