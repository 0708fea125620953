"""Run a range of random markets, and audit each: `python -m tests.sweep 0 300 --solver highs`.

The libraries load once. Each market then runs in a fork, one at a time, since only a signal stops a solver.
"""

import argparse
import gc
import importlib
import os
import resource
import signal
import sys
import traceback
from collections import Counter

import timeline
from tests.edge_markets import edge_market
from tests.random_markets import random_market

MARKETS = {"edge": edge_market, "random": random_market}
VERDICTS = ("clean", "breach", "failed run", "error")
PRELOADED = ("engines.day_ahead", "engines.real_time", "timeline.audit.auditing", "timeline.runs.simulation")


def judge(seed, solver, markets="edge"):
    """A verdict and its reason. The audit's last check is that the books close."""
    result = timeline.simulate(timeline.load_case(MARKETS[markets](seed), set={"settings.solver.name": solver}))
    if failed := result.runs.query("status == 'failed'")["run"].tolist():
        return "failed run", ", ".join(failed[:3])
    if breaches := result.audit():
        return "breach", f"{dict(Counter(breach.check for breach in breaches))} {breaches[0]}"
    stopped = (result.runs["status"] == "feasible").sum()
    return "clean", f"{stopped} run(s) stopped at the node limit" if stopped else ""


def _in_a_fork(seed, solver, markets, cap):
    reading, writing = os.pipe()
    if not (child := os.fork()):
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_CPU, (cap, cap + 1))
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # HiGHS prints stray lines
        verdict, reason = "error", "interrupted"
        try:
            verdict, reason = judge(seed, solver, markets)
        except Exception as error:
            where = traceback.extract_tb(error.__traceback__)[-1]
            reason = f"{error!r} at {where.filename}:{where.lineno}"
        finally:
            os.write(writing, reason[:1000].encode())
            os._exit(VERDICTS.index(verdict))
    os.close(writing)
    _, status, usage = os.wait4(child, 0)
    with os.fdopen(reading) as pipe:
        reason, code, seconds = pipe.read(), os.waitstatus_to_exitcode(status), usage.ru_utime + usage.ru_stime
    if code >= 0:
        return VERDICTS[code], reason, seconds
    return ("timed out", "", seconds) if -code == signal.SIGXCPU else ("error", signal.Signals(-code).name, seconds)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("first", type=int, help="the first seed")
    parser.add_argument("end", type=int, help="the seed after the last")
    parser.add_argument("--solver", default="scipy")
    parser.add_argument("--markets", choices=MARKETS, default="edge", help="which generator")
    parser.add_argument("--cap", type=int, default=60, help="CPU seconds for each market")
    options, counts, total = parser.parse_args(), Counter(), 0.0
    for module in PRELOADED:
        importlib.import_module(module)
    gc.freeze()
    gc.set_threshold(10_000, 5, 20)  # as the command line does
    for seed in range(options.first, options.end):
        verdict, reason, seconds = _in_a_fork(seed, options.solver, options.markets, options.cap)
        counts[verdict] += 1
        total += seconds
        print(f"{seed:5} {verdict:10} {seconds:5.1f} s  {reason}".rstrip(), flush=True)
    print(", ".join(f"{count} {verdict}" for verdict, count in counts.most_common()), f"in {total:,.0f} s of CPU")
    return int(bool(counts.keys() - {"clean"}))


if __name__ == "__main__":
    sys.exit(main())
