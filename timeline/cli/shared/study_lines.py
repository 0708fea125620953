"""A study on the screen: its ranking, its means and its backtest, as far as it has them."""

from collections.abc import Iterator

import pandas as pd

from timeline.cli.shared.screen import aligned
from timeline.results.wording import amount
from timeline.summaries.backtest import LEGEND, score_notes, scores_in_words
from timeline.summaries.intervals import TOTAL
from timeline.summaries.study import Cells, StudyResult, short

MOST_ROWS = 40
MOST_DAYS_ACROSS = 7
_SHOWN = {
    "production_cost": ("Production cost $", "$"),
    "cost_change": ("Change $", "$"),
    "cost_change_error": ("+/-", "$"),
    "uplift": ("Uplift $", "$"),
    "rt_price": ("RT $/MWh", "$/MWh"),
    "starts": ("Starts", ""),
    "committed_hours": ("Unit-hours", "h"),
    "shortfall_mwh": ("Short MWh", "MWh"),
}


def _lines(cells: Cells, left: int = 1) -> list[str]:
    more = len(cells) - 1 - MOST_ROWS
    return aligned(cells[: MOST_ROWS + 1], left) + [f"and {more:,} more rows"] * (more > 0)


def _means(study: StudyResult) -> list[str]:
    means, keys = study.means, study.row_keys
    shown = {name: title for name, title in _SHOWN.items() if means[name].notna().any()}
    if not study.day:  # repeats have an interval instead
        shown.pop("cost_change_error", None)
    rows = [
        (
            *(str(row[key]) for key in keys),
            str(row["members"]),
            *(amount(row[name], unit, name == "cost_change", places=1) for name, (_, unit) in shown.items()),
        )
        for row in means.to_dict("records")
    ]
    header = (*map(short, keys), "Members", *(title for title, _ in shown.values()))
    note = study.basis() + " +/- is the change's standard error." * ("cost_change_error" in shown)
    return _lines([header, *rows], len(keys)) + [note] * bool(note)


def _cost_intervals(study: StudyResult, differences: pd.DataFrame) -> list[str]:
    rows = differences[(differences["level"] == TOTAL) & (differences["name"] == "production_cost")]
    columns = {"Production cost, $": study.names(rows), **study.changes_in_words(rows)}
    return _lines([tuple(columns), *zip(*columns.values(), strict=True)])


def _ranking(study: StudyResult, ranking: pd.DataFrame) -> Iterator[list[str]]:
    yield [f"Profit of {study.party}. {study.basis()}", *_lines(study.ranking_in_words(ranking), 2)]
    cells = study.earnings_in_words(ranking)
    if study.day and len((days := study.by_day("profit")).columns) <= MOST_DAYS_ACROSS:
        header = [f"seed {day}" if study.day == "seed" else f"{day}" for day in days]
        header[0] = f"Profit: {header[0]}"
        figures = ([amount(value, "$") for value in days.loc[name]] for name in study.names(ranking))
        cells = [(*row, *more) for row, more in zip(cells, [header, *figures], strict=True)]
    yield _lines(cells)


def _backtest(study: StudyResult, scorecard: pd.DataFrame) -> list[str]:
    """Beside a ranking, only how well the first variant stands for the real days."""
    periods, title = scorecard.groupby("by")["period"].nunique(), "Backtest"
    shown = {"all": True, "season": periods["season"] > 1, "day": 1 < periods["day"] * len(study.means) < MOST_ROWS}
    if study.ranking is not None:
        names = study.names(scorecard)
        scorecard, shown = scorecard[[name == names[0] for name in names]], {"all": True}
        title = "Against the real days"
    rows = scorecard[scorecard["by"].isin([by for by, wanted in shown.items() if wanted])]
    table = aligned(scores_in_words(study, rows), 1 + (len(study.means) > 1))
    return [f"{title}. {LEGEND}", *table, *score_notes(study, scorecard)]


def study_lines(study: StudyResult) -> Iterator[list[str]]:
    """Paragraphs. What was concluded comes last, where the eye stops."""
    yield _means(study)
    if study.scorecard is not None:
        yield _backtest(study, study.scorecard)
    if study.ranking is not None:
        yield from _ranking(study, study.ranking)
    elif "repeat" in study.factors and study.differences is not None:
        yield _cost_intervals(study, study.differences)
    if study.findings:
        yield list(study.findings)
