"""What a simulation gives back."""

from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from timeline.case.schema import Case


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
