"""The tables that a simulation writes: each one's columns, in order, and their kinds."""

from operator import itemgetter
from typing import Literal

from timeline.results.versions import FIRST_VERSION

Kind = Literal["text", "time", "number", "integer", "boolean"]

_PERIOD: dict[str, Kind] = {"start": "time", "hour_ending": "integer"}
_RUN: dict[str, Kind] = {"run": "text", "engine": "text"}
_OUTPUT: dict[str, Kind] = {
    "resource": "text",
    "fuel": "text",
    "pseudo_unit": "boolean",
    "energy_mw": "number",
    "or_10s_mw": "number",
    "or_10n_mw": "number",
    "or_30r_mw": "number",
}
_DETAIL: dict[str, Kind] = {
    "bus": "text",
    "thermal_state": "text",
    "stored_mwh": "number",
    "shadow_price": "number",
    "lmp": "number",
}

COLUMNS: dict[str, dict[str, Kind]] = {
    "runs": {
        **_RUN,
        "started": "time",
        "published": "time",
        "first": "time",
        "periods": "integer",
        "status": "text",
        "objective": "number",
        "gap": "number",
        "version": "text",
    },
    "schedules": {**_RUN, **_PERIOD, **_OUTPUT, "committed": "boolean", **_DETAIL},
    "dispatch": {**_PERIOD, **_OUTPUT, "flag": "text", **_DETAIL, "metered_mw": "number"},
    "prices": {
        **_RUN,
        **_PERIOD,
        "bus": "text",
        **dict.fromkeys(("lmp", "reference", "loss", "congestion", "or_10s", "or_10n", "or_30r"), "number"),
    },
    "commitments": {
        "issued": "time",
        "run": "text",
        "resource": "text",
        "action": "text",
        "kind": "text",
        **_PERIOD,
        "end": "time",
        "mw": "number",
        "thermal_state": "text",
        "confirmed": "time",
        "reason": "text",
        "pseudo_unit": "boolean",
    },
    "flows": {**_RUN, **_PERIOD, "name": "text", "mw": "number", "limit": "number", "shadow_price": "number"},
    "violations": {**_RUN, **_PERIOD, "constraint": "text", "name": "text", "amount": "number", "penalty": "number"},
    "advisories": {"run": "text", **_PERIOD, "resource": "text", "pseudo_unit": "boolean", "energy_mw": "number"},
    "compliance": {**_PERIOD, "name": "text", **dict.fromkeys(("dispatch_mw", "metered_mw", "deadband_mw"), "number")},
    "dam_passes": {
        "run": "text",
        "pass": "integer",
        **_PERIOD,
        "resource": "text",
        "committed": "boolean",
        "energy_mw": "number",
    },
    "initial_conditions": {
        **_RUN,
        "resource": "text",
        "mw": "number",
        "online": "boolean",
        "since": "time",
        "starts": "integer",
        "energy_mwh": "number",
        "stored_mwh": "number",
    },
    "mitigation": {
        **_RUN,
        **_PERIOD,
        **dict.fromkeys(("resource", "item", "condition"), "text"),
        **dict.fromkeys(("offered", "reference", "congestion", "lmp_as_offered", "lmp_at_reference"), "number"),
        "mitigated": "boolean",
    },
}

ADDED: dict[tuple[str, str], tuple[str, object]] = {
    ("runs", "version"): ("0.2.0", FIRST_VERSION),
    ("schedules", "lmp"): ("0.2.0", None),
    ("dispatch", "lmp"): ("0.2.0", None),
    ("dispatch", "metered_mw"): ("0.2.0", itemgetter("energy_mw")),
    **{(table, column): ("0.2.0", None) for table in ("advisories", "compliance") for column in COLUMNS[table]},
    **{("mitigation", column): ("0.2.0", None) for column in COLUMNS["mitigation"]},
}
"""By table and column, the version that added it, and what it reads as in a folder from before then.

A table all of whose columns are newer than a folder reads as empty.
"""
