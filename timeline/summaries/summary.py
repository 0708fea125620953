"""A result's headline figures, as plain data."""

import platform
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from importlib.metadata import version
from typing import Any

import numpy as np
import pandas as pd
from pandas.api.types import union_categoricals

from timeline.case.clock import INTERVALS_PER_HOUR
from timeline.case.resources import CombinedCycle
from timeline.case.schema import Case
from timeline.results.files import FORMAT
from timeline.results.result_tables import SETTLEMENT_TABLES, ResultTables
from timeline.results.rows import Rows
from timeline.results.versions import exemption_note
from timeline.results.wording import rounded
from timeline.settlement import settle
from timeline.settlement.costs import production_cost
from timeline.summaries.losses import losses_under_evalsd
from timeline.summaries.mitigation import mitigation_summary
from timeline.summaries.profits import profit_summary
from timeline.summaries.water import water_and_charge
from timeline.version import __version__

ENGINES = ("DAM", "PD", "RT")
_LIBRARIES = ("cvxpy", "scipy", "highspy", "numpy", "pandas", "simpy")
_BREACHES_KEPT = 20


def turbine_names(case: Case) -> list[str]:
    """CTs and STs, whose rows repeat their pseudo-unit's starts and instructions (U8)."""
    plants = [resource for resource in case.resources if isinstance(resource, CombinedCycle)]
    steam = [plant.steam_turbine.name for plant in plants]
    return steam + [unit.combustion_turbine.name for plant in plants for unit in plant.pseudo_units]


def final_parts(table: Rows, engine: str, columns: Sequence[str] | None = None) -> Iterator[pd.DataFrame]:
    """An engine's last word on each period: the DAM of its day, the last PD run that covered it, or RT."""
    parts = table.frames(columns and ["run", "start", *columns], engine=engine)
    if engine == "RT":
        yield from parts
        return
    last: dict[Any, str] = {}
    for rows in table.frames(["run", "start"], engine=engine):
        for run, start in rows.dropna().drop_duplicates().itertuples(index=False):
            last[start] = f"DAM-{start:%Y%m%d}" if engine == "DAM" else max(str(run), last.get(start, ""))
    for rows in parts:
        codes, starts = pd.factorize(rows["start"])
        due = np.array([*(last.get(start) for start in starts), None], dtype=object)
        yield rows[rows["run"].to_numpy(dtype=object) == due[codes]]


def final_rows(table: pd.DataFrame, engine: str) -> pd.DataFrame:
    return pd.concat(final_parts(Rows.of(table), engine))


def _prices(result: ResultTables) -> dict[str, dict[str, float]]:
    zonal = result.rows("prices").frame(["run", "engine", "start", "lmp"], bus="ONTARIO")
    zonal = zonal[zonal["start"] < result.case.clock.time(result.case.clock.end)]
    by_engine = {engine: final_rows(zonal, engine)["lmp"].dropna() for engine in ENGINES}
    return {
        engine: {"mean": rounded(lmp.mean()), "min": rounded(lmp.min()), "max": rounded(lmp.max())}
        for engine, lmp in by_engine.items()
        if len(lmp)
    }


def _sums(parts: Iterator[tuple[pd.Series, pd.Series]]) -> pd.Series:
    """From parts of values and their keys, each key's sum. One sum of them all is the same wherever they were cut."""
    values, keys = zip(
        *((own.to_numpy(dtype=float), pd.Categorical(key.astype(str))) for own, key in parts), strict=True
    )
    joined = pd.Series(np.concatenate(values), copy=False)
    return joined.groupby(union_categoricals(keys, sort_categories=True), observed=True).sum()


def item_totals(settlement: Rows) -> pd.Series:
    return _sums((rows["amount"], rows["item"]) for rows in settlement.frames(["item", "amount"]))


def _energy_by_fuel(dispatch: Rows) -> dict[str, float]:
    """MWh injected. Withdrawals are left out, and so are pseudo-units, whose CT and ST carry their energy."""
    parts = dispatch.frames(["fuel", "pseudo_unit", "energy_mw"])
    injected = ((rows["energy_mw"].clip(lower=0).where(~rows["pseudo_unit"], 0), rows["fuel"]) for rows in parts)
    energy = _sums(injected) / INTERVALS_PER_HOUR
    return {str(fuel): rounded(mwh, 3) for fuel, mwh in energy.sort_values(ascending=False).items() if mwh > 0}


