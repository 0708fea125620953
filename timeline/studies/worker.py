"""What a worker does with one job. It reads nothing from the client's disk, and sends back all that it makes."""

import tempfile
import threading
import zlib
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from timeline.runs.simulation import Simulation, simulate
from timeline.studies.jobs import Job, unpacked
from timeline.summaries.outcomes import outcomes_of
from timeline.summaries.scorecard import add_and_score
from timeline.summaries.summary import verdict
from timeline.version import __version__

Columns = dict[str, list[Any]]
"""A table as JSON holds it."""
FIGURES = ("profit", "energy_mwh", "net_amount", "uplift_paid", "cost")
# The engines keep compiled models between runs, so a worker with several threads must take turns.
_ONE_AT_A_TIME = threading.Lock()


@dataclass(frozen=True)
class Answer:
    outcomes: dict[str, float] = field(default_factory=dict)
    breaches: int | None = None
    error: str = ""
    files: dict[str, bytes] = field(default_factory=dict)
    """The run folder, each file compressed."""
    statement: Columns = field(default_factory=dict)
    """`resource` and FIGURES."""
    scorecard: Columns = field(default_factory=dict)
    """A replay's."""

    @classmethod
    def failure(cls, error: BaseException) -> "Answer":
        return cls(error=" ".join(f"{type(error).__name__}: {error}".split())[:500])


def _columns(table: pd.DataFrame) -> Columns:
    return {str(name): [None if pd.isna(value) else value for value in table[name].tolist()] for name in table}


def by_resource(statement: Columns, figure: str) -> dict[str, float]:
    return dict(zip(statement.get("resource", ()), statement.get(figure, ()), strict=True))


def _answer(job: Job, table_format: str | None) -> Answer:
    result = Simulation.restore(job.case(), map(unpacked, job.past)).run() if job.past else simulate(job.case())
    add_and_score(result, job.extras)
    breaches = result.audit() if job.audited else None
    if breaches is not None:
        result.summary["audit"] = verdict(result, breaches)
    files = {}
    if table_format:
        with tempfile.TemporaryDirectory(prefix="timeline-") as scratch:
            folder = result.save(Path(scratch, "run"), table_format)
            saved = (path for path in folder.rglob("*") if path.is_file())
            files = {path.relative_to(folder).as_posix(): zlib.compress(path.read_bytes(), 1) for path in saved}
    if failed := result.summary["failed_runs"]:  # its figures would be those of another timeline
        return Answer(error=f"the solver failed in {len(failed)} of its runs, first in {failed[0]}", files=files)
    statement = result.statement.assign(uplift_paid=lambda rows: rows["make_whole"] + rows["guarantees"])
    return Answer(
        outcomes_of(result),
        None if breaches is None else len(breaches),
        files=files,
        statement=_columns(statement[["resource", *FIGURES]]),
        scorecard=_columns(result.extras.get("scorecard", pd.DataFrame())),
    )


def run_member(job: Job, version: str, table_format: str | None) -> Answer:
    """With no format, only the figures come back."""
    if version != __version__:
        return Answer(error=f"the worker has timeline {__version__}, and the client {version}")
    try:
        with _ONE_AT_A_TIME:
            return _answer(job, table_format)
    except Exception as error:  # whatever ends one member must not end the study
        return Answer.failure(error)
