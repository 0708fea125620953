"""How much hydro moves from one interval to the next, beside what the plan and the load call for."""

import argparse

import pandas as pd

import timeline

GIVEN_TO_RT = ("wind", "solar", "nuclear", "import", "export")


def _by_resource(rows: pd.DataFrame) -> pd.DataFrame:
    return rows.pivot(index="start", columns="resource", values="energy_mw")


def _movement(mw: pd.DataFrame | pd.Series) -> float:
    return float(mw.diff().abs().to_numpy()[1:].sum())


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.movement", description=__doc__)
    parser.add_argument("folder", help="a run folder")
    result = timeline.load_result(parser.parse_args().folder)
    dispatch, schedules = result.dispatch, result.schedules
    standing = schedules[schedules["fuel"] == "hydro"].drop_duplicates(["start", "resource"], keep="last")
    real, planned = _movement(_by_resource(dispatch[dispatch["fuel"] == "hydro"])), _movement(_by_resource(standing))
    demand = pd.Series(sum(entry.of("actual") for entry in result.case.demand))
    given = dispatch[dispatch["fuel"].isin(GIVEN_TO_RT)].groupby("start")["energy_mw"].sum().to_numpy()
    print(f"Hydro moved {real:,.0f} MW. The plan calls for {planned:,.0f}.")
    for name, load in {"demand": demand, "net load": demand - given}.items():
        swings = _movement(load) - _movement(load.groupby(load.index // 12).mean())  # the plan has the hourly trend
        print(f"With {swings:,.0f} for the swings of {name}, that is {real / (planned + swings):.2f} times their sum.")


if __name__ == "__main__":
    main()
