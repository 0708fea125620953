"""The order of the checks."""

import datetime as dt

import numpy as np

from timeline.audit.breach import Breach, Findings
from timeline.audit.reading.ledger import read_ledger
from timeline.audit.reading.periods import Periods, all_periods
from timeline.audit.reading.record import Record
from timeline.audit.reading.tables import Vector
from timeline.audit.reading.units import Units, units_of
from timeline.audit.rules.advisories import Advisories, check_advisories
from timeline.audit.rules.books import check_books
from timeline.audit.rules.cascades import check_cascades
from timeline.audit.rules.dam_passes import check_passes
from timeline.audit.rules.flags import History, check_flagged_output, check_history
from timeline.audit.rules.guarantees import check_guarantees
from timeline.audit.rules.handover import check_handover
from timeline.audit.rules.hydro_limits import check_water
from timeline.audit.rules.initial_conditions import RunStarts, check_initial_mw, check_initial_state
from timeline.audit.rules.instructions import check_instructions
from timeline.audit.rules.late_starts import check_late_starts
from timeline.audit.rules.leaving_at_a_loss import check_leaving
from timeline.audit.rules.limits import check_limits
from timeline.audit.rules.meters import check_meters
from timeline.audit.rules.mitigation import check_mitigation
from timeline.audit.rules.needless_breaches import check_needless
from timeline.audit.rules.network import check_network
from timeline.audit.rules.offers import check_offers
from timeline.audit.rules.prices import check_prices
from timeline.audit.rules.reserve import check_requirements, check_reserve
from timeline.audit.rules.resource_prices import check_resource_prices
from timeline.audit.rules.schedules import check_schedule
from timeline.audit.rules.steam_limits import check_steam_limits
from timeline.audit.rules.turbines import check_turbines
from timeline.audit.rules.verbal_dispatch import check_verbal_dispatch
from timeline.audit.rules.violations import check_violations
from timeline.case.clock import NEVER
from timeline.errors import InputError
from timeline.results.result_tables import ResultTables
from timeline.results.versions import run_versions


def audit(result: ResultTables, until: str | dt.datetime | None = None) -> list[Breach]:
    """Check a result against the market's rules, from its case and tables alone. An empty list means all hold.

    For a simulation that was stopped early, give the time it had reached as `until`.
    """
    clock = result.case.clock
    try:
        end = NEVER if until is None else clock.minute(until)
    except ValueError as error:
        raise InputError(f"until: {error}") from None
    findings = Findings(clock, run_versions(result), result.settled_by)
    with np.errstate(all="ignore"):  # a missing cell is reported once, and is then NaN in every sum
        _check_tables(record := Record(result, NEVER if end >= clock.end else end, findings))
    if end >= clock.end and not any(breach.rule == "tables" for breach in findings.breaches):
        check_books(result, findings)
        if not any(breach.check == "books" for breach in findings.breaches):
            check_guarantees(result, record)
    unique = dict.fromkeys(findings.breaches)
    return sorted(unique, key=lambda breach: (breach.rule != "tables", breach.time or clock.origin))


def _check_tables(record: Record) -> None:
    ledger = read_ledger(record)
    parts: dict[str, list[Vector]] = {name: [] for name, member in record.members.items() if member.commits}
    advisories = Advisories(record)
    for periods in all_periods(record.real_time):
        units = units_of(periods)
        for name in parts:
            parts[name].append(check_flagged_output(periods, units[name]))
        _check_periods(periods, units)
        check_leaving(periods, units)
        check_meters(periods, units)
        check_advisories(periods, units, advisories)
    histories = {name: History(record, name, own) for name, own in parts.items()}
    for name, history in histories.items():
        check_history(history, ledger[name])
        check_handover(history, ledger[name])
    for periods in all_periods(record.hourly):
        units, run_starts = units_of(periods), RunStarts(periods)
        pooled = {name for forebay in periods.case.forebays for name in forebay.resources}
        for name, unit in units.items():
            limits = (getattr(unit.spec, f"{side}_daily_energy", None) for side in ("max", "min"))
            check_initial_mw(run_starts, unit, is_limited=name in pooled or any(limits))
        for name, history in histories.items():
            check_initial_state(run_starts, history, ledger[name])
            check_late_starts(periods, units[name], history, ledger[name])
            check_schedule(periods, units[name], ledger[name])
        check_mitigation(periods, units, ledger)
        _check_periods(periods, units)
    check_instructions(record, ledger)
    check_passes(record)


def _check_periods(periods: Periods, units: Units) -> None:
    """What every engine must obey alike. Later checks use what earlier ones learn about what holds each unit."""
    for unit in units.values():
        check_limits(periods, unit)
    if not periods.hourly:
        check_verbal_dispatch(periods, units)
    check_water(periods, units)
    check_cascades(periods)
    check_turbines(periods, units)
    check_steam_limits(periods, units)
    system = check_network(periods, units)
    connected = dict(zip((bus.name for bus in periods.case.network.buses), system.island == 0, strict=True))
    wholly_connected = {}
    for unit in units.values():
        plant = unit.member.plant
        whole = wholly_connected[unit.name] = connected[unit.member.bus] & (
            connected[periods.members[plant.steam_turbine.name].bus] if plant else True
        )
        check_reserve(periods, unit, connected[unit.member.bus], periods.priced & whole)
        check_offers(periods, unit, periods.priced & whole, system.tight_ties)
    if not periods.hourly:
        check_needless(periods, units, wholly_connected)
    check_requirements(periods, units)
    check_prices(periods, system)
    check_resource_prices(periods, units, connected, system.tight_ties)
    check_violations(periods)
