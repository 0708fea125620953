"""Figures, times and instructions as a person would write them, for the screen and the report."""

import datetime as dt
from collections.abc import Sequence
from typing import Any

import pandas as pd

from timeline.case.clock import Clock

IN_MWH = ("max_daily_energy", "min_daily_energy", "cascade", "storage_target")
"""The constraints whose violations are energy; the others' are MW."""
MITIGATED_ITEMS = {"energy": "energy", "start_up": "start-up", "speed_no_load": "speed-no-load"}


def rounded(value: float, places: int = 2) -> float:
    return round(float(value), places) + 0.0  # never -0.0


def figure(value: float, places: int = 2) -> str:
    """With no trailing zeros."""
    text = f"{rounded(value, places):,.{places}f}"
    return text.rstrip("0").rstrip(".") if places else text


def mw(value: float) -> str:
    return f"{figure(value)} MW"


def price(value: float) -> str:
    return f"{dollars(value, 2)}/MWh"


def amount(value: float, unit: str, signed: bool = False, places: int = 0) -> str:
    """A cell of a table on screen."""
    if pd.isna(value):
        return "-"
    text = f"{round(value, 2) + 0.0:,.2f}" if unit == "$/MWh" else figure(value, {"$": 0, "": places}.get(unit, 1))
    return "+" * bool(signed and float(text.replace(",", "")) > 0) + text


def joined(words: Sequence[str]) -> str:
    return " and ".join(filter(None, (", ".join(words[:-1]), words[-1])))


def when(clock: Clock, time: dt.datetime) -> str:
    minute = clock.minute(time)
    return "24:00" if minute == clock.end and clock.days == 1 else clock.label(minute)


def instruction(clock: Clock, row: Any) -> str:
    """A row of `commitments`, as in "START (stand-alone, hot) for 08:00 to 12:00"."""
    traits = ", ".join(filter(None, (row.kind.replace("_", "-"), row.thermal_state)))
    start = when(clock, row.start)
    span = f"from {start}" if pd.isna(row.end) else f"for {start} to {when(clock, row.end)}"
    return f"{row.action} ({traits}) {span}"


def instruction_and_fate(clock: Clock, row: Any) -> str:
    return instruction(clock, row) + ", not confirmed" * (row.action == "DECOM" and pd.isna(row.confirmed))


def counted(number: int, thing: str, things: str = "") -> str:
    return f"{number:,} {thing if number == 1 else things or thing + 's'}"


def dollars(amount: float, places: int = 0) -> str:
    return f"{'-' if round(amount, places) < 0 else ''}${abs(amount):,.{places}f}"


def violation_size(amount: float, constraint: str) -> str:
    return f"{f'{amount:,.1f}' if amount >= 1 else f'{amount:.2g}'} {'MWh' if constraint in IN_MWH else 'MW'}"


def titled(label: str, unit: str) -> str:
    return label + f" ({unit})" * bool(unit)
