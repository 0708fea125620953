"""A backtest: the scorecards of a study's replays in one table, by day, by season and over all."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from timeline.studies.worker import Columns

SEASONS = ("winter", "spring", "summer", "autumn")
"""Of three months each, from December."""
_SCORED = ["quantity", "name", "unit"]


def _notes(notes: pd.Series) -> str:
    return "; ".join(dict.fromkeys(part for note in notes.dropna() for part in note.split("; ") if part))


def _pooled(days: pd.DataFrame, keys: list[str], measures: list[str]) -> pd.DataFrame:
    """Every hour weighs the same, as if the days were one replay."""
    by = [days[key] for key in keys]
    weights = days[measures].notna().mul(days["hours"], axis=0).groupby(by, sort=False).sum()
    sums = days[measures].mul(days["hours"], axis=0).groupby(by, sort=False).sum()
    counts = days.assign(days=days["hours"] > 0).groupby(keys, sort=False)[["days", "hours"]].sum()
    notes = days.groupby(keys, sort=False)["note"].agg(_notes)
    return pd.concat([counts, (sums / weights.where(weights > 0)).round(3), notes], axis=1).reset_index()


def backtest_of(members: Sequence[dict[str, Any]], scorecards: Sequence[Columns]) -> pd.DataFrame | None:
    """`members` are each one's variant, grid point and date. A date's seeds and repeats are averaged."""
    cards = [pd.DataFrame(card).assign(**member) for member, card in zip(members, scorecards, strict=True) if card]
    if not cards:
        return None
    rows, keys = pd.concat(cards, ignore_index=True), [key for key in members[0] if key != "date"]
    measures = [name for name in rows if name not in (*members[0], *_SCORED, "hours", "note")]
    how: dict[str, Any] = {"hours": "max", **dict.fromkeys(measures, "mean"), "note": _notes}
    days = (
        rows.astype(dict.fromkeys(measures, float)).groupby([*members[0], *_SCORED], sort=False).agg(how).reset_index()
    )
    seasons = [SEASONS[int(date[5:7]) % 12 // 3] for date in days["date"]]
    periods = {"day": days["date"], "season": seasons, "all": "all"}
    tables = (
        _pooled(days.assign(by=by, period=period), [*keys, "by", "period", *_SCORED], measures)
        for by, period in periods.items()
    )
    return pd.concat(tables, ignore_index=True)
