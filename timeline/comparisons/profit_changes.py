"""Whose profit changed between two runs, and whose should be read first (S8)."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress

import pandas as pd

from timeline.case.paths import locate
from timeline.case.schema import Case
from timeline.comparisons.case_differences import Difference
from timeline.errors import InputError
from timeline.runs.result import Result
from timeline.summaries.profits import LEVELS, Party, accounts_of, parties, profits

PARTS = ("energy_mwh", "net_amount", "cost")
"""What a change in profit is shown with."""


def holders(*cases: Case) -> pd.DataFrame:
    """Each resource's plant and owner. The last named stands for all, or a new name would gain all that it earns."""
    both = pd.concat(map(accounts_of, reversed(cases))).set_index("resource", drop=False)[list(LEVELS)]
    return both.mask(both == "").groupby(level=0).first().fillna("")


def by_party(values: Mapping[str, float] | pd.Series, held: pd.DataFrame) -> pd.Series:
    """Figures by resource, summed by level and name."""
    each = pd.Series(values, dtype=float).reindex(held.index, fill_value=0.0)
    sums = {level: each.groupby(held[level]).sum().drop("", errors="ignore") for level in LEVELS}
    return pd.concat(sums, names=["level", "name"]).round(2) + 0.0


def asked_for(cases: Sequence[Case], owners: Iterable[str], resources: Iterable[str]) -> list[Party]:
    """A name need only be in one of the cases."""
    found = []
    for names in [*(([name], []) for name in owners), *(([], [name]) for name in resources)]:
        for case in cases:
            try:
                found += parties(case, *names)
                break
            except InputError as error:
                fault = error
        else:
            raise fault
    return found


def changed_resources(case: Case, found: Iterable[Difference]) -> set[str]:
    """A new owner is no change to a resource."""
    names = set()
    for difference in (each for each in found if not each.path.endswith(".owner")):
        with suppress(ValueError):  # only the other case has it
            if (location := locate(case.document, difference.target or difference.path))[0] == "resources":
                names.add(case.resources[int(location[1])].name)
    return names


def _whose_input_changed(a: Case, b: Case, found: list[Difference]) -> list[Party]:
    return [party for case in (a, b) for party in parties(case, resources=sorted(changed_resources(case, found)))]


def _with_their_like(chosen: list[Party], held: pd.DataFrame) -> set[Party]:
    """The parties, their resources, and the plants and owners of those."""
    rows = [row for row in held.to_dict("records") if any((level, row[level]) in chosen for level in LEVELS)]
    return {(level, row[level]) for row in rows for level in LEVELS}


def profit_changes(a: Result, b: Result, found: list[Difference], asked: list[Party]) -> pd.DataFrame:
    """In each level: those asked for, then those whose input changed, then the rest by how far they moved."""
    held = holders(a.case, b.case)
    ours, theirs = (profits(each).query("level == 'resource'").set_index("name") for each in (a, b))
    table = pd.DataFrame({"a": by_party(ours["profit"], held), "b": by_party(theirs["profit"], held)})
    table["difference"] = (table["b"] - table["a"]).round(2) + 0.0
    for name in PARTS:
        table[f"{name}_difference"] = (by_party(theirs[name], held) - by_party(ours[name], held)).round(2) + 0.0
    related, changed = (_with_their_like(each, held) for each in (asked, _whose_input_changed(a.case, b.case, found)))
    table["asked_for"], table["input_changed"] = table.index.isin(asked), table.index.isin(changed)

    def place(party: Party) -> tuple[object, ...]:
        chosen = asked.index(party) if party in asked else len(asked) + (party not in related)
        return LEVELS.index(party[0]), chosen, party not in changed, -abs(table.at[party, "difference"])

    return table.loc[sorted(table.index, key=place)].reset_index()