def _counts(rows: pd.DataFrame, outer: str, inner: str) -> dict[str, dict[str, int]]:
    counts: dict[str, dict[str, int]] = {}
    for (first, second), number in Counter(zip(rows[outer], rows[inner], strict=True)).items():
        counts.setdefault(first, {})[second] = number
    return counts


def _violations(violations: pd.DataFrame) -> list[dict[str, Any]]:
    return [
        {
            "engine": engine,
            "constraint": constraint,
            "name": name,
            "periods": int(rows["start"].nunique()),
            "largest": rounded(rows["amount"].max(), 6),
            "first": rows["start"].min().isoformat(),
        }
        for engine in reversed(ENGINES)
        for (constraint, name), rows in violations[violations["engine"] == engine].groupby(
            ["constraint", "name"], observed=True
        )
    ]


def _compliance(outside: pd.DataFrame) -> list[dict[str, Any]]:
    return [
        {
            "name": name,
            "intervals": len(rows),
            "largest_mw": rounded((rows["metered_mw"] - rows["dispatch_mw"]).abs().max()),
            "first": rows["start"].min().isoformat(),
        }
        for name, rows in outside.groupby("name", observed=True)
    ]


def verdict(result: ResultTables, breaches: Sequence[object]) -> dict[str, Any]:
    found = {"breaches": len(breaches), "first": [str(breach) for breach in breaches[:_BREACHES_KEPT]]}
    return found | ({"note": note} if (note := exemption_note(result)) else {})


def _summarise(result: ResultTables) -> dict[str, Any]:
    case, dispatch = result.case, result.rows("dispatch")
    turbines = turbine_names(case)
    instructions = result.commitments[~result.commitments["resource"].isin(turbines)]
    decommitments = instructions[instructions["action"] == "DECOM"]
    states = dispatch.frames(["resource", "thermal_state"])
    started = pd.concat(rows.loc[rows["thermal_state"] != "", "resource"] for rows in states)
    costs = {name: rounded(amount) for name, amount in production_cost(result).items()}
    energy = _energy_by_fuel(dispatch)
    items = item_totals(result.rows("settlement"))
    return {
        "format": FORMAT,
        "versions": {
            "timeline": __version__,
            "settlement": result.settled_by,
            "python": platform.python_version(),
            **{library: version(library) for library in _LIBRARIES},
        },
        "case": {"name": case.name, "date": case.date.isoformat(), "days": case.days, "resources": len(case.resources)},
        "branch": None,
        "totals": {
            "production_cost": costs.pop("total"),
            "energy_mwh": rounded(sum(energy.values()), 3),
            "load_payment": rounded(-items.get("load_energy", 0) - items.get("load_forecast_deviation", 0)),
            "uplift": rounded(-items.get("uplift", 0)),
            "starts": int((~started.isin(turbines)).sum()),
            "extensions": int((instructions["action"] == "EXTEND").sum()),
            "decommitments": len(decommitments),
            "decommitments_confirmed": int(decommitments["confirmed"].notna().sum()),
            "violations": len(result.violations),
        },
        "costs": costs,
        "energy_by_fuel": energy,
        **water_and_charge(result),
        "losses_under_evalsd": losses_under_evalsd(result),
        **mitigation_summary(result),
        "prices": _prices(result),
        "settlement": {str(item): rounded(amount) for item, amount in items.items()},
        "profit": profit_summary(result),
        "runs": dict(sorted(_counts(result.runs, "engine", "status").items())),
        "failed_runs": result.runs.loc[result.runs["status"] == "failed", "run"].tolist(),
        "instructions": _counts(instructions, "action", "kind"),
        "violations": _violations(result.violations),
        "compliance": _compliance(result.compliance),
        "warnings": [
            {"market_time": record["market_time"], "message": record.get("message", record["event"])}
            for record in result.events
            if record.get("level") == "warning"
        ],
        "audit": None,
        "timings": {name: rounded(seconds, 3) for name, seconds in result.timings.items()},
    }


class Summarised(ResultTables):
    """Tables that settle and summarise themselves on first use: all that a report reads."""

    def held(self, table: str) -> Rows | pd.DataFrame:
        if table in SETTLEMENT_TABLES and table not in vars(self):
            for name, settled in vars(settle(self)).items():
                vars(self).setdefault(name, settled)
        return super().held(table)

    @cached_property
    def summary(self) -> dict[str, Any]:
        """The headline figures, as summary.json holds them."""
        return _summarise(self)
