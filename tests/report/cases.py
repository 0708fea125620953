"""Small markets for the report's tests, and ways to read what a chart draws."""

import base64
import dataclasses
import json
import re
import zlib

import pandas as pd

import timeline
from timeline.results.columns import COLUMNS

SCRIPT = "<script>alert(1)</script>"
MARKUP = '<b>&amp;</b> %{x} $1$ <a href="#t">'

# Demand is 300 MW all day. The river gives the 80 MW that its line can carry, so
# both dearer units run: the plant at its 150 MW maximum, and the unit with the awkward name for the other 70.
AWKWARD = {
    "name": MARKUP,
    "about": SCRIPT,
    "date": "2025-06-24",
    "demand": [{"bus": "101", "actual": 300}],
    "reserve": {"10S": 10, "10T": 20, "30T": 30},
    "network": {
        "buses": ["101", MARKUP],
        "lines": [{"name": f"line {SCRIPT}", "from": "101", "to": MARKUP, "limit": 80}],
    },
    "resources": [
        {
            "name": SCRIPT,
            "type": "non_quick_start",
            "fuel": MARKUP,
            "max_mw": 200,
            "mlp": 50,
            "offer": [[60, 200]],
            "speed_no_load": 100,
            "reserve_offers": {"10S": [[3, 100]]},
            "initial": {"mw": 70, "hours": 10},
        },
        {
            "name": "plant",
            "type": "combined_cycle",
            "steam_turbine": {"name": "ST", "max_mw": 50, "mlp": [20]},
            "pseudo_units": [
                {
                    "name": "PSU",
                    "offer": [[30, 150]],
                    "initial": {"mw": 150, "hours": 10},
                    "combustion_turbine": {"name": "<i>CT</i>", "max_mw": 100, "mlp": 40},
                }
            ],
        },
        {"name": "<u>falls", "type": "hydro", "bus": MARKUP, "max_mw": 60, "must_run": 60, "offer": [[1, 60]]},
        {"name": "rapids", "type": "hydro", "bus": MARKUP, "max_mw": 40, "offer": [[2, 40]]},
    ],
    "cascades": [{"upstream": "<u>falls", "downstream": "rapids", "lag": 2, "ratio": 1 / 3}],
    "settings": {"pre_dispatch": {"hours": [0, 12]}, "real_time": {"look_ahead": 1}},
}


def repeated(result, days):
    """One simulated day standing for many, which is far cheaper than simulating them."""

    def shifted(table, day):
        moved = {name: table[name] + pd.Timedelta(days=day) for name in table if table[name].dtype.kind == "M"}
        if "run" in table:
            date = result.case.date
            old, new = f"{date:%Y%m%d}", f"{pd.Timestamp(date) + pd.Timedelta(days=day):%Y%m%d}"
            moved["run"] = table["run"].map({run: run.replace(old, new) for run in table["run"].unique()})
        return table.assign(**moved)

    def tiled(value):
        if isinstance(value, dict):
            return {key: tiled(each) for key, each in value.items()}
        if isinstance(value, list) and len(value) in (24, 288) and isinstance(value[0], int | float):
            return value * days
        return [tiled(each) for each in value] if isinstance(value, list) else value

    tables = {
        name: pd.concat([shifted(getattr(result, name), day) for day in range(days)], ignore_index=True)
        for name in COLUMNS
    }
    return dataclasses.replace(result, case=timeline.load_case(tiled(result.case.to_dict()) | {"days": days}), **tables)


def charts_in(path):
    """The figures of each chart of a report, by its name."""
    found = re.findall(
        r'id="chart-(\w+)".*\n<script type="application/octet-stream">(.*)</script>', path.read_text("utf-8")
    )
    return {name: json.loads(zlib.decompress(base64.b64decode(packed))) for name, packed in found}


def words_in(path):
    """The page without its scripts."""
    return re.sub(r"(?s)<(script|style).*?</\1>", "", path.read_text("utf-8"))


def trace(figure, name):
    return next(each for each in figure.data if each.name == name and each.hoverinfo != "skip")


def bars(figure, name):
    """The start and end of each of a timeline's bars of one kind."""
    if not any(each.name == name for each in figure.data):
        return []
    found = trace(figure, name)
    starts = pd.to_datetime(list(found.base))
    return [
        (f"{start:%H:%M}", f"{start + pd.Timedelta(milliseconds=length):%H:%M}")
        for start, length in zip(starts, found.x, strict=True)
    ]


def at(figure, name, time):
    """A line's value at "HH:MM" on its first day."""
    line = trace(figure, name)
    return line.y[
        (pd.Timestamp(f"{line.x0[:10]} {time}") - pd.Timestamp(line.x0)) // pd.Timedelta(milliseconds=line.dx)
    ]
