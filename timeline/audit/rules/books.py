"""S7: the books close."""

import numpy as np
import pandas as pd

from timeline.audit.breach import Findings
from timeline.results.result_tables import ResultTables

CENT = 0.01


def check_books(result: ResultTables, findings: Findings) -> None:
    try:
        cells = result.rows("settlement").frame(["amount"])["amount"]
        amounts = pd.to_numeric(cells, errors="coerce").to_numpy(dtype=float, na_value=np.nan)
    except (ArithmeticError, LookupError, TypeError, ValueError) as error:  # it may be settled from damaged tables
        findings.add("books", fault=f"cannot be worked out from these tables ({type(error).__name__}: {error})")
        return
    if blank := int((~np.isfinite(amounts)).sum()):
        findings.add("books", fault=f"has {blank} row(s) with no valid amount")
    elif abs(amounts.sum()) > CENT * max(len(amounts), 1):
        findings.add(
            "books", fault=f"sums to ${amounts.sum():,.2f}, which is over a cent for each of {len(amounts)} rows"
        )
