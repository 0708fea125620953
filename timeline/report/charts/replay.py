"""A replay beside what was observed."""

import numpy as np
import pandas as pd

from timeline.case.clock import HOUR
from timeline.case.schema import Case
from timeline.report import figure as f
from timeline.report.arrays import Grid

TITLES = {
    "price": "{} price",
    "output": "{} output",
    "online": "{} units on",
    "station": "{} output by station",
    "zone_price": "{} price",
}
_STATES = (
    ("Off in both", "#F1F3F6"),
    ("Observed on only", f.ORANGE),
    ("Simulated on only", f.SKY),
    ("On in both", "#4A5560"),
)


def quantities(observed: pd.DataFrame) -> dict[str, tuple[str, str]]:
    """The prices and outputs that can be charted, by title. Gas, which a replay decides, leads the fuels."""
    pairs = observed.loc[~observed["quantity"].isin(["online", "station"]), ["quantity", "name"]].drop_duplicates()
    order = sorted(pairs.itertuples(index=False), key=lambda pair: (list(TITLES).index(pair[0]), pair[1] != "gas"))
    return {TITLES[quantity].format(name): (quantity, name) for quantity, name in order}


def _grid(case: Case, observed: pd.DataFrame, quantity: str) -> Grid:
    columns = ["yesterday", "observed", "simulated"]
    return Grid([observed[observed["quantity"] == quantity]], "name", columns, HOUR, case)


def against_observed(case: Case, observed: pd.DataFrame, quantity: str, name: str) -> f.Figure:
    grid, clock = _grid(case, observed, quantity), case.clock
    traces = [
        f.steps(clock, grid.one(name, "yesterday"), "The day before", f.GREY, dash="dot"),
        f.steps(clock, grid.one(name, "observed"), "Observed", f.INK, width=3),
        f.steps(clock, grid.one(name, "simulated"), "Simulated", f.ORANGE, width=2),
    ]
    return f.over_time(clock, traces, "MW" if quantity == "output" else "$/MWh")


def online(case: Case, observed: pd.DataFrame) -> f.Figure:
    """The hours of each gas unit that ran in either."""
    grid, clock = _grid(case, observed, "online"), case.clock
    state = grid.some(grid.names, "observed") + 2 * grid.some(grid.names, "simulated")
    ran = np.flatnonzero(np.nan_to_num(state).any(axis=1))
    scale = [[(place + edge) / 4, color] for place, (_, color) in enumerate(_STATES) for edge in (0, 1)]
    words = [["" if np.isnan(cell) else _STATES[int(cell)][0] for cell in row] for row in state[ran].tolist()]
    look = {"colorscale": scale, "zmin": -0.5, "zmax": 3.5, "showscale": False, "text": words, "ygap": 2}
    traces = [f.heatmap(clock, state[ran], 0, HOUR, "%{text}", **look)]
    for name, color in reversed(_STATES):
        marker = {"symbol": "square", "size": 12, "color": color}
        traces.append({"type": "scatter", "mode": "markers", "x": [None], "y": [None], "name": name, "marker": marker})
    return f.by_rows(traces, [grid.names[row] for row in ran], f.time_axis(clock), 16)
