"""Minimums, must-runs and daily limits that cannot be met. A run does what it can (R5, U4, H2), so these only warn."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from timeline.case.checks.links import listed, units
from timeline.case.clock import DAY, HOUR, INTERVAL, intervals_between, round_up
from timeline.case.events import Minimum
from timeline.case.faults import Fault
from timeline.case.known import Knowledge, Known
from timeline.case.places import Location
from timeline.case.resources import CombinedCycle, Generates, NonQuickStart, PseudoUnit
from timeline.case.schema import Case
from timeline.case.values import Array, given_else

SHORT = 1e-6  # MW
SHORT_MWH = 0.05


def _own_limit(known: Known, unit: Any) -> Array:
    """What its size, offer, forecast, trips and derates leave it."""
    most = np.minimum(known.derated_to(unit.name), np.inf if getattr(unit, "max_mw", None) is None else unit.max_mw)
    if steps := getattr(unit, "offer", None) or getattr(unit, "bid", None):
        for start, end, curve in zip(steps.starts, (*steps.starts[1:], None), steps.values, strict=True):
            if curve is not None:
                most[start:end] = np.minimum(most[start:end], curve[-1][1] if curve else 0)
    if available := getattr(unit, "available", None):
        most = np.minimum(most, given_else(available.actual, np.inf))
    return most


def _can_run(known: Known, unit: Any, machine: Any, asked: int) -> Any:
    """When the operator does not hold it off, and it has had time to start since a minimum was `asked` for (C1, C4)."""
    can = ~(known.during(unit.name, "force_decommitment") | known.during(machine.name, "force_decommitment"))
    if not unit.initial.is_online:
        rested = (machine.mgbdt.hot - unit.initial.hours) * HOUR
        noticed = asked + min(machine.lead_time.each()) * HOUR if asked < 0 else 0
        can[: max(round_up(max(rested, noticed), HOUR), 0) // INTERVAL] = False
    return can


def _turbines(known: Known, plant: CombinedCycle, unit: PseudoUnit, st_limit: Array, asked: int) -> Array:
    """U2-U4: the most that a pseudo-unit's CT gives, and the most steam."""
    ct, st, share = unit.combustion_turbine, plant.steam_turbine, plant.share(unit)
    combined = (st_limit > 0) & (st_limit >= st.mlp[0] - 1e-9) & (not ct.single_cycle)
    by_ct = ct.mlp, ct.max_mw - ct.mlp, 0.0
    by_st = st.mlp[0], share * (st.max_mw - st.duct_firing_mw) - st.mlp[0], share * st.duct_firing_mw
    limits = np.array([_own_limit(known, ct), st_limit, _own_limit(known, unit)])
    made, going = np.zeros(limits.shape), _can_run(known, unit, ct, asked) & (limits[0] > 0)
    for region, (gas, steam) in enumerate(zip(by_ct, by_st, strict=True)):
        width = np.array([np.full(len(combined), gas), steam * combined, gas + steam * combined])
        filled = np.divide(limits - made, width, out=np.ones(width.shape), where=width > 0).clip(0, 1).min(axis=0)
        full = going & (filled > 1 - 1e-9)
        made, going = made + width * (filled * going if region else full), full
    return made


def _most(known: Known, name: str, asked: int) -> Array:
    for resource in known.case.resources:
        if isinstance(resource, CombinedCycle):
            st = resource.steam_turbine
            limit, steam = _own_limit(known, st), []
            for unit in resource.pseudo_units:
                if name in (unit.name, unit.combustion_turbine.name):
                    made = _turbines(known, resource, unit, limit, asked)
                    return made[2 if name == unit.name else 0]
                if name == st.name:
                    steam.append(_turbines(known, resource, unit, limit, asked)[1])
            if name == st.name:
                fits = np.arange(1, len(steam) + 1)[:, None] * st.mlp[0] <= limit + 1e-9  # U3
                return np.minimum((np.sort(steam, axis=0)[::-1] * fits).sum(axis=0), limit)
        elif resource.name == name:
            most = _own_limit(known, resource)
            if isinstance(resource, NonQuickStart):
                most = most * ((most >= resource.mlp) & _can_run(known, resource, resource, asked))
            return most
    raise KeyError(name)


