"""N1 on made-up meshes, against the textbook: a dense matrix of shift factors for every contingency, all stated."""

import numpy as np
import pytest
from scipy.optimize import linprog

import timeline
from engines.market import power_flow
from tests.markets import DAM_ALONE, generator, market

BUSES, UNITS = 24, 8


class Mesh:
    """A ring with chords, so that no one loss splits it. One line is a series capacitor."""

    def __init__(self, seed):
        self.chance = chance = np.random.default_rng(seed)
        chords = [chance.choice(BUSES, 2, replace=False) for _ in range(BUSES // 2)]
        self.ends = np.array([*((bus, (bus + 1) % BUSES) for bus in range(BUSES)), *chords])
        self.reactance = chance.uniform(0.05, 0.2, len(self.ends)).round(3)
        self.reactance[3] = -0.01
        self.lost = np.sort(chance.choice(len(self.ends), 10, replace=False))

    def shift_factors(self, *out):
        incidence = np.eye(BUSES)[self.ends[:, 0]] - np.eye(BUSES)[self.ends[:, 1]]
        on_lines = (~np.isin(range(len(self.ends)), out) / self.reactance)[:, None] * incidence
        return np.column_stack(
            [np.zeros(len(self.ends)), on_lines[:, 1:] @ np.linalg.inv((incidence.T @ on_lines)[1:, 1:])]
        )


@pytest.mark.parametrize("seed", range(3))
def test_outage_factors_give_the_flows_of_the_grid_without_that_line(seed, monkeypatch):
    monkeypatch.setattr(power_flow, "OUTAGES_AT_ONCE", 4)
    mesh = Mesh(seed)
    lines, interface = len(mesh.ends), np.zeros((1, len(mesh.ends)))
    interface[0, [mesh.lost[0], 5, BUSES]] = 1, -1, 0.5
    solved = power_flow.PowerFlow(
        mesh.ends, mesh.reactance, interface, mesh.lost, np.ones(lines, bool), np.zeros(BUSES)
    )
    for contingency, out in enumerate([(), *mesh.lost[:, None]], start=-1):
        expected = np.vstack([np.eye(lines), interface]) @ mesh.shift_factors(*out)
        found = solved.shift_factors(np.arange(lines + 1), np.full(lines + 1, contingency))
        np.testing.assert_allclose(found, expected, atol=1e-8)


def test_a_loss_that_would_split_what_is_left_of_the_grid_is_not_checked():
    ends, in_service = np.array([(0, 1), (0, 1), (1, 2), (1, 2)]), np.array([True, True, True, False])
    solved = power_flow.PowerFlow(ends, np.full(4, 0.1), np.zeros((0, 4)), np.arange(4), in_service, np.zeros(3))
    assert solved.checked.tolist() == [True, True, False, False]
    assert solved.outage_factors.tolist() == [[-1, 1, 0, 0], [1, -1, 0, 0], [0] * 4, [0] * 4]


@pytest.mark.parametrize("seed", range(3))
def test_cost_and_prices_are_those_of_stating_every_limit(seed):
    mesh = Mesh(seed)
    load, prices = mesh.chance.uniform(5, 30, BUSES).round(1), mesh.chance.uniform(10, 90, UNITS).round(2)
    at = mesh.chance.choice(BUSES, UNITS, replace=False)
    shift = np.vstack([mesh.shift_factors(*out) for out in [(), *mesh.lost[:, None]]])
    # Limits that equal outputs would keep, and the cheapest would not.
    even = np.abs(shift[:, at].mean(axis=1) * load.sum() - shift @ load).reshape(-1, len(mesh.ends))
    room = mesh.chance.uniform(8, 16, len(mesh.ends))  # unequal, or lines in series bind together and prices are open
    normal, emergency = (even[0] + 2 * room).round(3), (even.max(axis=0) + room).round(3)
    limits, rows = np.tile(np.concatenate([normal, *[emergency] * len(mesh.lost)]), 2), np.vstack([shift, -shift])
    best = linprog(prices, rows[:, at], limits + rows @ load, np.ones((1, UNITS)), [load.sum()], (0, 200))
    lmp = best.eqlin.marginals + best.ineqlin.marginals @ rows

    lines = [
        {"name": f"L{row}", "from": f"B{start}", "to": f"B{end}", "reactance": x, "limit": mw, "emergency_limit": after}
        for row, ((start, end), x, mw, after) in enumerate(
            zip(mesh.ends, mesh.reactance, normal, emergency, strict=True)
        )
    ]
    case = market(
        [{"bus": f"B{bus}", "actual": mw} for bus, mw in enumerate(load)],
        [generator(f"G{bus}", price, 200, bus=f"B{bus}") for bus, price in zip(at, prices, strict=True)],
        DAM_ALONE,
        network={
            "buses": [f"B{bus}" for bus in range(BUSES)],
            "lines": lines,
            "contingencies": [f"L{row}" for row in mesh.lost],
        },
    )
    result = timeline.simulate(case)
    assert result.runs["objective"].item() == pytest.approx(24 * best.fun, abs=0.5)
    found = result.prices.groupby("bus")["lmp"].mean()
    assert [found[f"B{bus}"] for bus in range(BUSES)] == pytest.approx(lmp.clip(-100, 2000), abs=0.01)
    assert result.flows.query("shadow_price > 0")["name"].str.contains(" after ").any()
    assert result.audit() == []
