"""Settlement, and other amounts by name."""

from collections.abc import Sequence

import pandas as pd

from timeline.report import figure as f
from timeline.results.rows import Rows
from timeline.results.wording import dollars
from timeline.summaries.summary import item_totals

ITEMS = {
    "dam_energy": "DAM energy",
    "dam_reserve": "DAM reserve",
    "rt_energy": "RT energy",
    "rt_reserve": "RT reserve",
    "dam_make_whole": "DAM make-whole",
    "rt_make_whole": "RT make-whole",
    "dam_guarantee": "DAM guarantee",
    "rt_guarantee": "RT guarantee",
    "failure_charge": "Failure charge",
    "load_energy": "Load: energy",
    "load_forecast_deviation": "Load: deviation",
    "uplift": "Load: uplift",
    "residual": "Load: residual",
}
_SIDE_PAYMENTS = {
    "dam_guarantee": f.BLUE,
    "rt_guarantee": f.ORANGE,
    "dam_make_whole": f.SKY,
    "rt_make_whole": f.PURPLE,
    "failure_charge": f.INK,
}
MOST_RESOURCES = 15


def amounts(names: Sequence[str], values: Sequence[float], title: str) -> f.Figure:
    """A bar for each signed amount, with the amount written on the empty side of the zero line."""
    hovers = [f"{f.plain(name)}: {dollars(value)}" for name, value in zip(names, values, strict=True)]
    trace = f.bars(values, hovers, title, [f.BLUE if value > 0 else f.ORANGE for value in values])
    notes = [
        {"x": 0, "y": row, "text": dollars(value), "xanchor": "right" if value > 0 else "left", "showarrow": False}
        for row, value in enumerate(values)
    ]
    reach = 1.03 * max([1.0, *map(abs, values)])
    x = f.dollar_axis(title) | {"range": [-reach, reach]}
    return f.by_rows([trace], names, x, showlegend=False, annotations=notes)


def settlement(table: Rows) -> f.Figure:
    totals = item_totals(table)
    items = [item for item in ITEMS if abs(totals.get(item, 0)) >= 0.5]
    return amounts([ITEMS[item] for item in items], totals[items].tolist(), "Paid (+) or charged (-), $")


def profit(rows: pd.DataFrame) -> f.Figure:
    """The first rows of `profits`."""
    rows = rows.head(MOST_RESOURCES)
    return amounts(rows["name"].tolist(), rows["profit"].tolist(), "Profit, $")


def side_payments(table: Rows) -> f.Figure:
    """Guarantees, make-whole payments and failure charges of the resources that have the most."""
    rows = table.frame(["resource", "item", "amount"], item=list(_SIDE_PAYMENTS))
    paid = rows.groupby(["resource", "item"], observed=True)["amount"].sum()
    paid = paid[paid.abs() >= 0.5]
    names = paid.abs().groupby("resource", observed=True).sum().nlargest(MOST_RESOURCES).index.tolist()
    traces = []
    for item, color in _SIDE_PAYMENTS.items():
        if any(values := [paid.get((name, item), 0.0) for name in names]):
            hovers = [
                f"<b>{f.plain(name)}</b><br>{ITEMS[item]}: {dollars(value)}"
                for name, value in zip(names, values, strict=True)
            ]
            traces.append(f.bars(values, hovers, ITEMS[item], color))
    return f.by_rows(traces, names, f.dollar_axis("Paid (+) or charged (-), $"), barmode="relative")
