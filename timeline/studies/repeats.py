"""An error bar for a comparison: both cases again, several times, under the same tiny changes."""

import contextlib
import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path

import pandas as pd

from timeline.case.clock import HOUR, INTERVAL
from timeline.case.schema import Case
from timeline.comparisons import comparing
from timeline.comparisons.case_differences import differences
from timeline.comparisons.profit_changes import by_party, holders
from timeline.errors import InputError
from timeline.results.manifest import MANIFEST, Folder
from timeline.runs.checkpoints import read_checkpoints
from timeline.runs.result import Result, Source
from timeline.runs.simulation import Simulation
from timeline.studies import cluster
from timeline.studies.jobs import REPEAT, Advance, Job, Tell, packed, with_setting
from timeline.studies.worker import Answer, by_resource
from timeline.summaries.comparison import Comparison
from timeline.summaries.intervals import INTERVAL_COLUMNS, MOST_REPEATS, TOTAL, interval_of
from timeline.summaries.outcomes import OUTCOMES
from timeline.version import __version__


@dataclass(frozen=True)
class Repeats:
    count: int
    workers: int | None = None
    scheduler: str | None = None

    def __post_init__(self) -> None:
        if isinstance(self.count, bool) or not isinstance(self.count, int) or not 2 <= self.count <= MOST_REPEATS:
            raise InputError(f"repeats: an interval needs from 2 to {MOST_REPEATS:,}, not {self.count!r}; try 5")
        cluster.check_workers(self.workers, self.scheduler)


def _branch_time(a: Case, b: Case) -> int | None:
    """If the cases differ only in events that are known during the day, when the first of those is."""
    ours, theirs = (case.document.get("events") or [] for case in (a, b))
    pairs = enumerate(zip(ours, theirs, strict=False))
    shared = next((index for index, (one, other) in pairs if one != other), min(len(ours), len(theirs)))
    known = [event.known for case in (a, b) for event in case.events[shared:]]
    if not known or min(known) < 0 or any(each.path != "events" for each in differences(a, b)):
        return None
    return min(*known, a.clock.end - INTERVAL)


def _folders(sources: Iterable[Source]) -> list[Folder]:
    paths = (Path(source) for source in sources if not isinstance(source, Result))
    return [Folder.open(path) for path in paths if (path / MANIFEST).exists()]


