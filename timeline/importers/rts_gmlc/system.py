"""The data set's buses, lines, load and reserve requirements."""

import numpy as np

from timeline.case.clock import INTERVALS_PER_HOUR
from timeline.case.values import Array
from timeline.errors import InputError
from timeline.importers.conversion import Entry, Notes, rounded
from timeline.importers.rts_gmlc.files import Row, Source
from timeline.importers.rts_gmlc.series import Series

SYNCHRONISED_PRODUCTS = ("Spin_Up", "Reg_Up")


class Buses:
    def __init__(self, source: Source) -> None:
        self.rows = source.keyed("bus.csv", "Bus ID")
        self.areas: dict[str, list[Row]] = {}
        for row in self.rows.values():
            self.areas.setdefault(row.text("Area"), []).append(row)

    def name(self, row: Row, column: str) -> str:
        """The name of the bus whose id stands in a cell."""
        return row.pick(column, self.rows, "a Bus ID in bus.csv").text("Bus Name")

    def reference_first(self) -> list[str]:
        rows = sorted(self.rows.values(), key=lambda row: row.text("Bus Type").lower() != "ref")
        return [row.text("Bus Name") for row in rows]


def lines(source: Source, buses: Buses, notes: Notes) -> list[Entry]:
    for name in source.keyed("dc_branch.csv", "UID", required=False):
        notes.add("Direct-current lines are left out, since no flow can be steered in the network model (N1)", name)
    entries = []
    for name, row in source.keyed("branch.csv", "UID").items():
        ends = {"from": buses.name(row, "From Bus"), "to": buses.name(row, "To Bus")}
        tap = row.number("Tr Ratio", blank=0) or 1
        entry: Entry = {"name": name, **ends, "reactance": round(row.number("X") * tap, 9)}
        entries.append(entry | {"limit": rating} if (rating := row.number("Cont Rating")) else entry)
    return entries


def demand(buses: Buses, series: Series, notes: Notes) -> list[Entry]:
    """Each area's load, shared among its buses as their `MW Load` is."""
    entries: list[Entry] = []
    for area, rows in buses.areas.items():
        loads = {row.text("Bus Name"): mw for row in rows if (mw := row.number("MW Load"))}
        total, forecasts = sum(loads.values()), series.take("Area", area, "MW Load")
        if forecasts is None and loads:
            notes.add("An area with no load series keeps the MW Load of bus.csv all day", area)
        if forecasts is not None and not total:
            raise InputError(f"{rows[0].table.name}: area {area} has a load series, but no MW Load to share it by")
        for bus, mw in loads.items():
            shares = {timeframe: rounded(values * mw / total) for timeframe, values in (forecasts or {}).items()}
            entries.append({"bus": bus, **(shares or {"actual": mw})})
    return entries


def _requirement(product: str, constant: Row | None, series: Series, notes: Notes) -> Array:
    intervals = series.hours * INTERVALS_PER_HOUR
    if forecasts := series.take("Reserve", product, "Requirement"):
        if len(forecasts) > 1:
            notes.add("A reserve requirement is one series, so the DAM takes the real-time one's hourly mean", product)
        return np.repeat(forecasts["actual"], intervals // len(forecasts["actual"]))
    return np.full(intervals, constant.number("Requirement (MW)") if constant else 0.0)


def reserve(source: Source, buses: Buses, series: Series, notes: Notes) -> Entry:
    """Spinning and upward regulating reserve add up to 10S. A product named like Spin_Up_R1 is held in that area."""
    constants = source.keyed("reserves.csv", "Reserve Product", required=False)
    held: dict[str, Array] = {}
    for product in dict.fromkeys([*series.objects("Reserve"), *constants]):
        kind, _, area = product.partition("_R")
        if kind not in SYNCHRONISED_PRODUCTS or (area and area not in buses.areas):
            notes.add("Reserve products with no counterpart among 10S, 10N and 30R (O1) are left out", product)
            continue
        notes.add("These become 10S, which every eligible unit offers at $0 for ten minutes of its ramp", product)
        held[area] = held.get(area, 0) + _requirement(product, constants.get(product), series, notes)
    areas = [
        {"name": f"Area {area}", "buses": [row.text("Bus Name") for row in rows], "min": {"10S": rounded(held[area])}}
        for area, rows in buses.areas.items()
        if area in held
    ]
    return {"10S": rounded(np.sum(list(held.values()), axis=0)), "areas": areas} if held else {}
