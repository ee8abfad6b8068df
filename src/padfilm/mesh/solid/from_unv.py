"""An I-DEAS universal file as a listing, as Salome, NX and Gmsh write it. meshio has no reader for it."""

import re
from collections.abc import Iterator

import numpy as np

from padfilm.arrays import Array
from padfilm.errors import CaseError
from padfilm.mesh.msh import DamageError, numbers_in, whole
from padfilm.mesh.solid.from_gmsh import VTK_ORDER
from padfilm.mesh.solid.listing import Labelled, Listing, from_labels

_NODES, _ELEMENTS, _GROUPS = "2411", "2412", ("2435", "2452", "2467", "2477")
_NODE, _ELEMENT = 7, 8  # the kinds of a group's members
_LAST_BEAM, _LAST_PLANE, _LAST_SOLID = 32, 96, 118  # among the types of element
# By their count of nodes: the type, and where VTK's nodes stand. Corners and the middles of edges come by turns.
_PLANE = {3: [0, 1, 2], 6: [0, 2, 4], 4: [0, 1, 2, 3], 8: [0, 2, 4, 6], 9: [0, 1, 2, 3]}
_SOLID = {
    4: ("tetra", [*range(4)]),
    10: ("tetra10", [0, 2, 4, 9, 1, 3, 5, 6, 7, 8]),
    8: ("hexahedron", [*range(8)]),
    20: ("hexahedron20", [0, 2, 4, 6, 12, 14, 16, 18, 1, 3, 5, 7, 13, 15, 17, 19, 8, 9, 10, 11]),
    27: ("hexahedron27", VTK_ORDER["hexahedron27"]),  # only Gmsh writes these, in its own order
}
_RUN = 4096  # records that are compared at a time


def from_unv(text: str) -> Listing:
    datasets = [each.strip().partition("\n") for each in re.split(r"(?m)^ *-1 *$", text)[1:]]
    bodies = {
        kind: "\n".join(body for name, _, body in datasets if name.strip() in kind)
        for kind in ((_NODES,), (_ELEMENTS,), _GROUPS)
    }
    if not bodies[_NODES,]:
        raise CaseError(f"it has no nodes (dataset {_NODES}), so it is not a universal file with a mesh.")
    if datasets[-1][0]:
        raise DamageError("it ends within a dataset")
    rows = numbers_in("nodes'", bodies[_NODES,].upper().replace("D", "E").encode())
    if len(rows) % 7:
        raise DamageError("a node has too few or too many numbers")
    rows = rows.reshape(-1, 7)
    elements = list(_elements(whole(numbers_in("elements'", bodies[_ELEMENTS,].encode()))))
    groups = dict(_groups(bodies[_GROUPS].split("\n")))
    element_sets, node_sets = (
        {name: own for name, members in groups.items() if len(own := members[members[:, 0] == kind, 1])}
        for kind in (_ELEMENT, _NODE)
    )
    return from_labels(whole(rows[:, 0]), rows[:, 4:].T, elements, element_sets, node_sets)


def _elements(words: Array) -> Iterator[Labelled]:
    """A record is a label, a type, three numbers, the count of nodes, three more numbers for a beam, and the nodes."""
    while len(words):
        kind, count = (int(words[1]), int(words[5])) if len(words) > 5 else (0, 0)
        size = 6 + 3 * (kind <= _LAST_BEAM) + count
        if count < 1 or size > len(words):
            raise DamageError("an element has too few nodes")
        rows = words[: min(len(words) // size, _RUN) * size].reshape(-1, size)
        rows = rows[: np.logical_and.accumulate((rows[:, 1] == kind) & (rows[:, 5] == count)).sum()]
        words, nodes = words[rows.size :], rows[:, -count:]
        if _LAST_BEAM < kind <= _LAST_PLANE and count in _PLANE:
            yield Labelled("triangle" if count in (3, 6) else "quad", rows[:, 0], nodes[:, _PLANE[count]])
        elif _LAST_PLANE < kind <= _LAST_SOLID and count in _SOLID:
            yield Labelled(_SOLID[count][0], rows[:, 0], nodes[:, _SOLID[count][1]])
        elif count in (6, 15, 18, 5, 13, 14) and kind > _LAST_PLANE:
            yield Labelled("wedge" if count % 3 == 0 else "pyramid", rows[:, 0], nodes)
        elif _LAST_BEAM < kind <= _LAST_SOLID:
            yield Labelled(f"{kind} with {count} nodes", rows[:, 0], nodes)


def _groups(lines: list[str]) -> Iterator[tuple[str, Array]]:
    """A line that ends with the count of members, a line with the name, and two members to a line."""
    at = 0
    while at + 1 < len(lines):
        head = whole(numbers_in("groups'", lines[at].encode()))
        count = int(head[-1]) if len(head) == 8 else -1
        end = at + 2 + (count + 1) // 2
        members = whole(numbers_in("groups'", " ".join(lines[at + 2 : max(end, 0)]).encode()))
        if len(members) != 4 * count:
            raise DamageError("a group does not hold the members that it announces")
        yield lines[at + 1].strip() or str(head[0]), members.reshape(-1, 4)
        at = end
