"""What each variant changes: every outcome, and the profit of every owner, plant and resource, with intervals."""

from collections.abc import Iterator, Mapping

import pandas as pd

from timeline.case.values import Array
from timeline.results.wording import rounded
from timeline.studies.pairing import Pairing
from timeline.summaries.intervals import TOTAL, in_a_sentence, verdicts_in_words
from timeline.summaries.outcomes import OUTCOMES
from timeline.summaries.study import row_name

MOST_ROWS_TOLD = 4


def differences_of(pairing: Pairing, values: Mapping[tuple[str, str], Array]) -> pd.DataFrame | None:
    """`values` has each member's figure, by level and name. A study of one row has no differences."""
    rows = []
    for first, *others in pairing.contests:
        for row in others:
            pairs = pairing.pairs(row, first)
            for (level, name), figures in values.items():
                change = pairs.change(figures, OUTCOMES[name].unit if level == TOTAL else "$")
                mean = rounded(pairs.mean(figures), 3)
                rows.append({**row.factors, "level": level, "name": name, "mean": mean, **change.cells()})
    return pd.DataFrame(rows) if rows else None


def differences_in_words(differences: pd.DataFrame, keys: list[str], against: str, repeats: int) -> Iterator[str]:
    groups = differences[differences["level"] == TOTAL].groupby(keys, sort=False)
    for _, (values, rows) in zip(range(MOST_ROWS_TOLD), groups, strict=False):
        verdicts = {in_a_sentence(OUTCOMES[row.name].label): row.verdict for row in rows.itertuples()}
        if lines := verdicts_in_words(verdicts, repeats):
            yield f"{row_name(dict(zip(keys, values, strict=True)))}, against {against}:"
            yield from (f"  {line}" for line in lines)
    if groups.ngroups > MOST_ROWS_TOLD:
        yield f"The verdicts on {groups.ngroups - MOST_ROWS_TOLD:,} more are in the differences table."
