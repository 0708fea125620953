"""What must hold of any plain market, worked from its own numbers with no rule book.

`python -m tests.plain_properties 0 1000 --solver highs` checks a range of seeds.
"""

import argparse
import sys

import numpy as np

import timeline
from tests.plain_markets import is_foreseen, plain_market

MWH = 0.02
ROUNDING = 5e-5  # of each violation, which the table gives to four places; times its penalty, that can be $5
DOLLARS = 1  # for the tables' rounding, beside a millionth of the cost
ENERGY_LIMITS = ("max_daily_energy", "min_daily_energy", "cascade", "storage_target")


def _by_resource(rows):
    return {name: own.sort_values("start") for name, own in rows.groupby("resource")}


def _strayed(link, dispatch):
    upstream, downstream = (
        dispatch[link[end]].energy_mw.to_numpy().reshape(24, 12).mean(axis=1) for end in ("upstream", "downstream")
    )
    pond = lost_or_made = 0
    for hour in range(link["lag"], 24):
        water = pond + link["ratio"] * upstream[hour - link["lag"]] - downstream[hour]
        pond = np.clip(water, 0, link["pondage_mwh"] if hour < 23 else 0)
        lost_or_made += abs(water - pond)
    return lost_or_made


def _counted(resource, rows):
    """The least and most MWh that count against a daily limit: a unit that may be leaving is not judged."""
    if resource["type"] != "non_quick_start":
        return (rows.energy_mw.sum() / 12,) * 2
    return tuple(rows.energy_mw[rows.flag.isin(flags)].sum() / 12 for flags in (["AtMLP"], ["AtMLP", "EvalSD"]))


def _unaccounted(market, result):
    dispatch, due = _by_resource(result.dispatch), {}
    for resource in market["resources"]:
        name, rows = resource["name"], dispatch[resource["name"]]
        if "max_daily_energy" in resource:
            due["max_daily_energy", name] = [
                max(mwh - resource["max_daily_energy"], 0) for mwh in _counted(resource, rows)
            ]
        if "min_daily_energy" in resource:
            due["min_daily_energy", name] = [max(resource["min_daily_energy"] - rows.energy_mw.sum() / 12, 0)]
        if resource["type"] == "storage":
            gains = -rows.energy_mw * np.where(rows.energy_mw < 0, resource.get("charge_efficiency", 1), 1) / 12
            level = resource["initial"]["mwh"] + gains.cumsum()
            if (level - rows.stored_mwh).abs().max() > MWH or not level.between(-MWH, resource["max_mwh"] + MWH).all():
                yield f"{name}'s charge does not add up"
            due["storage_target", name] = [
                abs(level.iloc[-1] - resource.get("end_of_day_mwh", resource["initial"]["mwh"]))
            ]
    for link in market.get("cascades", ()):
        due["cascade", f"{link['upstream']} to {link['downstream']}"] = [_strayed(link, dispatch)]
    rows = result.violations
    reported = rows[rows.engine == "RT"].groupby(["constraint", "name"]).amount.sum()
    for key, amounts in due.items():
        if not min(amounts) - MWH <= (found := reported.get(key, 0)) <= max(amounts) + MWH:
            yield f"{' of '.join(key)} is broken by {max(amounts):.3f} MWh, but {found:.3f} is reported"


def _area(offer, mw):
    starts = [0, *(end for _, end in offer[:-1])]
    return sum(price * (mw.clip(start, end) - start).sum() for (price, end), start in zip(offer, starts, strict=True))


def cost(market, rows, violations, hours):
    """As offered, with each violation at its penalty."""
    total, outputs = 0, _by_resource(rows)
    for resource in market["resources"]:
        offers = {"energy_mw": resource.get("offer", [[0, 1]])}
        offers |= {f"or_{product.lower()}_mw": offer for product, offer in resource.get("reserve_offers", {}).items()}
        total += hours * sum(_area(offer, outputs[resource["name"]][column]) for column, offer in offers.items())
    lasts = np.where(violations.constraint.isin(ENERGY_LIMITS), 1, hours)
    return total + (violations.amount * violations.penalty * lasts).sum()


def faults(market, result, foreseen):
    found = [f"{run.run} is {run.status}" for run in result.runs.itertuples() if run.status != "optimal"]
    found += _unaccounted(market, result)
    if foreseen:
        broken, plans = result.violations, result.schedules
        planned = cost(market, plans[plans.engine == "DAM"], broken[broken.engine == "DAM"], 1)
        real = cost(market, result.dispatch, broken[broken.engine == "RT"], 1 / 12)
        rounding = ROUNDING * broken.penalty[broken.engine != "PD"].sum()
        if real > planned + DOLLARS + rounding + 1e-6 * abs(planned):
            found.append(f"RT costs ${real:,.2f}, and the DAM ${planned:,.2f}")
    return found


def faults_of_seed(seed, solver, audit):
    market = plain_market(seed, solver)
    result = timeline.simulate(timeline.load_case(market))
    return faults(market, result, is_foreseen(seed)) + [str(breach) for breach in (result.audit() if audit else ())]


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.plain_properties", description="Check plain markets.")
    parser.add_argument("first", type=int, help="the first seed")
    parser.add_argument("end", type=int, help="one past the last seed")
    parser.add_argument("--solver", default="scipy")
    parser.add_argument("--audit", action="store_true", help="audit each result too")
    arguments = parser.parse_args()
    seeds, failed = range(arguments.first, arguments.end), []
    for seed in seeds:
        try:
            found = faults_of_seed(seed, arguments.solver, arguments.audit)
        except Exception as error:  # one crash must not end a long sweep
            found = [f"{type(error).__name__}: {error}"]
        failed += [seed] * bool(found)
        print(seed, f"FAILED ({len(found)}): {'; '.join(found[:3])}" if found else "ok", flush=True)
    print(f"{len(seeds) - len(failed)} of {len(seeds)} pass with {arguments.solver}.", *failed)
    return bool(failed)


if __name__ == "__main__":
    sys.exit(main())
