"""A cut through solid cells, where a nodal field is zero, as triangles."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import permutations, product

import numpy as np
from scipy import sparse

from padfilm.arrays import Array, Sparse
from padfilm.mesh.elements import ELEMENTS, Element
from padfilm.mesh.mesh import Block, nodes_of

_TETRAHEDRA = {"tetra": "0123", "tetra10": "0467 4158 6529 7893 4956 4967 4978 4985"}
# With a tetrahedron's corners in rising order of the field: the edges that each triangle joins, by how many are below.
_CROSSED = {1: ("01 02 03",), 2: ("02 03 13", "02 13 12"), 3: ("03 13 23",)}
_NUDGE = 1e-7  # of the field's range: it moves the cut off nodes that lie on it, and so off flat triangles

_INSIDE = 5e-3  # of that range: more than flat facets lie within a round wall


@dataclass(frozen=True)
class Slice:
    triangles: Array  # (triangle, corner), of its own points
    weights: Sparse  # nodal values → at its points

    def at(self, values: Array) -> Array:
        return np.asarray(values @ self.weights.T)

    def within(self, group: Sequence[Block]) -> Block:
        """Its triangles whose corners all lie on these cells."""
        outside = np.ones(self.weights.shape[1])
        outside[nodes_of(group)] = 0
        return Block(ELEMENTS["triangle"], self.triangles[(self.at(outside) == 0)[self.triangles].all(axis=1)])


def sliced(blocks: Sequence[Block], level: Array) -> Slice:
    """Fields are taken as linear between neighbouring nodes. A cut along the surface is moved just inside."""
    pieces = [block.nodes[:, _tetrahedra(block.element)].reshape(-1, 4) for block in blocks]
    corners = np.concatenate(pieces)
    low, high = level[corners].min(), level[corners].max()
    level = level - np.clip(_NUDGE * (high - low), low + _INSIDE * (high - low), high - _INSIDE * (high - low))
    corners = np.take_along_axis(corners, level[corners].argsort(axis=1), axis=1)
    below = (level[corners] < 0).sum(axis=1)
    found = [corners[below == count][:, _numbers(word)] for count, words in _CROSSED.items() for word in words]
    edges, triangles = np.unique(np.concatenate(found).reshape(-1, 2), axis=0, return_inverse=True)
    shares = level[edges[:, ::-1]] * [1, -1] / np.diff(level[edges])
    weights = sparse.csr_array((shares.ravel(), edges.ravel(), 2 * np.arange(len(edges) + 1)), (len(edges), len(level)))
    return Slice(triangles.reshape(-1, 3), weights)


def _tetrahedra(element: Element) -> Array:
    """A cell as tetrahedra of its nodes. A box is cut along its diagonal, in six."""
    if element.name in _TETRAHEDRA:
        return _numbers(_TETRAHEDRA[element.name])
    paths = [np.vstack([np.zeros(3), np.cumsum(steps, axis=0)]) for steps in permutations(np.eye(3))]
    starts = product(range(element.order), repeat=3)
    return np.array([element.numbers((start + path).T / element.order) for start in starts for path in paths])


def _numbers(words: str) -> Array:
    return np.array([list(map(int, word)) for word in words.split()])
