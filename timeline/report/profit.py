"""Profit on a run's page (S8), headed by the owners, plants and resources that were asked for."""

from collections.abc import Iterator

import pandas as pd

from timeline.report.arrays import Arrays
from timeline.report.charts import money
from timeline.report.page import Chart, Table, Tile
from timeline.results.wording import dollars, figure
from timeline.summaries.profits import Party, headed_by, profits, resources_of

_COLUMNS = {
    "energy_mwh": "Energy (MWh)",
    "net_amount": "All amounts ($)",
    "cost": "Cost ($)",
    "bid_value": "Bid value ($)",
    "profit": "Profit ($)",
}
_NOTE = (
    "Profit is all market amounts, less cost, plus bid value. It has no contract payments or fixed costs. Where a "
    "resource states no costs, its offers stand in for them."
)


def _first(arrays: Arrays) -> list[Party]:
    return [(level, name) for level, name in arrays.result.summary.get("first", [])]


def first_resources(arrays: Arrays) -> list[str]:
    return resources_of(arrays.case, _first(arrays))


def tiles(arrays: Arrays) -> list[Tile]:
    first = _first(arrays)
    return [
        Tile(
            f"Profit of {row['name']}",
            dollars(row["profit"]),
            f"on {figure(row['energy_mwh'], 0)}\u00a0MWh" + "; offers stand in for costs" * (not row["costs_stated"]),
        )
        for row in headed_by(profits(arrays.result), first).head(len(first)).to_dict("records")
    ]


def _table(title: str, label: str, rows: pd.DataFrame) -> Table:
    cells = [
        (
            row["name"],
            *(figure(row[name], 0) for name in _COLUMNS),
            "stated" if row["costs_stated"] else "not all stated",
        )
        for row in rows.to_dict("records")
    ]
    return Table(
        title, (label, *_COLUMNS.values(), "Costs"), cells, range(1, len(_COLUMNS) + 1), folded=len(cells) > 15
    )


def section(arrays: Arrays) -> Iterator[Chart | Table | str]:
    table, first = profits(arrays.result), _first(arrays)
    if not (table["profit"].abs() >= 0.5).any():
        return
    theirs = first_resources(arrays)
    table = headed_by(table, first)
    owners, plants, resources = (table[table["level"] == level] for level in ("owner", "plant", "resource"))
    yield _NOTE
    if len(owners):
        yield Chart("owners", "By owner", [money.profit(owners)], half=True)
    shown = resources[resources["name"].isin(theirs)] if theirs else resources[resources["profit"].abs() >= 0.5]
    title = f"By resource: {', '.join(name for _, name in first)}" if first else "By resource"
    note = f"The largest, {money.MOST_RESOURCES} at most. A pseudo-unit is paid on its CT and ST."
    yield Chart("profits", title, [money.profit(shown)], note, half=True)
    if len(owners):
        yield _table("Owners", "Owner", owners)
    if len(plants):
        yield _table("Combined-cycle plants", "Plant", plants)
