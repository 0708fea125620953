"""The tables of water left unused, cascades that strayed, and each store's closing level."""

from collections.abc import Iterator

from timeline.report.arrays import Arrays
from timeline.report.page import Table
from timeline.summaries.water import Figures, water_and_charge

MOST_UNFOLDED = 12


def _table(title: str, label: str, columns: dict[str, str], figures: Figures, note: str) -> Table:
    rows = [(name, *(f"{own[key]:,.1f}" for key in columns)) for name, own in figures.items()]
    header = (label, *(f"{column} (MWh)" for column in columns.values()))
    return Table(title, header, rows, note=note, folded=len(rows) > MOST_UNFOLDED)


def water_tables(arrays: Arrays) -> Iterator[Table]:
    summary, several_days = arrays.result.summary, arrays.clock.days > 1
    found = summary if "water" in summary else water_and_charge(arrays.result)  # an older summary has neither key
    water = found["water"]
    if water["limits"]:
        columns = {"limit_mwh": "Daily maximum", "used_mwh": "Used", "unused_mwh": "Unused"}
        note = "Hydro with a daily maximum." + " Summed over the days." * several_days
        title = f"Water left unused: {water['unused_mwh']:,.1f} MWh"
        yield _table(title, "Resource or forebay", columns, water["limits"], note)
    if found["stores"]:
        columns = {"closing_mwh": "At the last midnight" if several_days else "At midnight", "target_mwh": "Target"}
        columns["largest_miss_mwh"] = "Largest miss of any day" if several_days else "Miss"
        yield _table("Each store's closing level", "Store", columns, found["stores"], "")
    if water["cascades"]:
        columns = {"spilled_mwh": "Spilled", "overdrawn_mwh": "Overdrawn"}
        note = (
            "Spilled water arrived, and was neither used nor held in a pond. Overdrawn energy was made without water."
        )
        yield _table("How far each cascade strayed", "Cascade", columns, water["cascades"], note)
