"""Nodal fields between two grids that fill the same box, each with cells of its own."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from padfilm.arrays import Array
from padfilm.mesh.spacing import interpolation


@dataclass(frozen=True)
class Transfer:
    """The product of one matrix for each axis. It acts on the last axis of a field, which holds the grid's nodes."""

    matrices: tuple[Array, ...]

    def __call__(self, field: Array) -> Array:
        values = field.reshape(-1, *(each.shape[1] for each in self.matrices))
        for matrix in self.matrices:  # each takes the first axis of the grid, and puts its own last
            values = np.moveaxis(values, 1, -1) @ matrix.T
        return values.reshape(*field.shape[:-1], -1)


@dataclass(frozen=True)
class Grid:
    axes: Sequence[Array]  # the places of its nodes along each
    order: int

    def interpolated(self, onto: "Grid") -> Transfer:
        pairs = zip(self.axes, onto.axes, strict=True)
        return Transfer(tuple(interpolation(own, self.order, other).toarray() for own, other in pairs))

    def fitted(self, onto: "Grid") -> Transfer:
        """By least squares, which keeps a field's integral and moments even where the other grid cannot follow it."""
        return Transfer(tuple(map(np.linalg.solve, onto._overlaps(onto), self._overlaps(onto))))

    def shared_out(self, onto: "Grid") -> Transfer:
        """For nodal forces, whose sum it keeps. Each is spread as its shape function, so as to dent no finer cell."""
        return Transfer(tuple(each / each.sum(axis=0) for each in self._overlaps(onto)))

    def _overlaps(self, other: "Grid") -> Iterator[Array]:
        """Along each axis, ∫ of each of the other's shape functions times each of its own."""
        points, weights = np.polynomial.legendre.leggauss(3)
        for own, others in zip(self.axes, other.axes, strict=True):
            cuts = np.union1d(own[:: self.order], others[:: other.order])
            half = np.diff(cuts)[:, None] / 2
            places = (cuts[:-1, None] + half * (1 + points)).ravel()
            tests = interpolation(others, other.order, places).toarray().T * (half * weights).ravel()
            yield tests @ interpolation(own, self.order, places)
