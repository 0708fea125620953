"""Small markets whose outcome is plain from their data, and the means to corrupt their tables."""

import dataclasses
import functools

import pandas as pd

import timeline
from tests.markets import gas, generator

DATE = "2025-06-24"
DAM, PD = "DAM-20250624", "PD-20250624-0800"

# Load rises at 10:00, which the DAM sees, and again at 20:00, which only PD does. The DAM starts the gas unit for
# 10:00, PD extends it from 14:00 and lets it go at 16:00, then starts it again for 20:00. The plant starts at 06:00.
THERMAL = {
    "demand": [
        {
            "actual": {"00:00": 250, "06:00": 470, "10:00": 700, "16:00": 470, "20:00": 700},
            "day_ahead": {"00:00": 250, "06:00": 470, "10:00": 700, "16:00": 470},
        }
    ],
    "reserve": {"10S": 20},
    "resources": [
        {"name": "base", "type": "quick_start", "max_mw": 300, "offer": [[10, 300]]},
        {
            "name": "peaker",
            "type": "quick_start",
            "max_mw": 400,
            "offer": [[200, 400]],
            "reserve_offers": {"10S": [[9, 50]]},
        },
        {
            "name": "gas",
            "type": "non_quick_start",
            "max_mw": 200,
            "offer": [[50, 200]],
            "ramp": [[200, 2, 2]],
            "mlp": 100,
            "mgbrt": 4,
            "mgbdt": {"hot": 2, "warm": 8, "cold": 12},
            "lead_time": 2,
            "start_up": 1000,
            "ramp_to_mlp": [40],
            "max_starts": 2,
            "reserve_offers": {"10S": [[1, 10]]},
        },
        {
            "name": "plant",
            "type": "combined_cycle",
            "steam_turbine": {"name": "ST", "max_mw": 100, "mlp": [40], "duct_firing_mw": 25, "sync_after": 10},
            "pseudo_units": [
                {
                    "name": "PSU",
                    "offer": [[30, 250]],
                    "ramp": [[250, 6, 6]],
                    "reserve_offers": {"10S": [[2, 10]]},
                    "combustion_turbine": {"name": "CT", "max_mw": 150, "mlp": 80, "mgbrt": 4, "mgbdt": 2},
                }
            ],
        },
    ],
    "events": [{"at": "03:00", "type": "skip_run", "engine": "PD"}],
    "settings": {"real_time": {"look_ahead": 2}},
}

# The north's cheap unit fills the line, so the north is priced at $5 and the main bus at $40. From 18:00 to 19:00 RT
# is short of supply. The spur is cut off from 12:00 to 13:00.
SYSTEM = {
    "demand": [
        {"bus": "main", "actual": {"00:00": 500, "18:00": 1500, "19:00": 500}, "day_ahead": 500, "pre_dispatch": 500},
        {"bus": "north", "actual": 50},
    ],
    "reserve": {"10S": 10, "10T": 20, "30T": 30},
    "network": {
        "buses": ["main", {"name": "north", "loss_factor": 0.02}, "spur"],
        "lines": [
            {"name": "L1", "from": "north", "to": "main", "limit": 100},
            {"name": "L2", "from": "spur", "to": "main", "limit": 100},
        ],
        "interties": [{"name": "NY", "import_limit": 40}],
        "nisl": 100,
    },
    "resources": [
        {"name": "cheap", "type": "quick_start", "bus": "north", "max_mw": 300, "offer": [[5, 300]]},
        {
            "name": "mid",
            "type": "quick_start",
            "max_mw": 600,
            "offer": [[40, 600]],
            "reserve_offers": {"10S": [[6, 50]], "10N": [[4, 50]], "30R": [[2, 50]]},
            "reserve_ramp": 4,
            "reserve_loading_point": 100,
        },
        {
            "name": "slow",
            "type": "quick_start",
            "max_mw": 80,
            "offer": [[90, 80]],
            "ramp": [[80, 0.5, 0.5]],
            "must_run": 10,
        },
        {"name": "falls", "type": "hydro", "max_mw": 60, "offer": [[1, 60]], "max_daily_energy": 480},
        {"name": "rapids", "type": "hydro", "max_mw": 60, "offer": [[1, 60]]},
        {
            "name": "chute",
            "type": "hydro",
            "max_mw": 50,
            "offer": [[2, 50]],
            "forbidden_regions": [[10, 30]],
            "max_starts": 1,
        },
        {"name": "battery", "type": "storage", "max_mw": 10, "max_mwh": 40, "charge_efficiency": 0.9},
        {"name": "steady", "type": "fixed", "output": 20},
        {"name": "buy", "type": "import", "intertie": "NY", "offer": [[20, 100]]},
    ],
    "cascades": [{"upstream": "falls", "downstream": "rapids", "lag": 2}],
    "events": [{"at": "12:00", "until": "13:00", "type": "line_outage", "line": "L2"}],
    "settings": {"pre_dispatch": {"hours": [8, 14]}, "real_time": {"look_ahead": 2}},
}

