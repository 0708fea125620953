"""`timeline study`."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from timeline.cli.shared.ieso_reports import Data
from timeline.cli.shared.jobs import Scheduler, Workers, progress
from timeline.cli.shared.options import Format, NoReport, Quiet, TableFormat
from timeline.cli.shared.screen import FAILED, INTERRUPTED, command, complain, say

if TYPE_CHECKING:
    from timeline.summaries.study import StudyResult

MOST_ROWS = 40


def _troubles(result: "StudyResult", out: Path) -> Iterator[str]:
    yield from (f"Failed: {failure}" for failure in result.failures)
    for row in result.table[result.table["breaches"] > 0].to_dict("records"):
        hint = f"; see {command('audit', out / row['folder'])}" * bool(row["folder"])
        yield f"Audit: {row['member']}: breaches: {row['breaches']:,.0f}{hint}"


def study(
    file: Annotated[
        str, typer.Argument(metavar="FILE", help="A study file, or a bundled study: carry-through, pd-calendar.")
    ],
    out: Annotated[
        Path, typer.Option("--out", metavar="DIR", help="The folder to write. What is done there is skipped.")
    ],
    repeats: Annotated[
        int | None,
        typer.Option("--repeats", metavar="N", help="Run each member N times under tiny changes, for 95% intervals."),
    ] = None,
    owners: Annotated[
        list[str] | None, typer.Option("--owner", metavar="NAME", help="Rank by this owner's profit. Several add up.")
    ] = None,
    resources: Annotated[
        list[str] | None, typer.Option("--resource", metavar="NAME", help="Rank by this resource's or plant's profit.")
    ] = None,
    data: Data = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
    no_folders: Annotated[
        bool, typer.Option("--no-folders", help="Keep only the figures, not each member's run folder.")
    ] = False,
    format: Format = TableFormat.csv,
    force: Annotated[bool, typer.Option("--force", help="Run every member again. Other files are kept.")] = False,
    no_report: NoReport = False,
    quiet: Quiet = False,
) -> None:
    """Run many variants or days in parallel, into one table."""
    from timeline.cli.shared.study_lines import study_lines
    from timeline.results.wording import joined
    from timeline.studies.definition import read_study
    from timeline.studies.running import Options, run_study

    read = read_study(file, repeats=repeats, owner=owners, resource=resources, data=data)
    options = Options(workers, scheduler, format.value, not no_folders, not no_report, force)
    try:
        with progress(quiet) as advance:
            result = run_study(read, out, options, (lambda line: None) if quiet else complain, advance)
    except KeyboardInterrupt:
        complain("Stopped. What is done is kept; the same command" + ", less --force," * force + " goes on.")
        raise typer.Exit(INTERRUPTED) from None
    if not quiet:
        for paragraph in study_lines(result):
            say(*paragraph, "")
        files = [f"{name}.{format.value}" for name in result.tables()] + ["report.html"] * (not no_report)
        say(f"{joined(files)} are in {out}")
    if troubles := list(_troubles(result, out)):
        complain(*troubles[:MOST_ROWS], *[f"and {len(troubles) - MOST_ROWS:,} more"] * (len(troubles) > MOST_ROWS))
        raise typer.Exit(FAILED)
