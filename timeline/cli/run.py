"""`timeline run`."""

from typing import Annotated

import typer

from timeline.cli.shared.options import (
    Force,
    Format,
    NoAudit,
    NoReport,
    Out,
    Owners,
    Quiet,
    Resources,
    Sets,
    TableFormat,
)
from timeline.cli.shared.screen import warn


def run(
    case: Annotated[str, typer.Argument(metavar="[CASE]", help="A case file, or a bundled case's name.")] = "ontario",
    out: Out = None,
    sets: Sets = None,
    owners: Owners = None,
    resources: Resources = None,
    format: Format = TableFormat.csv,
    force: Force = False,
    no_audit: NoAudit = False,
    no_report: NoReport = False,
    quiet: Quiet = False,
) -> None:
    """Simulate a case; with none, the bundled Ontario day."""
    from timeline.case.reading.loading import load_case, parse_assignments

    loaded = load_case(case, parse_assignments(sets or []))
    if not quiet:
        warn(loaded.warnings)  # now, and not only in the summary, so that a long run can be stopped

    from timeline.cli.shared.simulating import run_case  # only now, so that a faulty case is refused without the wait
    from timeline.results.manifest import Output
    from timeline.summaries.profits import parties

    first = tuple(parties(loaded, owners or (), resources or ()))
    run_case(loaded, out, Output(format.value, not no_audit, not no_report, first), {}, force=force, quiet=quiet)
