"""What all charts share: colours, axes, and text that Plotly shows as it is."""

import datetime as dt
from collections.abc import Sequence
from typing import Any

import numpy as np

from timeline.case.clock import DAY, HOUR, INTERVAL, Clock
from timeline.case.values import Array

Figure = dict[str, Any]
Trace = dict[str, Any]

# Okabe and Ito's palette, which stays distinct under the common kinds of colour blindness.
BLUE, SKY, GREEN, YELLOW = "#0072B2", "#56B4E9", "#009E73", "#F0E442"
ORANGE, RED, PURPLE = "#E69F00", "#D55E00", "#CC79A7"
INK, GREY, PALE, GRID, CLEAR = "#1F2933", "#6B7480", "#BCC3CC", "#E6E9ED", "rgba(0,0,0,0)"
PALETTE = (BLUE, ORANGE, GREEN, PURPLE, SKY, RED, YELLOW, GREY)
BLUES = [[0, "#F5F7FA"], [0.001, "#E1EEF7"], [0.5, "#7DB9DE"], [1, "#08467A"]]
ENGINE_LINES: dict[str, dict[str, Any]] = {
    "DAM": {"name": "DAM", "color": BLUE, "width": 3},
    "PD": {"name": "Last PD", "color": ORANGE, "width": 2, "dash": "dash"},
    "RT": {"name": "RT", "color": INK, "width": 1.5},
}
ROW = 22
# Plotly reads tags and entities, templates in %{...}, and in a notebook TeX between dollar signs.
_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "%": "&#37;", "$": "&#36;"})


def plain(text: object) -> str:
    """Text from a user, for a label, a legend or a hover."""
    return str(text).translate(_ENTITIES)


def stamp(clock: Clock, minute: float) -> str:
    """Plotly's dates have no zone, so every reader sees these as the EST that they are."""
    return (clock.origin + dt.timedelta(minutes=float(minute))).isoformat(" ", "seconds")[:19]


def axis(title: str, **more: Any) -> dict[str, Any]:
    return {
        "title": {"text": title, "standoff": 8, "font": {"size": 12, "color": GREY}},
        "gridcolor": GRID,
        "zerolinecolor": PALE,
        "automargin": True,
        "ticks": "",
        "ticklabelstandoff": 4,
        "separatethousands": True,
        "exponentformat": "none",
        **more,
    }


def dollar_axis(title: str) -> dict[str, Any]:
    return axis(title, exponentformat="B", minexponent=3, nticks=7, tickangle=0)


def time_axis(clock: Clock, first: float = 0, last: float | None = None) -> dict[str, Any]:
    return axis(
        "Time (EST)",
        type="date",
        range=[stamp(clock, first), stamp(clock, clock.end if last is None else last)],
        hoverformat="%-d %b %H:%M EST",
        tickformatstops=[
            {"dtickrange": [None, (DAY - 1) * 60_000], "value": "%H:%M" if clock.days == 1 else "%H:%M\n%-d %b"},
            {"dtickrange": [DAY * 60_000, None], "value": "%-d %b"},
        ],
        tickangle=0,
    )


def _shortened(labels: Sequence[str], most: int) -> list[str]:
    """Cut in the middle, since units of one plant differ at the end."""
    head, tail = most // 2, most - most // 2 - 1
    return [plain(text if len(text) <= most else f"{text[:head]}…{text[-tail:]}") for text in labels]


def row_axis(labels: Sequence[str]) -> dict[str, Any]:
    """Rows from the top. They are numbered, since Plotly would take names such as 101 or 2025-01 for values."""
    return axis(
        "",
        tickvals=list(range(len(labels))),
        ticktext=_shortened(labels, 36),
        tickfont={"size": 11},
        range=[len(labels) - 0.5, -0.5],
        fixedrange=True,
        showgrid=False,
        zeroline=False,
    )


