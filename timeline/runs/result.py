"""What a simulation gives back, and a run folder read as one."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

from timeline.case.reading.loading import load_case
from timeline.results.columns import COLUMNS
from timeline.results.files import in_known_format, read_json
from timeline.results.folder import finish, open_for_reading, read_events, read_tables, table_file_names, write_result
from timeline.results.manifest import CASE, EVENTS, SUMMARY, Manifest, Output, begin
from timeline.results.result_tables import SETTLEMENT_TABLES
from timeline.results.versions import FIRST_VERSION, latest_version
from timeline.summaries.summary import Summarised

if TYPE_CHECKING:  # these two load on first use, so that a short simulation starts quickly
    from timeline.audit import Breach
    from timeline.report import Plots


class Result(Summarised):
    """The case as run, and its tables. Times are EST; a text cell with no value holds ""."""

    @property
    def plot(self) -> "Plots":
        """The report's charts, as in `result.plot.commitments()`."""
        from timeline.report import Plots

        return Plots(self)

    def audit(self) -> "list[Breach]":
        """Check the tables against the rules. An empty list means that all of them hold."""
        from timeline.audit import audit

        return audit(self)

    def save(self, folder: str | os.PathLike[str], format: str = "csv", force: bool = False) -> Path:
        """Write a run folder, with tables as csv, parquet or xlsx. With `force`, replace a run that is there."""
        manifest = Manifest(output=Output(format), files=table_file_names(self.extras, format))
        summary = self.summary  # whatever can fail should do so before an earlier run is replaced
        with begin(Path(folder), self.case, manifest, force) as begun:
            write_result(self, begun)
            finish(summary, begun)
        return Path(folder)

    def __repr__(self) -> str:
        return f"<Result of {self.case.name!r}: {self.case.days} day(s) from {self.case.date}, {len(self.runs)} runs>"

    def _repr_html_(self) -> str:
        from timeline.report import notebook_html

        return notebook_html(self)


Source = Result | str | os.PathLike[str]


def load_result(folder: str | os.PathLike[str]) -> Result:
    """Read a run folder, in any of its formats. The settlement tables and the summary are the saved ones."""
    source = open_for_reading(Path(folder))
    path, manifest = source.path, source.manifest
    summary = in_known_format(read_json(path / SUMMARY), path / SUMMARY) if (path / SUMMARY).exists() else None
    table_file_names(manifest.extras, manifest.output.format)
    case = load_case(path / CASE)
    settled = [
        name
        for name in SETTLEMENT_TABLES
        if name in manifest.columns or (path / f"{name}.{manifest.output.format}").exists()
    ]
    further = {name: manifest.columns.get(name, {}) for name in (*settled, *manifest.extras)}
    versions = (summary or {}).get("versions", {})
    tables = read_tables(source, {**COLUMNS, **further}, versions.get("timeline", FIRST_VERSION))
    result = Result(
        case,
        **{name: tables[name] for name in COLUMNS},
        events=read_events(path / EVENTS),
        timings=dict((summary or {}).get("timings", {})),
        extras={name: tables[name] for name in manifest.extras},
    )
    for name in settled:
        setattr(result, name, tables[name])
    if "settlement" in settled:
        result.settled_by = versions.get("settlement") or versions.get("timeline") or latest_version(result)
    if summary:
        result.summary = summary
    return result


def result_of(source: Source) -> Result:
    return source if isinstance(source, Result) else load_result(source)
