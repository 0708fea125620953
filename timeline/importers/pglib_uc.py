"""Builds a case from an instance of the pglib-uc library: one DAM, alone, over all of the instance's hours."""

import datetime as dt
import re
from pathlib import Path
from typing import Self

from pydantic import BaseModel, ConfigDict, Field, ValidationError, model_validator

from timeline.case.clock import HOUR
from timeline.case.schema import Case
from timeline.case.values import Amount, Number
from timeline.errors import InputError
from timeline.importers.conversion import UNDATED, Entry, Notes, finished_case, running_costs, start_costs

LARGEST_FILE = 100 * 2**20  # bytes; the library's largest instance has about 2 MiB
MOST_FAULTS = 20


class _Record(BaseModel):
    model_config = ConfigDict(extra="allow")


class _Start(_Record):
    lag: Amount
    cost: Amount


class _Production(_Record):
    mw: Amount
    cost: Number


class _Thermal(_Record):
    name: str = ""
    must_run: bool
    power_output_minimum: Amount
    power_output_maximum: Amount
    ramp_up_limit: Amount
    ramp_down_limit: Amount
    ramp_startup_limit: Amount
    ramp_shutdown_limit: Amount
    time_up_minimum: Amount
    time_down_minimum: Amount
    power_output_t0: Amount
    unit_on_t0: bool
    time_up_t0: Amount
    time_down_t0: Amount
    startup: list[_Start]
    piecewise_production: list[_Production]


class _Renewable(_Record):
    name: str = ""
    power_output_minimum: list[Amount]
    power_output_maximum: list[Amount]


class _Instance(_Record):
    time_periods: int = Field(ge=24, le=168)
    demand: list[Number]
    reserves: list[Amount]
    thermal_generators: dict[str, _Thermal]
    renewable_generators: dict[str, _Renewable]

    @model_validator(mode="after")
    def _one_value_an_hour(self) -> Self:
        series = {"demand": self.demand, "reserves": self.reserves}
        for name, unit in self.renewable_generators.items():
            series[f"renewable_generators.{name}.power_output_minimum"] = unit.power_output_minimum
            series[f"renewable_generators.{name}.power_output_maximum"] = unit.power_output_maximum
        for place, values in series.items():
            if len(values) != self.time_periods:
                raise ValueError(f"{place} has {len(values)} values, but time_periods is {self.time_periods}")
        return self


def _read(path: Path) -> _Instance:
    try:
        if path.stat().st_size > LARGEST_FILE:
            raise InputError(f"{path}: it is over {LARGEST_FILE // 2**20} MiB, far more than any pglib-uc instance")
        return _Instance.model_validate_json(path.read_bytes().removeprefix(b"\xef\xbb\xbf"))
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None
    except ValidationError as error:
        faults = [
            ": ".join(filter(None, (str(path), ".".join(map(str, fault["loc"])), fault["msg"])))
            for fault in error.errors()[:MOST_FAULTS]
        ]
        raise InputError(*(fault.replace("Value error, ", "") for fault in faults)) from None


def _date(path: Path, notes: Notes) -> dt.date:
    found = re.search(r"\d{4}-\d\d-\d\d", path.name)
    try:
        return dt.date.fromisoformat(found[0] if found else "")
    except ValueError:
        notes.add(f"The file's name holds no date, so the case is dated {UNDATED}, which changes no result")
        return UNDATED


