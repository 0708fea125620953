"""`timeline report`."""

from pathlib import Path
from typing import Annotated

import typer

from timeline.cli.shared.options import NoAudit, Owners, Quiet, Resources, RunFolder
from timeline.cli.shared.screen import say
from timeline.errors import InputError


def report(
    folder: RunFolder,
    out: Annotated[
        Path | None, typer.Option("--out", metavar="FILE", help="The file to write. Default: DIR/report.html.")
    ] = None,
    owners: Owners = None,
    resources: Resources = None,
    force: Annotated[bool, typer.Option("--force", help="Replace the file, even if it is not a report.")] = False,
    no_audit: NoAudit = False,
    quiet: Quiet = False,
) -> None:
    """Write a finished run's report.html.

    It is one file that works offline. If the run has not been audited, it is now, so that the report has a verdict.
    """
    from timeline.report import write_report
    from timeline.report.page import is_report
    from timeline.results.manifest import REPORT
    from timeline.runs.result import load_result
    from timeline.summaries.profits import parties
    from timeline.summaries.summary import verdict

    if out and out.is_dir():
        raise InputError(f"{out}: is a folder; name a file, such as {out / REPORT}")
    if out and not out.parent.is_dir():
        raise InputError(f"{out.parent}: no such folder")
    out = out or folder / REPORT
    if out.exists() and not force and not is_report(out):
        raise InputError(f"{out}: is not a report that timeline wrote; choose another --out, or use --force")
    result = load_result(folder)
    if first := parties(result.case, owners or (), resources or ()):
        result.summary["first"] = first
    if not result.summary.get("audit") and not no_audit:
        result.summary["audit"] = verdict(result, result.audit())
    write_report(result, out)
    if not quiet:
        say(f"Wrote {out}")
