"""Runs this simulator and its peers in turn, each pinned to one core, and prints what they took. Linux only."""

import argparse
import sys
import tempfile
from pathlib import Path

from benchmarks.measure import BenchmarkError
from benchmarks.ours import Ours
from benchmarks.peers import Peers
from benchmarks.suites import SUITES, Suites
from benchmarks.table import Table


def _arguments() -> argparse.Namespace:
    listed = "\n".join(f"  {name:<13}{suite.__doc__}" for name, suite in SUITES.items())
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks",
        description=__doc__,
        epilog=f"benchmarks:\n{listed}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("names", nargs="*", metavar="BENCHMARK", help="which to run; default: all")
    parser.add_argument(
        "--peers", type=Path, metavar="PYTHON", help="the python of an environment with peers/requirements.txt"
    )
    parser.add_argument(
        "--peer-results", type=Path, metavar="JSON", help="reuse the peers' measurements in this file, and add new ones"
    )
    parser.add_argument("--work", type=Path, metavar="DIR", help="keep runs and logs here; default: a temporary folder")
    arguments = parser.parse_args()
    if unknown := [name for name in arguments.names if name not in SUITES]:
        parser.error(f"there is no benchmark {unknown[0]!r}; choose from {', '.join(SUITES)}")
    return arguments


def main() -> int:
    arguments, status = _arguments(), 0
    with tempfile.TemporaryDirectory(prefix="timeline-benchmarks-") as temporary:
        work = arguments.work or Path(temporary)
        suites = Suites(Ours(work), Peers(arguments.peers, work, arguments.peer_results), Table())
        for name in arguments.names or SUITES:
            try:
                SUITES[name](suites)
            except BenchmarkError as error:
                print(f"{name} was not measured: {error}", file=sys.stderr)
                status = 1
    return status


if __name__ == "__main__":
    sys.exit(main())
