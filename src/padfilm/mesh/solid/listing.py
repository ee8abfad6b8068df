"""What a file lists, whatever its format and before any of it is checked."""

from dataclasses import dataclass, field

from padfilm.arrays import Array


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


def place(points: Array) -> str:
    """The middle of some points (3, ...), for a message."""
    middle = points.reshape(3, -1).mean(axis=1)
    middle[abs(middle) < 1e-9 * abs(points).max()] = 0.0
    return "({:.5g}, {:.5g}, {:.5g})".format(*middle)
