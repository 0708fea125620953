"""Whether a resource's offers were mitigated for an hour, and on what figures (M1-M4)."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from timeline.case.mitigation import OUR_THRESHOLDS
from timeline.explanations.real_time_interval import RealTimeInterval
from timeline.results import wording


def _sentences(test: Any) -> Iterator[str]:
    amount = wording.price if test.item == "energy" else wording.dollars
    offer = f"its {wording.MITIGATED_ITEMS[test.item]} offer of {amount(test.offered)}"
    reference = f"its reference level of {amount(test.reference)}"
    if test.condition == "committed":
        yield f"{test.run} kept {offer} at {reference}, as it was when the unit was committed for this hour (M4)."
        return
    if test.condition.endswith("_guarantee"):
        yield (
            f"In {test.run}, {offer} failed the conduct test against {reference}: its commitment relieved a limit, "
            f"with up to {wording.price(test.congestion)} of congestion at its bus with or without its output, so the "
            f"{test.condition.removesuffix('_guarantee')} thresholds applied in all its hours (M1, M2)."
        )
        yield (
            f"With its guarantee, that commitment would have been paid {wording.price(test.lmp_as_offered)} as offered "
            f"and {wording.price(test.lmp_at_reference)} at reference levels, so the reference level replaced the "
            "offer (M3)."
        )
        return
    yield (
        f"In {test.run}, {offer} failed the conduct test against {reference}: with {wording.price(test.congestion)} "
        f"of congestion at its bus, the {test.condition} thresholds applied (M1, M2)."
    )
    prices = f"{wording.price(test.lmp_as_offered)} as offered and {wording.price(test.lmp_at_reference)}"
    verdict = (
        "so the reference level replaced the offer" if test.mitigated else "within the threshold, so the offer stood"
    )
    yield f"The price there was {prices} at reference levels, {verdict} (M3)."


def _behind_kept(rt: RealTimeInterval, name: str, tests: pd.DataFrame, standing: pd.DataFrame) -> pd.DataFrame:
    """M4: the tests behind the offers that the standing plan only kept."""
    kept, plans = standing.loc[standing["condition"] == "committed", "item"], rt.plans(name)
    tested = tests[tests["item"].isin(kept) & tests["mitigated"] & (tests["condition"] != "committed")]
    runs = plans.loc[(plans["published"] <= rt.time) & plans["run"].isin(tested["run"]), "run"]
    return tested[tested["run"].isin(runs.tail(1))]


def mitigation(rt: RealTimeInterval, name: str) -> Iterator[str]:
    """In the standing plan, which RT follows; and in the DAM, if that settled otherwise."""
    tests, plan = rt.result.rows("mitigation").frame(resource=name, start=rt.hour), rt.standing(name)
    if tests.empty or plan is None:
        return
    standing, dam = (tests[tests["run"] == run] for run in (plan.run, f"DAM-{rt.hour:%Y%m%d}"))
    in_rt, in_dam = (set(rows.loc[rows["mitigated"], "item"]) for rows in (standing, dam))
    earlier = _behind_kept(rt, name, tests, standing)
    told = [*(dam.itertuples() if in_dam != in_rt else ()), *earlier.itertuples(), *standing.itertuples()]
    told = list({test.Index: test for test in told}.values())
    for test in told:
        yield from _sentences(test)
    if rt.dispatched(name) is not None and (in_rt or in_dam):
        used = "the reference levels" if in_rt else "its own offers"
        yield f"RT used {used}, as the standing plan, {plan.run}, did (M4)."
    if told:
        yield OUR_THRESHOLDS
