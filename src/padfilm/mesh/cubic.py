"""A solid's mesh in cells of third order: a richer space on the same shape, by which its error is judged."""

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
from scipy import sparse
from skfem.quadrature import get_quadrature

from padfilm.arrays import Array, Sparse
from padfilm.mesh.elements import Element, at_order, box
from padfilm.mesh.mesh import Block, Mesh
from padfilm.mesh.topology import corners

_ORDER = 3
_PARTS = _ORDER**3  # a node's weights on its cell's corners are multiples of one over this


@dataclass(frozen=True, eq=False)
class _Cubic(Element):
    """Lagrange's, which scikit-fem lacks in three dimensions. `lagrange` only tells its shape."""

    @cached_property
    def powers(self) -> Array:
        """Of its monomials, (axis, monomial)."""
        linear = at_order(self, 1)
        powers = np.indices((_ORDER + 1,) * len(linear.nodes)).reshape(len(linear.nodes), -1)
        return powers if linear is box(len(powers), 1) else powers[:, powers.sum(axis=0) <= _ORDER]

    @cached_property
    def nodes(self) -> Array:
        return self.powers / _ORDER

    @cached_property
    def quadrature(self) -> tuple[Array, Array]:
        """Exact for a straight cell's stiffness, and with no negative weight."""
        points, weights = get_quadrature(self.lagrange.refdom, 2 * _ORDER - (self.name == "tetra"))
        return points, weights

    def shape(self, points: Array) -> tuple[Array, Array]:
        def monomials(places: Array, powers: Array) -> Array:
            rising = np.cumprod([np.ones_like(places), *[places] * _ORDER], axis=0)
            return np.asarray(rising[np.maximum(powers, 0), np.arange(len(places))[:, None]].prod(axis=0))

        mix, powers = np.linalg.inv(monomials(self.nodes, self.powers)), self.powers
        steps = np.eye(len(powers), dtype=int)[..., None]
        slopes = [mix * own @ monomials(points, powers - step) for own, step in zip(powers, steps, strict=True)]
        return mix @ monomials(points, powers), np.array(slopes)


@dataclass(frozen=True)
class Enriched:
    mesh: Mesh
    up: Sparse  # gives a field of the first mesh at these nodes
    down: Sparse  # and one of these at the first mesh's


def enriched(mesh: Mesh) -> Enriched:
    groups = (*mesh.regions.values(), *mesh.boundaries.values())
    blocks = [block for group in groups for block in group]
    # A node is known by its weights on the corners around it, each times a random number for that corner.
    marks = np.random.default_rng(0).integers(2**63, size=mesh.size, dtype=np.uint64)
    names = [marks[corners(block)] @ _weights(block.element) for block in blocks]
    numbers = np.unique(np.concatenate([each.ravel() for each in names]), return_inverse=True)[1]
    parts = np.split(numbers, np.cumsum([each.size for each in names])[:-1])
    richer = [Block(_cubic(a.element), b.reshape(len(a.nodes), -1)) for a, b in zip(blocks, parts, strict=True)]
    cells = list(zip(mesh.blocks, richer, strict=False))
    up, down = _interpolation(cells), _interpolation([pair[::-1] for pair in cells])
    listed = iter(richer)
    regions, boundaries = (
        {name: tuple(next(listed) for _ in group) for name, group in named.items()}
        for named in (mesh.regions, mesh.boundaries)
    )
    return Enriched(Mesh(mesh.points @ up.T, regions, boundaries, _ORDER), up, down)


@cache
def _cubic(element: Element) -> Element:
    linear = at_order(element, 1)
    return _Cubic(linear.name, _ORDER, linear.lagrange, linear.layout)


def _weights(element: Element) -> Array:
    return np.asarray(np.rint(_PARTS * at_order(element, 1).shape(_cubic(element).nodes)[0]), np.uint64)


def _interpolation(cells: list[tuple[Block, Block]]) -> Sparse:
    """From the nodes of each pair's first block to those of its second. Any one cell that has a node serves."""
    sizes = [max(pair[side].nodes.max() for pair in cells) + 1 for side in (1, 0)]
    found, done = sparse.csr_array(tuple(sizes)), np.zeros(sizes[0], dtype=bool)
    for source, target in cells:
        nodes, first = np.unique(target.nodes, return_index=True)
        nodes, (cell, own) = nodes[~done[nodes]], np.divmod(first[~done[nodes]], target.nodes.shape[1])
        values = source.element.shape(target.element.nodes)[0].T[own]
        values[np.abs(values) < 1e-12] = 0.0
        where = np.repeat(nodes, values.shape[1]), source.nodes[cell].ravel()
        found, done[nodes] = found + sparse.csr_array((values.ravel(), where), found.shape), True
    return found
