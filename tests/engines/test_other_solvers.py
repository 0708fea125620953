"""Solvers other than HiGHS, and HiGHS's threads."""

import subprocess
import sys

import cvxpy as cp
import pytest

import timeline
from tests.markets import column, day_ahead, gas, generator, scheduled

# Four hours lack 150 MW. Gas costs 1,000 + 600 x 50 for them; the peaker, 600 x 60.
DEMAND = {"00:00": 300, "08:00": 450, "12:00": 300}
RESOURCES = [generator("base", 10, 300), generator("peaker", 60, 400), gas(speed_no_load=400)]


def installed(solver):
    if solver.upper() not in cp.installed_solvers():
        pytest.skip(f"{solver} is not installed")
    return solver


@pytest.mark.parametrize("solver", ["cbc", "scip"])
def test_another_solver_commits_and_the_run_still_has_prices(solver):
    settings = {"settings.solver.name": installed(solver), "settings.solver.shortcuts": False}
    result = day_ahead(DEMAND, RESOURCES, settings)
    assert scheduled(result, "gas")[7:13] == [0, 150, 150, 150, 150, 0]
    assert column(result.prices, "lmp", bus="main")[8:12] == [50] * 4
    assert result.runs.status.tolist() == ["optimal"]
    # The relaxation pays for three quarters of the unit, so only the solver itself can prove the gap.
    assert result.runs.gap.isna().all() if solver == "cbc" else result.runs.gap.tolist() == [0]
    assert result.audit() == []


@pytest.mark.parametrize(("solver", "until"), [("cbc", "10:30"), ("scip", "01:30")])
def test_stopping_at_the_gap_is_no_failure(solver, until):
    """Nor is the wrong point that CBC 2.10 first hands back in the PD run of 10:00."""
    case = timeline.load_case("three-units", set={"settings.solver.name": installed(solver)})
    runs = timeline.Simulation(case).run_until(until).result().runs
    assert set(runs.status) == {"optimal"}
    assert not (runs.gap > case.settings.solver.gap).any()


def test_highs_runs_on_one_thread_after_a_notebook_has_used_more():
    script = """
import warnings, highspy, scipy.optimize, timeline
from engines.solver import backends
warnings.simplefilter("ignore")
scipy.optimize.linprog([1, 2], A_ub=[[-1, -1]], b_ub=[-1], options={"threads": 3})
other = highspy.Highs()
other.setOptionValue("output_flag", False)
other.setOptionValue("threads", 3)
other.run()
once, tries = backends._once, set()
def watched(problem, *arguments, retry):
    tries.add((problem.threads, retry))
    return once(problem, *arguments, retry=retry)
backends._once = watched
for solver, threads in ("scipy", {}), ("highs", {}), ("highs", {"threads": 2}):
    case = timeline.load_case("three-units", set={"settings.solver": {"name": solver, **threads}})
    print(*set(timeline.Simulation(case).run_until("00:10").result().runs.status), *tries)
    tries.clear()
print(scipy.optimize.linprog([1, 2], A_ub=[[-1, -1]], b_ub=[-1]).fun)
"""
    said = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    assert said.splitlines() == ["optimal (1, False)", "optimal (1, False)", "optimal (2, False)", "1.0"]
