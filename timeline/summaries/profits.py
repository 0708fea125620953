"""S8: profit by owner, plant and resource."""

from collections.abc import Iterable

import pandas as pd

from timeline.case.faults import did_you_mean
from timeline.case.schema import Case
from timeline.errors import InputError
from timeline.results.owners import with_owners
from timeline.results.result_tables import ResultTables
from timeline.settlement.units import units_of

LEVELS = ("owner", "plant", "resource")
FIGURES = ("energy_mwh", "revenue", "net_amount", "as_offered_cost", "cost", "bid_value", "profit")
Party = tuple[str, str]
"""One of LEVELS, and a name."""


def accounts_of(case: Case) -> pd.DataFrame:
    """Each resource and turbine, with its owner and plant, or "", and whether it states costs."""
    rows: dict[str, tuple[str, str, bool]] = {}
    for unit in units_of(case):
        for meter, owner in zip(unit.meters, unit.owners, strict=True):
            stated = unit.costs is not None and (meter not in rows or rows[meter][2])
            rows[meter] = owner, unit.resource.name if unit.is_pseudo else "", stated
    return pd.DataFrame(
        [(meter, *row) for meter, row in rows.items()], columns=["resource", "owner", "plant", "costs_stated"]
    )


def profits(result: ResultTables) -> pd.DataFrame:
    """A row for each owner, combined-cycle plant and resource, in that order and by name.

    The columns are `level` (one of LEVELS), `name`, FIGURES and `costs_stated`, which is false if any part of it has
    no `costs`, so that its offers stand in. A plant's resources are its CTs and its ST. Demand has no row.
    """
    statement = with_owners(result.statement)
    rows = accounts_of(result.case).merge(statement[["resource", *FIGURES]].astype({"resource": str}), on="resource")
    how = {**dict.fromkeys(FIGURES, "sum"), "costs_stated": "all"}
    levels = {level: rows[rows[level] != ""].groupby(level).agg(how).rename_axis("name") for level in LEVELS}
    table = pd.concat(levels, names=["level"]).reset_index()
    return table.assign(**{name: table[name].round(2) + 0.0 for name in FIGURES})


def parties(case: Case, owners: Iterable[str] = (), resources: Iterable[str] = ()) -> list[Party]:
    """The rows of `profits` that `--owner` and `--resource` ask for. A pseudo-unit's is its plant's."""
    accounts = accounts_of(case)
    known_owners = {name: ("owner", name) for name in sorted(set(accounts["owner"]) - {""})}
    known = {name: ("resource", name) for name in accounts["resource"]}
    for unit in units_of(case):
        if unit.is_pseudo:
            known[unit.name] = known[unit.resource.name] = "plant", unit.resource.name
    found, faults = [], []
    for what, names, options in ("owner", owners, known_owners), ("resource", resources, known):
        for name in names:
            if name in options:
                found.append(options[name])
            else:
                hint = did_you_mean(name, options, "the case has") if options else "; give a resource an `owner`"
                faults.append(f"--{what} {name}: there is no such {what}{hint}")
    if faults:
        raise InputError(*faults)
    return list(dict.fromkeys(found))


def resources_of(case: Case, chosen: Iterable[Party]) -> list[str]:
    """The resources and turbines of some parties, in the parties' order."""
    accounts = accounts_of(case)
    names = (name for level, party in chosen for name in accounts.loc[accounts[level] == party, "resource"])
    return list(dict.fromkeys(names))


def headed_by(table: pd.DataFrame, chosen: Iterable[Party]) -> pd.DataFrame:
    """Rows of `profits`: those chosen, in their order, and then the rest by the size of their profit."""
    places = {tuple(party): place for place, party in enumerate(chosen)}
    order = [places.get(party, len(places)) for party in zip(table["level"], table["name"], strict=True)]
    ranked = table.assign(order=order, size=-table["profit"].abs()).sort_values(["order", "size"], kind="stable")
    return ranked.drop(columns=["order", "size"])


def profit_summary(result: ResultTables) -> dict[str, dict[str, float]]:
    table = profits(result)
    by_level = {level: table[table["level"] == level] for level in LEVELS}
    return {
        f"{level}s": dict(zip(rows["name"], rows["profit"].tolist(), strict=True)) for level, rows in by_level.items()
    }
