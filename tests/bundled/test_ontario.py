"""The bundled Ontario day shows what its `about` promises."""

import pytest

import timeline
from benchmarks.enlarge import enlarged
from timeline import bundled


@pytest.fixture(scope="module")
def result(day):
    return day("ontario").result


def test_it_shows_every_kind_of_commitment(result):
    kinds = set(zip(result.commitments["action"], result.commitments["kind"], strict=True))
    assert kinds >= {
        ("COMMIT", "day_ahead"),
        ("START", "advancement"),
        ("START", "stand_alone"),
        ("EXTEND", "extension"),
        ("DECOM", "economic"),
    }
    assert set(result.dispatch["flag"]) >= {"AtZero", "SU", "AtMLP", "EvalSD", "SD"}


def test_the_line_work_congests_the_north(result):
    flows = result.flows.query("engine == 'RT' and name == 'Northeast-Essa'")
    congested = flows[flows["shadow_price"].abs() > 1]
    assert len(congested) >= 12
    assert congested["mw"].tolist() == pytest.approx([1100] * len(congested), abs=0.01)


def test_it_obeys_the_rules_at_ordinary_prices(result):
    assert result.audit() == []
    assert result.violations.empty
    assert set(result.runs["status"]) == {"optimal"}
    assert result.prices.query("bus == 'ONTARIO'")["lmp"].between(10, 200).all()


def test_its_series_repeat_on_later_days():
    toronto = timeline.load_case("ontario", set={"days": 3}).demand[0]
    assert toronto.actual.tolist() == toronto.actual[:288].tolist() * 3


def test_the_benchmark_enlarges_supply_demand_and_limits_alike():
    one = timeline.load_case("ontario")
    three = timeline.load_case(enlarged(one.to_dict(), 3))
    assert len(three.resources) == 3 * len(one.resources)
    assert len(three.cascades) == 3 * len(one.cascades)
    assert three.demand[0].actual == pytest.approx(3 * one.demand[0].actual)
    assert three.network.lines[1].limit == pytest.approx(3 * one.network.lines[1].limit)
    assert three.network.buses == one.network.buses


@pytest.mark.parametrize("name", sorted(bundled.cases()))
def test_each_bundled_case_says_that_it_is_invented(name):
    case = timeline.load_case(name)
    assert case.name == name
    assert "invented" in case.about


def test_a_later_run_reconsiders_a_mid_day_de_commitment(result):
    rows = result.commitments.query("resource == 'PORTLANDS-PSU1' and start.dt.hour >= 12")
    assert rows[["run", "action"]].to_numpy()[:2].tolist() == [
        ["PD-20250715-1100", "DECOM"],
        ["PD-20250715-1300", "EXTEND"],
    ]
    assert "START" not in set(rows["action"])
    assert set(result.dispatch.query("resource == 'PORTLANDS-PSU1' and start.dt.hour == 12")["flag"]) == {"EvalSD"}


def test_its_water_and_charge_add_up(result):
    mw = result.dispatch.pivot(index="start", columns="resource", values="energy_mw")
    hourly = mw.resample("h").mean()
    for link in result.case.cascades:
        assert (hourly[link.downstream] - link.ratio * hourly[link.upstream].shift(link.lag)).abs().max() < 0.01
    assert result.dispatch.dropna(subset="stored_mwh")["stored_mwh"].tail(2).tolist() == pytest.approx([300, 150])
