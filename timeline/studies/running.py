"""Running a study into a folder, from the start or from where it stopped."""

import contextlib
import os
import tempfile
import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from timeline.errors import InputError, Notice
from timeline.report import write_study_report
from timeline.results.destination import check_destination, clear_earlier
from timeline.results.files import FORMAT, write_json
from timeline.results.manifest import REPORT, locked
from timeline.results.table_files import check_format, write_table
from timeline.studies import cluster
from timeline.studies.definition import Source, StudyFile, read_study
from timeline.studies.jobs import Advance, Tell
from timeline.studies.members import Member, members_of
from timeline.studies.store import MARK, Store
from timeline.studies.table import tabulate
from timeline.summaries.study import TABLES, StudyResult


@dataclass(frozen=True)
class Options:
    workers: int | None = None
    scheduler: str | None = None
    format: str = "csv"
    folders: bool = True
    report: bool = True
    force: bool = False


def _to_do(members: int, cases: int, left: int) -> str:
    alike = f", which are {cases:,} different cases" * (cases < members)
    state = "" if left == cases else f"; {cases - left:,} done earlier, {left:,} to go"
    return f"Members: {members:,}{alike}{state}."


def run_study(study: StudyFile, out: Path, options: Options, tell: Tell, advance: Advance) -> StudyResult:
    cluster.check_workers(options.workers, options.scheduler)
    check_format(options.format)
    name, files = study.definition.name, {table: f"{table}.{options.format}" for table in TABLES}
    earlier = check_destination(out, MARK, [*files.values(), REPORT], options.force).get("name", name)
    if earlier != name and not options.force:
        raise InputError(f"{out}: holds the study {earlier!r}; choose another folder, or replace it with --force")
    membership = members_of(study, tell)
    for warning in membership.warnings:
        tell(f"Warning: {warning}")
    cases: dict[str, Member] = {}
    for member in membership.members:
        cases.setdefault(member.job.digest, member)

    out.mkdir(parents=True, exist_ok=True)
    with locked(out):
        store = Store(out, options.folders)
        found = {} if options.force else {digest: store.finished(member) for digest, member in cases.items()}
        records = {digest: record for digest, record in found.items() if record}
        left = [member.job for digest, member in cases.items() if digest not in records]
        tell(_to_do(len(membership), len(cases), len(left)))
        if not (out / MARK).exists():
            write_json(out / MARK, {"format": FORMAT, "name": name, "files": []})
        if left:
            advance(len(records), len(cases), "", "")
            table_format = options.format if options.folders else None
            coming = cluster.answers(left, table_format, options.workers, options.scheduler, tell)
            with contextlib.closing(coming):
                for job, answer in coming:
                    records[job.digest] = store.keep(cases[job.digest], answer)
                    advance(len(records), len(cases), cases[job.digest].label, answer.error)

        result = tabulate(study.definition, membership, records)
        clear_earlier(out, MARK)
        tables = {files[table]: rows for table, rows in result.tables().items()}
        write_json(
            out / MARK, {"format": FORMAT, "name": name, "findings": result.findings, "files": [*tables, REPORT]}
        )
        for file, rows in tables.items():
            write_table(rows, out / file)
        if options.report:
            write_study_report(result, out / REPORT)
    return result


def study(
    source: Source,
    out: str | os.PathLike[str] | None = None,
    *,
    repeats: int | None = None,
    owner: str | Iterable[str] | None = None,
    resource: str | Iterable[str] | None = None,
    data: str | os.PathLike[str] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    folders: bool = True,
    format: str = "csv",
    force: bool = False,
) -> StudyResult:
    """Run a study, as `timeline study` does: a file, a bundled study's name, or a `dict` with a file's keys.

    With no `out`, nothing is kept on disk. A member that fails is a row of `table` and a warning, not an error.
    """
    owner, resource = (names if isinstance(names, str) else list(names or ()) for names in (owner, resource))
    read = read_study(source, repeats=repeats, owner=owner, resource=resource, data=data)
    options = Options(workers, scheduler, format, folders and out is not None, out is not None, force)
    with tempfile.TemporaryDirectory(prefix="timeline-") as scratch:
        result = run_study(read, Path(scratch if out is None else out), options, lambda line: None, lambda *_: None)
    for warning in (*result.warnings, *result.failures):
        warnings.warn(warning, Notice, 2)
    return result
