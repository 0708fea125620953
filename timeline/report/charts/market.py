"""Prices, output by fuel, and reserve."""

from itertools import chain, cycle

import numpy as np

from timeline.case.clock import HOUR, INTERVAL
from timeline.report import figure as f
from timeline.report.arrays import Arrays
from timeline.report.charts.buses import mapped
from timeline.settlement.markets import ZONAL

_FUELS = {
    "nuclear": "#E8C9DB",
    "hydro": "#3D92C9",
    "wind": f.GREEN,
    "solar": f.YELLOW,
    "biofuel": "#7A6A1E",
    "coal": "#4A5560",
    "gas": f.ORANGE,
    "oil": f.RED,
    "storage": "#5B3A94",
    "import": f.SKY,
    "export": "#B5DDF5",
    "intertie": f.SKY,
    "load": f.GREY,
    "virtual": f.PALE,
    "other": "#5B3A94",
    "residual": f.PALE,
}
_SPARE = (f.PURPLE, "#332288", "#88CCEE", "#44AA99", "#DDCC77", "#882255", "#999933", "#CC6677")
_CLASSES = (("10S", "or_10s", f.BLUE), ("10N", "or_10n", f.SKY), ("30R", "or_30r", f.ORANGE))
_MOST_DAYS_BY_INTERVAL = 2
_SAME_PRICE = 0.005
_TRADES = ("import", "export")


def prices(arrays: Arrays, bus: str = ZONAL) -> f.Figure:
    lines = f.engine_lines(arrays.clock, {engine: grid.one(bus, "lmp") for engine, grid in arrays.prices.items()})
    return f.over_time(arrays.clock, lines, "$/MWh")


def priced_apart(arrays: Arrays) -> list[str]:
    """The imports, exports and pseudo-units whose price ever differs from their bus's (N5, U9)."""

    def differs(name: str, bus: str) -> bool:
        gaps = (grid.one(name, "lmp") - arrays.prices[each].one(bus, "lmp") for each, grid in arrays.own_prices.items())
        return any((np.abs(gap) > _SAME_PRICE).any() for gap in gaps)

    units = [(name, unit, unit.buses(arrays.case)) for name, unit in arrays.units.items()]
    may_differ = [(name, buses[0]) for name, unit, buses in units if unit.type in _TRADES or len(set(buses)) > 1]
    return [name for name, bus in may_differ if differs(name, bus)]


def own_price(arrays: Arrays, name: str) -> f.Figure:
    clock, bus, engine = arrays.clock, arrays.units[name].buses(arrays.case)[0], arrays.priced[0]
    at_bus = f.steps(clock, arrays.prices[engine].one(bus, "lmp"), f"{engine} at {bus}", f.GREY, dash="dot")
    own = f.engine_lines(clock, {each: grid.one(name, "lmp") for each, grid in arrays.own_prices.items()})
    return f.over_time(clock, [*own, at_bus], "$/MWh")


def price_map(arrays: Arrays, engine: str) -> f.Figure:
    clock, buses = arrays.clock, mapped(arrays, engine)
    lmp, step = arrays.prices[engine].some(buses, "lmp"), INTERVAL if engine == "RT" else HOUR
    if engine == "RT" and clock.days > _MOST_DAYS_BY_INTERVAL:
        lmp, step = f.hourly(lmp), HOUR
    # A few spikes would otherwise take the whole scale.
    low, high = np.nanpercentile(lmp, [1, 99]).tolist() if f.known(lmp) else (0, 1)
    look = {"colorscale": "Cividis", "zmin": low, "zmax": max(high, low + 1), "colorbar": f.colour_bar("$/MWh")}
    cells = f.heatmap(clock, lmp, 0, step, "%{z:,.2f} $/MWh", **look)
    return f.by_rows([cells], buses, f.time_axis(clock), f.ROW if len(buses) < 30 else 13, showlegend=False)


def generation(arrays: Arrays, engine: str) -> f.Figure:
    clock, spare = arrays.clock, cycle(_SPARE)
    order = {fuel: place for place, fuel in enumerate(_FUELS)}
    traces = []
    for fuel in sorted(set(arrays.meters.values()), key=lambda fuel: (order.get(fuel.lower(), len(order)), fuel)):
        grid, meters = arrays.output[engine], [meter for meter, its in arrays.meters.items() if its == fuel]
        color = _FUELS.get(fuel.lower()) or next(spare)
        sides = {"up": grid.total(meters, low=0), "down": grid.total(meters, high=0)}
        used = {stack: values for stack, values in sides.items() if np.nan_to_num(values).any()}
        for number, (stack, values) in enumerate(used.items()):
            trace = f.area(clock, values, f"{fuel}, withdrawn" if number else fuel, color, stack)
            traces.append(trace | {"legendgroup": fuel, "showlegend": not number})
    if engine == "RT" and "DAM" in arrays.binding:
        traces.append(f.steps(clock, arrays.demand("DAM"), "DAM forecast", f.INK, dash="dot"))
    traces.append(f.steps(clock, arrays.demand(engine), "Demand", f.INK, width=2.5))
    return f.over_time(clock, traces, "MW", 340)


def _requirement(arrays: Arrays, engine: str, place: int) -> f.Array:
    return arrays.as_known(engine, lambda case: case.reserve.each()[place])


def has_reserve(arrays: Arrays) -> bool:
    return any(
        np.nan_to_num(values).any()
        for engine in arrays.binding
        for place, (_, column, _) in enumerate(_CLASSES)
        for values in chain(
            [_requirement(arrays, engine, place)],
            (arrays.output[engine].one(name, f"{column}_mw") for name in arrays.output[engine].names),
        )
    )


def reserve(arrays: Arrays, engine: str) -> f.Figure:
    clock, meters = arrays.clock, list(arrays.meters)
    traces = [
        f.area(clock, arrays.output[engine].total(meters, f"{column}_mw"), name, tint)
        for (name, column, _), tint in zip(_CLASSES, ("#8FBFDD", "#D3EAF8", "#F5D48F"), strict=True)
    ]
    for place, (name, dash) in enumerate((("10S", "dot"), ("10T", "dash"), ("30T", "solid"))):
        if f.known(needed := _requirement(arrays, engine, place)):
            traces.append(f.steps(clock, needed, f"{name} needed", f.INK, dash=dash))
    return f.over_time(clock, traces, "MW", 220)


def reserve_prices(arrays: Arrays, engine: str) -> f.Figure:
    # The classes often share a price, so each line is thinner than the one under it.
    traces = [
        f.steps(arrays.clock, arrays.prices[engine].one(ZONAL, column), name, color, width=width)
        for (name, column, color), width in zip(_CLASSES, (4.5, 3, 1.5), strict=True)
    ]
    return f.over_time(arrays.clock, traces, "$/MW for an hour", 220)
