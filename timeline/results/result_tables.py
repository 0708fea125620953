"""A case and its tables: all that the audit and the settlement read."""

from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from timeline.case.schema import Case
from timeline.results.owners import owner_sums
from timeline.results.rows import OnDemand, Rows
from timeline.version import __version__

SETTLEMENT_TABLES = ("settlement", "statement", "guarantees", "operating_points", "dipc", "digq")


class _Settled(OnDemand):
    """A table that may be worked out only when it is first needed."""

    def __get__(self, owner: Any, _: type | None = None) -> pd.DataFrame:
        if owner is not None:
            owner.held(self.name)
        return super().__get__(owner)


@dataclass(eq=False, repr=False)
class ResultTables:
    """The case as run, and its tables. Times are EST; a text cell with no value holds ""."""

    case: Case
    runs: OnDemand = OnDemand()
    schedules: OnDemand = OnDemand()
    dispatch: OnDemand = OnDemand()
    prices: OnDemand = OnDemand()
    commitments: OnDemand = OnDemand()
    flows: OnDemand = OnDemand()
    violations: OnDemand = OnDemand()
    dam_passes: OnDemand = OnDemand()
    initial_conditions: OnDemand = OnDemand()
    advisories: OnDemand = OnDemand()
    compliance: OnDemand = OnDemand()
    mitigation: OnDemand = OnDemand()
    events: list[dict[str, Any]] = field(default_factory=list)
    timings: dict[str, float] = field(default_factory=dict)
    extras: dict[str, pd.DataFrame] = field(default_factory=dict)
    """Further tables, saved and loaded with the rest, such as a replay's scorecard."""

    settled_by = __version__
    """Internal: the version that made the settlement. A loaded result keeps the one that was saved."""

    settlement = _Settled()
    """Each amount paid or charged, by resource, period and item."""
    statement = _Settled()
    """Each resource's revenue, cost, guarantees and profit."""
    guarantees = _Settled()
    """Each commitment's guarantee, with its terms and eligibility (S4)."""
    operating_points = _Settled()
    """The periods in which a resource's economic operating point is not its schedule."""
    dipc = _Settled()
    """The derived interval price curves of CTs and STs (S5)."""
    digq = _Settled()
    """The derived interval guarantee quantities of STs (S5)."""

    @property
    def owners(self) -> pd.DataFrame:
        """The statement's sums for each owner (S8)."""
        return owner_sums(self.statement)

    def held(self, table: str) -> Rows | pd.DataFrame:
        """Internal: a table as it is held, which is packed until someone asks for its DataFrame."""
        return vars(self)[table]

    def rows(self, table: str) -> Rows:
        """Internal: a table to read in parts. Unlike its DataFrame, this takes little memory however long it is."""
        return Rows.of(self.held(table))
