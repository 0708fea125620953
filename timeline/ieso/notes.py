"""Every gap, repair, fallback and unknown unit, kept for the user."""

import datetime as dt
from collections.abc import Iterable
from typing import Literal

import pandas as pd

Level = Literal["warning", "info"]


class Notes:
    def __init__(self) -> None:
        self._rows: dict[tuple[str, Level, str, str], None] = {}

    def add(self, level: Level, subject: str, note: str, date: dt.date | None = None) -> None:
        self._rows[str(date or ""), level, subject, note] = None

    def withdraw(self, subject: str) -> None:
        self._rows = {row: None for row in self._rows if row[2] != subject}

    def table(self) -> pd.DataFrame:
        rows = sorted(self._rows, key=lambda row: (row[1] != "warning", row[0]))
        return pd.DataFrame(rows, columns=["date", "level", "subject", "note"], dtype=str)


def runs_of(values: Iterable[object]) -> list[tuple[int, int]]:
    """The [start, end) of each run of true values."""
    flags = [False, *map(bool, values), False]
    edges = [index for index in range(len(flags) - 1) if flags[index] != flags[index + 1]]
    return list(zip(edges[::2], edges[1::2], strict=True))


def hours_ending(chosen: Iterable[object]) -> str:
    """A day's chosen hours, as in "HE1, HE7-9"."""
    return ", ".join(f"HE{end}" if end == start + 1 else f"HE{start + 1}-{end}" for start, end in runs_of(chosen))
