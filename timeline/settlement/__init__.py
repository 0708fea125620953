"""Who is paid what (S1-S7), worked out from a case and its result tables alone."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from timeline.case.values import Array
from timeline.settlement.books import Books
from timeline.settlement.commitments import instructions_by_unit
from timeline.settlement.curves import ENERGY, RESERVE
from timeline.settlement.derived import digq, dipc
from timeline.settlement.failure import failure_charge
from timeline.settlement.guarantees import Claim, claims_of, pooled
from timeline.settlement.load import LOADS, charge_demand, close, hourly
from timeline.settlement.make_whole import Position, by_interval, pay_make_whole, position
from timeline.settlement.markets import Market, markets_of
from timeline.settlement.offers import Offered
from timeline.settlement.statement import guarantee_table, operating_point_table, statement
from timeline.settlement.units import Unit, units_of

if TYPE_CHECKING:
    from timeline.results.result import Result

__all__ = ["Settlement", "settle"]


@dataclass(frozen=True, eq=False)
class Settlement:
    """The tables of docs/settlement.md."""

    settlement: pd.DataFrame
    statement: pd.DataFrame
    dipc: pd.DataFrame
    digq: pd.DataFrame
    guarantees: pd.DataFrame
    operating_points: pd.DataFrame


def settle(result: "Result") -> Settlement:
    """Settle a result as far as RT has dispatched it; with RT turned off, settle the DAM alone."""
    clock, units = result.case.clock, units_of(result.case)
    dam, rt = markets_of(result)
    books = Books(dam.periods)
    _settle_twice(books, units, dam, rt)

    day_ahead = [position(Offered(unit, dam)) for unit in units]
    real_time = [position(Offered(each.offered.unit, rt), each) for each in day_ahead]
    for item, positions in (("dam_make_whole", day_ahead), ("rt_make_whole", real_time)):
        for meter, amounts in pay_make_whole(positions).items():
            books.add(meter, item, dam.starts, amounts)
    claims = _settle_commitments(books, result, day_ahead, real_time)
    guarantees = pooled(claims)
    for claim in guarantees:
        books.add(claim.meter, claim.item, [claim.start], [claim.amount])

    delivered = [each.offered for each in (real_time if rt.periods else day_ahead)]
    demand = charge_demand(books, dam, rt)
    loads = {each.unit.name: hourly(each.market, each.mw[:, ENERGY]) for each in delivered if each.unit.type in LOADS}
    close(books, dam, demand | loads)

    pseudo_units = [each for each in (*day_ahead, *real_time) if each.offered.unit.is_pseudo]
    return Settlement(
        books.table(clock),
        statement(books, delivered, demand),
        dipc(pseudo_units, clock),
        digq(pseudo_units, claims, clock),
        guarantee_table(guarantees, clock),
        operating_point_table([*day_ahead, *real_time], clock),
    )


def _settle_twice(books: Books, units: list[Unit], dam: Market, rt: Market) -> None:
    """S1: the DAM's quantities at its prices, and RT's differences from them at RT's."""
    buses = {meter: bus for unit in units for meter, bus in zip(unit.meters, unit.buses(dam.case), strict=True)}
    for meter, bus in buses.items():
        sold = dam.schedule(meter).mw
        balance = rt.schedule(meter).mw - by_interval(sold, rt.periods)
        for prefix, market, mw in (("dam", dam, sold), ("rt", rt, balance)):
            amounts = mw * market.prices(bus) * market.hours[:, None]
            books.add(meter, f"{prefix}_energy", market.starts, amounts[:, ENERGY])
            books.add(meter, f"{prefix}_reserve", market.starts, amounts[:, RESERVE].sum(axis=1))


def _settle_commitments(
    books: Books, result: "Result", day_ahead: list[Position], real_time: list[Position]
) -> list[Claim]:
    """Book the failure charges, and give back each unit's claims to a guarantee."""
    instructions = instructions_by_unit(result.commitments, result.case.clock)
    claims: list[Claim] = []
    charges: dict[str, Array] = {}
    for dam, rt in zip(day_ahead, real_time, strict=True):
        unit = dam.offered.unit
        if unit.commits:
            own = instructions.get(unit.name, [])
            claims += claims_of(dam, rt, own)
            for meter, charge in zip(unit.meters, failure_charge(result, dam.offered, rt.offered, own), strict=True):
                charges[meter] = charges.get(meter, np.zeros_like(charge)) + charge
    for meter, charge in charges.items():
        books.add(meter, "failure_charge", real_time[0].offered.market.starts, -charge)
    return claims
