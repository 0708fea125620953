"""DAHourlyEnergyLMP: each node's DAM price, which gives the Ontario Zonal Price and an estimate of each zone's."""

import datetime as dt
import math
import re
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path

import numpy as np

from timeline.case.clock import DAY, HOUR
from timeline.errors import InputError
from timeline.ieso.node_map import NodeMap
from timeline.ieso.readings import ONTARIO, ZONES, Kind, Reading
from timeline.tables import Table
from timeline.tables.times import periods

HEADERS = ("Delivery Hour", "Pricing Location", "LMP")
FIRST_PD_HOUR = 20  # T4: on the day before. Pre-dispatch has a report of the same layout

_TITLE = re.compile(r"CREATED AT (\d{4}\W\d\d\W\d\d) (\d\d):\d\d:\d\d FOR (\d{4}\W\d\d\W\d\d)", re.IGNORECASE)


def _date(text: str) -> dt.date:
    return dt.date.fromisoformat(re.sub(r"\W", "-", text))


def is_for_another_day(head: bytes, dates: Collection[dt.date]) -> bool:
    """From the first line alone, since an archive has a megabyte of these a day."""
    title = _TITLE.search(head.decode("latin-1"))
    return bool(title and re.sub(r"\W", "-", title[3]) not in map(str, dates))


def _day_ahead_date(table: Table) -> dt.date | None:
    try:
        if not (title := _TITLE.search(" ".join(table.prose))):
            raise ValueError
        created, date = (_date(title[1]), int(title[2])), _date(title[3])
    except ValueError:
        raise InputError(f"{table.name}: its first line, CREATED AT ... FOR YYYY/MM/DD, must give the day") from None
    name = Path(table.name).name.casefold()
    early = created < (date - dt.timedelta(days=1), FIRST_PD_HOUR)
    return date if "dahourly" in name or (early and "predisp" not in name) else None


def read_node_prices(table: Table, dates: Collection[dt.date]) -> list[Reading] | None:
    """None if the prices are another market's."""
    if table.find("Interval") or (date := _day_ahead_date(table)) is None:
        return None
    if date not in dates or not len(table) or (found := periods(table)) is None:
        return []
    prices: dict[str, list[float]] = {}
    hours, values = (found.starts // HOUR).tolist(), table.numbers("LMP", blank=math.nan).tolist()
    for row, (node, hour, price) in enumerate(zip(table.text("Pricing Location"), hours, values, strict=True)):
        own = prices.setdefault(node.upper(), [math.nan] * 24)
        if hour >= DAY // HOUR or not (math.isnan(own[hour]) or own[hour] == price):
            cause = "is not an hour from 1 to 24" if hour >= DAY // HOUR else f"is given twice for {node}"
            raise InputError(f"{table.where(row, 'Delivery Hour')}: HE{hour + 1} {cause}")
        own[hour] = price
    readings = [Reading(Kind.DAM_NODE_PRICE, date, node, np.array(own)) for node, own in prices.items()]
    if ontario := prices.get("ONTARIO_ZONAL_PRICE"):
        readings.append(Reading(Kind.DAM_PRICE, date, ONTARIO, np.array(ontario)))
    return readings


def zone_means(prices: Mapping[str, Reading], node_map: NodeMap, date: dt.date) -> Iterator[Reading]:
    """The IESO weights a zone's load nodes by their load, which it does not publish. This weights them alike."""
    for zone in ZONES:
        nodes = (name for name, node in node_map.nodes.items() if node.zone == zone and node.is_load)
        if whole := [
            prices[name].values for name in nodes if name in prices and np.isfinite(prices[name].values).all()
        ]:
            yield Reading(Kind.DAM_PRICE, date, zone, np.mean(whole, axis=0).round(2))
