"""A repeat stirs ties and the gap, and nothing that the data settles."""

from tests.markets import day_ahead, gas, generator, scheduled


def repeats(demand, resources, count=4, gap=0, **more):
    settings = ({"settings.repeat": repeat, "settings.solver.gap": gap} for repeat in range(1, count + 1))
    return [day_ahead(demand, resources, each, **more) for each in settings]


def test_a_tie_goes_both_ways_and_a_cent_still_decides():
    offers = [generator("a", 20, 100), generator("b", 20, 100), generator("dearer", 20.01, 100)]
    results = repeats(100, offers)
    assert sorted(scheduled(result, "a")[0] for result in results) == [0, 0, 100, 100]
    for result in results:
        assert not any(scheduled(result, "dearer"))
        assert len(set(scheduled(result, "a"))) == 1
        assert result.summary["totals"]["production_cost"] == 24 * 100 * 20


def test_a_commitment_is_stirred_only_within_the_gap():
    # One of two units must run, at $5,010 an hour. The other costs $1 more, and a gap of 0.5% allows $25.
    units = [gas(max_mw=100, offer=[[50, 100]], name=name, initial={"mw": 100}) for name in "ab"]
    units[0]["speed_no_load"], units[1]["speed_no_load"] = 10, 11

    def hours_of_b(gap):
        return [sum(scheduled(result, "b", "committed")) for result in repeats(100, units, 2, gap)]

    assert hours_of_b(0) == [0, 0]
    assert sorted(hours_of_b(0.005)) == [0, 24]


def test_a_limit_that_is_just_met_is_not_broken_and_free_reserve_is_not_hoarded():
    units = [generator("a", 20, 100), generator("spare", 90, 50, reserve_offers={"10S": [[0, 50]]})]
    for result in repeats(140, units, 2, reserve={"10S": 10}):
        assert result.violations.empty
        assert set(scheduled(result, "spare", "or_10s_mw")) == {10}
        assert result.audit() == []
