"""What the readers give: series for one day each, whatever report they came from."""

import datetime as dt
from dataclasses import dataclass
from enum import Enum

from timeline.case.values import Array

ONTARIO = "ONTARIO"
ZONES = ("TORONTO", "NORTHWEST", "NORTHEAST", "ESSA", "OTTAWA", "EAST", "NIAGARA", "SOUTHWEST", "BRUCE", "WEST")
VARIABLE_FUELS = ("wind", "solar")


class Kind(Enum):
    OUTPUT = "output"
    CAPABILITY = "capability"
    UNIT_FORECAST = "unit forecasts"
    DEMAND = "Ontario demand"
    ZONAL_DEMAND = "zonal demand"
    FIVE_MINUTE_DEMAND = "five-minute demand"
    IMPORT = "import schedules"
    EXPORT = "export schedules"
    FLOW = "intertie flows"
    RESERVE = "reserve requirements"
    DAY_AHEAD_RESERVE = "day-ahead reserve requirements"
    DAY_AHEAD_FORECAST = "day-ahead forecasts"
    LATER_FORECAST = "later forecasts"
    DAM_PRICE = "DAM prices"
    DAM_NODE_PRICE = "nodes' DAM prices"
    PD_PRICE = "PD prices"
    RT_PRICE = "RT prices"


PRICES = {"DAM": Kind.DAM_PRICE, "PD": Kind.PD_PRICE, "RT": Kind.RT_PRICE}


@dataclass(frozen=True)
class Reading:
    """One value an hour (an interval, for five-minute demand), NaN where the report has none."""

    kind: Kind
    date: dt.date
    name: str
    values: Array
    fuel: str = ""
    place: str = ""
    """Where the first empty cell is, if there is one."""
    issued: dt.datetime | None = None
    """When a forecast was made."""
