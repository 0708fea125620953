"""S3, S4: no DAM guarantee for hours not run, nor for a start that the owner's own minimum forced."""

import numpy as np

from timeline.audit.breach import MW
from timeline.audit.reading.curves import ENDLESS, Prices
from timeline.audit.reading.known_data import Member
from timeline.audit.reading.record import Record
from timeline.audit.reading.reference_levels import energy_as_used, no_load_as_used
from timeline.audit.reading.tables import Vector
from timeline.audit.reading.units import PRODUCTS
from timeline.case.clock import DAY, HOUR, INTERVAL, INTERVALS_PER_HOUR
from timeline.case.events import Forced, Minimum
from timeline.case.hourly import standing_at
from timeline.results.result_tables import ResultTables

DOLLARS = 1.0  # the tables' rounding, over a day's hours


def check_guarantees(result: ResultTables, record: Record) -> None:
    """What a unit or plant claims for running, by day, is at most its as-offered loss while it was at MLP."""
    if not record.real_time.width:
        return
    owner = {name: member.plant.name if member.plant else name for name, member in record.members.items()}
    claimed: dict[tuple[str | None, int], float] = {}
    refused: set[tuple[str, int]] = set()  # a block that earns nothing is in no claim, and nor is its profit
    for row in result.guarantees.itertuples():
        if row.item != "dam_guarantee":
            continue
        start, end = map(record.case.clock.minute, (row.start, row.end))
        if row.eligible:
            key = owner.get(row.resource), start // DAY
            claimed[key] = claimed.get(key, 0.0) + row.speed_no_load - row.operating_profit
        else:
            refused.update((row.resource, minute) for minute in range(start, end, HOUR))
    for place, run in enumerate(record.hourly.runs):
        if run.engine != "DAM":
            continue
        hours, due = record.hourly.offsets[place] + np.arange(24), dict[str, float]()
        for name, member in record.known_data.members(run.started).items():
            if member.commits and (owner[name], run.first // DAY) in claimed:
                counts = [(member.physical.name, run.first + hour * HOUR) not in refused for hour in range(24)]
                loss = _part_at_mlp(record, member, run.first) * counts * _running_loss(record, member, hours)
                lost = _less_own_minimum(record, member, hours, run.started, loss).sum()
                due[owner[name]] = due.get(owner[name], 0.0) + lost
        for name, most in due.items():
            if (found := claimed[name, run.first // DAY]) > most + DOLLARS:
                record.findings.add("guarantee_hours", name, run.first, run.name, found=found, due=most)


def _less_own_minimum(record: Record, member: Member, hours: Vector, known_at: int, loss: Vector) -> Vector:
    """No loss counts in the MGBRT of a start in a minimum's hour.

    Near any minimum a profit need not count either, since it may have gone to pay for such a start.
    """
    own, starts = {member.spec.name, member.physical.name}, record.hourly.start[hours]
    names = own | ({member.plant.steam_turbine.name} if member.plant else set())
    events = [each for each in record.case.events if isinstance(each, Minimum | Forced) and each.resource in names]
    mgbrt, mgbdt = int(np.ceil(member.physical.mgbrt)), member.physical.mgbdt.hot
    near, asked, forced = np.zeros((3, len(hours)), dtype=bool)
    for event in (each for each in events if each.known <= known_at):
        during = (event.begins <= starts + HOUR - INTERVAL) & (starts < event.ends)
        if isinstance(event, Minimum):
            margin = (1 + mgbrt + mgbdt) * HOUR
            near |= (event.begins - margin < starts) & (starts < event.ends + margin)
            asked |= during & (event.resource in own and event.min_mw > 0)
        else:
            forced |= (event.begins < starts + HOUR) & (starts < event.ends)
    committed, loss = record.hourly.outputs.get("committed", member.spec.name, hours) == 1, loss.copy()
    loss[near] = np.maximum(loss[near], 0)
    for first in 1 + np.flatnonzero((committed & asked & ~forced)[1:] & ~committed[:-1]):
        run_time = slice(first, first + mgbrt)
        loss[run_time] *= forced[run_time] | ~np.logical_and.accumulate(committed[run_time])
    return loss


def _part_at_mlp(record: Record, member: Member, midnight: int) -> Vector:
    """By hour of a day."""
    intervals = np.arange(midnight // INTERVAL, (midnight + DAY) // INTERVAL)
    outputs, turbine = record.real_time.outputs, member.physical.name
    mlp = np.array([record.known_data.members(each * INTERVAL)[turbine].spec.mlp for each in intervals.tolist()])
    flag, mw = outputs.get("flag", member.spec.name, intervals), outputs.get("energy_mw", turbine, intervals)
    return ((flag == "AtMLP") | (flag == "EvalSD") & (mw > mlp - MW)).reshape(24, INTERVALS_PER_HOUR).mean(axis=1)


def _running_loss(record: Record, member: Member, hours: Vector) -> Vector:
    """By committed hour of the DAM, its offers less its revenue."""
    axis, spec = record.hourly, member.spec
    steam_bus = record.members[member.plant.steam_turbine.name].bus if member.plant else member.bus
    firsts = axis.start[hours] // INTERVAL
    loss = np.full(len(hours), standing_at(spec.speed_no_load, firsts))
    intervals = firsts[:, None] + np.arange(INTERVALS_PER_HOUR)
    loss = no_load_as_used(member, loss, intervals, record.mitigated(spec.name, "speed_no_load", hours))
    curves = [Prices(offer, firsts, ENDLESS) for offer in (spec.offer, *spec.reserve_offers.each())]
    curves[0] = energy_as_used(member, curves[0], firsts, record.mitigated(spec.name, "energy", hours))
    columns = [("energy_mw", "lmp"), *((f"{column}_mw", column) for column in PRODUCTS.values())]
    for (quantity, price), curve in zip(columns, curves, strict=True):
        whole, own = (axis.outputs.get(quantity, name, hours) for name in (spec.name, member.physical.name))
        loss += curve.area(whole)
        for mw, bus in (own, member.bus), (whole - own, steam_bus):
            loss -= mw * axis.prices.get(price, bus, hours)
    return loss * (axis.outputs.get("committed", spec.name, hours) == 1)
