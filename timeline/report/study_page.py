"""The page of a study."""

from collections.abc import Iterator
from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd

from timeline.report import figure as f
from timeline.report import study_sections
from timeline.report.charts.study import COLOURS, SYMBOLS
from timeline.report.page import Chart, Chooser, Notice, Page, Section, Table, some
from timeline.report.run_page import Parts
from timeline.results.wording import amount, counted, joined, titled
from timeline.summaries.outcomes import OUTCOMES
from timeline.summaries.study import StudyResult


class _Layout:
    """A row for each grid point, with a lane in it for each variant. With no grid, a row for each variant."""

    def __init__(self, study: StudyResult) -> None:
        self.grid = study.row_keys[1:]
        self.variants: list[str] = list(dict.fromkeys(study.table["variant"]))
        self.rows = list(dict.fromkeys(self._row_names(study.table)))
        self.lanes = len(self.variants) if self.grid else 1

    def _row_names(self, table: pd.DataFrame) -> list[str]:
        return [", ".join(map(str, values)) for values in table[self.grid or ["variant"]].itertuples(index=False)]

    def dots(self, table: pd.DataFrame, column: str, unit: str, what: list[str], **look: Any) -> Iterator[f.Trace]:
        """A trace for each variant. `what` describes each row of the table."""
        row = np.array([self.rows.index(name) for name in self._row_names(table)], dtype=float)
        values = table[column].to_numpy(dtype=float)
        for lane, (variant, color, symbol) in enumerate(zip(self.variants, cycle(COLOURS), cycle(SYMBOLS))):
            kept = np.flatnonzero((table["variant"] == variant).to_numpy() & ~np.isnan(values))
            shift = (lane - (self.lanes - 1) / 2) * 0.8 / self.lanes if self.grid else 0
            trace = {
                "type": "scatter",
                "mode": "markers",
                "name": f.plain(variant),
                "legendgroup": str(lane),
                "showlegend": "opacity" not in look,
                "x": values[kept].tolist(),
                "y": (row[kept] + shift).tolist(),
                "hovertext": [
                    f"{f.plain(what[at])}<br><b>{amount(values[at], unit, places=2)} {unit}</b>" for at in kept
                ],
                "hoverinfo": "text",
                "marker": {"color": color, "symbol": symbol, "size": 11, **look},
            }
            if f"{column}_error" in table:
                errors = table[f"{column}_error"].iloc[kept].fillna(0).astype(float).tolist()
                trace["error_x"] = {"array": errors, "color": color, "thickness": 1.5, "width": 4}
            yield trace

    def chart(self, traces: list[f.Trace], title: str, unit: str) -> f.Figure:
        x = f.dollar_axis(title) if unit == "$" else f.axis(title, nticks=7)
        shapes = f.stripes(len(self.rows))
        return f.by_rows(traces, self.rows, x, 18 * self.lanes + 16, showlegend=bool(self.grid), shapes=shapes)


def _charts(study: StudyResult, layout: _Layout) -> Parts:
    done, means = study.table[study.table["status"] == "done"], study.means
    if not len(done):
        yield "No member finished, so there is nothing to chart."
        return
    described = [
        ", ".join([row["variant"], *(f"{name} {row[name]}" for name in layout.grid)])
        + f": mean of {counted(int(row['members']), 'member')}"
        for row in means.to_dict("records")
    ]
    several = bool((means["members"] > 1).any())
    if layout.grid:
        yield f"Each row of the charts is a value of {joined(layout.grid)}."
    if len(means) > 1 and (study.day or "repeat" not in study.factors):  # repeats have their own intervals
        traces = list(layout.dots(means, "cost_change", "$", described))
        title = f"Production cost against {study.baseline}"
        note = "The mean change on the same dates and seeds, with one standard error each way." * several
        yield Chart("cost_change", title, [layout.chart(traces, "Change in production cost ($)", "$")], note)
    names = [name for name in OUTCOMES if done[name].notna().any()]
    yield (outcomes := Chooser("Outcome", [OUTCOMES[name].label for name in names]))
    figures = []
    for name in names:
        unit = OUTCOMES[name].unit
        members = layout.dots(done, name, unit, done["member"].tolist(), size=6, opacity=0.4) if several else ()
        figures.append(
            layout.chart([*members, *layout.dots(means, name, unit, described)], titled(*OUTCOMES[name]), unit)
        )
    yield Chart("outcomes", "", figures, "Large marks are means; small ones are the members." * several, outcomes)


def _table(title: str, table: pd.DataFrame, labels: list[str], folded: bool) -> Table:
    rows = [
        (
            *(str(row[name]) for name in labels),
            *(amount(row[name], each.unit, places=2) for name, each in OUTCOMES.items()),
        )
        for row in table.to_dict("records")
    ]
    titles = (titled(*outcome) for outcome in OUTCOMES.values())
    wrappable = (name.replace(".", ".\u200b").replace("_", "_\u200b") for name in labels)
    return Table(title, (*wrappable, *titles), rows, range(len(labels), 99), folded=folded)


def _notices(study: StudyResult) -> Iterator[Notice]:
    table, first = study.table, 0
    for last in [at for at, line in enumerate((*study.findings, "")) if at and not line.startswith(" ")]:
        yield Notice("plain", study.findings[first], study.findings[first + 1 : last])
        first = last
    yield from (Notice("warning", warning) for warning in study.warnings)
    if left_out := study.left_out:
        title = f"{counted(len(left_out), 'date')} could not be replayed."
        yield Notice("bad", title, some(left_out, len(left_out), "the command lists them"))
    failed, done = table[table["status"] != "done"], table[table["status"] == "done"]
    if len(failed):
        errors = some(
            (f"{row.member}: {row.error}" for row in failed.itertuples()), len(failed), "see the study's table"
        )
        yield Notice(
            "bad", f"{len(failed):,} of {counted(len(table), 'member')} failed. The means leave them out.", errors
        )
    else:
        yield Notice("good", "Every member finished.")
    if len(breached := done[done["breaches"].fillna(0) > 0]):
        lines = (f"{row.member}: {counted(int(row.breaches), 'breach', 'breaches')}" for row in breached.itertuples())
        title = f"The audit FAILED for {counted(len(breached), 'member')}."
        yield Notice("bad", title, some(lines, len(breached), "see the study's table"))
    elif unchecked := int(done["breaches"].isna().sum()):
        yield Notice("plain", f"The audit has not been run for {counted(unchecked, 'member')}.")
    elif len(done):
        yield Notice("good", "The audit passed for every member that finished: no rule is breached.")


def study_page(study: StudyResult) -> Page:
    layout, table = _Layout(study), study.table
    crossed = " \u00d7 ".join(f"{name} ({table[name].astype(str).nunique()})" for name in study.factors)
    tables = [
        _table("Means", study.means, ["variant", *layout.grid, "members"], False),
        _table(f"Every member ({len(table):,})", table, ["member", "status"], True),
    ]
    parts = [
        ("ranking", f"Profit of {study.party}", study_sections.ranking(study)),
        ("backtest", "Against the real days", study_sections.backtest(study)),
        ("differences", "Differences", study_sections.differences(study)),
        ("outcomes", "Outcomes", _charts(study, layout)),
        ("tables", "Tables", iter(tables)),
    ]
    return Page(
        study.name,
        f"A study of {counted(len(table), 'member')}" + f": {crossed}" * bool(crossed),
        study.about,
        notices=list(_notices(study)),
        sections=[Section(key, title, made) for key, title, each in parts if (made := list(each))],
    )
