"""Whose profit a comparison shows first, and what it warns of."""

import pytest

import timeline
from tests.case.test_costs import plant
from tests.markets import day_ahead, generator
from timeline.cli import main

FARMS = [generator(f"farm {number}", 0, 140, owner="Wind") for number in range(2)]


def run(price, **more):
    """Mine is the marginal unit, at 10 MW, until a rival is at $60."""
    return day_ahead(290, [*FARMS, generator("mine", price, 20, **more), generator("rival", 60, 100)])


@pytest.fixture(scope="module")
def costed():
    return [run(price, owner="Acme", costs={"energy": 30}) for price in (40, 50)]


def test_the_resource_that_changed_leads_those_that_gained_more(costed, tmp_path, capsys):
    folders = [str(result.save(tmp_path / name)) for result, name in zip(costed, "ab", strict=True)]
    assert main(["compare", *folders]) == 0
    shown = capsys.readouterr().out
    lines = [line.split() for line in shown.splitlines()]
    figures = ["*", "2,400", "4,800", "+2,400", "0", "+2,400", "0"]
    assert [lines[at + 1] for at, line in enumerate(lines) if line[:2] == ["Profit", "by"]] == [
        ["Acme", *figures],
        ["mine", *figures],
    ]
    assert "The cause:" in shown
    assert "Warning" not in shown
    assert main(["compare", *folders, "--owner", "Acne"]) == 2
    assert "did you mean 'Acme'" in capsys.readouterr().err


def test_those_asked_for_come_first(costed):
    profits = timeline.compare(*costed, owner="Wind", resource="rival").profits
    assert profits.groupby("level").head(2)["name"].tolist() == ["Wind", "Acme", "rival", "farm 0"]
    assert profits["difference"][0] == 280 * 24 * 10


def test_an_owner_named_once_counts_on_both_sides(costed):
    comparison = timeline.compare(run(40), costed[1])
    assert comparison.leading()[["name", "a", "b"]].to_numpy().tolist() == [["Acme", 0, 240 * (50 - 30)]]
    assert comparison.warnings[0].startswith("The offers of mine differ, with no `costs`")


def test_a_pseudo_units_offer_puts_its_plant_first():
    pair = [
        day_ahead(500, [plant({"offer": [[price, 150]]}, costs={"energy": 30}), generator("rest", 50, 600)])
        for price in (41, 55)
    ]
    comparison = timeline.compare(*pair)
    assert comparison.leading()[["level", "name", "difference"]].to_numpy().tolist() == [
        ["plant", "plant", -150 * 24 * (50 - 30)]
    ]
    assert not comparison.warnings


def test_a_difference_under_the_noise_is_given_no_cause():
    # 240 MWh at a cent more, where the day costs $120,000 and a two-thousandth of that is $60.
    pair = [day_ahead(260, [generator("base", 18.4, 250), generator("mine", price, 20)]) for price in (40, 40.01)]
    story = timeline.compare(*pair).story()
    assert "Their inputs differed by then:" in story
    assert "by about $60, so it could explain the difference in production cost (+$2)" in story[-1]
