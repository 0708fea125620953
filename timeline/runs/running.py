"""Simulating into a run folder: from the start, after an interruption, or as a branch of another run."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from time import perf_counter
from typing import Any

import pandas as pd

from timeline.case.clock import HOUR, INTERVAL
from timeline.case.schema import Case
from timeline.errors import InputError
from timeline.results.folder import finish, read_tables, table_file_names, write_result
from timeline.results.manifest import REPORT, Folder, Manifest, Output, begin, locked
from timeline.runs import checkpoints
from timeline.runs.branching import Branch
from timeline.runs.result import Result
from timeline.runs.simulation import Simulation
from timeline.summaries.scorecard import add_and_score
from timeline.summaries.summary import verdict


@dataclass(frozen=True)
class Watcher:
    """Whom to tell how a run is going."""

    progress: Callable[[int, str], None] = lambda *_: None
    """Given the market minute reached, and what is being done."""
    note: Callable[[str], None] = lambda *_: None


def run_to_folder(
    case: Case, out: Path, output: Output, extras: dict[str, pd.DataFrame], watcher: Watcher, *, force: bool
) -> Result:
    """Simulate with hourly checkpoints, then settle, save, audit and report. `extras` outlive a resume or a branch."""
    manifest = Manifest(output=output, files=table_file_names(extras, output.format))
    with begin(out, case, manifest, force, lambda staged: checkpoints.write_inputs(staged, extras)) as folder:
        return _complete(case, folder, watcher)


def resume_folder(case: Case, folder: Folder, watcher: Watcher, *, audit: bool, report: bool) -> Result:
    """Go on from the last checkpoint, with the options that the run began with. The audit or report can be dropped."""
    with locked(folder.path):
        asked = folder.manifest.output
        folder.manifest.output = replace(asked, audit=asked.audit and audit, report=asked.report and report)
        return _complete(case, folder, watcher)


def branch_to_folder(branch: Branch, out: Path, output: Output, watcher: Watcher, *, force: bool) -> Result:
    """Simulate a branch, from its parent's last checkpoint at or before the branch time."""
    parent = branch.parent
    if out.exists() and out.samefile(parent.path):
        raise InputError(f"{out}: a branch cannot replace its parent; choose another folder")
    # A folder saved from Python has only the finished tables, so those stand for what was given.
    given = checkpoints.read_inputs(parent) or read_tables(
        parent, {name: parent.manifest.columns.get(name, {}) for name in parent.manifest.extras}
    )

    def inherit(staged: Folder) -> None:
        checkpoints.copy_checkpoints(parent, staged, branch.minute)
        checkpoints.write_inputs(staged, given)

    output = replace(output, first=parent.manifest.output.first)
    manifest = Manifest(output=output, files=table_file_names(given, output.format), branch=branch.record())
    with begin(out, branch.case, manifest, force, inherit) as folder:
        return _complete(branch.case, folder, watcher)


def _simulate(case: Case, folder: Folder, watcher: Watcher) -> Result:
    simulation = Simulation.restore(case, checkpoints.read_checkpoints(folder, watcher.note))
    if simulation.minute < 0:
        begins = 0
        watcher.progress(0, "Day-ahead market")
    else:
        begins = simulation.minute + INTERVAL
        watcher.note(f"Going on from the checkpoint at {case.clock.label(simulation.minute)}.")
    for minute in range(begins, case.clock.end + 1, INTERVAL):
        simulation.run_until(case.clock.time(minute))
        if minute % HOUR == 0:
            checkpoints.write_checkpoint(folder, minute // HOUR, simulation.checkpoint())
            simulation.pack_the_past()
        watcher.progress(minute, "Simulating")
    return simulation.run()


def _complete(case: Case, folder: Folder, watcher: Watcher) -> Result:
    seconds: dict[str, float] = {}

    def timed(name: str, doing: str, step: Callable[[], Any]) -> Any:
        if doing:
            watcher.progress(case.clock.end, doing)
        began = perf_counter()
        outcome = step()
        seconds[name] = round(perf_counter() - began, 3)
        return outcome

    given = checkpoints.read_inputs(folder)
    result: Result = timed("simulation", "", lambda: _simulate(case, folder, watcher))
    add_and_score(result, given)
    timed("settlement", "Settling", lambda: result.held("settlement"))
    timed("saving", "Saving", lambda: write_result(result, folder))
    result.summary["branch"] = folder.manifest.branch
    if first := folder.manifest.output.first:
        result.summary["first"] = [list(party) for party in first]
    if folder.manifest.output.audit:
        result.summary["audit"] = verdict(result, timed("audit", "Auditing", result.audit))
    if folder.manifest.output.report:
        from timeline.report import write_report

        timed("report", "Writing the report", lambda: write_report(result, folder.path / REPORT))
    result.timings.update(seconds)
    result.summary["timings"].update(seconds)
    finish(result.summary, folder)
    return result