# Tomorrow's DAM counts on the gas unit from midnight, and on 100 MW of imports. The 19:00 run sees a quiet evening, so
# the unit stops at 20:00 and is started again for 00:00.
NIGHT = {
    "days": 2,
    "demand": [{"actual": 700}],
    "network": {"interties": [{"name": "NY"}], "nisl": 50},
    "resources": [
        {"name": "base", "type": "quick_start", "max_mw": 400, "offer": [[10, 400]]},
        {"name": "buy", "type": "import", "intertie": "NY", "offer": [[20, 100]]},
        {
            "name": "gas",
            "type": "non_quick_start",
            "max_mw": 300,
            "offer": [[50, 300]],
            "mlp": 100,
            "mgbdt": 3,
            "ramp_to_mlp": [40],
            "initial": {"mw": 200},
        },
    ],
    "events": [
        {
            "type": "set",
            "path": "demand.main.actual",
            "value": 350,
            "at": "20:00",
            "until": "24:00",
            "known_at": "14:00",
        }
    ],
    "settings": {"pre_dispatch": {"hours": [19]}, "real_time": {"look_ahead": 1}},
}

# Released from 08:00, the gas unit runs on: RT sees an offer of $20 against $30, and not its speed-no-load.
LINGERING = {
    "demand": [{"actual": {"00:00": 500, "08:00": 300}}],
    "reserve": {"10S": {"00:00": 0, "12:00": 20}},
    "resources": [
        {
            "name": "base",
            "type": "quick_start",
            "max_mw": 400,
            "offer": [[30, 400]],
            "reserve_offers": {"10S": [[15, 20]]},
        },
        {
            "name": "gas",
            "type": "non_quick_start",
            "max_mw": 200,
            "offer": [[20, 200]],
            "mlp": 100,
            "speed_no_load": 5000,
            "reserve_offers": {"10S": [[1, 20]]},
            "initial": {"mw": 200},
        },
    ],
    "settings": {"pre_dispatch": {"hours": "none"}, "real_time": {"look_ahead": 2}},
}

# The DAM commits the gas unit from 10:00. The 08:00 run knows that it will be 90 minutes late.
LATE = {
    "demand": [{"actual": {"00:00": 300, "10:00": 500}}],
    "resources": [
        {"name": "base", "type": "quick_start", "max_mw": 300, "offer": [[10, 300]]},
        {"name": "peaker", "type": "quick_start", "max_mw": 300, "offer": [[200, 300]]},
        {
            "name": "gas",
            "type": "non_quick_start",
            "max_mw": 200,
            "offer": [[50, 200]],
            "mlp": 100,
            "mgbrt": 4,
            "lead_time": 3,
        },
    ],
    "events": [{"type": "late_start", "resource": "gas", "at": "07:30", "minutes": 90}],
    "settings": {"pre_dispatch": {"hours": [8]}, "real_time": {"look_ahead": 1}},
}

