"""Offers and bids from a table with one row for each price and quantity pair."""

import re
from dataclasses import dataclass
from typing import Any

from timeline.case.clock import HOUR, Clock
from timeline.case.faults import did_you_mean
from timeline.case.paths import named_items
from timeline.case.places import Location, Place, value_at
from timeline.case.reading.overlays import given
from timeline.case.reading.series_files import period_label, span_covered, starts_in_case
from timeline.case.reading.table_sources import HOW_TO_IGNORE, OFFER_KEYS, TableSources
from timeline.case.shapes import shapes_along
from timeline.errors import InputError
from timeline.tables import Table
from timeline.tables.across import turned, unit_across
from timeline.tables.denials import affirmed
from timeline.tables.layout import hours_across
from timeline.tables.periods import Periods
from timeline.tables.table import REMARKS, folded
from timeline.tables.times import TIME_HEADERS
from timeline.tables.units import is_unit, other_money, power_stated, without_unit

_RESOURCE = ("Resource", "Name", "Generator", "Unit")
_PRICE = ("Price", "Price ($/MWh)", "Price ($/MW)", "Price ($)")
_MW = ("MW", "Up to MW", "Up to (MW)", "Up to", "Quantity (MW)")
_PRODUCT = ("Product", "Class")
_BLOCK_SIZES = re.compile(
    r"(?i)(not |non-?)cumulative|incremental (mw|quantit)|(mw|quantit\w+) (is|are) (incremental|block siz)"
)
_PRODUCTS: dict[str, Location] = {
    "energy": (),
    "offer": ("offer",),
    "bid": ("bid",),
    "cost": ("costs", "energy"),
    **{name: ("reserve_offers", name) for name in ("10S", "10N", "30R")},
}


@dataclass(frozen=True)
class CurveRows:
    """A curve that is still in its table, since its times can be read only once the case's days are known."""

    table: Table
    rows: list[int]
    pairs: list[list[float]]
    periods: Periods | None

    @property
    def place(self) -> Place:
        return Place(self.table.name, self.table.rows[self.rows[0]], unit="row")

    @property
    def offered(self) -> list[list[float]]:
        """A pair at zero MW offers nothing: alone, it says that the resource is not offered."""
        return [pair for pair in self.pairs if pair[1]]

    def curve(self, clock: Clock) -> Any:
        if self.periods is None:
            return self.offered
        periods, length = self.periods, self.periods.length
        if length < HOUR:
            raise ValueError(f"offers change only on the hour, but {self.table.name} has times between the hours")
        curves: dict[int, list[list[float]]] = {}
        for minute, pair in zip(
            starts_in_case(self.table, periods, clock)[self.rows].tolist(), self.pairs, strict=True
        ):
            curves.setdefault(minute, []).extend([pair] if pair[1] else [])
        covered, steps, latest = span_covered(periods, clock), {}, None
        for minute in range(0, clock.hours * HOUR, length):
            if minute % covered not in curves:
                when = period_label(clock, minute, periods.dated)
                raise ValueError(f"{when} is missing; for an hour with no offer, give one row with 0 MW")
            if curves[minute % covered] != latest:
                steps[clock.label(minute)] = latest = curves[minute % covered]
        return steps if len(steps) > 1 else latest


def _required(table: Table, headers: tuple[str, ...]) -> int:
    return table.position(table.find(*headers) or headers[0])


def _with_hours_down(table: Table) -> Table:
    """With the hours across, their cells are the prices or the MW, whichever has no column; or rows say which."""
    if not (across := hours_across(table.headers)):
        return table
    kept, rows = [at for at in range(len(table.headers)) if at not in across], range(len(table))
    unit = unit if is_unit((unit := unit_across(table)).strip()) else ""
    if bool(table.find(*_PRICE)) != bool(table.find(*_MW)):
        return turned(table, kept, rows, ("MW" if table.find(*_PRICE) else "Price") + unit)
    parts = {folded(word): index for index, words in enumerate((_PRICE, (*_MW, "Quantity"))) for word in words}
    for label in kept:
        said = [parts.get(folded(text)) for text in table.text(label)]
        others = [at for at in kept if at != label]
        prices, quantities = ([row for row in rows if said[row] == part] for part in (0, 1))
        if (
            None not in said
            and all(
                [cells[row] for row in prices] == [cells[row] for row in quantities]
                for cells in map(table.cells, others)
            )
            and len(prices) == len(quantities)
        ):
            priced, sized = turned(table, others, prices, "Price"), turned(table, others, quantities, "MW")
            return priced.beside(sized)
    raise InputError(
        f"{table.name}, row {table.header_row}: with the hours across, the table needs either a Price column, or an MW "
        "column, or a column that says Price and MW on pairs of rows"
    )


def _check_units(table: Table, price: int, quantity: int) -> None:
    money = other_money(f"{table.above[price]} {table.headers[price]}", table.prose)
    stated = table.headers[quantity].removeprefix(without_unit(table.headers[quantity]))  # under a header of MW
    power = power_stated(stated or table.above[quantity] or table.headers[quantity], table.prose)
    for column, unit, own in (price, money, "CAD/MWh"), (quantity, power and power[1] != 1 and power[0], "MW"):
        if unit:
            raise InputError(
                f"{table.name}, row {table.header_row}, column {table.headers[column]}: the file says {unit}, but "
                f"offers are in {own}; convert the numbers, or if they are so already add ({own}) to the header"
            )


