"""A mesh: points, and named groups of cells. The last coordinate runs across the film."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from padfilm.arrays import Array
from padfilm.mesh.elements import Element


@dataclass(frozen=True)
class Block:
    """Cells of one type, as rows of node numbers."""

    element: Element
    nodes: Array


Group = tuple[Block, ...]


@dataclass(frozen=True)
class Mesh:
    points: Array  # (axis, node)
    regions: Mapping[str, Group]
    boundaries: Mapping[str, Group]  # their nodes run so that the normal points out
    order: int
    grid: tuple[int, ...] | None = None  # nodes along each axis, if they form a grid. Others may follow those.

    @property
    def size(self) -> int:
        return int(self.points.shape[1])

    @property
    def gridded(self) -> int:
        """How many nodes the grid has."""
        return 0 if self.grid is None else math.prod(self.grid)

    @property
    def blocks(self) -> Group:
        return tuple(block for group in self.regions.values() for block in group)


def nodes_of(group: Iterable[Block]) -> Array:
    """The sorted numbers of a group's nodes."""
    listed = [block.nodes.ravel() for block in group]
    return np.flatnonzero(np.bincount(np.concatenate(listed))) if listed else np.zeros(0, dtype=int)
