"""The commands for writing a case: `timeline validate`, `init`, `schema` and `cases`."""

import json
from collections import Counter
from pathlib import Path
from textwrap import shorten
from typing import Annotated

import typer

from timeline import bundled
from timeline.cli.shared.options import Sets
from timeline.cli.shared.screen import aligned, command, say, warn


def _count(number: int, one: str, several: str = "") -> str:
    return f"{number:,} {one if number == 1 else several or one + 's'}"


def validate(
    case: Annotated[str, typer.Argument(metavar="CASE", help="A case file, or a bundled case's name.")],
    sets: Sets = None,
) -> None:
    """Check a case, and say what was read. Solves nothing."""
    from timeline.case.reading.loading import load_case, parse_assignments

    loaded = load_case(case, parse_assignments(sets or []))
    types = Counter(resource.type for resource in loaded.resources)
    network, hours = loaded.network, loaded.days * 24
    say(f"{case} is valid: {loaded.name}, {_count(loaded.days, 'day')} from {loaded.date}.", colour="green")
    say(f"  {_count(types.total(), 'resource')}: {', '.join(f'{count} {kind}' for kind, count in types.most_common())}")
    counts = _count(len(network.buses), "bus", "buses"), _count(len(network.lines), "line")
    say(f"  {', '.join(counts)}, {_count(len(loaded.events), 'event')}")
    if loaded.demand:  # so that a wrong column or unit shows before a run
        total = sum((entry.actual for entry in loaded.demand[1:]), loaded.demand[0].actual)[: hours * 12]
        say(f"  demand {total.min():,.1f} to {total.max():,.1f} MW, {total.mean() * hours:,.1f} MWh")
    else:
        say("  no demand")
    warn(loaded.warnings)


def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The folder to write. No file in it is replaced.")],
    xlsx: Annotated[bool, typer.Option("--xlsx", help="Put the tables in one workbook, not in CSV files.")] = False,
) -> None:
    """Write a commented case, with its tables, to start from."""
    from timeline.case.writing.starter import write_starter

    files = write_starter(folder, xlsx)
    say(f"Wrote {', '.join(file.name for file in files)} in {folder}. Change them, then:")
    say(*(f"  {command(verb, files[0])}" for verb in ("validate", "run")))


def schema() -> None:
    """Print the case format as a JSON Schema, for editors."""
    from timeline.case.writing.json_schema import json_schema

    say(json.dumps(json_schema(), indent=2))


def cases() -> None:
    """List the bundled cases."""
    from timeline.case.reading.yaml_files import read_yaml

    abouts = {name: str(read_yaml(path).get("about", "")) for name, path in bundled.cases().items()}
    names = sorted(abouts, key=lambda name: name.startswith("example"))
    say(*aligned([(name, shorten(abouts[name], 88, placeholder=" ...")) for name in names], left=2))
    say("", f"Run one with `{command('run', 'NAME')}`, or build on it with `extends: NAME`.")
    say(f"Their files are in {bundled.folder() / 'cases'}")
