"""`+=`, `-=` and `*=`."""

import pytest

from tests.case.test_costs import GAS, market, plant
from tests.markets import DAM_ALONE, generator
from timeline import InputError, load_case, simulate
from timeline.case.known import Knowledge
from timeline.case.reading.loading import parse_assignments
from timeline.runs.branching import _values_set

WIND = {"name": "wind", "type": "variable", "max_mw": 50}
STORE = {"name": "store", "type": "storage", "max_mw": 10, "max_mwh": 40}
STEPS = {"00:00": [[50, 100], [60, 200]], "12:00": []}


def changed(case, *assignments):
    return load_case(case, parse_assignments(assignments)).to_dict()


@pytest.mark.parametrize(
    ("unit", "assignment", "expected"),
    [
        (
            {**GAS, "offer": STEPS},
            "offer+=10",
            {"offer": {"00:00": [[60, 100], [70, 200]], "12:00": []}, "costs": {"energy": STEPS}},
        ),
        (GAS, "offer*=1.1", {"offer": [[55, 200]], "costs": {"energy": [[50, 200]]}}),
        (GAS, "offer.0.0 -= 5", {"offer": [[45, 200]], "costs": {"energy": [[50, 200]]}}),
        ({**GAS, "costs": {"energy": 30}}, "offer+=1", {"offer": [[51, 200]]}),
        (GAS, "costs.energy+=2", {"costs": {"energy": [[52, 200]]}}),
        (GAS, "costs.start_up.cold*=2", {"costs": {"start_up": {"hot": 5000, "warm": 5000, "cold": 10000}}}),
        (GAS, "start_up*=0", {"start_up": 0, "costs": {"start_up": 5000}}),
        (GAS, "speed_no_load+=100", {"speed_no_load": 100, "costs": {"speed_no_load": 0}}),
        (GAS, "mgbdt.cold+=4", {"mgbdt": {"hot": 0, "warm": 0, "cold": 4}}),
        ({**GAS, "ramp": [[200, 4, 6]]}, "ramp*=0.5", {"ramp": [[200, 2, 3]]}),
        (
            {**GAS, "reserve_offers": {"30R": [[2, 40]]}},
            "reserve_offers+=3",
            {"reserve_offers": {"30R": [[5, 40]]}, "costs": {"reserve": {"30R": [[2, 40]]}}},
        ),
        (WIND, "offer-=3", {"offer": [[-3, 50]], "costs": {"energy": [[0, 50]]}}),
        (WIND, "available*=0.5", {"available": 25}),
        ({**WIND, "available": 20}, "available.day_ahead*=1.5", {"available": {"actual": 20, "day_ahead": 30}}),
        (STORE, "bid+=20", {"bid": [[20, 10]], "costs": {"charging": [[0, 10]]}}),
    ],
)
def test_every_number_moves_and_costs_stay_where_they_were(unit, assignment, expected):
    assert changed(market(unit), f"resources.{unit['name']}.{assignment}")["resources"] == [{**unit, **expected}]


def test_a_plant_stands_for_each_of_its_pseudo_units():
    case = market(plant({"costs": {"energy": 33}}, costs={"energy": 30}))
    found = changed(case, "resources.plant.offer+=10", "resources.plant.costs.energy*=2")["resources"][0]
    assert [unit["offer"] for unit in found["pseudo_units"]] == [[[51, 150]], [[52, 150]]]
    assert [part.get("costs") for part in (found, *found["pseudo_units"])] == [{"energy": 60}, {"energy": 66}, None]


def test_a_series_from_a_file_moves_with_its_forecasts_and_their_events(tmp_path):
    (tmp_path / "load.csv").write_text("Hour,MW\n" + "".join(f"{hour},{100 + hour}\n" for hour in range(1, 25)))
    event = {"at": "11:00", "type": "set", "path": "demand.main.pre_dispatch", "value": 50}
    case = market(GAS, demand=[{"actual": {"file": str(tmp_path / "load.csv")}, "peak": 200}], events=[event])
    found = changed(case, "demand*=2", "demand.main+=1")
    assert found["demand"] == [{"actual": [2 * (100 + hour) + 1 for hour in range(1, 25)], "peak": 401}]
    assert found["events"][0]["value"] == 101


def test_a_cost_that_followed_an_offers_event_goes_on_following_it():
    event = {"at": "10:00", "type": "set", "path": "resources.gas.offer", "value": [[70, 200]]}
    gas = Knowledge(load_case(market(GAS, events=[event]), {"resources.gas.offer+": 10})).at(600).case.resources[0]
    noon = 144  # T10: the offer window defers it by two hours
    assert [curve.at(at)[0][0] for curve in (gas.offer, gas.costs.energy) for at in (noon - 1, noon)] == [
        60,
        80,
        50,
        70,
    ]


def test_a_name_that_ends_in_a_sign_is_still_a_name():
    assert changed(market(GAS, {**WIND, "name": "gas+"}), "resources.gas+=null")["resources"] == [GAS]


def test_replacing_an_owned_offer_that_has_no_cost_is_warned_of():
    case = market({**GAS, "owner": "A"})
    assert load_case(case, {"resources.gas.offer+": 10}).warnings == []
    (warning,) = load_case(case, {"resources.gas.offer": [[60, 200]]}).warnings
    assert warning.startswith("--set resources.gas.offer: resources.gas.offer: gas's profit will take the new offer")


def test_a_branch_sets_what_the_adjustment_comes_to():
    assert _values_set(load_case(market(GAS)), "resources.gas.offer+", 10) == [
        ("resources.gas.costs.energy", [[50, 200]]),
        ("resources.gas.offer", [[60, 200]]),
    ]


@pytest.mark.parametrize(
    ("assignments", "said"),
    [
        (["resources.gas.offer+=ten"], "'ten' is not a number"),
        (["resources.gas.offer+=2000"], r"--set resources.gas.offer\+: .* the price 2050 is outside"),
        (["resources.gas.offer*=-1"], "a factor cannot be negative"),
        (["resources.gas.ofer+=1"], "did you mean 'offer'"),
        (["resources.gas.ramp*=2"], "resources.gas.ramp is not given, so there is nothing to scale"),
        (["resources.gas+=1"], "parts of different kinds"),
        (["resources.gas.fuel+=1"], "only numbers, series and curves"),
        (["resources.gas.offer+=1", "resources.gas.offer+=2"], "is given twice"),
    ],
)
def test_slips_are_named(assignments, said):
    with pytest.raises(InputError, match=said):
        changed(market(GAS), *assignments)


def test_a_markup_earns_what_can_be_worked_by_hand():
    """It makes 250 MW and sets the price. At $10 more, `other` takes 100 MW of that: 150 MW earn $10 each."""
    units = [generator("mine", 40, 300, owner="Me"), generator("other", 45, 100)]
    case = load_case(market(*units, demand=[{"actual": 250}]), DAM_ALONE)
    profits = [simulate(load_case(case, {"resources.mine.offer+": add})).owners.profit[0] for add in (0, 10)]
    assert profits == pytest.approx([0, 24 * 150 * 10])
