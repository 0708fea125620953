"""Builds a case from one day of the RTS-GMLC test system, set up as production cost models run it."""

import datetime as dt
from pathlib import Path

from timeline.case.schema import Case
from timeline.importers.conversion import Notes, finished_case
from timeline.importers.rts_gmlc.files import Source
from timeline.importers.rts_gmlc.series import Series
from timeline.importers.rts_gmlc.system import Buses, demand, lines, reserve
from timeline.importers.rts_gmlc.units import resources

HORIZON = 36  # hours


def import_rts_gmlc(folder: Path, date: dt.date) -> tuple[Case, list[str]]:
    """The case, and what could not be carried over."""
    notes, source = Notes(), Source(folder)
    series = Series(source, date, HORIZON, notes)
    buses = Buses(source)
    document = {
        "name": f"RTS-GMLC {date}",
        "date": date.isoformat(),
        "extra_hours": series.hours - 24,
        "settings": {
            "carry_through": "schedule",
            "day_ahead": {"horizon": series.hours},
            "pre_dispatch": {"hours": "none"},
            "real_time": {"look_ahead": 12},
            "solver": {"gap": 0.01},
        },
        "network": {"buses": buses.reference_first(), "lines": lines(source, buses, notes)},
        "resources": resources(source, buses, series, notes),
        "reserve": reserve(source, buses, series, notes),
        "demand": demand(buses, series, notes),
    }
    series.note_unused()
    notes.add("Reactive power, voltages, resistances, emergency ratings, outage rates and emissions are not modelled")
    return finished_case(document, "the RTS-GMLC data set", notes), notes.lines()
