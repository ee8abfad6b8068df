"""scikit-fem's Lagrange elements, with their nodes in the order of VTK."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import skfem
from skfem.quadrature import get_quadrature

from padfilm.arrays import Array

# Reference nodes, one digit an axis, in halves of the cell's side. Corners come first.
_LINE = "0 2 1"
_TRIANGLE = "00 20 02 10 11 01"
_QUAD = "00 20 22 02 10 21 12 01 11"
_TETRAHEDRON = "000 200 020 002 100 110 010 001 101 011"
_HEXAHEDRON = (
    "000 200 220 020 002 202 222 022 100 210 120 010 102 212 122 012 001 201 221 021 011 211 101 121 110 112 111"
)
# The corners of each facet, anticlockwise as seen from outside.
_FACETS = {_TETRAHEDRON: (_TRIANGLE, "021 013 123 032"), _HEXAHEDRON: (_QUAD, "0321 4567 0154 1265 2376 3047")}
# Points of equal weight at the barycentric coordinates (a, a, a, 1 − 3a), for each order. They are exact to degree 2
# and 3: enough for the volume and the patch test of a curved cell. scikit-fem's of degree 3 has a negative weight.
_ORBITS = {1: ((5 - 5**0.5) / 20,), 2: (0.112956794512511, 0.3288616499302029)}


@dataclass(frozen=True, eq=False)
class Element:
    """An isoparametric element: its nodes carry both the geometry and the unknowns."""

    name: str
    order: int
    lagrange: Any
    layout: str

    @cached_property
    def nodes(self) -> Array:
        """Reference coordinates, (axis, node)."""
        words = self.layout.split()[: len(self.lagrange.doflocs)]
        return np.array([[int(digit) / 2 for digit in word] for word in words]).T

    @cached_property
    def quadrature(self) -> tuple[Array, Array]:
        if self.layout == _TETRAHEDRON:
            points = np.hstack([a + (1 - 4 * a) * np.eye(4)[1:] for a in _ORBITS[self.order]])
            return points, np.full(points.shape[1], 1 / (6 * points.shape[1]))
        points, weights = get_quadrature(self.lagrange.refdom, 2 * self.order + 1)
        return points, weights

    @cached_property
    def at_quadrature(self) -> tuple[Array, Array]:
        return self.shape(self.quadrature[0])

    @cached_property
    def curvatures(self) -> Array:
        """Second derivatives at the quadrature points, (axis, axis, node, point)."""
        slopes_at_nodes = self.shape(self.nodes)[1]
        return np.asarray(np.einsum("rnm,smq->rsnq", slopes_at_nodes, self.at_quadrature[1]))

    @cached_property
    def facets(self) -> tuple["Element", Array]:
        """A solid's facets: their element, and their nodes (facet, node), which run so that the normal points out."""
        layout, words = _FACETS[self.layout]
        weights = _find(layout, 1).shape(_find(layout, self.order).nodes)[0]
        nodes = [self.numbers(self.nodes[:, list(map(int, word))] @ weights) for word in words.split()]
        return _find(layout, self.order), np.array(nodes)

    @cached_property
    def mirror(self) -> Array:
        """The order of nodes that turns a plane or solid cell inside out."""
        return self.numbers(self.nodes[::-1])

    def numbers(self, points: Array) -> Array:
        """Which of its nodes stand at these reference points."""
        return np.asarray(np.abs(points[:, :, None] - self.nodes[:, None]).sum(axis=0).argmin(axis=1))

    def table(self, orders: tuple[int, ...]) -> Array:
        """A derivative of the shape functions at the quadrature points, (node, point)."""
        return np.asarray((self.curvatures if len(orders) == 2 else self.at_quadrature[len(orders)])[orders])

    def shape(self, points: Array) -> tuple[Array, Array]:
        """Values (node, point) and slopes (axis, node, point) of the shape functions."""
        distance = np.abs(self.nodes.T[:, None] - self.lagrange.doflocs).sum(axis=2)
        pairs = [self.lagrange.lbasis(points, index) for index in distance.argmin(axis=1)]
        return np.array([value for value, _ in pairs]), np.stack([slope for _, slope in pairs], axis=1)

    def __reduce__(self) -> tuple[Any, tuple[str]]:
        return _named, (self.name,)


ELEMENTS = {
    element.name: element
    for element in (
        Element("line", 1, skfem.ElementLineP1(), _LINE),
        Element("line3", 2, skfem.ElementLineP2(), _LINE),
        Element("triangle", 1, skfem.ElementTriP1(), _TRIANGLE),
        Element("triangle6", 2, skfem.ElementTriP2(), _TRIANGLE),
        Element("quad", 1, skfem.ElementQuad1(), _QUAD),
        Element("quad9", 2, skfem.ElementQuad2(), _QUAD),
        Element("tetra", 1, skfem.ElementTetP1(), _TETRAHEDRON),
        Element("tetra10", 2, skfem.ElementTetP2(), _TETRAHEDRON),
        Element("hexahedron", 1, skfem.ElementHex1(), _HEXAHEDRON),
        Element("hexahedron27", 2, skfem.ElementHex2(), _HEXAHEDRON),
    )
}


def _named(name: str) -> Element:
    return ELEMENTS[name]


def box(dimension: int, order: int) -> Element:
    """The line, quadrilateral or hexahedron of an order."""
    return _find((_LINE, _QUAD, _HEXAHEDRON)[dimension - 1], order)


def at_order(element: Element, order: int) -> Element:
    """The element of the same shape and another order."""
    return _find(element.layout, order)


def _find(layout: str, order: int) -> Element:
    return next(each for each in ELEMENTS.values() if (each.layout, each.order) == (layout, order))
