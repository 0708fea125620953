"""`timeline audit`."""

from collections import Counter
from typing import Annotated

import typer

from timeline.cli.shared.options import Quiet, RunFolder
from timeline.cli.shared.screen import FAILED, say

_MOST_OF_A_RULE = 20


def audit(
    folder: RunFolder,
    every: Annotated[bool, typer.Option("--all", help=f"List every breach, not {_MOST_OF_A_RULE} a rule.")] = False,
    quiet: Quiet = False,
) -> None:
    """Check a finished run against the rules.

    It reads only the saved case and tables, and solves nothing. Exit 1 if a rule is breached.
    """
    from timeline.results.versions import exemption_note
    from timeline.results.wording import counted
    from timeline.runs.result import load_result

    result = load_result(folder)
    breaches = result.audit()
    if not quiet and (note := exemption_note(result)):
        say(f"Note: {note}")
    if not breaches:
        if not quiet:
            checked = f"{counted(len(result.runs), 'run')}, their prices and the settlement"
            say(f"Audit passed: no rule is breached in {checked}.", colour="green")
        return
    seen: Counter[str] = Counter()
    for breach in breaches:
        seen[breach.rule] += 1
        if every or seen[breach.rule] <= _MOST_OF_A_RULE:
            say(str(breach))
    by_rule = ", ".join(f"{number:,} of {rule}" for rule, number in seen.items())
    unlisted = " To list them all, add --all." if not every and max(seen.values()) > _MOST_OF_A_RULE else ""
    say("", f"Audit FAILED: {counted(len(breaches), 'breach', 'breaches')} ({by_rule}).{unlisted}", colour="red")
    raise typer.Exit(FAILED)
