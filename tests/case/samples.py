"""Small cases that the tests of input change and break."""

import copy
from pathlib import Path

import pytest

from timeline import InputError, load_case

_EVERYTHING = {
    "date": "2025-06-24",
    "demand": [{"actual": 450, "day_ahead": {"00:00": 400, "12:00": 500}}, {"bus": "north", "actual": [20] * 24}],
    "reserve": {"10S": 20, "areas": [{"name": "up", "buses": ["north"], "min": {"10S": 5}, "max": {"30T": 50}}]},
    "resources": [
        {"name": "peaker", "type": "quick_start", "max_mw": 100, "offer": [[80, 60], [120, 100]], "must_run": 5},
        {"name": "gas", "type": "non_quick_start", "max_mw": 200, "offer": [[50, 200]], "mlp": 100, "mgbrt": 4,
         "mgbdt": 2, "lead_time": 2, "ramp": [[200, 5, 5]], "ramp_to_mlp": [30], "initial": {"mw": 120, "hours": 3}},
        {"name": "falls", "type": "hydro", "max_mw": 150, "forbidden_regions": [[40, 70]], "max_daily_energy": 900},
        {"name": "rapids", "type": "hydro", "max_mw": 80, "bus": "north", "reserve_offers": {"10S": [[2, 40]]}},
        {"name": "wind", "type": "variable", "max_mw": 99, "available": 40},
        {"name": "battery", "type": "storage", "max_mw": 40, "max_mwh": 120, "min_mwh": 10},
        {"name": "mill", "type": "price_responsive_load", "bid": [[25, 50]], "load": {"actual": 50}},
        {"name": "smelter", "type": "dispatchable_load", "bid": [[300, 30]]},
        {"name": "buy", "type": "import", "intertie": "NY", "offer": [[20, 300]]},
        {"name": "plant", "type": "combined_cycle",
         "steam_turbine": {"name": "ST", "max_mw": 125, "mlp": [40, 60], "duct_firing_mw": 25},
         "pseudo_units": [
             {"name": "PSU1", "offer": [[30, 210]], "combustion_turbine": {"name": "CT1", "max_mw": 150, "mlp": 80}},
             {"name": "PSU2", "combustion_turbine": {"name": "CT2", "max_mw": 150, "mlp": 80}},
         ]},
    ],
    "forebays": [{"name": "pond", "resources": ["rapids"]}],
    "cascades": [{"upstream": "falls", "downstream": "pond", "lag": 2}],
    "network": {
        "buses": ["main", "north", "east", {"name": "far", "loss_factor": 0.02}],
        "lines": [
            {"name": "L1", "from": "north", "to": "main", "limit": 200},
            {"name": "L2", "from": "north", "to": "east"},
            {"name": "L3", "from": "east", "to": "main"},
            {"name": "L4", "from": "east", "to": "far"},
        ],
        "interfaces": [{"name": "south", "lines": {"L1": 1, "L3": 1}, "limit": 300}],
        "contingencies": ["L2"],
        "interties": [{"name": "NY", "import_limit": 500}],
    },
    "events": [
        {"at": "10:35", "until": "16:00", "type": "trip", "resource": "gas"},
        {"at": "13:30", "type": "set", "path": "demand.main.pre_dispatch", "value": 500},
    ],
    "settings": {"pre_dispatch": {"hours": "0-19"}, "day_ahead": {"run_at": "10:00"}},
}  # fmt: skip

SMALL = """\
date: 2025-06-24
demand:
  - actual: 100
resources:
  - name: gas
    type: non_quick_start
    max_mw: 200
    mlp: 100
    mgbdt: 2
  - {name: wind, type: variable, max_mw: 99, available: 40}
"""


def everything(**keys):
    """A valid case with one of nearly everything."""
    return copy.deepcopy(_EVERYTHING) | keys


def faults(source, changes=None):
    with pytest.raises(InputError) as caught:
        load_case(source, changes)
    return list(caught.value.faults)


def only_fault(source, changes=None):
    (fault,) = faults(source, changes)
    return fault


def write(name, content, encoding="utf-8"):
    """Write a file in the working folder, which is the test's own."""
    path = Path(name)
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
    return name


def write_workbook(name, **sheets):
    import xlsxwriter

    with xlsxwriter.Workbook(name, {"default_date_format": "dd/mm/yyyy hh:mm"}) as book:
        for title, rows in sheets.items():
            sheet = book.add_worksheet(title)
            for index, row in enumerate(rows):
                sheet.write_row(index, 0, row)
    return name


def resource(case, name):
    return next(unit for unit in case.resources if unit.name == name)
