"""Seeded small markets that mix every feature. `random_market(seed)` gives plain data for `load_case`."""

import datetime as dt
import math
import random
from itertools import pairwise

from tests.random_features import CHANCES, FEATURES

DATES = ("2025-06-24", "2025-01-15", "2025-03-09", "2025-11-02")  # summer, winter, and both clock changes
STATES = ("hot", "warm", "cold")


def random_market(seed, features=CHANCES):
    """A valid case, the same for the same seed. `features` gives each its chance; `{}` leaves them all out."""
    return RandomMarket(seed).with_features(features)


class RandomMarket:
    def __init__(self, seed):
        self.seed = seed
        self.random = random.Random(seed)
        self.pick, self.between = self.random.choice, self.random.randint
        self.date = self.pick(DATES)
        self.days = 2 if self.chance(0.15) else 1
        self.extra_hours = 12 if self.chance(0.1) else 0
        self.hours = 24 * self.days + self.extra_hours
        self.buses = ["main", "north", "east", "west"][: self.pick([1, 1, 2, 3, 4])]
        self.has_reserve = self.chance(0.6)
        self.resources = []

    def chance(self, probability):
        return self.random.random() < probability

    def maybe(self, probability, **keys):
        return keys if self.chance(probability) else {}

    def time(self, minute):
        if 0 <= minute < 1440:
            return f"{minute // 60:02}:{minute % 60:02}"
        return f"{dt.datetime.fromisoformat(self.date) + dt.timedelta(minutes=minute):%Y-%m-%d %H:%M}"

    def steps(self, value, every=60):
        minutes = sorted({0, *(self.random.randrange(0, self.hours * 60, every) for _ in range(self.between(1, 4)))})
        return {self.time(minute): value() for minute in minutes}

    def series(self, low, high):
        if self.chance(0.5):
            return self.between(low, high)
        return self.steps(lambda: self.between(low, high), self.pick([60, 60, 5]))

    def forecasts(self, low, high):
        forecast = {"actual": self.series(low, high)}
        for timeframe in ("day_ahead", "pre_dispatch"):
            forecast |= self.maybe(0.4, **{timeframe: self.series(low, high)})
        return forecast

    def curve(self, mw, low, high, falling=False):
        def once():
            ends = sorted({mw, *(self.between(1, mw) for _ in range(self.between(0, 2)))})
            prices = sorted((self.between(low, high) for _ in ends), reverse=falling)
            return [list(step) for step in zip(prices, ends, strict=True)]

        return self.steps(once) if self.chance(0.15) else once()

    def ramp(self, mw):
        ends = sorted({mw, *(self.between(1, mw) for _ in range(self.pick([0, 0, 1, 2, 4])))})
        return [[end, self.pick([0.5, 1, 2, 5, 10]), self.pick([0.5, 1, 2, 5, 10])] for end in ends]

    def ramps(self, mw):
        hourly = self.steps(lambda: self.ramp(mw)) if self.chance(0.5) else self.ramp(mw)
        return self.maybe(0.7, ramp=self.ramp(mw)) | self.maybe(0.12, real_time_ramp=hourly)

    def reserve(self, mw):
        if not (self.has_reserve and self.chance(0.7)):
            return {}
        classes = self.random.sample(["10S", "10N", "30R"], self.between(1, 3))
        offers = {name: self.curve(self.between(5, mw), 0, 15) for name in classes}
        return {"reserve_offers": offers} | self.maybe(0.6, reserve_ramp=self.pick([0.5, 1, 3, 8]))

    def generates(self, mw, low, high, limited=0.1):
        offer = self.curve(mw - self.between(1, 10) if self.chance(0.08) else mw, low, high)
        keys = {"offer": offer} | self.ramps(mw) | self.reserve(mw)
        if "reserve_offers" in keys:
            keys |= self.maybe(0.3, reserve_loading_point=self.between(5, mw))
        return keys | self.maybe(limited, max_daily_energy=mw * self.between(4, 16))

    def by_state(self, choices):
        if self.chance(0.5):
            return self.pick(choices)
        return dict(zip(STATES, sorted(self.pick(choices) for _ in STATES), strict=True))

    def profile(self, mlp, hours):
        return sorted(self.between(0, mlp) for _ in range(hours))

    def starts(self, mw, mlp):
        keys = {
            "max_mw": mw,
            "mlp": mlp,
            "mgbrt": self.pick([0, 1, 2, 2.5, 4, 6]),
            "mgbdt": self.by_state([0, 1, 1.5, 2, 4, 8]),
            "lead_time": self.by_state([0, 0.5, 1, 2, 3]),
        }
        return keys | self.maybe(0.25, max_starts=self.between(1, 2))

    def commits(self, mlp, mw):
        keys = {"start_up": self.by_state([0, 200, 1000, 5000]), "speed_no_load": self.pick([0, 100, 500])}
        initial = {"mw": self.pick([0, self.between(max(mlp, 1), mw)]), "hours": self.pick([0, 1, 2.5, 10, 30])}
        keys |= self.maybe(0.7, initial=initial)
        return keys | self.maybe(0.1, carry_through=self.pick(["mgbrt", "schedule", "none"]))

    def add(self, name, kind, **keys):
        located = {} if "intertie" in keys else {"bus": self.pick(self.buses)}
        self.resources.append({"name": name, "type": kind, **located, **keys})

    def thermal(self):
        self.add("base", "quick_start", max_mw=250, **self.generates(250, 5, 30, limited=0))
        if self.chance(0.85):
            keys = self.maybe(0.15, must_run=self.series(0, 30)) | self.maybe(0.3, initial={"mw": self.between(0, 200)})
            self.add("peaker", "quick_start", max_mw=300, **self.generates(300, 90, 250), **keys)
        for number in range(self.pick([0, 1, 1, 2, 2, 3])):
            mw = self.between(80, 200)
            mlp = 0 if self.chance(0.07) else self.between(10, mw - 20)
            keys = self.starts(mw, mlp) | self.commits(mlp, mw - 10) | self.generates(mw, 20, 80)
            by_state = {state: self.profile(mlp, hours) for hours, state in enumerate(STATES)}
            keys |= self.maybe(0.4, ramp_to_mlp=self.pick([by_state, self.profile(mlp, self.between(1, 2))]))
            self.add(f"gas{number + 1}", "non_quick_start", **keys)

    def plant(self):
        count, hours = self.pick([1, 2, 2, 3]), self.pick([0, 0, 1, 2])
        steam_mlp, duct = self.between(10, 25), self.pick([0, 12, 30])
        steam_mw = count * self.between(45, 60) + duct
        shares = self.pick([None, [0.4, 0.6]]) if count == 2 else None
        units = []
        for number in range(count):
            mw, mlp = self.between(70, 110), self.between(20, 50)
            turbine = {"name": f"CT{number + 1}", **self.starts(mw, mlp), "ramp_to_mlp": self.profile(mlp, hours)}
            turbine |= self.maybe(0.12, single_cycle=True) | self.maybe(0.3, bus=self.pick(self.buses))
            most = mw + math.ceil(steam_mw * (shares[number] if shares else 1 / count))
            unit = {"name": f"PSU{number + 1}", **self.commits(mlp + steam_mlp, max(mw, mlp + steam_mlp))}
            if unit.get("initial", {}).get("mw", 0) > mw:
                unit["initial"]["mw"] = 0
            unit |= self.generates(most, 20, 70) | ({"steam_share": shares[number]} if shares else {})
            units.append(unit | {"combustion_turbine": turbine})
        steam = {"name": "ST", "max_mw": steam_mw, "duct_firing_mw": duct, "sync_after": self.pick([0, 10, 30])}
        steam |= {"mlp": [steam_mlp + (steam_mlp - 4) * more for more in range(count)]}
        steam |= {"ramp_to_mlp": self.profile(steam_mlp, hours)} | self.maybe(0.3, bus=self.pick(self.buses))
        self.add("plant", "combined_cycle", steam_turbine=steam, pseudo_units=units)

    def river(self):
        names = ["falls", "rapids", "chute"][: self.between(1, 3)]
        for name in names:
            mw = self.between(60, 120)
            keys = self.generates(mw, 0, 40, limited=0.6) | self.maybe(0.25, must_run=self.series(0, 15))
            keys |= self.maybe(0.25, min_hourly_output=self.pick([18, self.series(0, 18)]))
            keys |= self.maybe(0.25, forbidden_regions=self.pick([[[20, 35]], [[20, 30], [40, 55]]]))
            keys |= self.maybe(0.25, min_daily_energy=mw * self.between(1, 4))
            keys |= self.maybe(0.15, max_starts=self.between(1, 3))
            self.add(name, "hydro", max_mw=mw, **keys, **self.maybe(0.3, initial={"mw": self.pick([0, 19, 58])}))
        keys, ends = {}, names
        if len(names) > 1 and self.chance(0.4):
            limits = self.maybe(0.7, max_daily_energy=self.between(900, 2000))
            limits |= self.maybe(0.4, min_daily_energy=self.between(200, 900))
            keys["forebays"], ends = [{"name": "pond", "resources": names[:2], **limits}], ["pond", *names[2:]]
        keys["cascades"] = [
            {"upstream": above, "downstream": below, "lag": self.between(0, 3), "ratio": self.pick([0.5, 1, 1, 1.2])}
            for above, below in pairwise(ends)
            if self.chance(0.7)
        ]
        return keys

    def others(self):
        if self.chance(0.4):
            keys = self.generates(90, -10, 0, limited=0) if self.chance(0.3) else {"offer": [[-3, 90]]}
            fuel = self.pick(["wind", "solar"])
            self.add("farm", "variable", fuel=fuel, max_mw=90, available=self.forecasts(0, 90), **keys)
        if self.chance(0.25):
            self.add("steady", "fixed", output=self.forecasts(-20, 80))
        if self.chance(0.3):
            keys = self.maybe(0.6, charge_efficiency=0.9, discharge_efficiency=0.95) | self.reserve(40)
            keys |= self.maybe(0.5, offer=self.curve(40, 5, 40)) | self.maybe(0.3, bid=self.curve(30, -5, 4, True))
            keys |= self.maybe(0.3, min_mwh=10) | self.maybe(0.3, end_of_day_mwh=self.between(10, 120))
            keys |= self.maybe(0.3, max_charge_mw=30) | self.maybe(0.3, initial={"mwh": self.between(10, 120)})
            self.add("battery", "storage", max_mw=40, max_mwh=120, **keys)
        if self.chance(0.25):
            self.add("smelter", "dispatchable_load", bid=self.curve(50, 20, 300, True), **self.ramps(50))
            self.resources[-1] |= self.reserve(50)
        if self.chance(0.2):
            self.add("mill", "price_responsive_load", bid=self.curve(40, 10, 120, True), load=self.forecasts(0, 40))
        if self.chance(0.15):
            self.add("seller", "virtual_supply", offer=self.curve(60, 10, 80))
        if self.chance(0.15):
            self.add("buyer", "virtual_demand", bid=self.curve(60, 10, 80, True))

    def limits(self, low, high):
        keys = self.maybe(0.85, limit=self.series(low, high)) | self.maybe(0.2, reverse_limit=self.series(low, high))
        return keys | self.maybe(0.3, emergency_limit=high + 50)

    def network(self):
        buses = [{"name": "main"}]
        for name in self.buses[1:]:
            keys = self.maybe(0.35, loss_factor=self.pick([-0.02, 0.01, 0.05])) | self.maybe(0.2, substitutes=["main"])
            buses.append({"name": name, **keys})
        pairs = [(bus, self.pick(self.buses[:place])) for place, bus in enumerate(self.buses) if place]
        if pairs:
            pairs += [self.random.sample(self.buses, 2) for _ in range(self.between(0, 2))]
        lines = [
            {"name": f"L{number}", "from": one, "to": other, "reactance": self.pick([0.05, 0.1, 0.3])}
            | self.limits(60, 350)
            for number, (one, other) in enumerate(pairs, 1)
        ]
        network = {"buses": buses, "lines": lines}
        if len(lines) > 1:
            cut = {"name": "cut", "lines": {"L1": 1, "L2": self.pick([1, -1])}, **self.limits(100, 400)}
            network |= self.maybe(0.4, interfaces=[cut])
        if len(lines) >= len(self.buses):  # the last line closes a loop, so its loss cuts nothing off
            network |= self.maybe(0.5, contingencies=[lines[-1]["name"]])
        if self.chance(0.35):
            tie = {"name": "NY", "bus": self.pick(self.buses)} | self.maybe(0.7, import_limit=self.series(0, 120))
            network["interties"] = [tie | self.maybe(0.7, export_limit=self.series(0, 120))]
            network |= self.maybe(0.5, nisl=self.series(10, 60))
            network |= self.maybe(0.3, initial_net_import=self.between(-80, 80))
            self.add("buy", "import", intertie="NY", offer=self.curve(120, 10, 120))
            if self.chance(0.7):
                self.add("sell", "export", intertie="NY", bid=self.curve(100, 5, 60, True))
        return network

    def load(self, size):
        phase, swing = self.between(0, 23), self.random.uniform(0.1, 0.6)
        if self.chance(0.4):
            return self.steps(lambda: round(size * self.random.uniform(0.4, 1.5)), self.pick([60, 5]))
        each = self.pick([1, 1, 12])
        angles = ((step / each + phase) * math.pi / 12 for step in range(self.hours * each))
        return [round(size * (1 + swing * math.sin(angle) + self.random.uniform(-0.03, 0.03)), 1) for angle in angles]

    def demand(self):
        buses = ["main", *(bus for bus in self.buses[1:] if self.chance(0.5))]
        self.size = self.between(250, 500) / len(buses)
        return [
            {"bus": bus, "actual": self.load(self.size)}
            | self.maybe(0.5, day_ahead=self.load(self.size))
            | self.maybe(0.25, pre_dispatch=self.load(self.size))
            | self.maybe(0.3, peak=self.load(self.size * 1.3))
            for bus in buses
        ]

    def requirements(self):
        sizes = {"10S": (5, 30), "10T": (30, 60), "30T": (60, 100)}
        keys = {name: self.series(*size) for name, size in sizes.items() if self.chance(0.8)}
        if len(self.buses) > 1 and self.chance(0.4):
            area = {"name": "zone", "buses": self.random.sample(self.buses, self.between(1, len(self.buses) - 1))}
            area |= self.maybe(0.6, min={self.pick(list(sizes)): self.between(5, 20)})
            keys["areas"] = [area | self.maybe(0.6, max={self.pick(list(sizes)): self.between(20, 40)})]
        return keys

    def event(self, lines):
        at = self.random.randrange(0, self.days * 1440, self.pick([60, 5, 5, 1]))
        event = {"at": self.time(at)} | self.maybe(0.75, until=self.time(at + self.pick([5, 35, 60, 120, 245, 480])))
        event |= self.maybe(0.3, known_at=self.time(at - self.pick([20, 90, 300, 2400])))
        kinds = ("quick_start", "non_quick_start", "hydro", "variable", "storage", "dispatchable_load")
        units = [unit for unit in self.resources if unit["type"] in kinds]
        slow = [unit["name"] for unit in units if unit["type"] == "non_quick_start"]
        physical = [unit["name"] for unit in units]
        generators = [unit["name"] for unit in units if unit["type"] in kinds[:3]]
        for plant in (unit for unit in self.resources if unit["type"] == "combined_cycle"):
            turbines = ["ST", *(unit["combustion_turbine"]["name"] for unit in plant["pseudo_units"])]
            slow += [unit["name"] for unit in plant["pseudo_units"]]
            physical, generators = physical + turbines, generators + turbines
        offering = self.pick([unit for unit in units if "offer" in unit and unit["type"] != "storage"])
        path, mw = f"resources.{offering['name']}", offering["max_mw"]
        timeframe = self.pick(["actual", "pre_dispatch", "day_ahead"])
        choices = [
            {"type": "trip", "resource": self.pick(physical + slow)},
            {"type": "trip", "resource": self.pick(physical)},
            {"type": "derate", "resource": self.pick(physical), "max_mw": self.between(0, 120)},
            {"type": "minimum", "resource": self.pick(generators), "min_mw": self.between(5, 45)},
            {"type": "set", "path": f"demand.main.{timeframe}", "value": self.load(self.size)},
            {"type": "set", "path": f"{path}.offer", "value": self.curve(mw, 0, 150), "approved": self.chance(0.5)},
            {"type": "set", "path": f"{path}.ramp", "value": self.ramp(mw)},
            {"type": "skip_run", "engine": self.pick(["DAM", "PD", "PD", "RT"])},
            {"type": "delay_run", "engine": self.pick(["DAM", "PD", "PD"]), "minutes": self.pick([7, 30, 50, 130])},
        ]
        if lines:
            choices += [{"type": "line_outage", "line": self.pick(lines)["name"]}] * 2
        if slow:
            incidents = ("force_commitment", "force_decommitment", "reject_decommitment", "fail_start")
            choices += [{"type": kind, "resource": self.pick(slow)} for kind in incidents]
            choices.append({"type": "late_start", "resource": self.pick(slow), "minutes": self.pick([5, 22, 90])})
        chosen = self.pick(choices)
        if chosen.get("engine") == "DAM":  # the first day's runs before any "HH:MM"
            event = {"at": self.time(self.between(0, self.days - 1) * 1440 - 1000)}
        return event | chosen

    def revision(self, case):
        """An event of the rarer sort: a change to a unit's own data or to the settings, as a branch makes."""
        values = {
            "settings.carry_through": self.pick(["mgbrt", "schedule", "none"]),
            "settings.pre_dispatch.hours": self.pick(["all", "none", [2, 5, 11]]),
            "settings.pre_dispatch.publish_after": self.pick([5, 45]),
            "settings.pre_dispatch.confirm_after": self.pick([0, 50]),
            "settings.real_time.look_ahead": self.pick([1, 4]),
            "reserve.10T": self.between(0, 60),
        }
        values |= {f"network.lines.{line['name']}.limit": self.between(20, 200) for line in case["network"]["lines"]}
        choices = []
        for unit in self.resources:
            changes = {}
            if unit["type"] == "non_quick_start":
                changes = {key: self.pick([0, 1, 3, 6]) for key in ("mgbrt", "mgbdt", "lead_time", "max_starts")}
                changes |= {"mlp": unit["mlp"] + self.pick([0, 5]), "max_mw": unit["max_mw"] - 5, "start_up": 50}
            elif unit["type"] == "hydro":
                changes = {"max_daily_energy": self.between(500, 900), "must_run": 12, "max_starts": 1}
            elif unit["type"] == "combined_cycle":
                values |= {"resources.CT1.single_cycle": self.chance(0.7), "resources.CT1.mgbrt": self.pick([1, 6])}
            elif unit["type"] in ("import", "export", "fixed", "price_responsive_load"):
                choices.append({"type": "derate", "resource": unit["name"], "max_mw": self.pick([0, 10])})
            values |= {f"resources.{unit['name']}.{key}": value for key, value in changes.items()}
        choices += [{"type": "set", "path": path, "value": value} for path, value in values.items()]
        at = self.random.randrange(0, self.days * 1440, 5)
        return {"at": self.time(at)} | self.maybe(0.3, until=self.time(at + 180)) | self.pick(choices)

    def settings(self):
        calendar = {"hours": self.pick(["0-19", "0-19", "0-19", "all", "none", [0, 6, 12, 18], "3-9"])}
        calendar |= self.maybe(0.2, publish_after=self.pick([0, 5, 45, 70]))
        calendar |= self.maybe(0.2, confirm_after=self.pick([0, 25, 50]))
        errors = {"seed": self.seed % 1000, "demand": 0.08, "wind": 0.2, "solar": 0.2}
        penalties = {"reserve_30t": [[100, 10], [6000, 1000]], "reserve_10s": 900, "transmission": [[500, 5], [6e4, 9]]}
        settings = {
            "carry_through": self.pick(["mgbrt", "mgbrt", "schedule", "none"]),
            "pre_dispatch": calendar,
            "real_time": {"look_ahead": self.pick([1, 3, 6, 11])},
        }
        if self.extra_hours or self.days > 1:
            settings |= self.maybe(0.6, day_ahead={"horizon": 36})
        settings |= self.maybe(0.25, forecast_error=errors) | self.maybe(0.15, penalties=penalties)
        settings |= self.maybe(0.1, pricing_penalties={"under_generation": 1500, "reserve_10t": 250})
        settings |= self.maybe(0.1, rules={"initial_ramp": 15, "shutdown_ramp": 45, "reserve_duration": 0.5})
        return settings | self.maybe(0.15, solver={"name": "highs"})

    def with_features(self, chances):
        case = self.build()
        for name, add in FEATURES.items():
            self.random.seed(f"{self.seed} {name}")
            if self.chance(chances.get(name, 0)):
                add(self, case)
        return case

    def build(self):
        case = {"format": 1, "name": f"random-{self.seed}", "date": self.date, "days": self.days}
        self.thermal()
        if self.chance(0.35):
            self.plant()
        if self.chance(0.5):
            case |= self.river()
        self.others()
        case |= {"extra_hours": self.extra_hours, "network": self.network(), "demand": self.demand()}
        if self.has_reserve:
            case["reserve"] = self.requirements()
        case["events"] = [self.event(case["network"]["lines"]) for _ in range(self.pick([0, 1, 2, 3, 4, 6]))]
        case |= {"resources": self.resources, "settings": self.settings()}
        case["events"] += [self.revision(case) for _ in range(self.pick([0, 0, 0, 1]))]
        return case