# The plant is worth running flat out until 06:00, and is at MLP after it. Its ST is derated from 02:00, has room for
# one CT's steam from 04:00 to 05:00, and must make more than the MLPs give from 08:00 to 09:00.
STEAM = {
    "demand": [{"actual": {"00:00": 900, "06:00": 400}}],
    "resources": [
        {"name": "other", "type": "quick_start", "max_mw": 900, "offer": [[10, 300], [100, 900]]},
        {
            "name": "plant",
            "type": "combined_cycle",
            "steam_turbine": {"name": "ST", "max_mw": 200, "mlp": [40], "duct_firing_mw": 40},
            "pseudo_units": [
                {
                    "name": f"P{number}",
                    "offer": [[30 + number, 250]],
                    "ramp": [[250, 6, 6]],
                    "initial": {"mw": 250, "hours": 0},
                    "combustion_turbine": {"name": f"CT{number}", "max_mw": 150, "mlp": 80, "mgbrt": 24},
                }
                for number in (1, 2)
            ],
        },
    ],
    "events": [
        {"type": "derate", "resource": "ST", "max_mw": 140, "at": "02:00", "known_at": "2025-06-23 00:00"},
        {"type": "derate", "resource": "ST", "max_mw": 60, "at": "04:00", "until": "05:00"},
        {"type": "minimum", "resource": "ST", "min_mw": 100, "at": "08:00", "until": "09:00", "known_at": "06:00"},
    ],
    "settings": {"pre_dispatch": {"hours": [6]}, "real_time": {"look_ahead": 2}},
}
# A line brings 100 MW to a pocket. From 10:00 `near` is mitigated; `dear` fails conduct too, in the afternoon for
# nothing, since `near` then asks its cost. The DAM commits `gas` for 20:00 on its reference start-up, which PD keeps.
POCKET = {
    "network": {"buses": ["hub", "pocket"], "lines": [{"name": "L", "from": "hub", "to": "pocket", "limit": 100}]},
    "demand": [{"bus": "pocket", "actual": {"00:00": 80, "10:00": 150, "16:00": 80, "20:00": 270, "22:00": 80}}],
    "resources": [
        generator("far", 20, 500),
        generator(
            "near", 0, 100, bus="pocket", offer={"00:00": [[300, 100]], "12:00": [[60, 100]]}, costs={"energy": 60}
        ),
        generator("dear", 500, 100, bus="pocket", costs={"energy": 200}),
        gas(bus="pocket", offer=[[70, 200]], start_up=900_000, costs={"start_up": 1000}),
    ],
    "settings": {"mitigation": {"enabled": True}, "pre_dispatch": {"hours": [8]}, "real_time": {"look_ahead": 1}},
}
MARKETS = {
    "pocket": POCKET,
    "thermal": THERMAL,
    "system": SYSTEM,
    "night": NIGHT,
    "lingering": LINGERING,
    "late": LATE,
    "steam": STEAM,
}
MARKETS["station"] = timeline.load_case("example-compliance-aggregate").to_dict() | {"name": "station"}


def case(market, **changes):
    return timeline.load_case({"name": market, "date": DATE, **MARKETS[market]}, set=changes)


@functools.cache
def good(market):
    return timeline.simulate(case(market))


def at(time):
    return pd.Timestamp(f"{DATE} 00:00-05:00") + pd.Timedelta(f"{time}:00")


def _cell(column, value):
    is_time = column in ("start", "end", "issued", "confirmed", "published", "started", "since")
    return at(value) if is_time and isinstance(value, str) else value


def _rows(frame, where):
    rows = pd.Series(True, frame.index)
    for column, value in where.items():
        rows &= (
            frame[column].between(*map(at, value))
            if isinstance(value, tuple)
            else frame[column] == _cell(column, value)
        )
    assert rows.any(), f"no row has {where}"
    return rows


def with_table(result, table, frame):
    """The settlement is kept, as it is in a run folder."""
    changed = dataclasses.replace(result, **{table: frame})
    changed.settlement = result.settlement
    return changed


def edit(table, values, **where):
    def corrupt(result):
        frame = getattr(result, table).copy()
        rows = _rows(frame, where)
        for column, value in values.items():
            frame.loc[rows, column] = _cell(column, value)
        return with_table(result, table, frame)

    return corrupt


def drop(table, **where):
    return lambda result: with_table(result, table, getattr(result, table)[~_rows(getattr(result, table), where)])


def copy_row(table, values, **where):
    def corrupt(result):
        frame = getattr(result, table)
        row = frame[_rows(frame, where)].head(1).assign(**{key: _cell(key, value) for key, value in values.items()})
        return with_table(result, table, pd.concat([frame, row], ignore_index=True))

    return corrupt


def restate(path, value):
    """Keep the tables, and swap in a case that they do not obey."""
    return lambda result: with_table(result, "case", case(result.case.name, **{path: value}))
