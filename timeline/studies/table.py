"""From the records of a study's jobs to its tables."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from timeline.case.values import Array
from timeline.comparisons.profit_changes import holders
from timeline.studies.backtest import backtest_of
from timeline.studies.definition import Definition
from timeline.studies.differences import differences_in_words, differences_of
from timeline.studies.members import Member, Membership
from timeline.studies.pairing import Pairing
from timeline.studies.ranking import Ranking
from timeline.studies.worker import FIGURES, by_resource
from timeline.summaries.intervals import TOTAL
from timeline.summaries.outcomes import OUTCOMES
from timeline.summaries.profits import LEVELS, Party
from timeline.summaries.study import StudyResult

Record = dict[str, Any]


def _table(members: list[Member], records: list[Record], grid: list[str]) -> pd.DataFrame:
    kept = ["status", *OUTCOMES, "breaches", "folder", "error"]
    rows = [
        {"member": member.label, **member.factors, **{name: record.get(name) for name in kept}}
        for member, record in zip(members, records, strict=True)
    ]
    table = pd.DataFrame(rows).astype(dict.fromkeys([*OUTCOMES, "breaches"], float))
    # A column of a table holds numbers or text, not both.
    return table.assign(**{path: table[path].map(str) for path in grid if table[path].dtype == object})


def _means(table: pd.DataFrame, grid: list[str]) -> pd.DataFrame:
    keys, pairing = ["variant", *grid], Pairing(table, grid)
    table = table.assign(cost_change=pairing.less_the_first(table["production_cost"].to_numpy()))
    members = table.groupby(keys, sort=False)["production_cost"].count()
    figures, days = [*OUTCOMES, "cost_change"], [key for key in pairing.draws if key != "repeat"]
    if days:  # a day's repeats are no further evidence on other days
        table = table.groupby([*keys, *days], sort=False)[figures].mean().reset_index()
    groups = table.groupby(keys, sort=False)
    means = groups[figures].mean().assign(cost_change_error=groups["cost_change"].sem()).round(3)
    means.insert(0, "members", members)
    return means.reset_index()


class _Accounts:
    """The members' statements, summed by owner, plant or resource."""

    def __init__(self, membership: Membership, records: list[Record]) -> None:
        self._held = holders(*membership.ownerships.values())
        self._statements = [record.get("statement", {}) for record in records]

    def _by_resource(self, figure: str) -> pd.DataFrame:
        """A resource that a member lacks has 0. A member that failed is in no pair."""
        rows = [by_resource(statement, figure) for statement in self._statements]
        return pd.DataFrame(rows, columns=self._held.index, dtype=float).fillna(0)

    def profits(self, first: Sequence[Party]) -> dict[Party, Array]:
        table = self._by_resource("profit").T
        sums = {level: table.groupby(self._held[level]).sum().drop("", errors="ignore") for level in LEVELS}
        found = {(level, str(name)): row.to_numpy() for level in LEVELS for name, row in sums[level].iterrows()}
        return {party: found[party] for party in (*first, *found) if party in found}

    def together(self, parties: Sequence[Party]) -> dict[str, Array]:
        theirs = pd.concat([self._held[level] == name for level, name in parties], axis=1).any(axis=1)
        return {figure: self._by_resource(figure).loc[:, theirs].sum(axis=1).to_numpy() for figure in FIGURES}


def tabulate(definition: Definition, membership: Membership, by_digest: dict[str, Record]) -> StudyResult:
    members, grid = membership.members, list(definition.grid)
    keys, jobs = ["variant", *grid], [member.job.digest for member in members]
    records = [by_digest[digest] for digest in jobs]
    table, accounts = _table(members, records, grid), _Accounts(membership, records)
    pairing, party = Pairing(table, grid, jobs), " + ".join([name for _, name in dict.fromkeys(membership.ranked)])
    outcomes = {(TOTAL, name): table[name].to_numpy() for name in OUTCOMES}
    differences = differences_of(pairing, outcomes | accounts.profits(membership.ranked))
    ranking, findings = None, list[str]()
    if membership.ranked:
        figures = accounts.together(membership.ranked)
        ranking, after = Ranking(pairing, figures, party), list(table).index("breaches")
        profit = pd.Series(figures["profit"]).where(table["production_cost"].notna()).round(2)
        table.insert(after, "profit", profit + 0.0)
        table.insert(after + 1, "profit_change", pairing.less_the_first(profit.to_numpy()).round(2) + 0.0)
        findings = ranking.findings
    elif definition.repeats and differences is not None:
        against = repr(definition.variants[0].name) if len(definition.variants) > 1 else "the first row"
        findings = list(differences_in_words(differences, keys, against, definition.repeats))
    scorecards = [record.get("scorecard", {}) for record in records]
    return StudyResult(
        definition.name,
        definition.about,
        tuple(name for name in members[0].factors if table[name].nunique() > 1),
        table,
        _means(table, grid),
        differences,
        ranking and ranking.table,
        backtest_of(table[[*keys, "date"]].to_dict("records"), scorecards),
        party,
        tuple(findings),
        tuple(membership.warnings),
        tuple(membership.left_out),
    )
