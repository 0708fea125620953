"""Ranking, intervals and the backtest, from invented records."""

import math

import pytest

from tests.markets import generator, market
from timeline.cli.shared.study_lines import study_lines
from timeline.studies.definition import Definition
from timeline.studies.jobs import Job
from timeline.studies.members import Member, Membership
from timeline.studies.table import tabulate
from timeline.studies.worker import FIGURES

CASE = market(10, [generator("mine", 1, 10, owner="Acme"), generator("rival", 2, 10)])
DATES = ["2025-02-28", "2025-06-03", "2025-06-04"]


def tabulated(figures, keys=("variant", "date", "repeat"), ranked=(("owner", "Acme"),), job=str, **more):
    """`figures` has mine's profit for each member's `keys`, which is also the production cost. None is a failure."""
    members, records = [], {}
    for values, profit in figures.items():
        factors = {"variant": "base", "date": DATES[0], "seed": 1, **dict(zip(keys, values, strict=True))}
        members.append(Member(str(values), factors, Job(job(values), b"", {})))
        statement = {"resource": ["mine", "rival"], **{name: [profit, 7] for name in FIGURES}}
        done = {"status": "done", "production_cost": profit, "statement": statement}
        record = {"status": "failed", "error": "no room"} if profit is None else done
        records[job(values)] = record | {name: each[values] for name, each in more.items()}
    grid = {key: [0] for key in keys if "." in key}
    return tabulate(Definition(name="x", grid=grid), Membership(members, {"": CASE}, list(ranked)), records)


def three_days(variant, gains, scatter=0):
    return {
        (variant, date, repeat): level + gain + scatter * (2 * repeat - 3)
        for date, level, gain in zip(DATES, (1000, 5000, 9000), gains, strict=True)
        for repeat in (1, 2)
    }


def test_a_lead_can_be_clear_on_these_days_and_doubtful_on_others():
    study = tabulated(
        three_days("cost", [0] * 3) | three_days("high", [-500] * 3) | three_days("low", [0, 300, 600], 30)
    )
    assert study.ranking[["rank", "variant", "profit"]].to_numpy().tolist() == [
        [1, "low", 5300],
        [2, "cost", 5000],
        [3, "high", 4500],
    ]
    # Each day's mean has a standard error of 30, so that of all three is 30 / sqrt(3); t with 3 degrees is 3.182.
    # The days' means have one of 300 / sqrt(3), and t with 2 degrees is 4.303.
    low = study.ranking.iloc[0]
    assert low[["difference_low", "difference_high"]].tolist() == pytest.approx([300 - 55.1, 300 + 55.1], abs=0.1)
    assert low[["other_days_low", "other_days_high"]].tolist() == pytest.approx([300 - 745.2, 300 + 745.2], abs=0.1)
    assert study.means["cost_change_error"][2] == pytest.approx(300 / math.sqrt(3), abs=0.01)
    assert study.findings == (
        "Acme earns most under 'low': $5,300 on average, which is $300 more than under 'cost'.",
        "  On these dates, that lead can be told from noise (95%: +$245 to +$355).",
        "  It leads on 2 of 3 dates and trails on 0. "
        "On others like them the lead may not hold (95%: -$445 to +$1,045).",
    )
    profits = study.differences.query("variant == 'high' and level != 'total'")
    assert profits[["name", "difference_mean", "verdict"]].to_numpy().tolist() == [
        ["Acme", -500, "steady"],
        ["mine", -500, "steady"],
        ["rival", 0, "none"],
    ]


def test_other_days_are_known_no_better_than_these():
    row = tabulated(three_days("cost", [0] * 3) | three_days("low", [10] * 3, 30)).ranking.iloc[0]
    assert row["other_days_low"] == row["difference_low"] == pytest.approx(10 - 55.1, abs=0.1)


def test_no_variant_wins_by_failing_on_a_poor_day():
    figures = three_days("cost", [0] * 3) | three_days("worse", [-100] * 3)
    study = tabulated(figures | {("worse", DATES[0], repeat): None for repeat in (1, 2)})
    assert study.ranking[["variant", "members", "profit"]].to_numpy().tolist() == [
        ["cost", 4, 7000],
        ["worse", 4, 6900],
    ]
    assert "left out too" in study.findings[-1]
    study = tabulated(three_days("cost", [0] * 3) | dict.fromkeys(three_days("broken", [0] * 3)))
    assert (study.ranking["profit"][0], study.ranking["rank"].isna().tolist(), study.findings) == (5000, [0, 1], ())
    assert list(study_lines(study))


def test_a_grid_is_ranked_itself_and_with_variants_is_what_they_are_ranked_at():
    study = tabulated({(0,): 50, (5,): 80, (9,): 80}, ["gas.offer+"], [("owner", "Acme"), ("resource", "rival")])
    assert study.ranking["rank"].tolist() == [1, 1, 3]
    assert study.findings == (
        "Acme + rival earns most under 'gas.offer+=5' and 'gas.offer+=9': $87, which is $30 more than under "
        "'gas.offer+=0'.",
        "  That lead has no error bar; `repeats` would tell it from noise.",
    )
    study = tabulated({("a", 1): 10, ("a", 2): 90, ("b", 1): 20, ("b", 2): 90}, ["variant", "demand.x"])
    assert study.ranking["difference_mean"].tolist() == [10, 0, 0, 0]
    assert study.findings[-1] == "At demand.x=2, Acme earns the same under all: $90."


def test_seeds_that_give_the_same_cases_do_not_narrow_an_interval():
    figures = {
        (name, seed, repeat): gain * repeat
        for name, gain in (("a", 0), ("b", 10))
        for seed in (1, 2)
        for repeat in (1, 2, 3)
    }
    study = tabulated(figures, ["variant", "seed", "repeat"], job=lambda values: str(values[::2]))
    assert study.ranking["difference_high"][0] == pytest.approx(20 + 24.84, abs=0.01)
    assert math.isnan(study.ranking["other_days_high"][0])


def test_a_backtest_weighs_every_hour_alike_by_season_and_over_all():
    def card(hours, mae, yesterday, note=""):
        row = {"quantity": "price", "name": "DAM", "unit": "$/MWh", "hours": hours, "observed": 40, "bias": -mae}
        return {name: [value] for name, value in {**row, "mae": mae, "yesterday_mae": yesterday, "note": note}.items()}

    cards = {(DATES[0],): card(24, 10, None), (DATES[1],): card(24, 2, 8), (DATES[2],): card(12, 5, 2, "a stand-in")}
    study = tabulated(dict.fromkeys(cards, 0), ["date"], (), scorecard=cards)
    assert study.scorecard.query("by != 'day'")[["period", "days", "mae", "yesterday_mae"]].to_numpy().tolist() == [
        ["winter", 1, 10, pytest.approx(math.nan, nan_ok=True)],
        ["summer", 2, 3, 6],
        ["all", 3, 5.8, 6],
    ]
    lines = [line.split() for paragraph in study_lines(study) for line in paragraph]
    assert ["summer", "2", "3.0", "(6.0)", "-", "-", "-", "-"] in lines
    assert ["DAM", "$/MWh:", "a", "stand-in."] in lines
