"""`timeline resume`."""

from functools import partial

from timeline.cli.shared.options import NoAudit, NoReport, Quiet, RunFolder
from timeline.cli.shared.screen import say


def resume(folder: RunFolder, no_audit: NoAudit = False, no_report: NoReport = False, quiet: Quiet = False) -> None:
    """Go on with a run that was stopped, from its last checkpoint."""
    from timeline.results.manifest import Folder

    stopped = Folder.open(folder)
    if stopped.finished:
        if not quiet:
            say(f"{folder} has finished, so there is nothing to resume.")
        return
    case = stopped.unchanged_case()

    from timeline.cli.shared.simulating import follow
    from timeline.runs.running import resume_folder

    follow(case.clock, folder, quiet, partial(resume_folder, case, stopped, audit=not no_audit, report=not no_report))