def _unmet(known: Known, at: Location, what: str, name: str, least: Array, asked: int) -> Iterator[Fault]:
    most, label = _most(known, name, asked), known.case.clock.label
    if len(short := np.flatnonzero(least > most + SHORT)):
        first, minutes = int(short[0]), len(short) * INTERVAL
        yield Fault(
            at,
            f"the {what} of {least[first]:g} MW cannot be met from {label(first * INTERVAL)}, for {minutes} minutes in "
            f"all: {name!r} can then give at most {round(most[first], 2):g} MW, and is held to that (R5); lower it, or "
            "check the sizes, offers, outages and start-up times that limit it",
        )


def minimums_out_of_reach(case: Case) -> Iterator[Fault]:
    events = [(index, event) for index, event in enumerate(case.events) if isinstance(event, Minimum)]
    known = Knowledge(case).at(case.clock.end - 1)
    for index, event in events:
        least = np.zeros(case.clock.intervals)
        least[intervals_between(max(event.begins, event.known, 0), min(event.ends, case.clock.end))] = event.min_mw
        yield from _unmet(known, ("events", index, "min_mw"), "minimum", event.resource, least, event.known)
    for at, unit in units(known.case):
        if getattr(unit, "must_run", None) is not None:
            yield from _unmet(known, (*at, "must_run"), "must-run", unit.name, given_else(unit.must_run, 0.0), 0)


def _by_day(case: Case, mw: Array) -> Array:
    return mw[: case.days * DAY // INTERVAL].reshape(case.days, -1).sum(axis=1) * INTERVAL / HOUR


def _daily(case: Case, holder: Any, key: str, otherwise: float) -> Array:
    return np.array((getattr(holder, key, None) or (otherwise,) * case.days)[: case.days])


def _daily_range(known: Known, unit: Any) -> tuple[Array, Array]:
    """By day, the MWh that its must-run and minimums need, and the most that it can make."""
    most = _most(known, unit.name, 0)
    least = np.maximum(known.minimum(unit.name), given_else(getattr(unit, "must_run", None), 0.0))
    return _by_day(known.case, np.minimum(least, most)), _by_day(known.case, most)


def _broken(case: Case, at: Location, holder: Any, needed: Array, possible: Array) -> Iterator[Fault]:
    least, most = _daily(case, holder, "min_daily_energy", 0.0), _daily(case, holder, "max_daily_energy", np.inf)
    for day in np.flatnonzero(least > possible + SHORT_MWH)[:1].tolist():
        yield Fault(
            (*at, "min_daily_energy"),
            f"{least[day]:g} MWh cannot be made on {case.clock.time(day * DAY):%Y-%m-%d}: {holder.name!r} can make at "
            f"most {round(possible[day], 2):g} MWh, and the rest is a violation (H2); lower it, or check the sizes, "
            "offers, outages and daily maximums that limit it",
        )
    for day in np.flatnonzero(needed > most + SHORT_MWH)[:1].tolist():
        yield Fault(
            (*at, "max_daily_energy"),
            f"{most[day]:g} MWh cannot be kept to on {case.clock.time(day * DAY):%Y-%m-%d}: must-runs and minimums "
            f"need {round(needed[day], 2):g} MWh of {holder.name!r}, and the excess is a violation (H2); raise it, or "
            "lower them",
        )


def daily_limits_out_of_reach(case: Case) -> Iterator[Fault]:
    known = Knowledge(case).at(case.clock.end - 1)
    resources = {resource.name: resource for resource in known.case.resources}
    for at, unit in units(known.case):
        if isinstance(unit, Generates) and (unit.max_daily_energy or getattr(unit, "min_daily_energy", None)):
            yield from _broken(case, at, unit, *_daily_range(known, unit))
    for at, forebay in listed(("forebays",), known.case.forebays):
        needed, possible = np.zeros((2, case.days))
        for member in map(resources.__getitem__, forebay.resources):
            least, most = _daily_range(known, member)
            needed += np.maximum(least, np.minimum(most, _daily(case, member, "min_daily_energy", 0.0)))
            possible += np.minimum(most, np.maximum(least, _daily(case, member, "max_daily_energy", np.inf)))
        yield from _broken(case, at, forebay, needed, possible)
