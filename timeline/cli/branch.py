"""`timeline branch`."""

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from timeline.cli.shared.options import Force, NoAudit, NoReport, Out, Quiet, RunFolder, Sets, TableFormat
from timeline.cli.shared.screen import command, say


def branch(
    folder: RunFolder,
    at: Annotated[
        str, typer.Option("--at", metavar="TIME", help='A five-minute mark, in EST: 11:25, or "2025-06-25 11:25".')
    ],
    out: Out = None,
    sets: Sets = None,
    files: Annotated[
        list[Path] | None, typer.Option("--events", metavar="FILE", help="A YAML list of events to add. Repeatable.")
    ] = None,
    inline: Annotated[
        list[str] | None,
        typer.Option("--event", metavar="YAML", help='One event, as in "{type: trip, resource: gas}". Repeatable.'),
    ] = None,
    format: Annotated[
        TableFormat | None,
        typer.Option("--format", case_sensitive=False, help="How to save the tables. Default: as the parent's."),
    ] = None,
    force: Force = False,
    no_audit: NoAudit = False,
    no_report: NoReport = False,
    quiet: Quiet = False,
) -> None:
    """Rerun from a moment of a run, with changes.

    Everything before that moment stays as it was. Each --set acts from then on, and counts as approved if it changes
    an offer. An event with no `at` happens then too.
    """
    from timeline.case.reading.loading import parse_assignments
    from timeline.runs.branching import events_in, plan_branch

    events = [event for file in files or [] for event in events_in(file)]
    events += [(f"--event {text}", parse_assignments([f"event={text}"])["event"]) for text in inline or []]
    planned = plan_branch(folder, at, parse_assignments(sets or []), events)

    from timeline.cli.shared.simulating import follow
    from timeline.results.files import fresh_folder
    from timeline.results.manifest import Output
    from timeline.runs.running import branch_to_folder

    if not quiet:
        say(*planned.notes)
    target = out or fresh_folder(f"{planned.case.name[:30]} branch")
    output = Output(format.value if format else planned.parent.manifest.output.format, not no_audit, not no_report)
    follow(planned.case.clock, target, quiet, partial(branch_to_folder, planned, target, output, force=force))
    if not quiet:
        say("", f"To see what changed: {command('compare', folder, target)}")
