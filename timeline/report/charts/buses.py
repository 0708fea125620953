"""Which buses of a large grid are worth showing."""

from collections.abc import Sequence

import numpy as np

from timeline.case.values import Array
from timeline.report.arrays import Arrays
from timeline.report.page import Table
from timeline.settlement.markets import ZONAL

LARGE_GRID = 80  # buses
MOST_ROWS = 40
AT_EACH_END = 10
MAP_NOTE = f"By mean price: the {AT_EACH_END} dearest buses, the {AT_EACH_END} cheapest, and others evenly between. "
_BUSES_AT_ONCE = 64


def _names(arrays: Arrays) -> list[str]:
    return [bus.name for bus in arrays.case.network.buses]


def is_large(arrays: Arrays) -> bool:
    return len(arrays.case.network.buses) > LARGE_GRID


def _ranges(arrays: Arrays, engine: str) -> Array:
    """The mean, lowest and highest price; by bus, and last for the zone."""
    names, found = [*_names(arrays), ZONAL], []
    for first in range(0, len(names), _BUSES_AT_ONCE):
        lmp = arrays.prices[engine].some(names[first : first + _BUSES_AT_ONCE], "lmp")
        mean = np.nansum(lmp, axis=1) / np.maximum(np.isfinite(lmp).sum(axis=1), 1)
        found.append([mean, np.fmin.reduce(lmp, axis=1), np.fmax.reduce(lmp, axis=1)])
    return np.concatenate(found, axis=1)


def mapped(arrays: Arrays, engine: str) -> list[str]:
    """Every bus of a small grid. Of a large one: the dearest, the cheapest and some evenly between, dearest first."""
    buses = _names(arrays)
    if not is_large(arrays):
        return buses
    ranked = np.argsort(-_ranges(arrays, engine)[0, :-1].round(3), kind="stable")
    between = np.linspace(AT_EACH_END, len(buses) - AT_EACH_END - 1, MOST_ROWS - 2 * AT_EACH_END).round().astype(int)
    return [buses[at] for at in (*ranked[:AT_EACH_END], *ranked[between], *ranked[-AT_EACH_END:])]


def by_interest(arrays: Arrays, first: Sequence[str]) -> list[str]:
    """On a large grid: the buses of the `first` resources, those on the map, those of other resources, the rest."""
    if not is_large(arrays):
        return _names(arrays)
    units = arrays.units.values()
    asked = (bus for unit in units if not set(first).isdisjoint(unit.meters) for bus in unit.buses(arrays.case))
    others = (bus for unit in units for bus in unit.buses(arrays.case))
    return list(dict.fromkeys([*asked, *mapped(arrays, arrays.priced[0]), *others, *_names(arrays)]))


def in_the_cases_order(arrays: Arrays, places: Sequence[str]) -> list[str]:
    listed = set(places)
    return [name for name in (ZONAL, *_names(arrays)) if name in listed]


def price_table(arrays: Arrays) -> Table:
    names, engines = [*_names(arrays), ZONAL], [each for each in arrays.priced if each != "PD"] or arrays.priced
    figures = np.concatenate([_ranges(arrays, engine) for engine in engines])
    order = [-1, *np.argsort(-np.abs(figures[0, :-1] - figures[0, -1]).round(3), kind="stable")]
    header = ["Bus", *(f"{engine} {word}" for engine in engines for word in ("mean", "lowest", "highest"))]
    rows = [(names[at], *(f"{value:z,.2f}" for value in figures[:, at].tolist())) for at in order]
    note = (
        "$/MWh. Those whose mean is furthest from the Ontario Zonal Price come first; the prices table has every bus."
    )
    return Table("Prices by bus", header, rows, note=note, folded=True)
