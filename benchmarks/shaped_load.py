"""Gives a flat day's loads a shape: python -m benchmarks.shaped_load FLAT_CASE SHARES CASE.

SHARES are each hour's load as a fraction of the flat one, with commas between.
"""

import sys

import timeline
from timeline.case.writing.saving import save_case

if __name__ == "__main__":
    case, shares = timeline.load_case(sys.argv[1]).to_dict(), [float(share) for share in sys.argv[2].split(",")]
    for entry in *case["demand"], *case["resources"]:
        for key in entry.keys() & {"actual", "output"}:  # a negative load is a fixed resource
            entry[key] = [round(entry[key] * share, 8) for share in shares]
    save_case(timeline.load_case(case), sys.argv[3])
