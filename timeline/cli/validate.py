"""`timeline validate`."""

from collections import Counter
from typing import Annotated

import typer

from timeline.cli.shared.options import Sets
from timeline.cli.shared.screen import say, warn


def validate(
    case: Annotated[str, typer.Argument(metavar="CASE", help="A case file, or a bundled case's name.")],
    sets: Sets = None,
) -> None:
    """Check a case, and say what was read. Solves nothing."""
    from timeline.case.reading.loading import load_case, parse_assignments
    from timeline.results.wording import counted

    loaded = load_case(case, parse_assignments(sets or []))
    types = Counter(resource.type for resource in loaded.resources)
    network, hours = loaded.network, loaded.days * 24
    say(f"{case} is valid: {loaded.name}, {counted(loaded.days, 'day')} from {loaded.date}.", colour="green")
    say(
        f"  {counted(types.total(), 'resource')}: {', '.join(f'{count} {kind}' for kind, count in types.most_common())}"
    )
    counts = counted(len(network.buses), "bus", "buses"), counted(len(network.lines), "line")
    say(f"  {', '.join(counts)}, {counted(len(loaded.events), 'event')}")
    if loaded.demand:  # so that a wrong column or unit shows before a run
        total = sum((entry.actual for entry in loaded.demand[1:]), loaded.demand[0].actual)[: hours * 12]
        say(f"  demand {total.min():,.1f} to {total.max():,.1f} MW, {total.mean() * hours:,.1f} MWh")
    else:
        say("  no demand")
    say(*(f"  {reading}" for reading in loaded.tables_read))
    warn(loaded.warnings)
