"""One small market for the timing tests, and its ledger and flags as short lines.

The gas unit takes 20 minutes between zero and its MLP of 100 MW, and needs 2 hours' notice. PD publishes at 20 past,
so a start at 07:00 falls due at 04:20, and a decision about the hour from 13:00 at 12:20.
"""

import pandas as pd

import timeline
from timeline.testing import ScriptedEngines

GAS = {
    "name": "gas",
    "type": "non_quick_start",
    "max_mw": 200,
    "offer": [[50, 200]],
    "mlp": 100,
    "mgbrt": 4,
    "mgbdt": 2,
    "lead_time": 2,
    "ramp": [[200, 5, 5]],
}
BASE = {"name": "base", "type": "quick_start", "max_mw": 1000, "offer": [[20, 1000]]}
ONLINE = {"mw": 100, "hours": 10}
MORNING = "07:00-13:00"


def market(gas=None, others=(), settings=None, **keys):
    return timeline.load_case(
        {
            "date": "2025-06-24",
            "demand": [{"actual": 500}],
            "resources": [BASE, GAS | (gas or {}), *others],
            "settings": {"real_time": {"look_ahead": 1}} | (settings or {}),
            **keys,
        }
    )


def scripted(dam=MORNING, pd=None, keep=None, **case):
    """A simulation in which the script speaks only of the gas unit."""
    case = market(**case)
    changes = {time: {"gas": hours} for time, hours in (pd or {}).items()}
    engines = ScriptedEngines(case, day_ahead={"gas": dam}, pre_dispatch=changes, real_time={"gas": keep})
    return timeline.Simulation(case, engines)


def label(simulation, time):
    """HH:MM, with "-1d" or "+1d" before it on another day than the first."""
    day = (time.date() - simulation.case.date).days
    return f"{day:+}d " * bool(day) + f"{time:%H:%M}"


def issued(simulation, unit="gas"):
    lines = []
    for row in simulation.ledger.query("resource == @unit").itertuples():
        span = "-".join(label(simulation, time) for time in (row.start, row.end) if not pd.isna(time))
        lines.append(f"{label(simulation, row.issued)} {row.action} {row.kind} {span}")
    return lines


def changes(simulation, column, unit):
    rows = simulation.result().dispatch.query("resource == @unit")
    rows = rows[rows[column] != rows[column].shift()]
    return [(label(simulation, start), value) for start, value in zip(rows["start"], rows[column], strict=True)]


def flags(simulation, unit="gas"):
    return [f"{time} {flag}" for time, flag in changes(simulation, "flag", unit)]


def output(simulation, unit="gas"):
    """MW at each time that it changes."""
    return dict(changes(simulation, "energy_mw", unit))


def starts(simulation, unit="gas"):
    rows = simulation.result().dispatch.query("resource == @unit and thermal_state != ''")
    return [f"{label(simulation, row.start)} {row.thermal_state}" for row in rows.itertuples()]


def runs(simulation, engine):
    """Each run's start, publication, first period and number of periods."""
    rows = simulation.result().runs.query("engine == @engine")
    return [
        (*(label(simulation, time) for time in (row.started, row.published, row.first)), row.periods)
        for row in rows.itertuples()
    ]


def planned_by(simulation, hour_ending):
    return simulation.plan.query("hour_ending == @hour_ending")["run"].iloc[0]


def committed_hours(simulation, run, unit="gas"):
    rows = simulation.result().schedules.query("run == @run and resource == @unit and committed")
    return rows["start"].dt.hour.tolist()
