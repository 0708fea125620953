"""T11: what was dispatched over midnight, against the plan that a later day's DAM had published."""

import numpy as np

from timeline.audit.reading.ledger import HOLDS, Instruction
from timeline.audit.rules.flags import History
from timeline.case.clock import DAY, HOUR, INTERVAL


def check_handover(history: History, ledger: list[Instruction]) -> None:
    if len(history.flag):
        _stops(history)
        _starts(history, ledger)


def _stops(history: History) -> None:
    """No unit leaves by choice within MGBDT of an hour in which a later day's plan has it on."""
    record = history.record
    for left in (block.end for block in history.blocks if np.isfinite(block.end)):
        hour = record.next_planned(history.name, left, (left // HOUR + 1) * HOUR)
        if hour is None or hour // DAY == left // DAY:
            continue
        at = int(left) // INTERVAL
        by_choice = history.flag[at] == "EvalSD" and not record.may_go_out(history.member, left, hour + HOUR)
        hours, due = (hour - left) / HOUR, history.physical(left)[0].mgbdt.hot
        if by_choice and hours < due - 1e-6 and not history.forced_off[at]:
            history.add("stopped_for_good", left, needed=record.findings.when(hour), hours=hours, due=due)


def _starts(history: History, ledger: list[Instruction]) -> None:
    """A unit that the plan has on as a day begins is held or started for it, or a CANCEL says why it cannot be."""
    record = history.record
    for midnight in range(DAY, len(history.flag) * INTERVAL, DAY):
        planned = record.planned("committed", history.name, record.plan(midnight - 1, midnight)) == 1
        answered = any(row.action in (*HOLDS, "CANCEL") and row.start <= midnight < row.end for row in ledger)
        if planned and not answered and not history.running[midnight // INTERVAL]:
            history.add("not_back", midnight, found=history.flag[midnight // INTERVAL])
