"""How close a replay came, beside the guess that the day would repeat the day before."""

import pandas as pd

from timeline.case.resources import CombinedCycle
from timeline.case.schema import Case
from timeline.ieso.generator_report import RUNNING_MW
from timeline.ieso.notes import hours_ending
from timeline.ieso.readings import ONTARIO, ZONES
from timeline.results.result_tables import ResultTables

UNITS = {"price": "$/MWh", "output": "MW", "online": "units", "station": "MW", "zone_price": "$/MWh"}
SUMMED = {"online": "gas", "station": "gas and hydro"}
"""The quantities that have one row for all their names, and that row's name."""
FIT = "a fit, not a prediction"


def stations_of(case: Case) -> dict[str, str]:
    """Each turbine's plant. Any other unit is a station by itself."""
    plants = [plant for plant in case.resources if isinstance(plant, CombinedCycle)]
    return {
        turbine.name: plant.name
        for plant in plants
        for turbine in (plant.steam_turbine, *(unit.combustion_turbine for unit in plant.pseudo_units))
    }


def _hourly(table: pd.DataFrame, name: str, value: str) -> pd.Series:
    return table.groupby([table[name], table["start"].dt.floor("h")])[value].mean()


def _binding_prices(result: ResultTables) -> pd.DataFrame:
    """An hourly market's price is that of its last run for the hour."""
    prices = result.rows("prices").frame(["run", "engine", "start", "bus", "lmp"], bus=[ONTARIO, *ZONES])
    return prices.sort_values("run", kind="stable").drop_duplicates(["engine", "start", "bus"], keep="last")


def _simulated(result: ResultTables) -> dict[str, pd.Series]:
    """By quantity, the value for each name and hour."""
    prices = _binding_prices(result)
    zones = prices.assign(name=prices["engine"].astype(str) + " " + prices["bus"].astype(str))
    dispatch, names = result.rows("dispatch"), result.extras["observed"]["name"].unique().tolist()
    by_fuel = dispatch.frame(["fuel", "start", "energy_mw"], pseudo_unit=False)
    units = dispatch.frame(["resource", "start", "energy_mw"], pseudo_unit=False, resource=names)
    station_of = stations_of(result.case)
    by_unit = _hourly(units, "resource", "energy_mw")
    stations = by_unit.rename(lambda name: station_of.get(name, name), level=0).groupby(level=[0, 1]).sum()
    return {
        "price": _hourly(prices[prices["bus"] == ONTARIO], "engine", "lmp"),
        "zone_price": _hourly(zones, "name", "lmp"),
        "output": _hourly(by_fuel.groupby(["fuel", "start"], as_index=False)["energy_mw"].sum(), "fuel", "energy_mw"),
        "online": (by_unit >= RUNNING_MW).astype(float),
        "station": stations,
    }


def _row(quantity: str, name: str, rows: pd.DataFrame) -> dict[str, object]:
    """Errors are summed over the names. For `online`, that is the mean number in the wrong state in an hour."""
    note = "; ".join(dict.fromkeys(part for note in rows["note"].dropna() for part in note.split("; ") if part))
    scored = rows.dropna(subset=["observed", "simulated"])
    error, naive = scored["simulated"] - scored["observed"], scored["yesterday"] - scored["observed"]
    measures = {
        "observed": scored["observed"],
        "simulated": scored["simulated"],
        "bias": error,
        "mae": error.abs(),
        "yesterday_bias": naive,
        "yesterday_mae": naive.abs(),
    }
    means = pd.DataFrame(measures).groupby(scored["start"]).sum(min_count=1).mean().astype(float).round(3)
    hours = scored["start"].nunique()
    return {"quantity": quantity, "name": name, "unit": UNITS[quantity], "hours": hours, **means, "note": note}


def scorecard_of(observed: pd.DataFrame) -> pd.DataFrame:
    """The scorecard of a completed `observed` table, or of several joined together."""
    names = observed["quantity"].map(SUMMED).fillna(observed["name"])
    groups = observed.groupby([observed["quantity"], names], sort=False)
    rows = [_row(quantity, name, rows) for (quantity, name), rows in groups]
    return pd.DataFrame(sorted(rows, key=lambda row: list(UNITS).index(str(row["quantity"]))))


def unmatched_hours(observed: pd.DataFrame) -> pd.DataFrame:
    """By day and name, the hours in which a fit is outside its tolerance. An error is simulated less observed."""
    error = (observed["simulated"] - observed["observed"]).round(3)
    missed = observed.assign(error=error, start=pd.to_datetime(observed["start"]))[error.abs() > observed["tolerance"]]
    rows = []
    for (date, quantity, name), hours in missed.groupby([missed["start"].dt.date, "quantity", "name"], sort=False):
        named = hours_ending(hour in set(hours["start"].dt.hour) for hour in range(24))
        rows.append((str(date), quantity, name, named, len(hours), UNITS[quantity], max(hours["error"], key=abs)))
    rows.sort(key=lambda row: (row[0], list(UNITS).index(row[1])))
    return pd.DataFrame(rows, columns=["date", "quantity", "name", "hours", "count", "unit", "largest_error"])


def score(result: ResultTables) -> dict[str, pd.DataFrame]:
    """The `observed` table with its simulated values, the `scorecard`, and for a matched replay `unmatched`."""
    observed = result.extras["observed"].copy()
    simulated = {quantity: values.to_dict() for quantity, values in _simulated(result).items()}
    keys = zip(observed["quantity"], observed["name"], pd.to_datetime(observed["start"]), strict=True)
    observed["simulated"] = [simulated[quantity].get((name, start), float("nan")) for quantity, name, start in keys]
    observed["simulated"] = observed["simulated"].round(3)
    tables = {"observed": observed, "scorecard": scorecard_of(observed)}
    return tables | ({"unmatched": unmatched_hours(observed)} if "tolerance" in observed else {})


def add_and_score(result: ResultTables, given: dict[str, pd.DataFrame]) -> None:
    """Add the tables that were given with the case. Observations among them make it a replay, which is scored."""
    result.extras.update(given)
    if "observed" in given:
        result.extras.update(score(result))