def _past(case: Case, minute: int, folders: list[Folder], tell: Tell) -> tuple[bytes, ...]:
    """The checkpoints up to a minute: a folder's, or else from simulating that far once."""
    for folder in folders:
        if saved := tuple(map(packed, islice(read_checkpoints(folder, tell), minute // HOUR + 1))):
            return saved
    return (packed(Simulation(case).run_until(case.clock.time(minute - minute % HOUR)).checkpoint()),)


def _job(case: Case, repeat: int, since: int | None, past: tuple[bytes, ...]) -> Job:
    document = with_setting(case.document, REPEAT, repeat)
    if since is not None:
        event = {"type": "set", "path": REPEAT, "value": repeat, "at": case.clock.label(since)}
        document = {**case.document, "events": [*(case.document.get("events") or ()), event]}
    return replace(Job.of(document, {}), past=past, audited=False)


def _samples(pairs: dict[int, tuple[Answer, Answer]], held: pd.DataFrame) -> pd.DataFrame:
    rows: list[tuple[object, ...]] = []
    for repeat, (a, b) in pairs.items():
        rows += [(repeat, TOTAL, name, a.outcomes[name], b.outcomes[name]) for name in OUTCOMES]
        ours, theirs = (by_party(by_resource(each.statement, "profit"), held) for each in (a, b))
        rows += [(repeat, *party, ours[party], theirs[party]) for party in ours.index]
    table = pd.DataFrame(rows, columns=["repeat", "level", "name", "a", "b"]).astype({"a": float, "b": float})
    return table.assign(difference=(table["b"] - table["a"]).round(3) + 0.0)


def _with_intervals(comparison: Comparison[Result], samples: pd.DataFrame) -> Comparison[Result]:
    found = samples.groupby(["level", "name"])["difference"].agg(list).to_dict()

    def beside(table: pd.DataFrame, keys: Iterable[tuple[str, str, str]]) -> pd.DataFrame:
        intervals = [interval_of(found.get((level, name), ()), unit) for level, name, unit in keys]
        return table.join(pd.DataFrame(intervals, columns=INTERVAL_COLUMNS))

    totals, profits = comparison.totals, comparison.profits
    return replace(
        comparison,
        totals=beside(totals, ((TOTAL, row.quantity, row.unit) for row in totals.itertuples())),
        profits=beside(profits, ((row.level, row.name, "$") for row in profits.itertuples())),
        repeats=samples,
    )


def _check_rerunnable(comparison: Comparison[Result], folders: list[Folder]) -> Iterator[str]:
    """Raises if a rerun would not be of the run that is compared, and yields a warning if it may not be."""
    for folder in folders:
        folder.unchanged_case()
    for label, result in zip(comparison.labels, (comparison.a, comparison.b), strict=True):
        expected = result.case.clock.end // INTERVAL * result.case.settings.real_time.enabled
        if (result.runs["engine"] == "RT").sum() < expected:
            raise InputError(f"{label}: has not been run to its end, and its repeats would be")
        if older := sorted(set(result.runs["version"]) - {__version__}):
            yield f"Version {older[0]} made {label}, and version {__version__} its repeats, so they may not agree."


def repeated(
    comparison: Comparison[Result], sources: Iterable[Source], repeats: Repeats, tell: Tell, advance: Advance
) -> Comparison[Result]:
    """A branch's changes begin where it does, so every pair has the past that really led to it."""
    cases, folders = {"A": comparison.a.case, "B": comparison.b.case}, _folders(sources)
    warnings = list(_check_rerunnable(comparison, folders))
    since = _branch_time(*cases.values())
    past = () if since is None else _past(cases["A"], since, folders, tell)
    numbers = range(1, repeats.count + 1)
    jobs = {(side, number): _job(case, number, since, past) for number in numbers for side, case in cases.items()}
    labels = {job.digest: f"{side}, repeat {number}" for (side, number), job in jobs.items()}
    distinct = list({job.digest: job for job in jobs.values()}.values())

    answers: dict[str, Answer] = {}
    advance(0, len(distinct), "", "")
    with contextlib.closing(cluster.answers(distinct, None, repeats.workers, repeats.scheduler, tell)) as coming:
        for job, answer in coming:
            answers[job.digest] = answer
            advance(len(answers), len(distinct), labels[job.digest], answer.error)

    pairs = {number: (answers[jobs["A", number].digest], answers[jobs["B", number].digest]) for number in numbers}
    done = {number: pair for number, pair in pairs.items() if not any(answer.error for answer in pair)}
    failures = [f"{label}: {answers[digest].error}" for digest, label in labels.items() if answers[digest].error]
    return replace(
        _with_intervals(comparison, _samples(done, holders(*cases.values()))),
        warnings=(*comparison.warnings, *warnings),
        failures=tuple(failures),
        stirred_from=since,
    )


def compare(
    a: Result | str | os.PathLike[str],
    b: Result | str | os.PathLike[str],
    repeats: int | None = None,
    *,
    owner: str | Iterable[str] = (),
    resource: str | Iterable[str] = (),
    workers: int | None = None,
    scheduler: str | None = None,
) -> Comparison[Result]:
    """Where two results or run folders part, why, and what it changed. Every difference is B less A.

    With `repeats`, both cases are simulated that many times more, to give each difference a 95% interval.
    """
    wanted = None if repeats is None else Repeats(repeats, workers, scheduler)
    owners, resources = ([names] if isinstance(names, str) else list(names) for names in (owner, resource))
    comparison = comparing.compare(a, b, owners, resources)
    return repeated(comparison, (a, b), wanted, lambda line: None, lambda *_: None) if wanted else comparison
