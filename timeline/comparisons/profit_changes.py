"""Whose profit changed between two runs, whose should be read first, and when it is not like for like (S8)."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress

import pandas as pd

from timeline.case.checks.costs import is_stated
from timeline.case.paths import cost_of_offer, locate
from timeline.case.places import Location, value_at
from timeline.case.schema import Case
from timeline.comparisons.case_differences import Difference
from timeline.errors import InputError
from timeline.runs.result import Result
from timeline.summaries.intervals import some_of
from timeline.summaries.profits import LEVELS, Party, accounts_of, parties, profits

PARTS = ("energy_mwh", "net_amount", "cost")
"""What a change in profit is shown with."""


def holders(a: Case, b: Case) -> pd.DataFrame:
    """Each resource's plant and owner. B's stand for both, or an owner that only B names would gain all it earns."""
    both = pd.concat([accounts_of(b), accounts_of(a)]).set_index("resource", drop=False)[list(LEVELS)]
    return both.mask(both == "").groupby(level=0).first().fillna("")


def by_party(values: Mapping[str, float] | pd.Series, held: pd.DataFrame) -> pd.Series:
    """Figures by resource, summed by level and name."""
    each = pd.Series(values, dtype=float).reindex(held.index, fill_value=0.0)
    sums = {level: each.groupby(held[level]).sum().drop("", errors="ignore") for level in LEVELS}
    return pd.concat(sums, names=["level", "name"]).round(2) + 0.0


def asked_for(a: Case, b: Case, owners: Iterable[str], resources: Iterable[str]) -> list[Party]:
    """A name need only be in one of the cases."""
    found = []
    for names in [*(([name], []) for name in owners), *(([], [name]) for name in resources)]:
        try:
            found += parties(b, *names)
        except InputError as error:
            try:
                found += parties(a, *names)
            except InputError:
                raise error from None
    return found


def _in_resources(case: Case, found: Iterable[Difference]) -> Iterator[Location]:
    for difference in found:
        with suppress(ValueError):  # only the other case has it
            if (location := locate(case.document, difference.target or difference.path))[0] == "resources":
                yield location


def _whose_input_changed(a: Case, b: Case, found: list[Difference]) -> list[Party]:
    inputs = [each for each in found if not each.path.endswith(".owner")]
    changed: list[Party] = []
    for case in a, b:
        names = {case.resources[int(location[1])].name for location in _in_resources(case, inputs)}
        changed += parties(case, resources=sorted(names))
    return changed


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


def cost_warnings(a: Case, b: Case, found: list[Difference]) -> list[str]:
    uncosted, recosted = [], []
    for case in a, b:
        for location in _in_resources(case, found):
            if "costs" in location[2:]:
                recosted.append(case.resources[int(location[1])].name)
            elif (offer := cost_of_offer(case.document, location)) and not is_stated(case.document, *offer):
                uncosted.append(str(value_at(case.document, (*offer[0], "name"))))
    sentences = {
        "The offers of {} differ, with no `costs` to reckon profit on. Each offer is taken for the cost, so a markup "
        "shows as a loss.": uncosted,
        "The `costs` of {} differ, and that is part of the change in profit.": recosted,
    }
    return [text.format(some_of(list(dict.fromkeys(names)))) for text, names in sentences.items() if names]
