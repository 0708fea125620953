"""The commitment ledger: what has been decided for each unit, and the instructions that said so."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import groupby, pairwise

from timeline.case.clock import DAY, HOUR
from timeline.simulation.commitments.non_quick_start import Unit
from timeline.simulation.standing_plan import Plan
from timeline.simulation.state import NO_START, Block, Commitments, Instruction, Release, State

OPERATOR = "operator"


def covering(held: Commitments, start: int, end: int) -> list[Block]:
    return [block for block in held.blocks if block.start < end and block.end > start]


def next_block(held: Commitments, minute: int) -> Block | None:
    return next((block for block in held.blocks if block.start > minute), None)


def release_at(held: Commitments, minute: int) -> Release | None:
    """The DECOM that stands at a minute: the latest to have begun, unless a commitment has overtaken it."""
    begun = [release for release in held.releases if release.start <= minute]
    if not begun:
        return None
    release = max(begun, key=lambda each: (each.start, each.confirmed))
    return None if covering(held, release.start, minute + 1) else release


def must_stay(unit: Unit, held: Commitments, minute: int, on_since: float, starts_today: int) -> str:
    """Why a running unit with no commitment at this minute may still not leave MLP; empty if it may."""
    if minute < on_since + unit.run_time:
        return "MGBRT is not complete"
    if (later := next_block(held, minute)) is None:
        return ""
    if minute + unit.down_time > later.start or not later.can_start:
        return "a shutdown would break MGBDT before a later commitment"
    if later.start // DAY == minute // DAY and starts_today >= unit.max_starts:
        return "no start is left for a later commitment"
    return ""


def forget_before(held: Commitments, minute: int) -> None:
    overtaken = max((block.end for block in held.blocks if block.end < minute), default=None)
    if overtaken is not None:
        held.releases = [release for release in held.releases if release.start >= overtaken]
    held.blocks = [block for block in held.blocks if block.end >= minute]
    held.cancelled_hours = [hour for hour in held.cancelled_hours if hour >= minute]


@dataclass
class Ledger:
    """Writes to the ledger at one moment, and collects the instructions that say so."""

    state: State
    units: list[Unit]
    now: int
    plan: Plan
    _issued: list[tuple[Unit, Instruction]] = field(default_factory=list)

    def _issue(self, unit: Unit, action: str, block: Block, reason: str = "") -> None:
        state = block.state if action in ("COMMIT", "START") else NO_START
        mlp = unit.mlp(max(block.start, self.now))
        row = Instruction(
            self.now, block.run, unit.name, action, block.kind, block.start, block.end, mlp, state, reason
        )
        self._issued.append((unit, row))

    def commit(self, unit: Unit, action: str, block: Block, reason: str = "") -> None:
        blocks = self.state.ledger[unit.name].blocks
        blocks.append(block)
        blocks.sort(key=lambda each: each.start)
        self._issue(unit, action, block, reason)

    def give_notice(self, unit: Unit, block: Block, state: int) -> None:
        """C8: the START for a commitment that already stands. As a start, it lasts MGBRT at least."""
        block.state, block.noticed, block.end = state, True, max(block.end, block.start + unit.block_time)
        self._issue(unit, "START", block)

    def cancel(self, unit: Unit, block: Block, reason: str) -> None:
        """C11. The block need not stand: a planned one can fail before it is issued."""
        held = self.state.ledger[unit.name]
        self._issue(unit, "CANCEL", block, reason)
        held.cancelled_hours += range(block.start // HOUR * HOUR, min(block.end, block.start + 2 * DAY), HOUR)
        held.blocks = [each for each in held.blocks if each is not block or block.start < self.now]
        block.end = min(block.end, self.now)

    def release(self, unit: Unit, start: int, run: str, confirm_at: int, reason: str = "") -> Release:
        self.state.releases += 1
        release = Release(self.state.releases, start, confirm_at, run)
        self.state.ledger[unit.name].releases.append(release)
        kind = OPERATOR if run == OPERATOR else "economic"
        row = Instruction(self.now, run, unit.name, "DECOM", kind, start, None, 0.0, NO_START, reason, release.number)
        self._issued.append((unit, row))
        return release

    def withdraw(self, unit: Unit, release: Release, reason: str) -> None:
        self.state.ledger[unit.name].releases.remove(release)
        row = Instruction(
            self.now, release.run, unit.name, "CANCEL", "economic", release.start, None, 0.0, NO_START, reason
        )
        self._issued.append((unit, row))

    def instructions(self) -> list[Instruction]:
        """Everything issued, with each pseudo-unit's instructions translated to its CT and ST (U8)."""
        rows: list[Instruction] = []
        for_steam: dict[tuple[str, str], list[Instruction]] = {}
        for unit, row in self._issued:
            if unit.may_lose_steam and row.end is not None:
                row = replace(row, mw=self._mlp_in_line(unit, max(row.start, self.now)))
            rows.append(replace(row, pseudo_unit=unit.row.plant is not None))
            if unit.row.plant is not None:
                ct = unit.row.machine
                rows.append(replace(row, resource=ct.name, mw=float(ct.mlp) if row.end is not None else 0.0))
                if unit.combined[unit.interval(row.start)]:
                    for_steam.setdefault((unit.row.plant.name, row.action), []).append(row)
        for (plant, _), issued in for_steam.items():
            rows += self._steam_turbine_rows(
                [unit for unit in self.units if unit.row.plant and unit.row.plant.name == plant], issued
            )
        return rows

    def _mlp_in_line(self, unit: Unit, minute: int) -> float:
        """U3: its MLP once the pseudo-units before it that are committed or planned have taken their steam."""
        planned = self.plan.at(minute)
        ahead = sum(
            bool(covering(self.state.ledger[each.name], minute, minute + 1))
            or bool(planned and planned.schedule.committed[each.index, planned.period])
            for each in self.units
            if each.steam_turbine == unit.steam_turbine and each.name < unit.name and each.may_lose_steam
        )
        return unit.behind(ahead).mlp(minute)

    def _with_steam(self, turbine: str, minute: int) -> list[Unit]:
        """U3: the committed pseudo-units of an ST, as far as its derate leaves room for them."""
        found: list[Unit] = []
        for unit in self.units:
            has_room = unit.steam_turbine == turbine and len(found) < unit.room_for[unit.interval(minute)]
            if has_room and covering(self.state.ledger[unit.name], minute, minute + 1):
                found.append(unit)
        return found

    def _steam_turbine_rows(self, units: list[Unit], issued: list[Instruction]) -> Iterator[Instruction]:
        assert units[0].row.plant is not None
        turbine, ledger = units[0].row.plant.steam_turbine, self.state.ledger

        def committed(minute: int) -> int:
            return len(self._with_steam(turbine.name, minute))

        for start, row in {row.start: row for row in issued if row.action == "DECOM"}.items():
            if not committed(start):
                yield replace(row, resource=turbine.name)
        spans = [(row.start, row.end, row) for row in issued if row.end is not None]
        edges = {edge for unit in units for block in ledger[unit.name].blocks for edge in (block.start, block.end)}
        edges.update(edge for start, end, _ in spans for edge in (start, end))
        edges.update(minute for unit in units for minute in unit.steam_changes)
        pieces = [
            (start, end, next((row for first, last, row in spans if first <= start < last), None))
            for start, end in pairwise(sorted(edges))
        ]
        for count, same in groupby(pieces, lambda piece: committed(max(piece[0], self.now)) if piece[2] else -1):
            run = list(same)
            if (first := run[0][2]) and (count or first.action == "CANCEL"):
                yield replace(
                    first, resource=turbine.name, start=run[0][0], end=run[-1][1], mw=float(turbine.mlp_with(count))
                )
