"""How far a little more load, or another solver, moves production cost beyond what the energy is worth."""

import argparse
import statistics
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from typing import NamedTuple

import timeline
from timeline.case.clock import INTERVALS_PER_HOUR
from timeline.settlement.costs import production_cost

LOADS = (0.1, -0.1, 0.5, -0.5, 1, -1, 3, -3)  # MW
ADDED = "added load"


class Change(NamedTuple):
    mw: float = 0
    solver: str = ""

    def __str__(self) -> str:
        return f"solver {self.solver}" if self.solver else f"{self.mw:+g} MW" if self.mw else "unchanged"


class Outcome(NamedTuple):
    cost: float
    worth_of_a_mw: float
    """$ for a MW in every interval, at RT's prices at the reference bus, where the load is added."""
    failed_runs: int


def simulated(source: str, change: Change) -> Outcome:
    document = timeline.load_case(source).to_dict()
    if change.mw:
        document["resources"] = [*document["resources"], {"name": ADDED, "type": "fixed", "output": -change.mw}]
    case = timeline.load_case(document, set={"settings.solver.name": change.solver} if change.solver else None)
    result = timeline.simulate(case)
    prices = result.rows("prices").frame(["lmp"], engine="RT", bus=case.network.reference)["lmp"]
    failed = int((result.runs["status"] == "failed").sum())
    return Outcome(production_cost(result)["total"], prices.sum() / INTERVALS_PER_HOUR, failed)


def measure_noise(source: str, jobs: int) -> None:
    case = timeline.load_case(source)
    if not case.settings.real_time.enabled:
        raise timeline.InputError(f"{source}: has RT turned off, so it has no dispatch to compare")
    changes = [*map(Change, LOADS), Change(solver="highs" if case.settings.solver.name == "scipy" else "scipy")]
    print(f"{'':<16}{'cost $':>14}{'moved $':>12}{'worth $':>12}{'noise $':>12}{'failed runs':>13}", flush=True)
    noise = []
    with ProcessPoolExecutor(jobs) as pool:
        outcomes = pool.map(partial(simulated, source), [Change(), *changes])
        base = next(outcomes)
        print(f"{Change()!s:<16}{base.cost:>14,.0f}{base.failed_runs:>49}", flush=True)
        for change, outcome in zip(changes, outcomes, strict=True):
            moved, worth = outcome.cost - base.cost, change.mw * base.worth_of_a_mw
            noise.append(abs(moved - worth))
            figures = "".join(f"{dollars:>+z12,.0f}" for dollars in (moved, worth, moved - worth))
            print(f"{change!s:<16}{outcome.cost:>14,.0f}{figures}{outcome.failed_runs:>13}", flush=True)
    print(f"Noise over {len(noise)} changes: median ${statistics.median(noise):,.0f}, worst ${max(noise):,.0f}")


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.noise", description=__doc__)
    parser.add_argument("case", help="a case file, such as a run folder's case.yaml, or a bundled case's name")
    parser.add_argument("--jobs", type=int, default=1, help="simulations at once; default: 1")
    arguments = parser.parse_args()
    if arguments.jobs < 1:
        parser.error("--jobs must be at least 1")
    try:
        measure_noise(arguments.case, arguments.jobs)
    except timeline.InputError as error:
        parser.error(str(error))
    return 0


if __name__ == "__main__":
    sys.exit(main())
