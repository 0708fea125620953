"""Seeded two-day markets that mix every feature, and lean on the edges: midnight, steam turbines, shortages, islands.

They are kept small, so that hundreds run in an hour. `edge_market(seed)` gives plain data for `load_case`.
"""

from tests.random_features import CHANCES
from tests.random_markets import RandomMarket

MIDNIGHT = 1440


def edge_market(seed, features=CHANCES):
    """A valid case, the same for the same seed. `features` is as for `random_market`."""
    return _EdgeMarket(seed).with_features(features)


class _EdgeMarket(RandomMarket):
    def __init__(self, seed):
        super().__init__(seed)
        self.days, self.hours = 2, 48 + self.extra_hours

    def ramp(self, mw):
        """Mostly one range, since several make many runs a MILP."""
        return super().ramp(mw) if self.chance(0.1) else [[mw, self.pick([0.5, 1, 2, 5]), self.pick([0.5, 1, 2, 5])]]

    def commits(self, mlp, mw):
        return super().commits(mlp, mw) | self.maybe(0.35, leaves_at_a_loss=True, speed_no_load=self.pick([500, 3000]))

    def starts(self, mw, mlp):
        return super().starts(mw, mlp) | self.maybe(0.15, lead_time=self.pick([5, 13]))

    def river(self):
        keys = super().river()
        for unit in self.resources:
            if unit["type"] == "hydro" and self.chance(0.7):  # with a cascade, these can take minutes to solve
                for key in ("forbidden_regions", "min_hourly_output", "max_starts"):
                    unit.pop(key, None)
        for link in keys["cascades"]:
            link |= self.maybe(0.5, pondage_mwh=self.pick([5, 50, 400]))
        return keys

    def network(self):
        network = super().network()
        lines = network["lines"]
        if len(lines) == len(self.buses) - 1 > 1 and self.chance(0.6):
            ends = {"from": self.buses[-1], "to": self.pick(self.buses[:-1])}
            lines.append({"name": "mesh", **ends, "reactance": 0.2} | self.limits(60, 350))
        if lines and self.chance(0.3):  # a series capacitor, smaller than its line, so that no loop cancels out
            line = self.pick(lines)
            lines.append({"name": "capacitor", "from": "midpoint", "to": line["to"], "reactance": -0.03})
            line["to"] = "midpoint"
            network["buses"].append({"name": "midpoint"})
        if "interties" not in network and self.chance(0.3):
            network["interties"] = [{"name": "NY", "bus": self.pick(self.buses)}]
            self.add("buy", "import", intertie="NY", offer=self.curve(120, 10, 120))
        if "interties" in network:
            network |= self.maybe(0.7, nisl=self.between(10, 60))
        return network

    def span(self, at, minutes, *warnings):
        known = self.maybe(0.6, known_at=self.time(at - self.pick(warnings or [20, 300, 2400])))
        return {"at": self.time(at), "until": self.time(at + minutes), **known}

    def evening(self):
        """What tomorrow's DAM did not foresee when it projected midnight."""
        at = self.between(17, 23) * 60
        load = round(self.size * self.pick([0.3, 0.6, 1.6]))
        surprise = {"type": "set", "path": f"demand.main.{self.pick(['actual', 'pre_dispatch'])}", "value": load}
        events = [surprise | self.span(at, MIDNIGHT - at, 60, 200)] * self.chance(0.7)
        slow = [unit["name"] for unit in self.resources if unit["type"] == "non_quick_start"]
        if slow and self.chance(0.3):
            trip = self.span(self.random.randrange(600, MIDNIGHT, 5), self.pick([30, 240]), 20)
            events.append({"type": "trip", "resource": self.pick(slow), **trip})
        if slow and self.chance(0.2):
            late = {"type": "late_start", "resource": self.pick(slow), "minutes": self.pick([22, 90, 200])}
            events.append(late | self.span(self.between(0, 24) * 60, 900))
        return events

    def turbine_events(self):
        """A limit on the ST while a CT is out or derated, and more that overlap them."""
        plant = next((unit for unit in self.resources if unit["type"] == "combined_cycle"), None)
        if plant is None:
            return []
        at, steam = self.random.randrange(0, 2 * MIDNIGHT - 300, 5), plant["steam_turbine"]["max_mw"]
        turbine = self.pick(plant["pseudo_units"])["combustion_turbine"]["name"]
        other = self.pick(plant["pseudo_units"])["combustion_turbine"]["name"]
        mlp = plant["steam_turbine"]["mlp"]
        tight = self.pick([self.between(5, steam), self.pick(mlp), self.pick(mlp) - 1])  # room for only some PSUs
        on_steam = [
            {"type": "derate", "resource": "ST", "max_mw": tight},
            {"type": "minimum", "resource": "ST", "min_mw": self.between(5, steam)},
        ]
        on_gas = [
            {"type": "trip", "resource": turbine},
            {"type": "derate", "resource": other, "max_mw": self.between(15, 100)},
        ]
        rarer = [
            {"type": "minimum", "resource": other, "min_mw": self.between(10, 90)},
            {"type": "trip", "resource": "ST"},
        ]
        chosen = [each.pop(self.chance(0.35)) for each in (on_steam, on_gas)]
        chosen += self.random.sample(on_steam + on_gas + rarer, self.between(0, 2))
        return [event | self.span(at + self.pick([0, 35, 120]), self.pick([180, 480])) for event in chosen]

    def grid_events(self, lines, demand):
        """A shortage or a surplus, an island, and two outages in one hour that do not overlap."""
        events, at = [], self.random.randrange(0, 2 * MIDNIGHT - 120, 60)
        if self.chance(0.4):
            load, bus = self.pick([1800, 1800, 0]), self.pick(demand)["bus"]
            events.append({"type": "set", "path": f"demand.{bus}.actual", "value": load} | self.span(at, 90))
        if lines and self.chance(0.3):
            bus, span = self.pick(self.buses[1:]), self.span(at + self.pick([0, 30]), 75)
            cut = [line["name"] for line in lines if bus in (line["from"], line["to"])]
            events += [{"type": "line_outage", "line": name, **span} for name in cut]
        if len(lines) > 1 and self.chance(0.4):
            at = self.between(0, 47) * 60
            for line, minute in zip(self.random.sample(lines, 2), (10, 40), strict=True):
                events.append({"type": "line_outage", "line": line["name"]} | self.span(at + minute, 10, 2400))
        return events

    def settings(self):
        settings = super().settings()
        settings.pop("solver", None)
        few = ([0, 13, 19], [0, 8, 16, 19], [1, 12, 19, 20, 23], [6, 17])
        settings["pre_dispatch"]["hours"] = self.pick([*few, *few, "none", "0-19", "0-19", "all"])
        settings["real_time"]["look_ahead"] = self.pick([1, 2, 3, 3, 11])
        return settings

    def build(self):
        case = super().build()
        case["events"] += (
            self.evening() + self.turbine_events() + self.grid_events(case["network"]["lines"], case["demand"])
        )
        return case | {"name": f"edge-{self.seed}"}
