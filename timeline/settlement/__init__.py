"""Who is paid what (S1-S8), worked out from a case and its result tables alone."""

from dataclasses import dataclass

import pandas as pd

from timeline.case.values import Array
from timeline.results.result_tables import ResultTables
from timeline.results.rows import OnDemand
from timeline.settlement.books import Books
from timeline.settlement.curves import ENERGY, RESERVE
from timeline.settlement.derived import digq_table, dipc_table
from timeline.settlement.guarantees import pooled
from timeline.settlement.load import charge_demand, close
from timeline.settlement.make_whole import by_interval
from timeline.settlement.markets import Market, markets_of
from timeline.settlement.statement import guarantee_table, operating_point_table, statement
from timeline.settlement.units import Unit, units_of
from timeline.settlement.workings import Working, workings_of

__all__ = ["Settlement", "settle"]


@dataclass(frozen=True, eq=False)
class Settlement:
    """The tables of docs/background/settlement.md."""

    statement: pd.DataFrame
    dipc: pd.DataFrame
    digq: pd.DataFrame
    guarantees: pd.DataFrame
    operating_points: pd.DataFrame
    settlement: OnDemand = OnDemand()


def settle(result: ResultTables) -> Settlement:
    """Settle a result as far as RT has dispatched it; with RT turned off, settle the DAM alone."""
    clock, units = result.case.clock, units_of(result.case)
    dam, rt = markets_of(result)
    books = Books(dam.periods)
    _settle_twice(books, units, dam, rt)

    workings = workings_of(result, units, dam, rt)
    _book(books, workings, dam, rt)
    guarantees = pooled([claim for each in workings for claim in each.claims])
    for claim in guarantees:
        books.add(claim.meter, claim.item, [claim.start], [claim.amount])
    demand = charge_demand(books, dam, rt)
    close(books, dam, demand | {each.name: each.load for each in workings if each.load is not None})

    points = {(each.name, engine): each.points[engine] for engine in ("DAM", "RT") for each in workings}
    return Settlement(
        statement(books, [each.delivered for each in workings], demand),
        dipc_table([rows for each in workings for rows in each.dipc], clock),
        digq_table([rows for each in workings for rows in each.digq], clock),
        guarantee_table(guarantees, clock),
        operating_point_table(points, clock),
        books.table(clock),
    )


def _settle_twice(books: Books, units: list[Unit], dam: Market, rt: Market) -> None:
    """S1: the DAM's quantities at its prices, and the meters' differences from them at RT's (K1)."""
    buses = {meter: bus for unit in units for meter, bus in zip(unit.meters, unit.buses(dam.case), strict=True)}
    for meter, bus in buses.items():
        sold = dam.schedule(meter).mw
        balance = (made := rt.schedule(meter)).mw - by_interval(sold, rt.periods)
        balance[:, ENERGY] += made.missed
        for prefix, market, mw in (("dam", dam, sold), ("rt", rt, balance)):
            amounts = mw * market.prices_for(meter, bus) * market.hours[:, None]
            books.add(meter, f"{prefix}_energy", market.starts, amounts[:, ENERGY])
            books.add(meter, f"{prefix}_reserve", market.starts, amounts[:, RESERVE].sum(axis=1))


def _book(books: Books, workings: list[Working], dam: Market, rt: Market) -> None:
    """The make-whole payments and the failure charges."""
    for engine, item in ("DAM", "dam_make_whole"), ("RT", "rt_make_whole"):
        for meter, amounts in {meter: paid for each in workings for meter, paid in each.make_whole[engine]}.items():
            books.add(meter, item, dam.starts, amounts)
    charges: dict[str, Array] = {}
    for each in workings:
        for meter, charge in each.charges:
            charges[meter] = charges.get(meter, 0.0) + charge
    for meter, charge in charges.items():
        books.add(meter, "failure_charge", rt.starts, -charge)
