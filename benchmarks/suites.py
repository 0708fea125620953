"""The benchmarks. Each prints a line a measurement, and then what they come to."""

import shutil
import sys
from collections.abc import Callable
from functools import cached_property
from pathlib import Path

from benchmarks import grids
from benchmarks.measure import Measurement, measure
from benchmarks.ours import Ours
from benchmarks.peers import Peers
from benchmarks.table import Table

SOLVERS = ("scipy", "highs")
RTS_DATE = "2020-07-10"
PGLIB_INSTANCES = ("2020-01-27", "2020-04-03", "2020-07-06", "2020-10-27")
FIRST_RELEASE = "c90b971"
STUDY = Path(__file__).with_name("study.yaml")


class Suites:
    def __init__(self, ours: Ours, peers: Peers, table: Table) -> None:
        self._ours, self._peers, self._table = ours, peers, table

    @cached_property
    def _prescient(self) -> Measurement:
        return self._table.row(f"RTS-GMLC {RTS_DATE}, Prescient", self._peers.prescient(RTS_DATE))

    @cached_property
    def _ontario(self) -> Measurement:
        return self._table.row("Ontario day, scipy", self._ours.run("ontario-scipy", "ontario"))

    def _rts(self, name: str, label: str, *sets: str) -> None:
        peer = self._prescient
        for solver in SOLVERS:
            source: list[str | Path] = ["rts-gmlc", self._peers.rts_gmlc(), "--date", RTS_DATE]
            ours = self._ours.imported(f"{name}-{solver}", source, f"settings.solver.name={solver}", *sets)
            self._table.against_peer("Prescient", self._table.row(f"{label}, {solver}", ours), peer)

    def rts(self) -> None:
        """an RTS-GMLC day with each solver, beside Prescient"""
        self._rts("rts", f"RTS-GMLC {RTS_DATE}")

    def rts_pd(self) -> None:
        """the same with 20 pre-dispatch runs, which Prescient does not have"""
        self._rts("rts-pd", f"RTS-GMLC {RTS_DATE} with PD", "settings.pre_dispatch.hours=0-19")

    def pglib(self) -> None:
        """four pglib-uc instances, beside Egret"""
        pairs = []
        for instance in PGLIB_INSTANCES:
            peer = self._table.row(f"pglib-uc {instance}, Egret", self._peers.egret(instance))
            ours = self._ours.imported(f"pglib-{instance}", ["pglib-uc", self._peers.pglib(instance)])
            ours.cost = self._ours.objective(f"pglib-{instance}")
            self._table.against_peer("Egret", self._table.row(f"pglib-uc {instance}, scipy", ours), peer)
            pairs.append((ours, peer))
        all_ours, all_peer = (_together(side) for side in zip(*pairs, strict=True))
        self._table.row("pglib-uc, all four, Egret", all_peer)
        self._table.against_peer("Egret", self._table.row("pglib-uc, all four, scipy", all_ours), all_peer)

    def ontario(self) -> None:
        """the bundled Ontario day with each solver, and the time of its settlement and report"""
        _ = self._ontario
        self._table.row("Ontario day, highs", self._ours.run("ontario-highs", "ontario", "settings.solver.name=highs"))
        size = (self._ours.work / "ontario-scipy" / "report.html").stat().st_size
        self._table.remark(f"report.html has {size / 1e6:.1f} MB")

    def release(self) -> None:
        """the first release's Ontario day with each solver, beside that release"""
        first = self._ours.at_commit(FIRST_RELEASE)
        case = first.code / "configs" / "cases" / "ontario.yaml"
        for solver in SOLVERS:
            setting = f"settings.solver.name={solver}"
            peer = self._table.row(f"The first release, {solver}", first.run(f"first-{solver}", case, setting))
            ours = self._table.row(f"Its Ontario day, {solver}", self._ours.run(f"release-{solver}", case, setting))
            self._table.against_peer("the first release", ours, peer)

    def three_units(self) -> None:
        """the three-unit day"""
        tries = [self._ours.run("three-units", "three-units") for _ in range(9)]
        self._table.row("Three-unit day, median of 9", _median(tries))
        walls = [one.wall for one in tries]
        self._table.remark(f"the quickest took {min(walls):.1f} s, and the slowest {max(walls):.1f}")

    def help(self) -> None:
        """timeline --help"""
        tries = [self._ours.command("help", "--help") for _ in range(9)]
        self._table.row("timeline --help, median of 9", _median(tries))

    def tenfold(self) -> None:
        """the Ontario day with ten times the resources"""
        one, case = self._ontario, self._ours.work / "tenfold.yaml"
        measure([sys.executable, "-m", "benchmarks.enlarge", "10", case], self._ours.work / "enlarge.log")
        ten = self._table.row("Ten times the resources", self._ours.run("tenfold", case))
        self._table.against_day(ten, one)

    def _nodal(self, buses_a_zone: int, contingencies: int) -> None:
        one, case = self._ontario, self._ours.work / f"nodal-{buses_a_zone}.json"
        making = [sys.executable, "-m", "benchmarks.nodal", str(buses_a_zone), str(contingencies), case]
        measure(making, self._ours.work / "spread.log")
        label = f"{10 * buses_a_zone:,} buses, {contingencies} contingencies"
        self._table.against_day(self._table.row(label, self._ours.run(case.stem, case)), one)

    def nodal(self) -> None:
        """the Ontario day on a meshed grid of 1,000 buses"""
        self._nodal(100, 100)

    def largest_grid(self) -> None:
        """the same on 5,000 buses"""
        self._nodal(500, 500)

    def chain(self) -> None:
        """one unit on a chain of 5,000 buses"""
        self._table.row("A chain of 5,000 buses", self._ours.run("chain", grids.chain(5000, self._ours.work)))

    def pglib_opf(self) -> None:
        """two pglib-opf grids, against their published DC costs"""
        grids.published_costs(self._ours, self._peers, self._table)

    def pypsa(self) -> None:
        """24 hours on the Polish grid of 2,383 buses, beside PyPSA"""
        grids.beside_pypsa(self._ours, self._peers, self._table)

    def month(self) -> None:
        """the Ontario day, thirty times in a row"""
        one = self._ontario
        self._table.against_day(self._table.row("Thirty days", self._ours.run("month", "ontario", "days=30")), one)

    def study(self) -> None:
        """a study on one worker and one core, then on two of each"""
        walls = []
        for workers in (1, 2):
            folder = self._ours.work / f"study-{workers}"
            shutil.rmtree(folder, ignore_errors=True)  # or the study would skip what an earlier benchmark finished
            arguments = ("study", STUDY, "--out", folder, "--workers", str(workers))
            measured = self._ours.command(folder.name, *arguments, cores=workers)
            walls.append(self._table.row(f"Study, workers: {workers}", measured).wall)
        self._table.remark(f"two workers are {walls[0] / walls[1]:.2f} times as fast as one")


def _median(tries: list[Measurement]) -> Measurement:
    return sorted(tries, key=lambda one: one.wall)[len(tries) // 2]


def _together(parts: tuple[Measurement, ...]) -> Measurement:
    return Measurement(
        wall=sum(part.wall for part in parts),
        cpu=sum(part.cpu for part in parts),
        memory=max(part.memory for part in parts),
        cost=sum(part.cost or 0 for part in parts),
    )


SUITES: dict[str, Callable[[Suites], None]] = {
    name.replace("_", "-"): suite for name, suite in vars(Suites).items() if not name.startswith("_")
}
