"""The report's section on market power mitigation (M1-M4)."""

from collections.abc import Iterator

import pandas as pd

from timeline.report.arrays import Arrays
from timeline.report.page import Table
from timeline.results.wording import MITIGATED_ITEMS, dollars, figure
from timeline.summaries.mitigation import mitigation_lines

MOST_UNFOLDED = 24
GUARANTEE_NOTE = (
    "Where a guarantee was tested, the two LMPs are means over the unit's committed hours and include that guarantee, "
    "and the congestion is the most in those hours, with or without the unit's output."
)
_FIGURES = {
    "offered": "Offered",
    "reference": "Reference",
    "congestion": "Congestion",
    "lmp_as_offered": "LMP as offered",
    "lmp_at_reference": "LMP at reference",
}


def _tests(arrays: Arrays, engine: str) -> Iterator[Table]:
    """Those of the DAM for each hour, or of the last PD run that covered it."""
    columns = ["run", "start"]
    last = arrays.result.rows("prices").frame(columns, engine=engine, bus="ONTARIO").astype({"run": "str"})
    last = last.sort_values("run").drop_duplicates("start", keep="last")
    rows = arrays.result.rows("mitigation").frame(engine=engine).astype({"run": "str"})
    rows = rows.merge(last, on=columns).sort_values(["start", "resource", "item"]) if len(rows) else rows
    cells = [
        (
            arrays.when(arrays.clock.minute(row["start"])),
            row["resource"],
            MITIGATED_ITEMS.get(row["item"], row["item"]),
            row["condition"].replace("_", ", "),
            "yes" if row["mitigated"] else "no",
            *("-" if pd.isna(row[key]) else dollars(row[key], 2) for key in _FIGURES),
        )
        for row in rows.to_dict("records")
    ]
    if cells:
        where = "the DAM" if engine == "DAM" else "each hour's last PD run"
        header = ("Hour from", "Resource", "Offer", "Condition", "Mitigated", *_FIGURES.values())
        title = f"Failed conduct tests in {where} ({figure(len(cells))})"
        yield Table(title, header, cells, range(5, len(header)), folded=len(cells) > MOST_UNFOLDED)


def section(arrays: Arrays) -> Iterator[Table | str]:
    if "mitigation" in (summary := arrays.result.summary):
        lines = mitigation_lines(summary) or ["No offer failed a conduct test"]
        yield " ".join([*(f"{line}." for line in lines), summary["mitigation"]["note"]])
        for engine in ("DAM", "PD"):
            yield from _tests(arrays, engine)
        if len(arrays.result.rows("mitigation").frame(["run"], condition=["narrow_guarantee", "broad_guarantee"])):
            yield GUARANTEE_NOTE
