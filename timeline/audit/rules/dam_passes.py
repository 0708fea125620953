"""D2, D3: what each of the DAM's passes may change."""

import numpy as np

from timeline.audit.breach import MW
from timeline.audit.reading.record import PASSES, Record


def check_passes(record: Record) -> None:
    axis, grid = record.hourly, record.passes
    axis.require(grid, grid.index, axis.each("engine").astype(str) == "DAM")
    for name in dict.fromkeys(name for name, _ in grid.index):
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
