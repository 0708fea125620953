"""The `owners` table. It is always worked out from the statement, so the two cannot disagree."""

import pandas as pd

OWNERS = "owners"


def with_owners(statement: pd.DataFrame) -> pd.DataFrame:
    """A statement from before there were owners and costs has no owner, and its costs are the offers."""
    if "cost" in statement:
        return statement
    return statement.assign(owner="", cost=statement["as_offered_cost"])


def owner_sums(statement: pd.DataFrame) -> pd.DataFrame:
    rows = with_owners(statement)
    rows = rows[rows["owner"] != ""]
    sums = rows.select_dtypes("number").groupby(rows["owner"].astype(str)).sum()
    return (sums.round(2) + 0.0).reset_index()
