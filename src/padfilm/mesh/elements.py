"""scikit-fem's Lagrange elements, with their nodes in the order of VTK and Gmsh."""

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
_HEXAHEDRON = (
    "000 200 220 020 002 202 222 022 100 210 120 010 102 212 122 012 001 201 221 021 011 211 101 121 110 112 111"
)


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
