"""The reports in a folder, recognised by content and merged so that the latest has the last word."""

import datetime as dt
import re
from collections.abc import Collection, Iterable
from dataclasses import replace
from itertools import islice
from pathlib import Path

import numpy as np

from timeline.case.values import Array
from timeline.errors import InputError
from timeline.ieso.csv_reports import HEADERS, read_table_report
from timeline.ieso.node_map import HEADERS as MAP_HEADERS
from timeline.ieso.node_map import NodeMap
from timeline.ieso.node_prices import is_for_another_day, zone_means
from timeline.ieso.notes import Notes
from timeline.ieso.readings import ZONES, Kind, Reading
from timeline.ieso.xml_reports import read_xml_report
from timeline.tables import Table
from timeline.tables.files import decode, read_bytes
from timeline.tables.opening import read_grids
from timeline.tables.time_columns import time_columns

MOST_FILES = 100_000
LARGEST_VALUE = 100_000  # MW or $/MWh: four times Ontario's peak
STALE_AFTER = 2  # days before the dispatch day
# Revised through the day; or, for five-minute demand, rounded differently by its two reports.
_MAY_DIFFER = (
    *(Kind.DAY_AHEAD_FORECAST, Kind.LATER_FORECAST, Kind.DAY_AHEAD_RESERVE, Kind.RESERVE, Kind.PD_PRICE),
    Kind.FIVE_MINUTE_DEMAND,
)


def files_in(folder: Path) -> list[Path]:
    if not folder.is_dir():
        raise InputError(f"{folder}: {'it is not a folder' if folder.exists() else 'no such folder'}")
    found = list(islice(folder.rglob("*"), MOST_FILES + 1))
    if len(found) > MOST_FILES:
        raise InputError(f"{folder}: it holds more than {MOST_FILES:,} files; name the folder that has the reports")
    hidden = (".", "~$", "__MACOSX")
    shown = (path for path in found if not any(part.startswith(hidden) for part in path.relative_to(folder).parts))
    return sorted(path for path in shown if path.is_file())


def _age(path: Path, heading: str) -> tuple[str, float]:
    """When the report says that it was made, then its version. The file with no version is the IESO's latest."""
    created = re.search(r"created\s*at\W*(\d{4})\W(\d\d)\W(\d\d)\D(\d\d:\d\d:\d\d)", heading, re.IGNORECASE)
    version = re.search(r"_v(\d+)$", path.stem)
    return "".join(created.groups()) if created else "", int(version[1]) if version else np.inf


