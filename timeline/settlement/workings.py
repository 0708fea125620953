"""Each unit's part of the settlement, over all the days. One resource's arrays are held at a time, and then let go."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby

from timeline.case.values import Array
from timeline.results.result_tables import ResultTables
from timeline.settlement.commitments import Instruction, instructions_by_unit
from timeline.settlement.curves import ENERGY
from timeline.settlement.derived import Found, digq, dipc
from timeline.settlement.failure import failure_charge
from timeline.settlement.guarantees import Claim, claims_of
from timeline.settlement.load import LOADS, hourly
from timeline.settlement.make_whole import Position, pay_make_whole, position
from timeline.settlement.markets import Market
from timeline.settlement.offers import Offered
from timeline.settlement.statement import Delivered, operating_points
from timeline.settlement.units import Unit


@dataclass
class Working:
    """What is kept of a unit for the books and the tables."""

    name: str
    delivered: Delivered
    load: Array | None
    """MWh by hour, if it shares in the uplift."""
    make_whole: dict[str, list[tuple[str, Array]]] = field(default_factory=dict)
    """By engine: its meters, each with all that the meter is paid by hour."""
    points: dict[str, Array] = field(default_factory=dict)
    claims: list[Claim] = field(default_factory=list)
    charges: list[tuple[str, Array]] = field(default_factory=list)
    dipc: list[Found] = field(default_factory=list)
    digq: list[Found] = field(default_factory=list)
    """A plant's, on its first pseudo-unit."""


def workings_of(result: ResultTables, units: list[Unit], dam: Market, rt: Market) -> list[Working]:
    """In the order of `units`. A plant's pseudo-units go together, since its ST pools them (S5)."""
    instructions = instructions_by_unit(result.commitments, result.case.clock)
    resources = groupby(sorted(units, key=lambda unit: unit.place), lambda unit: unit.place)
    found = {each.name: each for _, own in resources for each in _resource(result, list(own), dam, rt, instructions)}
    return [found[unit.name] for unit in units]


def _resource(
    result: ResultTables, units: list[Unit], dam: Market, rt: Market, instructions: dict[str, list[Instruction]]
) -> list[Working]:
    day_ahead = [position(Offered(unit, dam)) for unit in units]
    real_time = [position(Offered(each.offered.unit, rt), each) for each in day_ahead]
    paid = {"DAM": pay_make_whole(day_ahead), "RT": pay_make_whole(real_time)}
    workings = []
    for unit, sold, made in zip(units, day_ahead, real_time, strict=True):
        final = (made if rt.periods else sold).offered
        load = hourly(final.market, final.delivered[:, ENERGY]) if unit.type in LOADS else None
        workings.append(working := Working(unit.name, Delivered.of(final), load))
        for engine, each in ("DAM", sold), ("RT", made):
            working.make_whole[engine] = [(meter, paid[engine][meter]) for meter in _losing(each)]
            working.points[engine] = operating_points(each)
        if unit.commits:
            own = instructions.get(unit.name, [])
            working.claims = claims_of(sold, made, own)
            working.charges = list(
                zip(unit.meters, failure_charge(result, sold.offered, made.offered, own), strict=True)
            )
        if unit.is_pseudo:
            working.dipc = list(dipc([sold, made]))
    if units[0].is_pseudo:
        claims = [claim for each in workings for claim in each.claims]
        workings[0].digq = list(digq([*day_ahead, *real_time], claims))
    return workings


def _losing(held: Position) -> Iterator[str]:
    return (meter for meter, forgone in zip(held.offered.unit.meters, held.forgone, strict=True) if forgone.any())
