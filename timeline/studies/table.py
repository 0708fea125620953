"""A study's table of members, and their means."""

from typing import Any

import pandas as pd

from timeline.studies.definition import Definition
from timeline.studies.members import Member
from timeline.summaries.outcomes import OUTCOMES
from timeline.summaries.study import StudyResult


def _means(table: pd.DataFrame, grid: list[str]) -> pd.DataFrame:
    """Costs are compared member by member, so that what the seeds and dates share drops out."""
    keys = ["variant", *grid]
    against = ["variant"] if table["variant"].nunique() > 1 else keys
    repeats = [key for key in ("date", "seed") if (table.groupby(keys)[key].nunique() > 1).any()]
    paired = [key for key in (*keys, *repeats) if key not in against]
    first = table[(table[against] == table[against].iloc[0]).all(axis=1)]
    cost = first["production_cost"].iloc[0]
    if paired:
        cost = table[paired].merge(first.drop_duplicates(paired), "left", paired)["production_cost"]
    change = table["production_cost"] - cost
    groups = table.assign(cost_change=change).groupby(keys, sort=False)
    means = groups[[*OUTCOMES, "cost_change"]].mean().assign(cost_change_error=groups["cost_change"].sem()).round(3)
    means.insert(0, "members", groups["production_cost"].count())
    return means.reset_index()


def tabulate(definition: Definition, members: list[Member], records: dict[str, dict[str, Any]]) -> StudyResult:
    """`records` holds what each job gave, by its digest."""
    factors, kept = list(members[0].factors), ["status", *OUTCOMES, "breaches", "folder", "error"]
    rows = [{"member": member.label, **member.factors, **records[member.job.digest]} for member in members]
    table = pd.DataFrame(rows).reindex(columns=["member", *factors, *kept])
    table = table.astype(dict.fromkeys([*OUTCOMES, "breaches"], float))
    for path in definition.grid:
        if table[path].dtype == object:  # a column of a table holds numbers or text, not both
            table[path] = table[path].map(str)
    varied = tuple(name for name in factors if table[name].nunique() > 1)
    return StudyResult(definition.name, definition.about, varied, table, _means(table, list(definition.grid)))
