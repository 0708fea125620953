"""The parts of a study's page that not every study has: its ranking, its differences and its backtest."""

import pandas as pd

from timeline.report import figure as f
from timeline.report.charts import intervals
from timeline.report.charts import study as charts
from timeline.report.charts.replay import quantities
from timeline.report.page import Chart, Chooser, Table, chosen
from timeline.report.run_page import Parts
from timeline.results.wording import amount, titled
from timeline.summaries.backtest import LEGEND, score_notes, scores_in_words
from timeline.summaries.intervals import INTERVAL_COLUMNS, TOTAL, Interval
from timeline.summaries.outcomes import OUTCOMES
from timeline.summaries.profits import LEVELS
from timeline.summaries.study import Cells, StudyResult

MOST_LINES = 7


def _table(title: str, cells: Cells, left: int = 1, note: str = "") -> Table:
    return Table(title, cells[0], cells[1:], range(left, 99), note, folded=len(cells) > 16)


def ranking(study: StudyResult) -> Parts:
    if (rows := study.ranking) is None or rows["profit"].isna().all():
        return
    names, day = study.names(rows), study.day
    if len(rows) > 1:
        days = study.by_day("profit_change") if day else None
        yield Chart("ranking", "The best first", [charts.ranked(rows, names, days, day)], study.basis())
    yield _table("Ranking", study.ranking_in_words(rows), 2)
    if day:
        lines = study.by_day("profit").loc[names[:MOST_LINES]]
        note = f"The first {MOST_LINES} rows." * (len(names) > MOST_LINES)
        yield Chart("profit_by_day", f"Profit by {day}", [charts.by_period(lines, "Profit ($)", "$")], note)
    note = "Uplift is make-whole and guarantees. The cost is the party's own, not the system's production cost."
    yield _table("What makes the profit", study.earnings_in_words(rows), note=note)


def _changes(study: StudyResult, title: str, rows: pd.DataFrame, unit: str, what: str = "") -> Table:
    columns = {what: rows["name"].tolist()} if what else {}
    columns |= {"Variant": study.names(rows), "Mean": [amount(value, unit, places=2) for value in rows["mean"]]}
    columns |= study.changes_in_words(rows, unit)
    return _table(title, [tuple(columns), *zip(*columns.values(), strict=True)], 1 + bool(what))


def differences(study: StudyResult) -> Parts:
    if (table := study.differences) is None:
        return
    if "repeat" in study.factors:
        totals = table[table["level"] == TOTAL]
        in_dollars = {each.label: name for name, each in OUTCOMES.items() if each.unit == "$"}

        def chart(label: str) -> f.Figure:
            rows = totals[totals["name"] == in_dollars[label]]
            found = [Interval(*each) for each in rows[INTERVAL_COLUMNS].itertuples(index=False)]
            return intervals.changes(study.names(rows), found, "Change ($): mean and 95% interval")

        yield (outcomes := Chooser("Change in", list(in_dollars)))
        yield chosen("intervals", "", outcomes, chart, study.basis())
    for level in LEVELS:
        rows = table[table["level"] == level]
        size = rows["difference_mean"].abs().groupby(rows["name"]).transform("max")
        size = size.mask(rows["name"].isin(study.party.split(" + ")), float("inf"))
        order = rows.assign(size=-size)[size >= 0.5].sort_values(["size", "name"], kind="stable")
        if len(order):
            yield _changes(study, f"Profit by {level}, $ ({len(order):,})", order, "$", level.title())


def _scores(study: StudyResult, rows: pd.DataFrame, measure: str, reference: dict[str, str]) -> pd.DataFrame:
    """A row for each variant and then the reference, which is the same for all; a column for each period."""
    periods = rows["period"].unique()
    table = rows.assign(row=study.names(rows)).pivot(index="row", columns="period", values=measure)
    table = table.reindex([name for name in study.names(study.means) if name in table.index][:MOST_LINES])
    shared = {name: rows.groupby("period")[column].first() for name, column in reference.items()}
    return pd.concat([table, pd.DataFrame(shared).T])[periods]


def backtest(study: StudyResult) -> Parts:
    if (card := study.scorecard) is None:
        return
    scored = card[card["hours"] > 0]
    choices = quantities(scored[scored["quantity"] != "zone_price"]) | {"gas units on": ("online", "gas")}
    of = {
        title: scored[(scored["quantity"] == kind) & (scored["name"] == name)]
        for title, (kind, name) in choices.items()
    }
    of = {title: rows for title, rows in of.items() if len(rows)}
    left, notes = 1 + (len(study.means) > 1), " ".join([LEGEND, *score_notes(study, card)])
    yield _table("By season", scores_in_words(study, card[card["by"] != "day"]), left, notes)

    def chart(key: str, title: str, by: str, measure: str, reference: dict[str, str]) -> Chart:
        def draw(choice: str) -> f.Figure:
            rows = of[choice][of[choice]["by"] == by]
            unit = rows["unit"].iloc[0]
            axis = titled("Error" if measure == "mae" else "Mean", unit)
            return charts.by_period(_scores(study, rows, measure, reference), axis, unit, bars=by == "season")

        return chosen(key, title, chooser, draw)

    if of:
        yield (chooser := Chooser("Score of", list(of)))
        yesterday = {"The day before": "yesterday_mae"}
        yield chart("error_by_day", "Hourly mean absolute error, by day", "day", "mae", yesterday)
        yield chart("level_by_day", "Each day's mean", "day", "simulated", {"Observed": "observed"})
        if card.loc[card["by"] == "season", "period"].nunique() > 1:
            yield chart("error_by_season", "Hourly mean absolute error, by season", "season", "mae", yesterday)
    yield _table("By day", scores_in_words(study, card[card["by"] == "day"]), left)
