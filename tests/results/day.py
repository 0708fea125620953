"""A cheap day with something in flight at its hourly checkpoints, shared by the tests of folders and commands."""

import contextlib
import io
import json
from functools import cache
from typing import NamedTuple

import timeline
from timeline.cli import main
from timeline.results.columns import COLUMNS
from timeline.results.result_tables import SETTLEMENT_TABLES

TABLES = (*COLUMNS, *SETTLEMENT_TABLES)
GAS = "=gas"
BASE = "007"
PEAKER = "../[bold]NA"

# Demand above 200 MW needs gas or the peaker. The DAM commits gas at 06:00; PD extends it, and lets it go at noon.
CASE = {
    "name": "../A [/day]",
    "date": "2025-06-24",
    "demand": [{"actual": {"00:00": 150, "06:00": 300, "12:00": 150}}],
    "resources": [
        {"name": BASE, "type": "quick_start", "fuel": "hydro", "max_mw": 200, "offer": [[10, 200]]},
        {
            "name": GAS,
            "type": "non_quick_start",
            "fuel": "gas",
            "max_mw": 150,
            "offer": [[40, 150]],
            "mlp": 50,
            "mgbrt": 4,
            "mgbdt": 2,
            "lead_time": 1,
            "start_up": 1000,
            "speed_no_load": 120,
        },
        {"name": PEAKER, "type": "quick_start", "fuel": "oil", "max_mw": 200, "offer": [[200, 200]]},
    ],
    # The 07:00 run publishes at 08:10, so the 08:00 checkpoint falls between its start and its publication.
    "events": [{"at": "07:00", "type": "delay_run", "engine": "PD", "minutes": 50}],
    "settings": {"real_time": {"look_ahead": 1}, "pre_dispatch": {"hours": "7-12"}, "solver": {"gap": 0}},
}


class Said(NamedTuple):
    status: int
    out: str
    err: str


def cli(*arguments):
    with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.redirect_stderr(io.StringIO()) as err:
        status = main([str(argument) for argument in arguments])
    return Said(status, out.getvalue(), err.getvalue())


def case_file(folder):
    path = folder / "day.json"
    path.write_text(json.dumps(CASE))
    return path


@cache
def simulated():
    """The day from Python, with no checkpoint ever taken."""
    return timeline.simulate(timeline.load_case(CASE))


@cache
def finished_run(base):
    """The day from the command line: its folder, which no test may change, and what was printed."""
    (place := base / "shared-day").mkdir()
    return place / "run", cli("run", case_file(place), "--out", place / "run")


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def differing_tables(folder, other):
    return [name for name in TABLES if (folder / f"{name}.csv").read_bytes() != (other / f"{name}.csv").read_bytes()]
