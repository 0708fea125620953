"""Prints measurements as they arrive."""

from benchmarks.measure import Measurement

BUSY = 1.2  # wall time over CPU time
PARTS = {
    "import": "import",
    "building": "building",
    "cvxpy": "CVXPY",
    "solver": "solver",
    "settlement": "settlement",
    "saving": "saving",
    "audit": "audit",
    "report": "report",
}


class Table:
    def __init__(self) -> None:
        print(f"{'':<42}{'wall s':>10}{'CPU s':>10}{'peak MiB':>10}{'cost $':>14}", flush=True)

    def row(self, label: str, measured: Measurement) -> Measurement:
        cost = "" if measured.cost is None else f"{measured.cost:,.0f}"
        print(f"{label:<42}{measured.wall:>10.2f}{measured.cpu:>10.2f}{measured.memory:>10.0f}{cost:>14}", flush=True)
        if version := measured.detail.get("version"):
            self.remark(version + ("; measured earlier, and reused" if measured.detail.get("reused") else ""))
        if measured.wall > BUSY * measured.cpu:
            self.remark("it had to wait, as on a busy machine: go by CPU time, or measure again")
        if timings := measured.detail.get("timings"):
            parts = {name: timings[key] for key, name in PARTS.items() if key in timings}
            parts["the rest"] = measured.wall - sum(parts.values())
            self.remark("seconds: " + ", ".join(f"{name} {seconds:.2f}" for name, seconds in parts.items()))
        return measured

    def remark(self, text: str) -> None:
        print(f"    {text}", flush=True)

    def against_peer(self, name: str, ours: Measurement, peer: Measurement) -> None:
        cost = f"; cost {ours.cost / peer.cost - 1:+.2%}" if ours.cost and peer.cost else ""
        speed = f"{peer.wall / ours.wall:.1f} times as fast as {name} ({peer.cpu / ours.cpu:.1f} by CPU time)"
        self.remark(f"{speed}, in {ours.memory / peer.memory:.2f} of its memory{cost}")

    def against_day(self, large: Measurement, day: Measurement) -> None:
        time = f"{large.wall / day.wall:.1f} times the Ontario day's time ({large.cpu / day.cpu:.1f} by CPU time)"
        self.remark(f"{time}, and {large.memory / day.memory:.2f} times its memory")
