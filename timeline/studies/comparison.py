"""What a comparison of two runs holds. Every difference is B less A."""

import datetime as dt
from dataclasses import dataclass

import pandas as pd

from timeline.results.result import Result


@dataclass(frozen=True)
class Parting:
    """A decision that the two runs made differently."""

    time: dt.datetime
    """When it was published or issued."""
    run: str
    resource: str
    """Empty if the difference is in the run as a whole."""
    a: str
    b: str
    """What each did, in words."""


@dataclass(frozen=True, eq=False, repr=False)
class Comparison:
    a: Result
    b: Result
    labels: tuple[str, str]
    parting: Parting | None
    """The first decision that differs. None if there is none."""
    first_instruction: Parting | None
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
