"""Small markets for tests."""

import timeline
from timeline.simulation.market import Optimisers

DATE = "2025-06-24"
DAM_ALONE = {"settings.real_time.enabled": False, "settings.pre_dispatch.hours": "none"}


def generator(name, price, mw, **more):
    return {"name": name, "type": "quick_start", "max_mw": mw, "offer": [[price, mw]], **more}


def hydro(name, price, mw, **more):
    return generator(name, price, mw, type="hydro", **more)


def gas(**more):
    traits = {"mlp": 100, "mgbrt": 2, "mgbdt": 2, "lead_time": 1, "start_up": 1000, **more}
    return {**generator("gas", 50, 200, type="non_quick_start"), **traits}


def market(demand, resources, set=None, **more):
    loads = demand if isinstance(demand, list) and isinstance(demand[0], dict) else [{"actual": demand}]
    case = {"date": DATE, "demand": loads, "resources": resources, **more}
    return timeline.load_case(case, set={"settings.solver.gap": 0, **(set or {})})


def day_ahead(demand, resources, set=None, **more):
    """The result of the DAM alone."""
    return timeline.simulate(market(demand, resources, {**DAM_ALONE, **(set or {})}, **more))


def until(time, demand, resources, **more):
    return timeline.Simulation(market(demand, resources, **more)).run_until(time).result()


def column(table, name, /, **where):
    for key, value in where.items():
        table = table[table[key] == value]
    return table[name].tolist()


def scheduled(result, resource, name="energy_mw"):
    return column(result.schedules, name, engine="DAM", resource=resource)


def dispatched(result, resource, name="energy_mw"):
    return column(result.dispatch, name, resource=resource)


def solve_as_if_large(monkeypatch):
    """Give a small market the shortcuts that only large ones take."""
    monkeypatch.setattr("engines.model.MANY_CELLS", 0)
    for threshold in ("search.FEW_CHOICES", "backends.LONG_ROW", "backends.MANY_COLUMNS"):
        monkeypatch.setattr(f"engines.solver.{threshold}", 0)


class Recording(Optimisers):
    """The real engines, keeping each snapshot."""

    def __init__(self):
        super().__init__()
        self.snapshots = []

    def solve(self, engine, snapshot):
        self.snapshots.append(snapshot)
        return super().solve(engine, snapshot)
