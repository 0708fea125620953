"""Every rule of a run, stacked into one sparse matrix."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from scipy import sparse

from engines.market.arrays import Array, Index, Mask
from engines.solver.compilation import Rows


def _sums(group: Index, values: Array, groups: int) -> Array:
    return np.bincount(group, values, groups).astype(float, copy=False)


@dataclass(frozen=True, eq=False)
class System:
    """matrix @ x == bound in the rows marked `equality`, which come first, and <= bound in the rest."""

    matrix: sparse.csr_array
    bound: Array
    equality: Mask
    first_row: Index
    """By rule, with the number of rows last."""

    @cached_property
    def _transposed(self) -> sparse.csc_array:
        return self.matrix.T

    def by_column(self, duals: Array) -> Array:
        """duals @ matrix."""
        return self._transposed @ duals

    # SciPy's own slicing takes longer than a small run's solve, so these work on its arrays.
    @cached_property
    def _row(self) -> Index:
        return np.repeat(np.arange(len(self.bound)), np.diff(self.matrix.indptr))

    def entries_in(self, columns: Mask) -> "Entries":
        return self._entries(np.flatnonzero(columns.take(self.matrix.indices)))

    def entries_beside(self, columns: Mask) -> "Entries":
        """The whole of each row that one of these columns stands in."""
        return self._entries(np.flatnonzero(np.repeat(self.matrix @ columns != 0, np.diff(self.matrix.indptr))))

    def _entries(self, kept: Index) -> "Entries":
        return Entries(
            self._row[kept], self.matrix.indices[kept].astype(np.intp), self.matrix.data[kept], self.matrix.shape
        )


class Entries(NamedTuple):
    """Some of a system's entries, row by row."""

    row: Index
    column: Index
    value: Array
    shape: tuple[int, int]

    def rows(self) -> Mask:
        return np.bincount(self.row, minlength=self.shape[0]) > 0

    def highest(self, lower: Array, upper: Array) -> Array:
        """The most that they can come to in each row."""
        at_most = np.where(self.value > 0, upper[self.column], lower[self.column])
        return _sums(self.row, self.value * at_most, self.shape[0])

    def part(self, rows: Mask) -> tuple[sparse.csr_array, Mask]:
        """Some rows, with the columns that stand in them; and which columns those are."""
        kept = np.flatnonzero(rows[self.row])
        column, used = self.column[kept], np.zeros(self.shape[1], dtype=bool)
        used[column] = True
        ends = np.cumsum(np.bincount(self.row[kept], minlength=len(rows))[rows])
        arrays = self.value[kept], (np.cumsum(used, dtype=np.int32) - 1)[column], np.append(0, ends).astype("i4")
        return sparse.csr_array(arrays, shape=(len(ends), int(used.sum()))), used


@lru_cache(maxsize=3)
def assemble(rules: tuple[Rows, ...], layout: tuple[tuple[int, int], ...]) -> System:
    """Stack the rules, given each variable's id and size in column order."""
    ids, sizes = zip(*layout, strict=True)
    first_column = dict(zip(ids, accumulate(sizes, initial=0), strict=False))
    first_row = np.cumsum([0, *(len(rule.bound) for rule in rules)])
    counts = [len(rule.row) for rule in rules]
    row = np.concatenate([rule.row for rule in rules]) + np.repeat(first_row[:-1], counts)
    offsets = np.array([first_column[key] for rule in rules for key in rule.variables], dtype=np.int32)
    first_offset = np.cumsum([0, *(len(rule.variables) for rule in rules[:-1])])
    which = np.concatenate([rule.which for rule in rules]) + np.repeat(first_offset, counts)
    column = offsets[which] + np.concatenate([rule.position for rule in rules])
    starts = np.append(0, np.cumsum(np.bincount(row, minlength=first_row[-1]))).astype(np.int32)
    entries = np.concatenate([rule.value for rule in rules]), column.astype(np.int32, copy=False), starts
    matrix = sparse.csr_array(entries, shape=(first_row[-1], sum(sizes)))
    if any(len(set(rule.variables)) < len(rule.variables) for rule in rules):  # a variable beside its own stand-in
        matrix.sum_duplicates()
        matrix.eliminate_zeros()  # zero times an infinite bound would hide a row
    equality = np.repeat([rule.equality for rule in rules], np.diff(first_row))
    return System(matrix, np.concatenate([rule.bound for rule in rules]), equality, first_row)
