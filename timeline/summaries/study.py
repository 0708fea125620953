"""What a study gives back, and its tables in words, for the screen and the report."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from timeline.results.wording import amount, counted, joined
from timeline.summaries.intervals import span

TABLES = ("table", "means", "differences", "ranking", "scorecard")
Cells = list[tuple[str, ...]]
"""A header, then the rows."""


def short(path: str) -> str:
    return ".".join(path.split(".")[-2:])


def row_name(factors: Mapping[str, Any]) -> str:
    """A variant at a grid point."""
    return ", ".join(str(value) if key == "variant" else f"{short(key)}={value}" for key, value in factors.items())


@dataclass(frozen=True, eq=False, repr=False)
class StudyResult:
    name: str
    about: str
    factors: tuple[str, ...]
    """The columns that take more than one value, of: variant, each grid name, date, seed, repeat."""
    table: pd.DataFrame
    """A row for each member: member, variant, a column for each grid name, date, seed, any repeat, status (done or
    failed), OUTCOMES (empty if it failed), any profit and profit_change, breaches, folder (may be empty) and error."""
    means: pd.DataFrame
    """A row for each variant and grid point: variant, the grid's columns, members, each outcome's mean over dates
    and seeds, then cost_change (production cost less the first variant's, same members) and cost_change_error."""
    differences: pd.DataFrame | None = None
    """Each row of `means` but those compared with, by level and name: mean, and its change with intervals."""
    ranking: pd.DataFrame | None = None
    """The rows of `means` in the order of `party`'s profit."""
    scorecard: pd.DataFrame | None = None
    """The replays' scorecards for each row of `means`, `by` day, season and all."""
    party: str = ""
    findings: tuple[str, ...] = ()
    """What can be concluded, in sentences."""
    warnings: tuple[str, ...] = ()
    left_out: tuple[str, ...] = ()
    """The dates that could not be built, each with its cause."""

    @property
    def row_keys(self) -> list[str]:
        """The columns that name a row of `means`."""
        return list(self.means.columns[: list(self.means).index("members")])

    @property
    def day(self) -> str:
        """The column that tells one day from another, if any does."""
        groups = self.table.groupby(self.row_keys)
        return next((key for key in ("date", "seed") if (groups[key].nunique() > 1).any()), "")

    @property
    def baseline(self) -> str:
        return repr(self.means["variant"].iloc[0]) if "variant" in self.factors else "the first row"

    @property
    def failures(self) -> tuple[str, ...]:
        failed = self.table[self.table["status"] == "failed"]
        return *self.left_out, *(f"{row.member}: {row.error}" for row in failed.itertuples())

    def tables(self) -> dict[str, pd.DataFrame]:
        return {name: table for name in TABLES if (table := getattr(self, name)) is not None}

    def names(self, rows: pd.DataFrame) -> list[str]:
        """Of rows in any of the tables."""
        keys = [key for key in self.row_keys if key in self.factors] or ["variant"]
        return [row_name(factors) for factors in rows[keys].to_dict("records")]

    def changes_in_words(self, rows: pd.DataFrame, unit: str = "$") -> dict[str, list[str]]:
        """Columns for rows of `differences` or `ranking`: the change, and each interval that the study allows."""
        columns = {"Change": [amount(value, unit, True, 2) for value in rows["difference_mean"]]}
        these = f", these {self.day}s" if self.day else " interval"
        for title, stem in (f"95%{these}", "difference"), (f"95%, other {self.day}s", "other_days"):
            if (lows := rows[f"{stem}_low"]).notna().any():
                columns[title] = [span(*ends, unit) for ends in zip(lows, rows[f"{stem}_high"], strict=True)]
                columns |= {"Verdict": [each or "-" for each in rows["verdict"]]} if stem == "difference" else {}
        return columns

    def ranking_in_words(self, rows: pd.DataFrame) -> Cells:
        changes = self.changes_in_words(rows)
        if self.day:
            changes["Ahead on"] = [f"{row.days_ahead} of {row.days}" for row in rows.itertuples()]
        is_first = self._is_baseline(rows)
        columns = {
            "Rank": [amount(rank, "") for rank in rows["rank"]],
            "Variant": self.names(rows),
            "Profit $": [amount(value, "$") for value in rows["profit"]],
            **{title: ["" if first else cell for cell, first in zip(cells, is_first, strict=True)]
               for title, cells in changes.items()},
        }  # fmt: skip
        return [tuple(columns), *zip(*columns.values(), strict=True)]

    def _is_baseline(self, rows: pd.DataFrame) -> list[bool]:
        keys = ["variant"] if "variant" in self.factors else self.row_keys
        return (rows[keys] == self.means[keys].iloc[0]).all(axis=1).tolist()

    def earnings_in_words(self, rows: pd.DataFrame) -> Cells:
        """What makes each profit in `ranking`."""
        titles = {"energy_mwh": "MWh", "net_amount": "Paid $", "uplift_paid": "of it uplift $", "cost": "Own cost $"}
        columns = {title: [amount(value, "$") for value in rows[name]] for name, title in titles.items()}
        return [("Variant", *columns), *zip(self.names(rows), *columns.values(), strict=True)]

    def by_day(self, column: str) -> pd.DataFrame:
        """A column of `table`, as a mean for each row of `means` (down, by name) and each day (across)."""
        groups = self.table[column].groupby([pd.Series(self.names(self.table)), self.table[self.day]], sort=False)
        return groups.mean().unstack().reindex(self.names(self.means))

    def basis(self) -> str:
        """What a mean is over, and a change from."""
        groups = self.table.groupby(self.row_keys)
        sizes = {key: int(groups[key].nunique().max()) for key in ("date", "seed", "repeat") if key in self.factors}
        over = [counted(size, key) for key, size in sizes.items() if size > 1]
        means = f"Means over {joined(over)}. " if over else ""
        return (means + f"Changes are from {self.baseline}." * (len(self.means) > 1)).strip()

    def __repr__(self) -> str:
        tables = ", ".join(f".{name} ({len(table):,})" for name, table in self.tables().items())
        top = f"{self.name}: a study of {counted(len(self.table), 'member')}. Tables (rows): {tables}"
        return "\n".join([top, *self.findings, *(f"Warning: {each}" for each in (*self.warnings, *self.failures))])
