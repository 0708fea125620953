"""Running a study into a folder, from the start or from where it stopped."""

import contextlib
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from timeline.errors import InputError
from timeline.report import write_study_report
from timeline.results.destination import check_destination, clear_earlier
from timeline.results.files import FORMAT, write_json
from timeline.results.manifest import REPORT, locked
from timeline.results.table_files import check_format, write_table
from timeline.studies import cluster
from timeline.studies.definition import read_study
from timeline.studies.members import Member, Tell, members_of
from timeline.studies.store import MARK, Store
from timeline.studies.table import tabulate
from timeline.summaries.study import StudyResult


@dataclass(frozen=True)
class Options:
    workers: int | None = None
    scheduler: str | None = None
    format: str = "csv"
    folders: bool = True
    report: bool = True
    force: bool = False


def _plan(members: int, cases: int, left: int) -> str:
    alike = f", which are {cases:,} different cases" * (cases < members)
    state = "" if left == cases else f"; {cases - left:,} done earlier, {left:,} to go"
    return f"Members: {members:,}{alike}{state}."


def run_study(
    source: str | Path, out: Path, options: Options, tell: Tell, advance: Callable[[int, int, str, str], None]
) -> StudyResult:
    """`advance` is given the cases finished, their total, the latest one's label and its error, if any."""
    cluster.check_workers(options.workers, options.scheduler)
    check_format(options.format)
    study = read_study(source)
    name, files = study.definition.name, [f"table.{options.format}", f"means.{options.format}", REPORT]
    earlier = check_destination(out, MARK, files, options.force).get("name", name)
    if earlier != name and not options.force:
        raise InputError(f"{out}: holds the study {earlier!r}; choose another folder, or replace it with --force")
    members = members_of(study, tell)
    cases: dict[str, Member] = {}
    for member in members:
        cases.setdefault(member.job.digest, member)

    out.mkdir(parents=True, exist_ok=True)
    with locked(out):
        store = Store(out, options.folders)
        found = {} if options.force else {digest: store.finished(member) for digest, member in cases.items()}
        records = {digest: record for digest, record in found.items() if record}
        left = [member.job for digest, member in cases.items() if digest not in records]
        tell(_plan(len(members), len(cases), len(left)))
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

        result = tabulate(study.definition, members, records)
        clear_earlier(out, MARK)
        write_json(out / MARK, {"format": FORMAT, "name": name, "files": files})
        write_table(result.table, out / files[0])
        write_table(result.means, out / files[1])
        if options.report:
            write_study_report(result, out / REPORT)
    return result