def _thermal(name: str, unit: _Thermal, with_reserve: bool, notes: Notes) -> Entry:
    mlp, max_mw = unit.power_output_minimum, unit.power_output_maximum
    up, down = unit.ramp_up_limit, unit.ramp_down_limit
    points = [(point.mw, point.cost) for point in unit.piecewise_production]
    if points and not (abs(points[0][0] - mlp) < 1e-3 and abs(points[-1][0] - max_mw) < 1e-3):
        raise ValueError(f"piecewise_production must run from its minimum, {mlp:g} MW, to its maximum, {max_mw:g} MW")
    hours = unit.time_up_t0 if unit.unit_on_t0 else unit.time_down_t0
    entry = {
        "name": name,
        "type": "non_quick_start",
        "fuel": "thermal",
        "max_mw": max_mw,
        "mlp": mlp,
        "mgbrt": unit.time_up_minimum,
        **running_costs(name, points, notes),
        **start_costs(name, unit.time_down_minimum, [(start.lag, start.cost) for start in unit.startup], notes),
        "ramp": [[max_mw, up / HOUR, down / HOUR]],
        # The library's ramp limits apply to output above the minimum, so also across a start or a shutdown.
        "first_hour_max_mw": min(unit.ramp_startup_limit, mlp + up, max_mw),
        "last_hour_max_mw": min(unit.ramp_shutdown_limit, mlp + down, max_mw),
        "initial": {"mw": unit.power_output_t0, "hours": hours, "online": unit.unit_on_t0},
    }
    if with_reserve and (room := round(min(max_mw - mlp, up), 6)) > 0:
        entry["reserve_offers"] = {"10S": [[0, room]]}
    return entry


def _renewable(name: str, unit: _Renewable) -> Entry:
    least, most = unit.power_output_minimum, unit.power_output_maximum
    if least == most:
        return {"name": name, "type": "fixed", "fuel": "renewable", "output": most}
    entry = {"name": name, "type": "variable", "fuel": "renewable", "max_mw": max(most), "available": most}
    return entry | {"must_run": least} if any(least) else entry


def _note_unknown_keys(instance: _Instance, notes: Notes) -> None:
    records: list[_Record] = [instance, *instance.renewable_generators.values()]
    for unit in instance.thermal_generators.values():
        records += [unit, *unit.startup, *unit.piecewise_production]
    if keys := [key for record in records for key in record.model_extra or ()]:
        notes.add("These keys are no part of the library's format, and are left out", *keys)


def import_pglib_uc(path: Path) -> tuple[Case, list[str]]:
    """The case, and what could not be carried over."""
    instance, notes = _read(path), Notes()
    date = _date(path, notes)
    _note_unknown_keys(instance, notes)
    notes.add("Demand that is not met, and surplus, are priced as violations (V1); the library forbids them")
    if with_reserve := any(instance.reserves):
        notes.add("Reserve becomes 10S. A shortfall of it is priced as a violation (V1); the library forbids one")

    resources, events, faults = [], [], []
    for name, unit in instance.thermal_generators.items():
        if unit.power_output_maximum == 0:
            notes.add("Units with no capacity are left out", name)
            continue
        try:
            resources.append(_thermal(name, unit, with_reserve, notes))
        except ValueError as error:
            faults.append(f"{path}: thermal_generators.{name}: {error}")
        if unit.must_run:
            when = {"at": "00:00", "known_at": f"{date - dt.timedelta(days=1)} 00:00"}
            least = {"type": "minimum", "min_mw": unit.power_output_minimum}
            # A minimum of zero asks for nothing, and so commits nothing.
            events.append({**(least if least["min_mw"] else {"type": "force_commitment"}), "resource": name, **when})
    if faults:
        raise InputError(*faults[:MOST_FAULTS])
    for name, renewable in instance.renewable_generators.items():
        if shared := name in instance.thermal_generators:
            notes.add('A renewable unit with a thermal unit\'s name gets " (renewable)" added', name)
        resources.append(_renewable(f"{name} (renewable)" if shared else name, renewable))

    document = {
        "name": f"pglib-uc {path.stem}",
        "date": date.isoformat(),
        "extra_hours": instance.time_periods - 24,
        "settings": {
            "day_ahead": {"horizon": instance.time_periods},
            "pre_dispatch": {"hours": "none"},
            "real_time": {"enabled": False},
            "solver": {"gap": 0.01},
            "rules": {"reserve_within_ramp": True},
        },
        "demand": [{"actual": instance.demand}],
        "reserve": {"10S": instance.reserves} if with_reserve else {},
        "resources": resources,
        "events": events,
    }
    return finished_case(document, path.name, notes), notes.lines()
