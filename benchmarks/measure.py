"""Measures a whole process. Keep this module's imports light: a child's peak memory starts at its parent's."""

import os
import subprocess
import time
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


class BenchmarkError(Exception):
    """A benchmark that could not be run, with the reason."""


@dataclass
class Measurement:
    wall: float  # seconds
    cpu: float  # seconds, with every child that was waited for
    memory: float  # MiB, the peak of the largest single process
    cost: float | None = None
    detail: dict[str, Any] = field(default_factory=dict)


def measure(command: list[str | Path], log: Path, cores: int = 1) -> Measurement:
    """Run a command to its end on this many cores, with its output in `log`."""
    available = sorted(os.sched_getaffinity(0))
    if len(available) < cores:
        raise BenchmarkError(f"this needs {cores} cores, and the machine has {len(available)}")
    log.parent.mkdir(parents=True, exist_ok=True)
    with log.open("w") as output:
        began = time.perf_counter()
        process = subprocess.Popen(
            command,
            stdout=output,
            stderr=subprocess.STDOUT,
            env=os.environ | ONE_THREAD,
            preexec_fn=lambda: os.sched_setaffinity(0, available[-cores:]),
        )
        _, status, usage = os.wait4(process.pid, 0)
        wall = time.perf_counter() - began
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        ending = "\n".join(log.read_text(errors="replace").splitlines()[-15:])
        raise BenchmarkError(f"{' '.join(map(str, command))} ended with status {process.returncode}:\n{ending}")
    return Measurement(wall, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)
