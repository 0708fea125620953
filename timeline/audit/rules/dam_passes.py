"""D2, D3: what each of the DAM's passes may change."""

import numpy as np

from timeline.audit.breach import MW
from timeline.audit.reading.record import Record
from timeline.audit.reading.tables import Grid, Part, Vector
from timeline.case.resources import Import

PASSES = (1, 2, 3)


def check_passes(record: Record) -> None:
    axis, table = record.hourly, record.tables["dam_passes"]
    names = [name for name, member in record.members.items() if member.commits or isinstance(member.spec, Import)]

    def place(part: Part) -> tuple[Vector, Vector, Vector]:
        member, number = part.positions("resource", names), part["pass"]
        keys = np.where((member >= 0) & np.isin(number, PASSES), member * len(PASSES) + np.nan_to_num(number) - 1, -1)
        return keys.astype(int), axis.periods_of(part), np.ones(part.size, dtype=bool)

    pairs = [(name, number) for name in names for number in PASSES]
    grid = Grid(table, pairs, axis.width, place)
    is_dam = axis.each("engine").astype(str) == "DAM"
    axis.require(grid, pairs, is_dam)
    for name in names:
        on, mw = ([grid.get(column, (name, number)) for number in PASSES] for column in ("committed", "energy_mw"))
        final_on, final_mw = (axis.outputs.get(column, name) for column in ("committed", "energy_mw"))
        imports = not record.members[name].commits
        for check, what, wrong in (
            ("second_pass", "a commitment", on[1] < on[0]),
            ("second_pass", "an import", imports & (mw[1] < mw[0] - MW)),
            ("third_pass", "the commitments of pass 2", abs(on[2] - on[1]) > 0),
            ("third_pass", "the published schedule", (abs(on[2] - final_on) > 0) | (abs(mw[2] - final_mw) > MW)),
        ):
            for at in np.flatnonzero(wrong):
                record.findings.add(check, name, axis.start[at], axis.runs[axis.run[at]].name, what=what)
