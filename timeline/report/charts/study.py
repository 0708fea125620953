"""A study's ranking, and its figures by day and by season."""

from collections.abc import Sequence
from itertools import cycle
from typing import Any

import pandas as pd

from timeline.report import figure as f
from timeline.results.wording import amount
from timeline.summaries.intervals import dollar_span, signed_dollars

SYMBOLS = ("circle", "square", "diamond", "triangle-up", "cross")
COLOURS = [color for color in f.PALETTE if color != f.YELLOW]  # too pale for a dot on white
REFERENCES = {"The day before": f.PALE, "Observed": f.INK}
"""Lines that are no variant's."""


def _values(values: pd.Series) -> list[float | None]:
    return [None if pd.isna(value) else float(value) for value in values]


def _bars(ranking: pd.DataFrame, stem: str, name: str, **line: Any) -> f.Trace:
    ends = ranking[[f"{stem}_low", f"{stem}_high"]].reset_index(drop=True).dropna()
    points = [point for row, low, high in ends.itertuples() for point in ((low, row), (high, row), (None, None))]
    x, y = ([point[axis] for point in points] for axis in (0, 1))
    unseen = {"color": f.CLEAR}  # with no markers, the axis would end where the longest bar does
    return {"mode": "lines+markers", "name": name, "x": x, "y": y, "line": line, "marker": unseen, "hoverinfo": "skip"}


def ranked(ranking: pd.DataFrame, names: Sequence[str], days: pd.DataFrame | None, day: str) -> f.Figure:
    """Each row's change in profit: its mean, both intervals, and each day's."""
    traces = [
        _bars(ranking, "other_days", f"95%, other {day}s", color=f.GREY, width=1.5),
        _bars(ranking, "difference", f"95%, these {day}s" if day else "95% interval", color=f.SKY, width=10),
    ]
    if days is not None:
        dots = [(value, row, f"{name}, {day} {at}") for row, name in enumerate(names)
                for at, value in days.loc[name].dropna().items()]  # fmt: skip
        hovers = [f"{f.plain(what)}<br><b>{f.plain(signed_dollars(value))}</b>" for value, _, what in dots]
        points = {"x": [dot[0] for dot in dots], "y": [dot[1] - 0.25 for dot in dots], "hovertext": hovers}
        traces.append({"name": f"Each {day}", **points, "marker": {"color": f.ORANGE, "size": 7}})
    hovers = [
        f"{f.plain(name)}<br><b>{amount(row.difference_mean, '$', True)}</b>"
        + ("" if pd.isna(row.difference_low) else f.plain(f" ({dollar_span(row.difference_low, row.difference_high)})"))
        for name, row in zip(names, ranking.itertuples(), strict=True)
    ]
    points = {"x": _values(ranking["difference_mean"]), "y": list(range(len(names))), "hovertext": hovers}
    traces.append({"name": "Mean", **points, "marker": {"color": f.BLUE, "size": 13}})
    traces = [{"type": "scatter", "mode": "markers", "hoverinfo": "text", **trace} for trace in traces if trace["x"]]
    x = f.dollar_axis("Change in profit ($)") | {"rangemode": "tozero", "zerolinecolor": f.GREY}
    return f.by_rows(traces, names, x, 44, shapes=f.stripes(len(names)))


def by_period(table: pd.DataFrame, title: str, unit: str, bars: bool = False) -> f.Figure:
    """A line, or a bar in each group, for each row of the table. Its columns are the periods, evenly spaced."""
    traces, looks = [], zip(cycle(COLOURS), cycle(SYMBOLS))
    for name, values in table.iterrows():
        color, symbol = (REFERENCES[str(name)], "circle") if name in REFERENCES else next(looks)
        line = {"mode": "lines+markers", "line": {"color": color, "width": 1.5}}
        look = {"type": "bar", "marker": {"color": color}} if bars else {**line, "marker": {"symbol": symbol}}
        periods = [f.plain(period) for period in table]
        traces.append({"type": "scatter", "name": f.plain(name), "x": periods, "y": _values(values), **look})
    y = f.dollar_axis(title) if unit == "$" else f.axis(title)
    y |= {"rangemode": "tozero", "hoverformat": ",.0f" if unit in ("$", "MW") else ",.1f"}
    return f.figure(traces, f.axis("", type="category", nticks=8, showgrid=False), y, hovermode="x unified")
