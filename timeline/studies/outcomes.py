"""The figures by which runs are compared, in a comparison's totals and in a study's table."""

import math
from typing import Any, NamedTuple


class Outcome(NamedTuple):
    label: str
    unit: str
    """"$", "$/MWh", "MWh", or "" for a count."""


OUTCOMES = {
    "production_cost": Outcome("Production cost", "$"),
    "start_up_cost": Outcome("Start-up cost", "$"),
    "load_payment": Outcome("Load payment", "$"),
    "uplift": Outcome("Uplift", "$"),
    "guarantees": Outcome("Guarantees", "$"),
    "dam_price": Outcome("Mean DAM price", "$/MWh"),
    "pd_price": Outcome("Mean PD price", "$/MWh"),
    "rt_price": Outcome("Mean RT price", "$/MWh"),
    "rt_price_max": Outcome("Highest RT price", "$/MWh"),
    "starts": Outcome("Starts", ""),
    "committed_hours": Outcome("Unit-hours at or above MLP", "h"),
    "extensions": Outcome("Extensions", ""),
    "decommitments": Outcome("De-commitments", ""),
    "shortfall_mwh": Outcome("Energy shortfall", "MWh"),
    "violations": Outcome("RT violations", ""),
}
