"""Profit in the summary that closes a run."""

from timeline.cli.shared.screen import aligned
from timeline.results.wording import dollars
from timeline.runs.result import Result
from timeline.summaries.profits import headed_by, profits

MOST_OWNERS = 6


def profit_lines(result: Result) -> list[str]:
    """Those asked for; if none were, the owners. A case with neither has no lines."""
    table, first = profits(result), result.summary.get("first", [])
    owners = table[table["level"] == "owner"]
    rows = headed_by(table, first).head(len(first)) if first else headed_by(owners, ()).head(MOST_OWNERS)
    if rows.empty:
        return []
    cells = [
        (
            str(row["name"]),
            f"{row['energy_mwh']:z,.0f}",
            *(dollars(value) for value in (row["net_amount"], row["cost"] - row["bid_value"], row["profit"])),
        )
        for row in rows.to_dict("records")
    ]
    marks = ["", *("" if stated else "  *" for stated in rows["costs_stated"])]
    lines = aligned([("", "MWh", "paid", "cost", "profit"), *cells])
    lines = [line + mark for line, mark in zip(lines, marks, strict=True)]
    if not first and len(owners) > len(rows):
        lines.append(f"... and {len(owners) - len(rows):,} more: see the owners table")
    return lines + ["* Where a resource states no `costs`, its offers stand in for them."] * any(marks)
