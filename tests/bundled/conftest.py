import pytest

import timeline


class Day:
    """A bundled case, simulated up to a time or to its end, with its tables read by the time of day."""

    def __init__(self, name, until=None, **settings):
        changes = {f"settings.{key}": value for key, value in settings.items()}
        simulation = timeline.Simulation(timeline.load_case(name, set=changes))
        simulation.run_until(until) if until else simulation.run()
        self.result = simulation.result()

    def series(self, run, resource, first, count, column="energy_mw"):
        """`count` values from the time `first`, of RT's dispatch, the DAM's schedule, or that of a run like PD-0000."""
        rows = self.result.dispatch if run == "RT" else self.result.schedules
        if run != "RT":
            rows = rows[rows["run"].astype(str).str.replace(r"-\d{8}", "", regex=True) == run]
        rows = rows[(rows["resource"] == resource) & (rows["start"].dt.strftime("%H:%M") >= first)]
        return rows[column].tolist()[:count]

    def instructions(self, resource, *actions):
        rows = self.result.commitments
        rows = rows[(rows["resource"] == resource) & rows["action"].isin(actions)].copy()
        for column in ("issued", "start", "end", "confirmed"):
            rows[column] = rows[column].dt.strftime("%H:%M")
        return rows


@pytest.fixture(scope="session")
def day():
    return Day