def _check_cumulative(table: Table, columns: list[int]) -> None:
    """Each row must be one pair, whose MW count from zero."""
    where, pair = f"{table.name}, row {table.header_row}", set(map(folded, (*_PRICE, *_MW)))
    for at, header in enumerate(table.headers):
        if at not in columns and folded(header) in pair:
            cells = table.text(at)
            if any(cells) and cells not in map(table.text, columns):
                raise InputError(f"{where}, column {header}: a row holds one price and its MW; give each pair a row")
    if said := next((line for line in table.prose if _BLOCK_SIZES.search(affirmed(line, "incremental"))), None):
        raise InputError(f"{where}: the file says {said[:80]!r}, but each MW must be the total up to that price")


def _groups(sources: TableSources, source: dict[str, Any], place: Place) -> dict[tuple[str, str], CurveRows]:
    """Curves by resource and product; either is empty where the table has no such column."""
    table = sources.open(source, place, OFFER_KEYS, [*_RESOURCE, *_PRICE, *_MW, *TIME_HEADERS])
    table = _with_hours_down(table)
    if periods := sources.periods(table, source):
        periods.refuse_doubt(range(len(table)))
    table.read_together(columns := [_required(table, headers) for headers in (_PRICE, _MW)])
    _check_units(table, *columns)
    _check_cumulative(table, columns)
    known = {folded(header) for header in (*_RESOURCE, *_PRICE, *_MW, *_PRODUCT, "")}
    used = {*columns, *sources.times(table).columns, *(periods.columns if periods else ())}
    prices, quantities = (table.numbers(column).tolist() for column in columns)
    table.refuse(
        [
            f"{table.name}, row {table.header_row}, column {header}: unknown column; {HOW_TO_IGNORE}"
            for at, header in enumerate(table.headers)
            if folded(header) not in known and not REMARKS.fullmatch(header) and at not in used
        ]
    )
    resources, products = (
        table.text(column) if (column := table.find(*headers)) else [""] * len(table)
        for headers in (_RESOURCE, _PRODUCT)
    )
    spellings = {"": "energy"} | {folded(product): product for product in _PRODUCTS}
    table.refuse(
        [
            f"{table.where(index, _required(table, _PRODUCT))}: {text!r} is no product{did_you_mean(text, _PRODUCTS)}"
            for index, text in enumerate(products)
            if folded(text) not in spellings
        ]
    )
    groups: dict[tuple[str, str], CurveRows] = {}
    for index, (resource, product) in enumerate(zip(resources, products, strict=True)):
        group = groups.setdefault((resource, spellings[folded(product)]), CurveRows(table, [], [], periods))
        group.rows.append(index)
        group.pairs.append([prices[index], quantities[index]])
    order = periods.starts.argsort(kind="stable") if periods else range(len(table))
    first, last = (
        f"${prices[row]:,.10g} up to {quantities[row]:,.10g} MW" + (f" at {periods.label(row)}" if periods else "")
        for row in (order[0], order[-1])
    )
    sources.record(table, "", periods, columns, f"first {first}, last {last}")
    return groups


def read_curve(sources: TableSources, source: dict[str, Any], place: Place, owner: str, key: str) -> CurveRows:
    """The rows for one resource's `offer`, `bid`, reserve class or cost."""
    if key == "real_time_ramp":
        raise ValueError("a ramp curve cannot come from a table; write it as [[up to MW, up, down], ...]")
    groups = _groups(sources, source, place)
    table = next(iter(groups.values())).table
    key = "cost" if key == "energy" else key  # the `energy` of `costs`; rows of that word are offers
    products = [key, "energy"] if key in ("offer", "bid") or not table.find(*_PRODUCT) else [key]
    for product in products:
        if group := groups.get((owner if table.find(*_RESOURCE) else "", product)):
            return group
    raise ValueError(f"{table.name} has no rows for the {key} of {owner!r}")


def with_offers(document: dict[str, Any], sources: TableSources, source: dict[str, Any], place: Place) -> Any:
    """The case with each curve of its `offers` table given to the resource that the table names."""
    resources = dict(named_items(document.get("resources"), "resources", document))
    faults, taken = [], set[Location]()
    for (name, product), group in _groups(sources, source, place).items():
        where = group.table.where(group.rows[0], _required(group.table, _RESOURCE))
        if name not in resources:
            cause = f"there is no resource {name!r}{did_you_mean(name, resources, 'the case has')}"
            faults.append(f"{where}: {cause if name else 'the cell is empty'}")
            continue
        location: Location = ("resources", *resources[name])
        keys = shapes_along(document, location)[-1].keys(value_at(document, location))
        steps = _PRODUCTS[product] or ("bid" if "bid" in keys and "offer" not in keys else "offer",)
        if location + steps in taken:
            faults.append(f"{where}: {name} has rows for both energy and {steps[0]}; use one of the two words")
        taken.add(location + steps)
        document = given(document, location + steps, group if group.periods else group.offered, group.place)
    if faults:
        raise InputError(*faults)
    return document
