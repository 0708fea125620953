"""S8: profit is reckoned on costs, and summed by plant and owner."""

import pytest

import timeline
from tests.case.test_costs import plant
from tests.markets import day_ahead, generator
from tests.settlement.by_hand import GAS, Day, between
from timeline.summaries.profits import parties, profits


def row(day, name):
    return day.settle().statement.set_index("resource").loc[name]


def test_each_cost_takes_its_offers_place_and_the_guarantee_still_follows_the_offers():
    gas = {**GAS, "costs": {"energy": 42, "start_up": 3000}}
    found = row(Day(gas).price(50).block("gas", 8, 12, 100).runs("gas", 8, 12, 100), "gas")
    assert found.guarantees == pytest.approx(5000 + 4 * 400)
    assert found.as_offered_cost == pytest.approx(400 * 50 + 5000 + 4 * 400)
    assert found.cost == pytest.approx(400 * 42 + 3000 + 4 * 400)
    assert found.profit == pytest.approx(400 * (50 - 42) + 2000)


def test_the_start_up_cost_covers_the_climb_to_mlp():
    flags = {0: "AtZero", 7.5: "SU", 8: "AtMLP", 12: "AtZero"}
    day = Day({**GAS, "costs": {"energy": 42, "speed_no_load": {"00:00": 0, "10:00": 100}}})
    day.runs("gas", 8, 12, {0: 0, 7.5: 50, 8: 100, 12: 0}, flag=flags)
    assert row(day, "gas").cost == pytest.approx(400 * 42 + 5000 + 2 * 100)


@pytest.mark.parametrize(
    ("energy", "cost"),
    [
        ([[20, 30], [30, 60]], 24 * (30 * 20 + 70 * 30)),  # the last price holds past the curve's end
        ({"00:00": 30, "06:00": []}, 100 * (6 * 30 + 18 * 45)),  # with no cost, the offer stands
    ],
)
def test_a_cost_curve_need_not_cover_the_output(energy, cost):
    assert row(Day(generator("a", 45, 100, costs={"energy": energy})).both("a", 100), "a").cost == pytest.approx(cost)


@pytest.mark.parametrize(("path", "cost"), [("offer", 2400 * 30), ("costs.energy", 1200 * 30 + 1200 * 60)])
def test_an_event_moves_the_cost_only_if_it_sets_the_cost(path, cost):
    event = {"at": "12:00", "type": "set", "path": f"resources.a.{path}", "value": [[60, 100]], "approved": True}
    day = Day(generator("a", 45, 100, costs={"energy": 30}), events=[event]).both("a", 100)
    assert row(day, "a").cost == pytest.approx(cost)


def test_reserve_and_fixed_output_have_costs():
    unit = generator("a", 45, 100, reserve_offers={"10S": [[9, 20]], "30R": [[2, 20]]}, costs={"reserve": {"10S": 1}})
    day = Day(unit, {"name": "b", "type": "fixed", "output": 10, "costs": {"energy": 8}})
    day.both("a", 0, or_10s=20, or_30r=10).both("b", 10)
    assert (row(day, "a").cost, row(day, "b").cost) == pytest.approx((24 * (20 * 1 + 10 * 2), 240 * 8))


def test_what_a_load_or_a_store_takes_is_worth_its_stated_value():
    store = {"name": "store", "type": "storage", "max_mw": 10, "max_mwh": 40, "offer": [[60, 10]], "bid": [[25, 10]]}
    mill = {"name": "mill", "type": "dispatchable_load", "bid": [[2000, 5]], "costs": {"energy": 100}}
    day = Day({**store, "costs": {"energy": 5, "charging": 0}}, mill).price({0: 20, 12: 70})
    day.both("store", {0: -10, 2: 0, 12: 10, 14: 0}).both("mill", between(0, 2, -5))
    assert row(day, "store").profit == pytest.approx(20 * (70 - 20 - 5))
    assert row(day, "mill").bid_value == pytest.approx(10 * 100)


@pytest.fixture(scope="module")
def marked_up():
    """Two pseudo-units of 100 + 50 MW that cost $30 and $33, and offer $41 and $42. The price is $50."""
    both = plant({"costs": {"energy": 33}, "owner": "Zed"}, owner="Acme", costs={"energy": 30, "speed_no_load": 10})
    return day_ahead(500, [both, generator("rest", 50, 600)])


def test_turbines_share_the_cost_and_sum_to_their_plant_and_owners(marked_up):
    first, second, idling = 24 * (50 - 33), 24 * (50 - 30), 24 * 10  # with no MLP, speed-no-load is the CT's
    found = profits(marked_up).set_index(["level", "name"])
    assert found.profit.to_dict() == pytest.approx(
        {
            ("owner", "Acme"): 150 * second + 50 * first - idling,
            ("owner", "Zed"): 100 * first - idling,
            ("plant", "plant"): 150 * (first + second) - 2 * idling,
            ("resource", "CT1"): 100 * first - idling,
            ("resource", "CT2"): 100 * second - idling,
            ("resource", "ST"): 50 * (first + second),
            ("resource", "rest"): 0,
        }
    )
    assert found.index[~found.costs_stated].tolist() == [("resource", "rest")]
    assert marked_up.owners.set_index("owner").profit.to_dict() == marked_up.summary["profit"]["owners"]


def test_an_extra_table_of_the_same_name_is_kept(marked_up, tmp_path):
    result = timeline.load_result(marked_up.save(tmp_path / "first"))
    result.extras["owners"] = mine = result.owners[["owner"]].assign(share=0.5)
    again = timeline.load_result(result.save(tmp_path / "again"))
    assert again.extras["owners"].equals(mine)
    assert again.owners.profit.tolist() == marked_up.owners.profit.tolist()


def test_who_comes_first_is_checked_by_name(marked_up):
    case = marked_up.case
    assert parties(case, ["Zed"], ["PSU2", "plant", "ST"]) == [("owner", "Zed"), ("plant", "plant"), ("resource", "ST")]
    with pytest.raises(timeline.InputError, match="--owner acme: there is no such owner; did you mean 'Acme'"):
        parties(case, ["acme"])
