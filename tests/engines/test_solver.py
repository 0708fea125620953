"""What we rely on in CVXPY, SciPy and HiGHS, and what happens when they fail."""

from collections import defaultdict
from dataclasses import replace

import cvxpy as cp
import numpy as np
import pytest
import scipy.optimize
from scipy import sparse

from engines.market.schedule import RunFailed
from engines.solver import backends, compilation
from engines.solver.problem import AT_LOWER, AT_UPPER, BASIC, Problem
from tests.markets import column, day_ahead, dispatched, generator, hydro, until

# Two units, at $10 and $30, meet 150 MW; the first is held to 100 MW by a row.
DISPATCH = Problem(
    cost=np.array([10.0, 30.0]),
    lower=np.zeros(2),
    upper=np.full(2, 500.0),
    integer=np.zeros(2, dtype=bool),
    matrix=sparse.csr_array([[1.0, 1.0], [1.0, 0.0]]),
    bound=np.array([150.0, 100.0]),
    equalities=1,
    gap=0.0,
)


def solve(problem, solver="scipy", expect_feasible=True):
    return backends.solve(problem, solver, defaultdict(float), expect_feasible)


@pytest.mark.parametrize("solver", ["scipy", "highs", "clarabel"])
def test_the_dual_of_supply_equals_demand_is_minus_the_price(solver):
    answer = solve(DISPATCH, solver)
    assert answer.x == pytest.approx([100, 50], abs=1e-4)
    assert answer.duals == pytest.approx([-30, 20], abs=1e-4)


@pytest.mark.parametrize("solver", ["scipy", "highs"])
def test_a_milp_has_a_proved_bound_and_no_duals(solver):
    answer = solve(replace(DISPATCH, integer=np.array([True, False]), bound=np.array([150, 99.5])), solver)
    assert answer.x == pytest.approx([99, 51])
    assert answer.proved == pytest.approx(2520)
    assert not answer.duals.any()


@pytest.mark.parametrize("solver", ["scipy", "highs"])
def test_infeasibility_is_an_answer_for_a_trial_and_a_failure_otherwise(solver):
    impossible = replace(DISPATCH, bound=np.array([1500.0, 100.0]))
    assert solve(impossible, solver, expect_feasible=False) is None
    with pytest.raises(RunFailed, match="hard limits"):
        solve(impossible, solver)


@pytest.mark.parametrize(
    "fault", [{"status": 2}, {"status": 1}, {"x": np.zeros(2)}], ids=["infeasible", "limit", "zeros"]
)
def test_a_wrong_answer_is_tried_again_without_presolve_and_with_no_time_limit(monkeypatch, fault):
    """This is also the path of a SciPy whose own binding of HiGHS has gone."""
    linprog, calls = scipy.optimize.linprog, []

    def faulty(*arguments, **keywords):
        calls.append({name: value for name, value in keywords["options"].items() if value is not None})
        found = linprog(*arguments, **keywords)
        found.update(fault if keywords["options"]["presolve"] else {})
        return found

    monkeypatch.setattr(scipy.optimize, "linprog", faulty)
    monkeypatch.setattr(backends, "_binding", lambda _: None)
    assert solve(DISPATCH).x == pytest.approx([100, 50])
    assert calls == [{"presolve": True, "threads": 1}, {"presolve": False, "threads": 0}]


def test_a_binding_that_has_changed_gives_way_to_scipys_public_interface(monkeypatch):
    monkeypatch.setattr(backends, "_binding", lambda _: np)
    assert solve(DISPATCH).x == pytest.approx([100, 50])


@pytest.mark.parametrize("solver", ["scipy", "highs"])
def test_a_solver_that_cannot_resolve_the_tie_breaks_is_asked_again_without_them(monkeypatch, solver):
    once = backends._once

    def confused(problem, *arguments, **keywords):
        if problem.cost[0] != pytest.approx(10, abs=1e-9):
            raise RunFailed("Unknown")
        return once(problem, *arguments, **keywords)

    monkeypatch.setattr(backends, "_once", confused)
    ties = np.array([1e-4, 0])
    assert solve(replace(DISPATCH, cost=DISPATCH.cost + ties, tie_break=ties), solver).x == pytest.approx([100, 50])


@pytest.mark.parametrize("solver", ["scipy", "highs"])
def test_a_wrong_basis_and_wrong_duals_change_no_answer(solver):
    start = np.array([BASIC, AT_LOWER, AT_UPPER, BASIC]), np.array([0, 0, -77.0, 5.0])
    answer = solve(replace(DISPATCH, basis=start), solver)
    assert answer.x == pytest.approx([100, 50])
    assert answer.duals == pytest.approx([-30, 20])


def test_when_every_solve_fails_the_day_goes_on_and_says_so(monkeypatch):
    def broken(*_, **__):
        raise cp.SolverError("no licence")

    monkeypatch.setattr(backends, "_once", broken)
    result = until("00:30", 100, [generator("unit", 30, 200, initial={"mw": 80})])
    assert set(result.runs.status) == {"failed"}
    assert dispatched(result, "unit") == [80] * 6
    assert column(result.violations, "amount", constraint="under_generation") == [20] * 6
    assert any("no licence" in record.get("message", "") for record in result.events)


def test_a_rule_is_compiled_once_for_the_same_values_and_again_for_others():
    x = compilation.variable("x", (2,))

    def rule(weight):
        return compilation.compiled.rows([compilation.Algebra(lambda: weight @ x <= 7)])[0]

    first = rule(np.array([1.0, 2.0]))
    assert rule(np.array([1.0, 2.0])) is first
    assert (first.value.tolist(), first.bound.tolist()) == ([1, 2], [7])
    assert rule(np.array([1.0, 3.0])).value.tolist() == [1, 3]
    with pytest.raises(TypeError, match="not a list"):
        rule([1.0, 2.0])


@pytest.mark.parametrize("solver", ["scipy", "highs"])
def test_a_run_that_stops_at_the_node_limit_reports_its_gap(solver):
    """All-or-nothing stations must add up to a demand that few of their subsets meet."""
    sizes = np.random.default_rng(1).uniform(50, 100, 14).round(3).tolist()
    stations = [hydro(f"unit {index}", 10, mw, min_hourly_output=mw) for index, mw in enumerate(sizes)]
    demand = [400.0005 + hour for hour in range(4)] + [0] * 20
    result = day_ahead(demand, stations, {"settings.solver.name": solver, "settings.solver.node_limit": 1})
    assert result.runs.status.tolist() == ["feasible"]
    assert result.runs.gap[0] > 0
    assert "gap_not_proved" in [record["event"] for record in result.events]
