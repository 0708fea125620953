"""The commitment timeline."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from timeline.case.clock import DAY, NEVER, Clock
from timeline.report import figure as f
from timeline.report.spans import KINDS, Mark, Row, Span

MOST_DETAILED = 2 * DAY
"""Over a longer time, marks and hourly bars would run together, so they are left out."""
_THICKNESS = 0.6
_GUTTER = 0.045
_WEDGE = "#4A5560"


def _solid(color: str) -> dict[str, Any]:
    return {"color": color, "line": {"color": "white", "width": 0.5}}


def _hatched(color: str, ground: str, shape: str) -> dict[str, Any]:
    pattern = {"shape": shape, "fgcolor": color, "bgcolor": ground, "fgopacity": 1, "size": 5, "solidity": 0.25}
    return {"color": ground, "pattern": pattern}


_COLOURS = dict(zip(KINDS, (f.BLUE, f.PURPLE, f.ORANGE, f.SKY, f.GREEN), strict=True))
_BARS: dict[str, tuple[str, dict[str, Any]]] = {
    "outage": ("Outage", _hatched(f.PALE, "white", "\\")),
    **{kind: (label, _solid(_COLOURS[kind])) for kind, label in KINDS.items()},
    "held": ("On, no commitment", _solid(f.PALE)),
    "unmet": ("Committed, not met", {"color": f.CLEAR, "line": {"color": f.RED, "width": 1}}),
    "EvalSD": ("EvalSD", _hatched("white", f.RED, "/")),
}
_MARKS = {
    "COMMIT": ("diamond", 9, f.BLUE),
    "START": ("triangle-right", 11, f.INK),
    "EXTEND": ("circle", 5, f.INK),
    "DECOM": ("triangle-down", 11, f.RED),
    "CANCEL": ("x", 10, f.RED),
}
Placed = list[tuple[int, Any, str]]
"""Spans or marks, each with its row, and a span's hover or a mark's title."""


def _joined(spans: list[Span]) -> Iterator[Span]:
    """Neighbours of one kind as one span."""
    held: list[Span] = []
    for span in [*sorted(spans), None]:
        if held and (span is None or (span.kind, span.start) != (held[-1].kind, held[-1].end)):
            more = f"<br>and {len(held) - 1} more after it" * (len(held) > 1)
            yield held[0]._replace(end=held[-1].end, text=held[0].text + more)
            held = []
        held += [span] if span else []


def _bars(clock: Clock, placed: Placed, name: str, marker: dict[str, Any], **more: Any) -> f.Trace:
    return {
        "type": "bar",
        "orientation": "h",
        "name": name,
        "y": [row for row, _, _ in placed],
        "base": [f.stamp(clock, span.start) for _, span, _ in placed],
        "x": [(span.end - span.start) * 60_000 for _, span, _ in placed],
        "hovertext": [text for _, _, text in placed],
        "hoverinfo": "text",
        "marker": marker,
        "width": _THICKNESS,
        **more,
    }


def _strokes(clock: Clock, strokes: Sequence[Sequence[tuple[float, float]]], **more: Any) -> f.Trace:
    """Separate lines or outlines, each through points of minute and row."""
    return {
        "type": "scatter",
        "mode": "lines",
        "x": [x for stroke in strokes for x in (*(f.stamp(clock, minute) for minute, _ in stroke), None)],
        "y": [y for stroke in strokes for y in (*(row for _, row in stroke), None)],
        "hoverinfo": "skip",
        "showlegend": False,
        **more,
    }


def _underlines(clock: Clock, placed: Placed) -> Iterator[f.Trace]:
    name, below = "DAM schedule", _THICKNESS / 2 + 0.1
    lines = [[(span.start, row + below), (span.end, row + below)] for row, span, _ in placed]
    yield _strokes(clock, lines, name=name, legendgroup=name, showlegend=True, line={"color": "#08306B", "width": 1.5})
    yield _bars(clock, placed, name, {"color": f.CLEAR}, legendgroup=name, showlegend=False, width=0.2, offset=0.3)


def _ramps(clock: Clock, flag: str, placed: Placed) -> Iterator[f.Trace]:
    """SU as a rising wedge and SD as a falling one. A clear bar takes the hover, and a marker stands in the legend."""
    half, rising, group = _THICKNESS / 2, flag == "SU", {"name": flag, "legendgroup": flag}
    outlines = [
        [(span.start, row + half), (span.end if rising else span.start, row - half), (span.end, row + half)]
        for row, span, _ in placed
    ]
    yield _strokes(clock, outlines, fill="toself", fillcolor=_WEDGE, line={"color": _WEDGE, "width": 0.8}, **group)
    yield _bars(clock, placed, flag, {"color": f.CLEAR}, legendgroup=flag, showlegend=False)
    symbol = {"symbol": "triangle-se" if rising else "triangle-sw", "size": 10, "color": _WEDGE}
    yield {"type": "scatter", "mode": "markers", "x": [None], "y": [None], "marker": symbol, **group}


def _marks(clock: Clock, action: str, placed: Placed, first: int, gutter: float) -> Iterator[f.Trace]:
    """An instruction from before the chart begins stands in the margin, with the others of its row and action."""
    symbol, size, color = _MARKS[action]
    earlier = first - gutter * {"COMMIT": 0.82, "START": 0.5}.get(action, 0.2)
    points: dict[tuple[float, int], list[str]] = {}
    for row, mark, title in placed:
        texts = points.setdefault((mark.issued if mark.issued >= first else earlier, row), [title])
        texts += [mark.text] * (mark.text not in texts)
    if action in ("START", "DECOM"):
        waits = [[(mark.issued if mark.issued >= first else earlier, row), (mark.acts, row)] for row, mark, _ in placed]
        yield _strokes(clock, waits, line={"color": color, "width": 1, "dash": "dot"}, legendgroup=action)
    yield {
        "type": "scatter",
        "mode": "markers",
        "name": f"{action} issued",
        "legendgroup": action,
        "x": [f.stamp(clock, minute) for minute, _ in points],
        "y": [row for _, row in points],
        "hovertext": ["<br>".join(texts) for texts in points.values()],
        "hoverinfo": "text",
        "marker": {"symbol": symbol, "size": size, "color": color, "line": {"color": "white", "width": 0.8}},
    }


def _shown(mark: Mark, first: int, last: int) -> bool:
    return mark.issued < last and (mark.issued >= first or first <= mark.acts < last)


def timeline(clock: Clock, rows: Sequence[Row], first: int, last: int, first_difference: int | None = None) -> f.Figure:
    detailed = last - first <= MOST_DETAILED
    spans: dict[str, Placed] = defaultdict(list)
    marks: dict[str, Placed] = defaultdict(list)
    for number, row in enumerate(rows):
        title = f"<b>{f.plain(row.name)}</b><br>"
        for span in row.spans if detailed else _joined(row.spans):
            if span.start < last and span.end > first:
                spans[span.kind].append((number, span._replace(start=max(span.start, first)), title + span.text))
        for mark in row.marks if detailed else ():
            if _shown(mark, first, last):
                marks[mark.action].append((number, mark, title.removesuffix("<br>")))
    # The two charts of a comparison must line up, so both have the margin whether they need it or not.
    early = first_difference is not None or any(
        mark.issued < first for placed in marks.values() for _, mark, _ in placed
    )
    gutter = round((last - first) * _GUTTER) * early
    traces = [_bars(clock, spans[kind], *look) for kind, look in _BARS.items() if kind in spans]
    traces += _underlines(clock, spans["schedule"]) if "schedule" in spans else ()
    traces += [trace for flag in ("SU", "SD") if flag in spans for trace in _ramps(clock, flag, spans[flag])]
    traces += [
        each for action in _MARKS if action in marks for each in _marks(clock, action, marks[action], first, gutter)
    ]
    # Plotly draws an axis only if a trace uses it.
    blank = {"type": "scatter", "x": [None], "y": [None], "showlegend": False}
    traces += [blank, blank | {"xaxis": "x2"}]

    x = f.time_axis(clock, first - gutter, last)
    shapes = f.stripes(len(rows))
    if early:
        edges = f.stamp(clock, first - gutter), f.stamp(clock, first)
        shapes.append(f.band(edges, (0, 1), "rgba(90,110,135,0.14)", yref="paper"))
    if first_difference is not None and first <= first_difference < last:
        line = {"color": f.INK, "width": 1.5, "dash": "dash"}
        across = [[(first_difference, -0.5), (first_difference, len(rows) - 0.5)]]
        traces.append(_strokes(clock, across, name="Where they part", showlegend=True, line=line))
    above = {"title": None, "overlaying": "x", "matches": "x", "side": "top", "tickmode": "auto", "showgrid": False}
    chart = f.by_rows(
        traces,
        [row.name for row in rows],
        x,
        f.ROW if len(rows) > 8 else 36,
        xaxis2=x | above | {"visible": len(rows) > 14},
        barmode="overlay",
        hoverdistance=4,
        shapes=shapes,
        meta={"rows": [row.name for row in rows]},
    )
    labels = chart["layout"]["yaxis"]["ticktext"]
    for number, row in enumerate(rows):
        if row.first_on == NEVER:
            labels[number] = f'<span style="color:{f.GREY}">{labels[number]}</span>'
    return chart
