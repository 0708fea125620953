"""A warning comes when profit is reckoned on different costs, and only then."""

import pytest

import timeline
from tests.case.test_costs import plant
from tests.markets import generator, market
from timeline.comparisons.case_differences import differences
from timeline.comparisons.cost_warnings import cost_warnings

OFFER = {"type": "set", "at": "12:00", "path": "resources.mine.offer", "value": [[50, 20]]}
COST = {"type": "set", "at": "12:00", "path": "resources.mine.costs.energy", "value": [[40, 20]]}


@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        ({"resources.mine.offer": [[50, 20]]}, "The offers of mine differ, with no `costs`"),
        ({"events": [OFFER]}, "The offers of mine differ, with no `costs`"),
        ({"resources.mine.costs.energy": 30}, "The `costs` of mine differ"),
        ({"resources.mine.offer+": 10}, None),
        ({"resources.plant.offer*": 2}, None),
        ({"events": [COST, OFFER]}, None),
        ({"resources.mine.owner": "Acme", "resources.mine.max_mw": 30}, None),
    ],
)
def test_warnings(changes, warning):
    a = market(100, [generator("mine", 40, 20), plant({"offer": [[41, 150]]})])
    b = timeline.load_case(a, changes)
    for pair in (a, b), (b, a):
        found = cost_warnings(*pair, differences(*pair))
        assert [each[: len(warning or "")] for each in found] == [warning] * bool(warning)
