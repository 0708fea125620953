"""Runs this simulator as a user would, one whole process a measurement."""

import csv
import json
import subprocess
import sys
import tarfile
from dataclasses import dataclass
from pathlib import Path

from benchmarks.measure import BenchmarkError, Measurement, measure

PROJECT = Path(__file__).parents[1]


@dataclass(frozen=True)
class Ours:
    work: Path
    code: Path = PROJECT

    def at_commit(self, commit: str) -> "Ours":
        """An earlier version, taken from git and run on the same libraries."""
        archive = self.work / f"{commit}.tar"
        self.work.mkdir(parents=True, exist_ok=True)
        if subprocess.run(["git", "archive", "--output", archive.resolve(), commit], cwd=PROJECT).returncode:
            raise BenchmarkError(f"it needs a clone that has commit {commit}")
        with tarfile.open(archive) as files:
            files.extractall(self.work / commit)
        earlier = Ours(self.work, self.work / commit)
        measure([sys.executable, "-m", "compileall", "-q", earlier.code], self.work / f"{commit}.log")
        return earlier

    def command(self, name: str, *arguments: str | Path, cores: int = 1) -> Measurement:
        timeline = ["env", f"PYTHONPATH={self.code}", sys.executable, "-P", "-m", "timeline"]
        return measure([*timeline, *arguments], self.work / f"{name}.log", cores)

    def run(self, name: str, case: str | Path, *sets: str) -> Measurement:
        """`timeline run`, with its settlement, audit and report. A breach of a rule ends the benchmark."""
        folder = self.work / name
        options = [word for assignment in sets for word in ("--set", assignment)]
        measured = self.command(name, "run", case, "--out", folder, "--force", "--quiet", *options)
        summary = json.loads((folder / "summary.json").read_text(encoding="utf-8"))
        measured.cost, measured.detail = summary["totals"]["production_cost"], {"timings": summary["timings"]}
        return measured

    def objective(self, name: str) -> float:
        """Of a finished run's first DAM."""
        with (self.work / name / "runs.csv").open(encoding="utf-8-sig") as runs:
            return float(next(csv.DictReader(runs))["objective"])

    def imported(self, name: str, source: list[str | Path], *sets: str) -> Measurement:
        """`timeline import` and then `timeline run`, counted together, since a peer's time includes its reading."""
        case = self.work / f"{name}.yaml"
        reading = self.command(f"{name}-import", "import", *source, "--out", case, "--force")
        return with_import(self.run(name, case, *sets), reading)


def with_import(measured: Measurement, reading: Measurement) -> Measurement:
    measured.wall += reading.wall
    measured.cpu += reading.cpu
    measured.memory = max(measured.memory, reading.memory)
    measured.detail["timings"]["import"] = reading.wall
    return measured
