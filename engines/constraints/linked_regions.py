"""Forbidden regions along a river, in an hourly run (H1, H4). Whole choices imply all this; it tightens the relaxation.

The river's flow is cut into bands at the edges of every station's regions. A band that the downstream end fills and the
upstream end does not is a violation, so a station cannot match its neighbour by being partly on each side of a region.
"""

from dataclasses import dataclass

import cvxpy as cp
import numpy as np

from engines.constraints.algebra import rows_of, shifted
from engines.constraints.offers import Dispatch
from engines.market.arrays import TOLERANCE, Array, Index, Mask
from engines.market.snapshot import Cascades
from engines.model import Model


@dataclass(frozen=True)
class Sides:
    """The regions that a model states: each one's row, its edges by period, and whether the row is above it."""

    rows: Index
    bottom: Array
    top: Array
    above: cp.Variable


def _rigid_links(cascades: Cascades) -> dict[int, tuple[int, int]]:
    """The links from one station to one other with no pond between, each with its two rows."""
    links = {}
    for link in np.flatnonzero(cascades.pondage == 0).tolist():
        upstream, downstream = (rows[of == link] for of, rows in (cascades.upstream, cascades.downstream))
        if len(upstream) == len(downstream) == 1 and cascades.ratio[link] > 0:
            links[link] = int(upstream[0]), int(downstream[0])
    return links


def _chains(cascades: Cascades) -> list[tuple[dict[int, tuple[int, int]], dict[int, float]]]:
    """Each run of rigid links, and for each of its stations the MW that one unit of flow makes."""
    left, chains = _rigid_links(cascades), []
    while left:
        links: dict[int, tuple[int, int]] = {}
        mw = {next(iter(left.values()))[0]: 1.0}
        while touching := [link for link, ends in left.items() if any(row in mw for row in ends)]:
            link = touching[0]
            upstream, downstream = ends = left.pop(link)
            if upstream not in mw:
                mw[upstream], links[link] = mw[downstream] / cascades.ratio[link], ends
            elif downstream not in mw:
                mw[downstream], links[link] = mw[upstream] * cascades.ratio[link], ends
        chains.append((links, mw))
    return chains


def _bands(model: Model, dispatch: Dispatch, sides: Sides, row: int, edges: Array) -> cp.Variable:
    """How full each band is, for a station whose bands have these edges in MW."""
    level, begins, ends, width = dispatch.level, edges[:-1, None], edges[1:, None], np.diff(edges)
    least, most = (
        np.clip((mw[row] - begins) / (ends - begins), 0, 1) for mw in (dispatch.range.low, dispatch.range.high)
    )
    full, above = model.variable(f"bands {row}", least, most), sides.above
    model.require("H4", lambda: width @ full == level[row])  # H4, since its dual is part of the water's value
    model.require("H1", lambda: full[1:] <= full[:-1])
    for region in np.flatnonzero(sides.rows == row).tolist():
        within = (begins > sides.bottom[region] - TOLERANCE) & (ends < sides.top[region] + TOLERANCE)
        _all_or_nothing(model, full, above, region, within & (sides.top[region] > sides.bottom[region] + TOLERANCE))
    return full


def _all_or_nothing(model: Model, full: cp.Variable, above: cp.Variable, region: int, within: Mask) -> None:
    model.require("H1", lambda: cp.multiply(1.0 * within, full - rows_of(above, np.full(len(within), region))) == 0)


def _band_by_band(
    model: Model, link: int, lag: int, width: Array, upstream: cp.Variable, downstream: cp.Variable, over: cp.Expression
) -> None:
    unmatched = model.variable(f"unmatched {link}", 0.0, np.ones(width.shape))
    model.require("H4", lambda: downstream - shifted(upstream, lag) <= unmatched)
    model.require("H4", lambda: cp.sum(cp.multiply(width, unmatched), axis=0) <= over[link])


def match_bands(model: Model, dispatch: Dispatch, cascades: Cascades, sides: Sides, over: cp.Expression) -> None:
    hours = np.arange(model.snapshot.horizon.periods)
    for links, mw in _chains(cascades):
        with_regions = [row for row in mw if row in sides.rows]
        if len(with_regions) < 2:
            continue
        cuts = [edge[sides.rows == row].ravel() / mw[row] for row in with_regions for edge in (sides.bottom, sides.top)]
        edges = np.unique(np.concatenate([[0], [dispatch.range.high[row].max() / mw[row] for row in mw], *cuts]))
        edges = edges[np.diff(edges, prepend=-np.inf) > TOLERANCE]
        if len(edges) < 3:
            continue
        full = {row: _bands(model, dispatch, sides, row, edges * mw[row]) for row in mw}
        for link, (upstream, downstream) in links.items():
            from_this_run = (hours >= cascades.lag[link]) & (cascades.in_transit[link] == 0)
            width = np.outer(np.diff(edges) * mw[downstream], from_this_run)
            _band_by_band(model, link, int(cascades.lag[link]), width, full[upstream], full[downstream], over)
