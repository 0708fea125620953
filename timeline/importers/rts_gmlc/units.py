"""The data set's generators and storage as resources."""

import math
from itertools import count, pairwise, takewhile

import numpy as np

from timeline.errors import InputError
from timeline.importers.conversion import Entry, Notes, Point, rounded, running_costs, start_costs
from timeline.importers.rts_gmlc.eligibility import Eligibility
from timeline.importers.rts_gmlc.files import Row, Source
from timeline.importers.rts_gmlc.series import Series
from timeline.importers.rts_gmlc.system import Buses

RENEWABLE_TYPES = ("WIND", "PV", "RTPV", "HYDRO", "ROR")
FUELS = {"ng": "gas"}
MWH_A_GWH = 1000


def resources(source: Source, buses: Buses, series: Series, notes: Notes) -> list[Entry]:
    units = source.keyed("gen.csv", "GEN UID")
    stores = source.rows("storage.csv", "GEN UID", required=False)
    status = source.rows("initial_status.csv", required=False)
    entries: list[Entry] = []
    eligibility = Eligibility(source, buses, notes)
    for name, row in units.items():
        kind, fuel = row.text("Unit Type").upper(), row.text("Fuel").lower()
        entry = {"name": name, "fuel": FUELS.get(fuel, fuel), "bus": buses.name(row, "Bus ID")}
        if kind == "CSP":
            notes.add("Concentrating solar is left out, since no resource type stores an inflow of heat", name)
        elif kind in RENEWABLE_TYPES:
            entries.append(entry | _renewable(name, row, series))
        elif kind == "STORAGE":
            entries.append(entry | _storage(name, row, stores, notes))
        elif row.number("PMax MW") == 0:
            notes.add("Units that give no real power are left out", name)
        else:
            entries.append(entry | _thermal(name, row, notes) | {"initial": _initial(name, row, status, notes)})
    for entry in entries:
        if entry["type"] != "fixed" and eligibility.allows(units[entry["name"]]):
            entry |= _reserve(units[entry["name"]], entry)
    for store in stores:
        if store.text("GEN UID") not in units:
            notes.add("Stores of a unit that is not in gen.csv are left out", store.text("Storage"))
    for name in status[0].table.headers if status else ():
        if name not in units:
            notes.add("Initial states of a unit that is not in gen.csv are left out", name)
    return entries


def _reserve(row: Row, entry: Entry) -> Entry:
    """Ten minutes of its ramp, at $0. A unit that gives no ramp rate has no such limit."""
    room = min(entry["max_mw"] - entry.get("mlp", 0), 10 * row.number("Ramp Rate MW/Min", blank=0) or math.inf)
    return {"reserve_offers": {"10S": [[0, round(room, 6)]]}} if room > 0 else {}


def _renewable(name: str, row: Row, series: Series) -> Entry:
    most, least = (series.take("Generator", name, parameter) for parameter in ("PMax MW", "PMin MW"))
    available = {timeframe: rounded(values) for timeframe, values in (most or {}).items()}
    if most and least and all(np.array_equal(values, least.get(key, ())) for key, values in most.items()):
        return {"type": "fixed", "output": available}
    entry: Entry = {"type": "variable", "max_mw": max([row.number("PMax MW"), *map(max, available.values())])}
    if must_run := rounded(least["actual"]) if least else row.number("PMin MW"):
        entry["must_run"] = must_run
    return entry | {"available": available} if available else entry


def _storage(name: str, row: Row, stores: list[Row], notes: Notes) -> Entry:
    own = [store for store in stores if store.text("GEN UID") == name]
    head = next((store for store in own if store.text("position").lower() == "head"), None)
    if head is None:
        raise row.fault("GEN UID", f"storage.csv has no head store for {name}")
    notes.add("Storage is its head store alone, loses as much in as out, and ends the day where it began", name)
    efficiency = round(math.sqrt(max(row.number("Storage Roundtrip Efficiency"), 0) / 100), 9)
    return {
        "type": "storage",
        "max_mw": row.number("PMax MW"),
        "max_charge_mw": row.number("Pump Load MW"),
        "max_mwh": head.number("Max Volume GWh") * MWH_A_GWH,
        "charge_efficiency": efficiency,
        "discharge_efficiency": efficiency,
        "initial": {"mwh": head.number("Initial Volume GWh") * MWH_A_GWH},
    }


def _cost_points(row: Row) -> list[Point]:
    """(MW, $ an hour) from heat rates in BTU/kWh: an average one up to the first point, then incremental ones."""
    columns = takewhile(row.has, (f"Output_pct_{index}" for index in count()))
    reaches = rounded(row.number(column) * row.number("PMax MW") for column in columns)
    if not reaches or abs(reaches[-1] - row.number("PMax MW")) > 1e-3:
        raise ValueError("its Output_pct columns must end at 1")
    fuel_price, variable_cost = row.number("Fuel Price $/MMBTU"), row.number("VOM", blank=0)
    points, cost = [], 0.0
    for index, (before, mw) in enumerate(pairwise([0.0, *reaches])):
        heat_rate = row.number(f"HR_incr_{index}" if index else "HR_avg_0")
        cost += (mw - before) * (heat_rate / 1000 * fuel_price + variable_cost)
        points.append((mw, cost))
    return points


def _thermal(name: str, row: Row, notes: Notes) -> Entry:
    max_mw, mlp, rate = row.number("PMax MW"), row.number("PMin MW"), row.number("Ramp Rate MW/Min")
    fuel_price, other_cost = row.number("Fuel Price $/MMBTU"), row.number("Non Fuel Start Cost $", blank=0)
    columns = [(f"Start Time {state} Hr", f"Start Heat {state} MBTU") for state in ("Hot", "Warm", "Cold")]
    starts = [
        (row.number(hours), row.number(heat) * fuel_price + other_cost)
        for hours, heat in columns
        if row.has(hours) and row.has(heat)
    ]
    if row.number("Non Fuel Shutdown Cost $", blank=0):
        notes.add("A three-part offer has no shutdown cost, so it is left out", name)
    try:
        costs = running_costs(name, _cost_points(row), notes)
    except InputError:
        raise
    except ValueError as error:
        raise row.fault("GEN UID", f"{name}: {error}") from None
    return {
        "type": "non_quick_start",
        "max_mw": max_mw,
        "mlp": mlp,
        "mgbrt": row.number("Min Up Time Hr"),
        **costs,
        **start_costs(name, row.number("Min Down Time Hr"), starts or [(0, other_cost)], notes),
        "ramp": [[max_mw, rate, rate]],
    }


def _initial(name: str, row: Row, status: list[Row], notes: Notes) -> Entry:
    """initial_status.csv has a column a unit: hours on (negative: off) in its first row, and MW in its second."""
    if not (status and status[0].has(name)):
        notes.add("A unit with no state in initial_status.csv begins at its minimum and is free to stop", name)
        return {"mw": row.number("PMin MW"), "hours": row.number("Min Up Time Hr") + 1, "online": True}
    if (hours := status[0].number(name)) <= 0:
        return {"mw": 0, "hours": -hours}
    return {"mw": status[1].number(name) if status[1:] else row.number("PMin MW"), "hours": hours, "online": True}
