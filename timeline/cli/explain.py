"""`timeline explain`."""

import textwrap
from typing import Annotated

import typer

from timeline.cli.shared.options import RunFolder
from timeline.cli.shared.screen import say

WIDTH = 110


def explain(
    folder: RunFolder,
    resource: Annotated[str, typer.Argument(metavar="RESOURCE", help="A resource, pseudo-unit, CT or ST.")],
    at: Annotated[str, typer.Option("--at", metavar="TIME", help='In EST: 11:25, or "2025-06-25 11:25".')],
    why: Annotated[
        bool, typer.Option("--why", help="Solve the run that decided its commitment again, with the opposite.")
    ] = False,
) -> None:
    """Say why a resource did what it did at a moment."""
    from timeline.explanations import explaining

    for line in explaining.explain(folder, resource, at, why).split("\n"):
        indent = line[: len(line) - len(line.lstrip())] + "  "
        say(*textwrap.wrap(line, WIDTH, subsequent_indent=indent, break_on_hyphens=False) or [""])
