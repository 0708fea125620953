"""Dollar amounts with their 95% intervals."""

import math
from collections.abc import Sequence

from timeline.report import figure as f
from timeline.results.wording import dollars
from timeline.summaries.intervals import NOISE, Interval, signed_dollars


def _told(interval: Interval) -> str:
    ends = "" if math.isnan(interval.low) else f" ({dollars(interval.low)} to {dollars(interval.high)})"
    return f"<b>{f.plain(signed_dollars(interval.mean))}</b>{f.plain(ends)}"


def changes(names: Sequence[str], intervals: Sequence[Interval], title: str) -> f.Figure:
    """A dot and whiskers on each row. One that cannot be told from noise is hollow."""
    traces = []
    for noise, name, symbol in (False, "Mean", "circle"), (True, "Cannot be told from noise", "circle-open"):
        rows = {row: each for row, each in enumerate(intervals) if (each.verdict == NOISE) == noise}
        rows = {row: each for row, each in rows.items() if not math.isnan(each.mean)}
        color, reach = f.GREY if noise else f.BLUE, [each.high - each.mean for each in rows.values()]
        whiskers = {"array": [0 if math.isnan(each) else each for each in reach], "color": color, "width": 4}
        traces.append(
            {
                "type": "scatter",
                "mode": "markers",
                "name": name,
                "x": [each.mean for each in rows.values()],
                "y": list(rows),
                "error_x": {**whiskers, "thickness": 1.5},
                "marker": {"color": color, "symbol": symbol, "size": 11},
                "hovertext": [f"{f.plain(names[row])}<br>{_told(each)}" for row, each in rows.items()],
                "hoverinfo": "text",
            }
        )
    x = f.dollar_axis(title) | {"rangemode": "tozero", "zerolinecolor": f.GREY}
    return f.by_rows(traces, names, x, 30, showlegend=bool(traces[1]["x"]), shapes=f.stripes(len(names)))
