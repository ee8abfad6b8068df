"""A Gmsh file as a listing."""

from collections.abc import Callable

from padfilm.mesh.gmsh import read_elements
from padfilm.mesh.msh import TYPES
from padfilm.mesh.solid.listing import Listing, Part

# Where VTK's nodes stand among Gmsh's.
_HEXAHEDRON20 = [*range(8), 8, 11, 13, 9, 16, 18, 19, 17, 10, 12, 14, 15]
VTK_ORDER = {
    "tetra10": [*range(8), 9, 8],
    "hexahedron20": _HEXAHEDRON20,
    "hexahedron27": [*_HEXAHEDRON20, 22, 23, 21, 24, 20, 25, 26],
}


def from_gmsh(content: bytes, decode: Callable[[bytes], str]) -> Listing:
    points, elements, names = read_elements(content, decode)
    parts = []
    for each in elements:
        kind, dimension, _ = TYPES[each.type]
        groups = tuple(names.get((dimension, tag)) or str(tag) for tag in each.groups)
        parts.append(Part(kind, each.nodes[:, VTK_ORDER.get(kind, slice(None))], groups))
    return Listing(points, parts)
