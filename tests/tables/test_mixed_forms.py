"""A series in any mix of forms gives its own values or a refusal, never other values.

For a long run: `python -m tests.tables.test_mixed_forms 20000`.
"""

import sys
import tempfile
from collections import Counter
from pathlib import Path

from tests.tables.forms import write_form
from timeline import InputError, load_case

UNITS = [{"name": "unit", "type": "quick_start", "max_mw": 1}]


def outcome(seed, folder=Path()):
    form = write_form(seed, folder)
    try:
        case = load_case({"date": form.date, "demand": [{"actual": form.source}], "resources": UNITS})
    except InputError:
        return "refused"
    finally:
        Path(form.source["file"]).unlink()
    return "right" if case.demand[0].actual[::12].tolist() == form.values else f"seed {seed} is misread"


def test_the_same_values_or_a_refusal():
    outcomes = Counter(map(outcome, range(300)))
    assert set(outcomes) <= {"right", "refused"}
    assert outcomes["right"] > 240  # refusing everything would not do


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        print(Counter(outcome(seed, Path(scratch)) for seed in range(int(sys.argv[1]))))
