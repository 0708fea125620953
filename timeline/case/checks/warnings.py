"""Input that is legal but surely not meant. Each check yields faults whose cause ends with the cure."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from timeline.case.checks.costs import (
    mitigation_that_cannot_act,
    offers_changed_by_events,
    owners_spelt_two_ways,
    plants_costs_and_owners,
)
from timeline.case.checks.following_dispatch import persistence_with_no_forecast
from timeline.case.checks.links import units
from timeline.case.checks.minimums import daily_limits_out_of_reach, minimums_out_of_reach
from timeline.case.checks.network import events_at_unloaded_buses
from timeline.case.faults import Fault
from timeline.case.paths import path_to
from timeline.case.places import Location
from timeline.case.resources import (
    CombinedCycle,
    DispatchableLoad,
    Generates,
    NonQuickStart,
    PseudoUnit,
    Starts,
    Storage,
)
from timeline.case.schema import Case
from timeline.case.values import THERMAL_STATES, Offer, States

FAR_BEYOND = 2  # times what the ramp delivers


def _same(a: Any, b: Any) -> bool:
    return bool(np.all(a == b))


def _unreachable(at: Location, values: States[Any], unit: Starts) -> Iterator[Fault]:
    """C3: a state lasts from its own MGBDT to the next state's, so it never occurs if the two are the same."""
    hours = unit.mgbdt
    occurs = hours.hot < hours.warm, hours.warm < hours.cold, True
    used = [value for value, can in zip(values.each(), occurs, strict=True) if can]
    states = zip(THERMAL_STATES, values.each(), strict=True)
    if unused := [state for state, value in states if not any(_same(value, each) for each in used)]:
        if len(used) == 1:
            why = f"mgbdt is {hours.cold:g} in every state, so every start is cold"
        else:
            why = f"mgbdt is {hours.warm:g} for both {'warm and cold' if occurs[0] else 'hot and warm'}"
        yield Fault(
            at,
            f"the {' and '.join(unused)} {'values are' if unused[1:] else 'value is'} never used: {why} (C3); give "
            "mgbdt as {hot: , warm: , cold: }, the rising hours of down time from which each state holds",
        )


def unreachable_states(case: Case) -> Iterator[Fault]:
    for at, unit in units(case):
        if isinstance(unit, NonQuickStart | PseudoUnit):
            machine = unit.combustion_turbine if isinstance(unit, PseudoUnit) else unit
            yield from _unreachable((*at, "start_up"), unit.start_up, machine)
        if isinstance(unit, Starts):
            for key in ("lead_time", "ramp_to_mlp"):
                yield from _unreachable((*at, key), getattr(unit, key), unit)


def _most_offered(offer: Offer | None) -> float:
    return max((curve[-1][1] for curve in offer.values if curve), default=0) if offer else 0


def _beyond_ramp(at: Location, unit: Generates | DispatchableLoad | Storage, room: float) -> Iterator[Fault]:
    """O2: only `reserve_ramp` limits reserve. A load gives it by ramping down."""
    curves = unit.real_time_ramp.values if unit.real_time_ramp else (unit.ramp or (),)
    rates = [down if isinstance(unit, DispatchableLoad) else up for curve in curves for _, up, down in curve]
    if unit.reserve_ramp is not None or not rates:
        return
    rate, offered = max(rates), [_most_offered(offer) for offer in unit.reserve_offers.each()]
    for minutes, mw in (10, min(sum(offered[:2]), room)), (30, min(sum(offered), room)):
        if mw > FAR_BEYOND * minutes * rate:
            yield Fault(
                (*at, "reserve_offers"),
                f"{mw:g} MW can be scheduled as {minutes}-minute reserve, but the ramp of {rate:g} MW/min gives only "
                f"{minutes * rate:g} MW in that time; add `reserve_ramp: {rate:g}`, or the rate that is meant (O2)",
            )
            return


def reserve_beyond_ramp(case: Case) -> Iterator[Fault]:
    if case.settings.rules.reserve_within_ramp:  # the case has its own way of tying reserve to the ramp
        return
    for index, unit in enumerate(case.resources):
        at: Location = ("resources", index)
        if isinstance(unit, CombinedCycle):
            for number, pseudo_unit in enumerate(unit.pseudo_units):
                turbine, steam = pseudo_unit.combustion_turbine, unit.share(pseudo_unit) * unit.steam_turbine.max_mw
                room = turbine.max_mw - turbine.mlp + (0 if turbine.single_cycle else steam - unit.steam_turbine.mlp[0])
                yield from _beyond_ramp((*at, "pseudo_units", number), pseudo_unit, room)
        elif isinstance(unit, DispatchableLoad):
            yield from _beyond_ramp(at, unit, _most_offered(unit.bid) if unit.max_mw is None else unit.max_mw)
        elif isinstance(unit, Storage):  # it can stop charging too
            charging = unit.max_mw if unit.max_charge_mw is None else unit.max_charge_mw
            yield from _beyond_ramp(at, unit, unit.max_mw + charging)
        elif isinstance(unit, Generates):
            yield from _beyond_ramp(at, unit, unit.max_mw - getattr(unit, "mlp", 0))


CHECKS = (
    unreachable_states,
    reserve_beyond_ramp,
    minimums_out_of_reach,
    daily_limits_out_of_reach,
    offers_changed_by_events,
    plants_costs_and_owners,
    owners_spelt_two_ways,
    persistence_with_no_forecast,
    mitigation_that_cannot_act,
    events_at_unloaded_buses,
)


def case_warnings(case: Case) -> list[Fault]:
    """For a case that has no faults."""
    return [warning for check in CHECKS for warning in check(case)]


def warnings_by_path(case: Case) -> list[str]:
    """With no file or line, so that a run's log is the same wherever its case was read from."""
    return [f"{path_to(case.document, warning.location)}: {warning.cause}" for warning in case_warnings(case)]
