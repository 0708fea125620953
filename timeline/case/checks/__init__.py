"""Checks between fields. A case that passes them cannot make a run infeasible (R5)."""

from collections.abc import Iterator

from timeline.case.checks.events import event_faults
from timeline.case.checks.following_dispatch import following_faults
from timeline.case.checks.links import link_faults
from timeline.case.checks.network import network_faults
from timeline.case.checks.set_events import set_faults
from timeline.case.checks.values import value_faults
from timeline.case.faults import Fault
from timeline.case.schema import Case


def case_faults(case: Case) -> Iterator[Fault]:
    for check in link_faults, network_faults, value_faults, event_faults, following_faults, set_faults:
        yield from check(case)