class Reports:
    """Every series that the files hold for some dates."""

    def __init__(self, files: Iterable[Path], dates: Collection[dt.date], notes: Notes) -> None:
        self.unread: list[str] = []
        """Why each file that gave nothing was passed over."""
        self.node_map = NodeMap()
        self._notes = notes
        self._series: dict[tuple[Kind, dt.date], dict[str, Reading]] = {}
        self._sources: dict[tuple[Kind, dt.date], list[str]] = {}
        read = [(*found, path) for path in files if (found := self._read(path, dates))]
        for _, readings, path in sorted(read, key=lambda item: item[0]):
            for reading in readings:
                self._add(reading, path)
        self._note_untimely_forecasts()
        for date in dates:
            self._price_zones_by_their_nodes(date)

    def _price_zones_by_their_nodes(self, date: dt.date) -> None:
        nodes = self._series.get((Kind.DAM_NODE_PRICE, date))
        if not nodes or set(ZONES) & set(self.readings(Kind.DAM_PRICE, date)):
            return
        means = {mean.name: mean for mean in zone_means(nodes, self.node_map, date)}
        self._series.setdefault((Kind.DAM_PRICE, date), {}).update(means)
        how = "each is the plain mean of its load nodes'" if means else "the nodes' could give them, with NodeZoneMap"
        self._notes.add("info", "prices", f"no report of the zones' DAM prices; {how}", date)

    def _note_untimely_forecasts(self) -> None:
        for (kind, date), series in self._series.items():
            for issued in {reading.issued.date() for reading in series.values() if reading.issued}:
                if (early := (date - issued).days) > STALE_AFTER:
                    note = f"the latest {kind.value} were issued {early} days before, on {issued}"
                    self._notes.add("warning", "forecasts", note, date)
                elif early <= 0 and "demand" in series:
                    note = f"PD sees a forecast issued on {issued}, after its first runs began"
                    self._notes.add("info", "forecasts", note, date)

    def _read(self, path: Path, dates: Collection[dt.date]) -> tuple[tuple[str, float], list[Reading]] | None:
        try:
            data = read_bytes(path)
            if is_for_another_day(data[:100], dates):
                return None
            is_xml = data[:200].lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"<")
            text = decode(data, str(path)) if is_xml else ""
            grids = [] if is_xml else read_grids(path, several=True)
            tables = [Table(grid, HEADERS, of_series=True) for grid in grids]
        except InputError as error:
            self.unread.append(str(error))
            self._notes.add("warning", "files", f"not read: {error}")
            return None
        maps = [table for table in tables if all(map(table.find, MAP_HEADERS))]
        for table in maps:
            self.node_map.read(table)
        if maps and not (tables := [table for table in tables if table not in maps]):
            return None
        if tables:
            reports = self._reports_among(tables, dates)
            readings = [reading for _, read in reports for reading in read] if reports else None
            heading = " ".join(" ".join(row) for table, _ in reports for row in table.titles)
        else:
            readings, heading = read_xml_report(text, str(path), dates) if "docID" in text else None, text[:3000]
        if readings is None:
            found = f" (its header has {', '.join(tables[0].headers[:6])[:100]})" if tables else ""
            self.unread.append(f"{path}: not a report that a replay uses{found}")
            self._notes.add("info", "files", self.unread[-1])
            return None
        return _age(path, heading), readings

    def _reports_among(self, sheets: list[Table], dates: Collection[dt.date]) -> list[tuple[Table, list[Reading]]]:
        """A sheet that borrows a report's header but has no times, such as a summary, is passed over."""
        timed = [
            sheet
            for sheet in sheets
            if sheets[1:] and any(each.kind in ("date", "stamp") for each in time_columns(sheet))
        ]
        reports = [(sheet, read) for sheet in timed or sheets if (read := read_table_report(sheet, dates)) is not None]
        for sheet in sheets if reports else ():
            if all(sheet is not report for report, _ in reports):
                self._notes.add("info", "files", f"{sheet.name}: not a report that a replay uses")
        return reports

    def _add(self, reading: Reading, path: Path) -> None:
        key, values = (reading.kind, reading.date), reading.values
        if (wild := np.abs(values) > LARGEST_VALUE).any():
            raise InputError(
                f"{path}: {reading.name} on {reading.date}, HE{wild.argmax() * 24 // len(values) + 1}: "
                f"{values[wild][0]:g} is too large for {reading.kind.value}"
            )
        series = self._series.setdefault(key, {})
        if (earlier := series.get(reading.name)) is not None:
            if reading.kind not in _MAY_DIFFER and (np.abs(values - earlier.values) > 1e-6).any():
                note = f"files differ on {reading.kind.value}; {path.name}, the latest, is used"
                self._notes.add("warning", "files", note, reading.date)
            reading = replace(reading, values=np.where(np.isnan(values), earlier.values, values))
        series[reading.name] = reading
        if str(path) not in self._sources.setdefault(key, []):
            self._sources[key].append(str(path))

    def readings(self, kind: Kind, date: dt.date) -> dict[str, Reading]:
        return dict(sorted(self._series.get((kind, date), {}).items()))

    def values(self, kind: Kind, date: dt.date, name: str, length: int = 24) -> Array:
        reading = self._series.get((kind, date), {}).get(name)
        return np.full(length, np.nan) if reading is None else reading.values

    def source(self, kind: Kind, date: dt.date) -> str:
        return ", ".join(self._sources.get((kind, date), ()))
