"""Weak forms on a batch of cells, kept as factors on the reference cell's derivatives.

A form is small beside its cell matrices, and can act on a field without them. So an iteration builds
matrices only when it must factor them.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from typing import Any, TypeVar

import numpy as np

from padfilm.arrays import Array
from padfilm.mesh.cells import Cells
from padfilm.mesh.elements import Element

Orders = tuple[int, ...]  # the reference axes along which a derivative is taken; none for the value
Key = TypeVar("Key")


@dataclass(frozen=True)
class Derivative:
    """A sum of reference derivatives of the shape functions, each times a factor (point, cell)."""

    factors: dict[Orders, Array | float]
    __array_ufunc__ = None  # so that array * derivative comes here

    def __rmul__(self, factor: Array | float) -> "Derivative":
        return Derivative({orders: factor * each for orders, each in self.factors.items()})

    def __add__(self, other: "Derivative") -> "Derivative":
        return Derivative(_summed([*self.factors.items(), *other.factors.items()]))


VALUE = Derivative({(): 1.0})


def partial(cells: Cells, axis: int) -> Derivative:
    """Along an axis. In a layered mesh most reference axes have no part in it."""
    return Derivative({(r,): each for r, each in enumerate(cells.inverse[:, axis]) if each.any()})


def along(cells: Cells, vector: Array) -> Derivative:
    """vector · ∇"""
    return Derivative({(r,): each for r, each in enumerate(cells.rates(vector))})


def twice(first: Derivative) -> Derivative:
    """A partial derivative taken twice, as in a cell with straight sides."""
    pairs = first.factors.items()
    return Derivative(_summed((tuple(sorted(r + s)), a * b) for r, a in pairs for s, b in pairs))


@dataclass(frozen=True)
class Form:
    """∫ trial(u) · test(v), as the weight at each point of every pair of reference derivatives."""

    cells: Cells
    weights: dict[tuple[Orders, Orders], Array]  # by test and trial
    __array_ufunc__ = None

    def __rmul__(self, factor: Array) -> "Form":
        return Form(self.cells, {pair: factor * each for pair, each in self.weights.items()})

    def __add__(self, other: "Form") -> "Form":
        return Form(self.cells, _summed([*self.weights.items(), *other.weights.items()]))

    def matrices(self, groups: tuple[int, ...] = ()) -> Array:
        """(test node, trial node, cell). Given each node's group, a group's shape functions are summed into one."""
        groups = groups or tuple(range(len(self.cells.nodes)))
        products, count = _products(self.cells.element, tuple(self.weights), groups), max(groups) + 1
        by_cell = np.concatenate(list(self.weights.values())).T @ products.T
        return np.asarray(by_cell).reshape(-1, count, count).transpose(1, 2, 0)

    def times(self, field: Array) -> Array:
        """Its matrices times a nodal field, (test node, cell)."""
        element, local = self.cells.element, field[self.cells.nodes]
        trials = {trial: element.table(trial).T @ local for trial in {trial for _, trial in self.weights}}
        tests = _summed((test, weight * trials[trial]) for (test, trial), weight in self.weights.items())
        return np.asarray(sum(element.table(test) @ each for test, each in tests.items()))


def bilinear(cells: Cells, trial: Derivative, test: Derivative) -> Form:
    weighted = {orders: cells.dx * each for orders, each in test.factors.items()}
    return Form(cells, {(r, s): a * b for r, a in weighted.items() for s, b in trial.factors.items()})


def linear(cells: Cells, test: Derivative) -> Array:
    """∫ test(v) over each cell, (test node, cell)."""
    return np.asarray(sum(cells.element.table(orders) @ (cells.dx * each) for orders, each in test.factors.items()))


def _summed(items: Iterable[tuple[Key, Any]]) -> dict[Key, Any]:
    found: dict[Key, Any] = {}
    for key, value in items:
        found[key] = found[key] + value if key in found else value
    return found


@cache
def _products(element: Element, pairs: tuple[tuple[Orders, Orders], ...], groups: tuple[int, ...]) -> Array:
    """(test node × trial node, pair × point)"""
    merged = np.eye(max(groups) + 1)[:, groups]
    tables = [(merged @ element.table(test))[:, None] * (merged @ element.table(trial)) for test, trial in pairs]
    return np.concatenate(tables, axis=2).reshape(len(merged) ** 2, -1)
