"""A drawing of a bearing to scale, as its kind describes it. Places are complex numbers, in metres."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from scipy import sparse

from padfilm.arrays import Array
from padfilm.mesh.mesh import Block
from padfilm.mesh.topology import rim_of


@dataclass(frozen=True)
class Shape:
    """Its role says how it is drawn, and how the legend calls it."""

    role: str
    points: Array  # a single point is drawn as the role's symbol


@dataclass(frozen=True)
class Label:
    """It stands on its place, or just beside it in the direction `toward`."""

    text: str
    at: complex
    toward: complex = 0j
    role: str = "name"


@dataclass
class Sketch:
    """One view. What is added later lies on top."""

    caption: str
    shapes: list[Shape] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)

    def add(self, role: str, points: Array | Sequence[complex]) -> None:
        self.shapes.append(Shape(role, np.asarray(points, dtype=complex)))

    def say(self, text: str, at: complex, toward: complex = 0j, role: str = "name") -> None:
        self.labels.append(Label(text, at, toward, role))


def arc(radius: float, start: float = 0.0, end: float = 2 * np.pi) -> Array:
    """About the origin, in steps too small to see."""
    return np.asarray(radius * np.exp(1j * np.linspace(start, end, 2 + int(24 * abs(end - start)))))


def segment(inner: float, outer: float, start: float, end: float) -> Array:
    """Of a ring."""
    return np.append(arc(inner, start, end), arc(outer, end, start))


def box(left: float, right: float, low: float, high: float) -> Array:
    return np.array([left + 1j * low, right + 1j * low, right + 1j * high, left + 1j * high])


def wedge(tip: complex, size: complex) -> Array:
    """A pivot from the side: a triangle whose base lies `size` from its tip."""
    return np.asarray(tip + size * np.array([0, 1 + 0.6j, 1 - 0.6j]))


def outlines(points: Array, blocks: Sequence[Block]) -> list[Array]:
    """The closed rims of some plane cells, the longest first."""
    from scipy.sparse import csgraph  # slow to import

    rim = np.sort(rim_of(blocks), axis=1).T.astype(np.int32)
    graph = sparse.csr_array((np.ones(rim.shape[1]), tuple(rim)), shape=(points.shape[1],) * 2)
    starts = rim[0, np.unique(csgraph.connected_components(graph, False)[1][rim[0]], return_index=True)[1]]
    loops = [(points[0] + 1j * points[1])[csgraph.depth_first_order(graph, each, False, False)] for each in starts]
    return sorted(loops, key=lambda loop: -np.ptp(loop.real))
