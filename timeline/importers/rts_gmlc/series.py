"""The data set's day-ahead and real-time series, found through timeseries_pointers.csv."""

import datetime as dt
from pathlib import Path

import numpy as np
import pandas as pd

from timeline.case.clock import INTERVALS_PER_HOUR
from timeline.case.values import Array
from timeline.errors import InputError
from timeline.importers.conversion import Notes
from timeline.importers.rts_gmlc.files import Row, Source, locate

Key = tuple[str, str, str]  # category, object, parameter
Forecasts = dict[str, Array]  # `actual` and `day_ahead`

DAY_COLUMNS = ["Year", "Month", "Day"]
SECONDS_A_PERIOD = {"DAY_AHEAD": 3600, "REAL_TIME": 300}
TIMEFRAMES = {"REAL_TIME": "actual", "DAY_AHEAD": "day_ahead"}


def _two_days(path: Path, date: dt.date, per_day: int) -> pd.DataFrame:
    """A file's rows for the date and the next, by period from zero. A file with a row a day gives the column ""."""
    # Five-minute files have millions of cells, which the general table reader would hold as text.
    try:
        frame = pd.read_csv(path, low_memory=False, encoding="utf-8-sig", index_col=False).rename(columns=str.strip)
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: it cannot be read as CSV: {error}") from None
    if missing := [column for column in DAY_COLUMNS if column not in frame]:
        raise InputError(f"{path}: it has no column {missing[0]!r}")
    stamps = frame[DAY_COLUMNS].apply(pd.to_numeric, errors="coerce").to_numpy()
    unnamed = [column for column in frame if column.startswith("Unnamed: ") and frame[column].isna().all()]
    frame = frame.drop(columns=unnamed).copy()  # joins a wide file's columns into one block, or pandas warns
    days = [
        frame[(stamps == (day.year, day.month, day.day)).all(axis=1)].drop(columns=DAY_COLUMNS).assign(day=number)
        for number, day in enumerate((date, date + dt.timedelta(days=1)))
    ]
    if days[0].empty:
        raise InputError(f"{path}: it has no rows for {date}")
    rows = pd.concat(days)
    if "Period" not in rows:
        rows = rows.melt("day", var_name="Period", value_name="")
    rows = rows.apply(pd.to_numeric, errors="coerce")
    for number, periods in rows.groupby("day")["Period"]:
        if sorted(periods) != list(range(1, per_day + 1)):
            day = date + dt.timedelta(days=int(number))
            raise InputError(f"{path}: {day} must have each period from 1 to {per_day} once; it has {len(periods)}")
    return rows.sort_values(["day", "Period"]).drop(columns=["day", "Period"]).reset_index(drop=True)


def _periods_an_hour(source: Source) -> dict[str, int]:
    """By simulation, from the Period_Resolution of simulation_objects.csv."""
    row = source.keyed("simulation_objects.csv", "Simulation_Parameters", required=False).get("Period_Resolution")
    periods = {}
    for kind, usual in SECONDS_A_PERIOD.items():
        seconds = row.number(kind, blank=usual) if row else usual
        if row and seconds not in (300, 600, 900, 1200, 1800, 3600):
            raise row.fault(kind, f"a period of {seconds:g} seconds is not whole five-minute intervals of an hour")
        periods[kind] = round(3600 / seconds)
    return periods


class Series:
    """Hands out each series once asked for, so that it can say which ones nobody took."""

    def __init__(self, source: Source, date: dt.date, horizon: int, notes: Notes) -> None:
        self._folder, self._date, self._notes = source.folder, date, notes
        self._per_hour = _periods_an_hour(source)
        self._files: dict[tuple[Path, int], pd.DataFrame] = {}
        self._pointers: dict[Key, dict[str, Row]] = {}
        for row in source.rows("timeseries_pointers.csv", "Simulation"):
            row.pick("Simulation", TIMEFRAMES, " or ".join(TIMEFRAMES))
            key = row.text("Category"), row.text("Object"), row.text("Parameter")
            if self._pointers.setdefault(key, {}).setdefault(row.text("Simulation"), row) is not row:
                raise row.fault("Object", f"an earlier row also points to the {key[2]} of {key[1]}")
        self._unused = dict.fromkeys(self._pointers)

        loads = [row for key, rows in self._pointers.items() if key[0] == "Area" for row in rows.values()]
        self.hours = min(
            [horizon, *(len(self._file(row)[1]) // self._per_hour[row.text("Simulation")] for row in loads)]
        )
        if self.hours < horizon:
            notes.add(f"The data ends with {date}, so the DAM looks {self.hours} hours ahead and not {horizon}")

    def objects(self, category: str) -> list[str]:
        return list(dict.fromkeys(name for kind, name, _ in self._pointers if kind == category))

    def take(self, *key: str) -> Forecasts | None:
        """The series of a category, object and parameter. With only one timeframe, that one serves as `actual`."""
        category, name, parameter = key
        if not (rows := self._pointers.get((category, name, parameter))):
            return None
        self._unused.pop((category, name, parameter), None)
        found = {timeframe: self._values(rows[kind]) for kind, timeframe in TIMEFRAMES.items() if kind in rows}
        if len(found) > 1:
            return found
        self._notes.add("A series with only one timeframe serves for both", f"{name} {parameter}")
        return {"actual": next(iter(found.values()))}

    def note_unused(self) -> None:
        for _, name, parameter in self._unused:
            self._notes.add("These series are not used", f"{name} {parameter}")

    def _file(self, pointer: Row) -> tuple[Path, pd.DataFrame]:
        if (path := locate(self._folder, pointer.text("Data File"))) is None:
            raise pointer.fault("Data File", f"there is no file {pointer.text('Data File')!r}")
        key = path, 24 * self._per_hour[pointer.text("Simulation")]
        if key not in self._files:
            self._files[key] = _two_days(path, self._date, key[1])
        return path, self._files[key]

    def _values(self, pointer: Row) -> Array:
        (path, frame), name, per_hour = (
            self._file(pointer),
            pointer.text("Object"),
            self._per_hour[pointer.text("Simulation")],
        )
        if name not in frame and "" not in frame:
            raise pointer.fault("Object", f"{path.name} has no column {name!r}")
        values = frame[name if name in frame else ""].reindex(range(self.hours * per_hour)).to_numpy(float)
        if not np.isfinite(values).all():
            days, period = divmod(int(np.argmin(np.isfinite(values))), 24 * per_hour)
            when = f"{self._date + dt.timedelta(days=days)}, period {period + 1}"
            raise InputError(f"{path}: {name} has no number for {when}")
        return values if per_hour == 1 else np.repeat(values, INTERVALS_PER_HOUR // per_hour)
