"""What a study gives back."""

from dataclasses import dataclass

import pandas as pd


@dataclass(frozen=True, eq=False)
class StudyResult:
    name: str
    about: str
    factors: tuple[str, ...]
    """The columns that take more than one value, of: variant, each grid name, date, seed."""
    table: pd.DataFrame
    """A row for each member: member, variant, a column for each grid name, date, seed, status (done or failed),
    a column for each of OUTCOMES (empty if it failed), breaches, folder (relative; may be empty) and error."""
    means: pd.DataFrame
    """A row for each variant and grid point: variant, the grid's columns, members, each outcome's mean over dates
    and seeds, then cost_change (production cost less the first variant's, same members) and cost_change_error."""