def figure(traces: list[Trace], x: dict[str, Any], y: dict[str, Any], height: int = 260, **layout: Any) -> Figure:
    """`height` is that of the plot alone. The page keeps it so, however many lines the legend takes."""
    return {
        "data": traces,
        "layout": {
            "xaxis": x,
            "yaxis": y,
            "height": height + (120 if layout.get("showlegend", True) else 64),
            "margin": {"l": 10, "r": 22, "t": 12, "b": 40},
            "font": {"family": "system-ui, 'Segoe UI', Helvetica, Arial, sans-serif", "size": 12, "color": INK},
            "paper_bgcolor": "white",
            "plot_bgcolor": "white",
            "showlegend": True,
            "legend": {
                "orientation": "h",
                "traceorder": "normal",
                **{"xref": "container", "x": 0, "yref": "container", "y": 1, "yanchor": "top"},
            },
            "hovermode": "closest",
            "hoverlabel": {"namelength": -1, "align": "left", "bgcolor": "white", "font": {"color": INK}},
            **layout,
            "meta": {"plot_height": height, **layout.get("meta", {})},
        },
    }


def over_time(clock: Clock, traces: list[Trace], unit: str, height: int = 260) -> Figure:
    y = axis(unit, rangemode="tozero", hoverformat=",.1f" if unit[0] == "M" else ",.2f")
    return figure(traces, time_axis(clock), y, height, hovermode="x unified")


def by_rows(traces: list[Trace], labels: Sequence[str], x: dict[str, Any], row: int = ROW, **layout: Any) -> Figure:
    layout["meta"] = {"short_labels": _shortened(labels, 18), **layout.get("meta", {})}
    return figure(traces, x, row_axis(labels), max(len(labels) * row, 64), **layout)


def steps(clock: Clock, values: Array, name: str, color: str, **line: Any) -> Trace:
    """A series by hour or by interval. Each has a point an interval, so that a hover finds them all."""
    values = np.repeat(values, clock.end // INTERVAL // len(values))
    return {
        "type": "scatter",
        "mode": "lines",
        "name": plain(name),
        "x0": stamp(clock, 0),
        "dx": INTERVAL * 60_000,
        "y": np.append(values, values[-1]),
        "line": {"shape": "hv", "color": color, "width": 1.5, **line},
    }


def area(clock: Clock, values: Array, name: str, color: str, stack: str = "up") -> Trace:
    return steps(clock, values, name, color, width=0) | {"stackgroup": stack, "fillcolor": color}


def engine_lines(clock: Clock, series: dict[str, Array]) -> list[Trace]:
    """A line for each engine that has a value."""
    return [steps(clock, values, **ENGINE_LINES[engine]) for engine, values in series.items() if known(values)]


def bars(values: Sequence[float], hovers: Sequence[str], name: str, color: Any, **more: Any) -> Trace:
    """A bar on each row."""
    return {
        "type": "bar",
        "orientation": "h",
        "name": plain(name),
        "x": [float(value) for value in values],
        "y": list(range(len(values))),
        "marker": {"color": color},
        "hovertext": list(hovers),
        "hoverinfo": "text",
        **more,
    }


def heatmap(clock: Clock, values: Array, first: int, step: int, hover: str, **more: Any) -> Trace:
    """A row of cells for each row of `values`, each `step` minutes wide. `%{y}` in the hover is the row's label."""
    return {
        "type": "heatmap",
        "z": values,
        "x0": stamp(clock, first + step / 2),
        "dx": step * 60_000,
        "xhoverformat": "%-d %b, hour from %H:00 EST" if step == HOUR else "%-d %b %H:%M EST",
        "ygap": 1,
        "hoverongaps": False,
        "hovertemplate": f"%{{y}}<br>%{{x}}<br>{hover}<extra></extra>",
        **more,
    }


def band(x: tuple[Any, Any], y: tuple[float, float], color: str, **references: str) -> dict[str, Any]:
    corners = {"x0": x[0], "x1": x[1], "y0": y[0], "y1": y[1]}
    return {"type": "rect", **corners, "fillcolor": color, "line": {"width": 0}, "layer": "below", **references}


def stripes(rows: int) -> list[dict[str, Any]]:
    """Every other row shaded, to carry the eye from a label across the chart."""
    return [band((0, 1), (row - 0.5, row + 0.5), "rgba(90,110,135,0.06)", xref="paper") for row in range(0, rows, 2)]


def colour_bar(unit: str) -> dict[str, Any]:
    return {"title": {"text": unit, "font": {"size": 12}}, "thickness": 10, "outlinewidth": 0, "xpad": 4, "ypad": 0}


def known(values: Array) -> bool:
    return not np.isnan(values).all()


def hourly(values: Array) -> Array:
    """Each hour's mean of values by interval; NaN for an hour that is not complete."""
    return values.reshape(*values.shape[:-1], -1, HOUR // INTERVAL).mean(axis=-1)
