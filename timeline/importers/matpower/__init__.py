"""Builds a case from a MATPOWER file: a flat day at its loads, with every generator in service running."""

from pathlib import Path

from timeline.case.reading.matpower.matrices import MatpowerFile, read_matpower
from timeline.case.reading.matpower.network import MatpowerGrid
from timeline.case.schema import Case
from timeline.importers.conversion import UNDATED, Notes, finished_case
from timeline.importers.matpower.generators import generators

_READ = ("version", "baseMVA", "bus", "gen", "branch", "gencost", "genfuel", "dcline")


def _loads(file: MatpowerFile, grid: MatpowerGrid, notes: Notes) -> dict[str, float]:
    bus, loads, lost = file.matrix("bus"), {}, 0.0
    for name, load, shunt in zip(grid.row_of, bus.column("PD"), bus.column("GS"), strict=True):
        if name not in grid.joined:
            lost += load + shunt
        elif load + shunt:
            loads[name] = round(load + shunt, 6)
            if shunt:
                notes.add("A shunt's conductance is demand, as in MATPOWER's DC model", name)
    if lost:
        notes.add(f"The buses that are left out have {lost:,g} MW of load")
    return loads


def import_matpower(path: Path, step: float) -> tuple[Case, list[str]]:
    """The case, and what could not be carried over. A curved cost becomes steps of `step` percent of its mean price."""
    file, notes = read_matpower(path), Notes()
    grid = MatpowerGrid(file)
    notes.add(f"The file is one moment, so the case is a flat day, dated {UNDATED}, with no ramp limits or reserve")
    notes.add("The network is DC: resistance, losses, voltages and reactive power are left out")
    notes.add("Line limits and the balance can be broken at a price (V1), and prices are clipped (V5)")
    for cause, names in grid.changes.items():
        notes.add(cause, *names)
    if others := [name for name in file.fields if name not in _READ]:
        notes.add("These fields are left out", *others)
    resources, loads = generators(file, grid, step, notes), _loads(file, grid, notes)
    for bus in (bus for bus, mw in loads.items() if mw < 0):
        notes.add("Demand cannot be negative, so a negative load is a `fixed` resource", name := f"injection {bus}")
        resources.append({"name": name, "bus": bus, "type": "fixed", "output": -loads[bus]})
    document = {
        "name": path.stem,
        "date": UNDATED.isoformat(),
        "resources": resources,
        "demand": [{"bus": bus, "actual": mw} for bus, mw in loads.items() if mw > 0],
        "network": {"buses": grid.buses, "lines": grid.lines},
    }
    return finished_case(document, path.name, notes), notes.lines()
