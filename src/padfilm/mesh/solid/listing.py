"""What a file lists, whatever its format and before any of it is checked."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from padfilm.arrays import Array
from padfilm.mesh.msh import DamageError, places


@dataclass(frozen=True)
class Part:
    """Elements of one type that are in the same groups. An element may come again, for another group."""

    type: str  # as meshio names it
    nodes: Array  # (element, node), counted from 0 and in VTK's order
    groups: tuple[str, ...]


@dataclass(frozen=True)
class Listing:
    points: Array  # (3, node)
    parts: list[Part]
    node_sets: dict[str, Array] = field(default_factory=dict)


@dataclass(frozen=True)
class Labelled:
    """Elements of one type, as a file knows them and their nodes: by labels."""

    type: str
    labels: Array
    nodes: Array


def from_labels(
    labels: Array,
    points: Array,
    elements: Sequence[Labelled],
    element_sets: Mapping[str, Array],
    node_sets: Mapping[str, Array],
) -> Listing:
    """`labels` are those of the points. A set may hold labels that nothing has."""
    labels, first, again = np.unique(labels, return_index=True, return_inverse=True)
    if not np.array_equal(points, points[:, first[again]], equal_nan=True):
        raise DamageError("two nodes have one number")
    parts = []
    for kind, width in dict.fromkeys((each.type, each.nodes.shape[1]) for each in elements):
        alike = [each for each in elements if (each.type, each.nodes.shape[1]) == (kind, width)]
        nodes = places(labels, np.concatenate([each.nodes for each in alike]))
        own_labels, named = np.concatenate([each.labels for each in alike]), np.zeros(len(nodes), bool)
        for name, held in element_sets.items():
            named |= (own := np.isin(own_labels, held))
            parts.append(Part(kind, nodes[own], (name,)))
        parts.append(Part(kind, nodes[~named], ()))
    sets = {name: np.flatnonzero(np.isin(labels, held)) for name, held in node_sets.items()}
    return Listing(points[:, first], [part for part in parts if len(part.nodes)], sets)


def place(points: Array) -> str:
    """The middle of some points (3, ...), for a message."""
    middle = points.reshape(3, -1).mean(axis=1)
    middle[abs(middle) < 1e-9 * abs(points).max()] = 0.0
    return "({:.5g}, {:.5g}, {:.5g})".format(*middle)
