"""From a file's bytes to a solid's mesh."""

from collections import defaultdict
from collections.abc import Callable, Sequence

import numpy as np

from padfilm.arrays import Array
from padfilm.errors import CaseError
from padfilm.mesh.elements import ELEMENTS
from padfilm.mesh.mesh import Block, Mesh, nodes_of
from padfilm.mesh.solid import repair
from padfilm.mesh.solid.facets import Facets, chosen, compacted, keys
from padfilm.mesh.solid.formats import includes, listed
from padfilm.mesh.solid.groups import surfaces, told_apart, volumes
from padfilm.mesh.solid.joints import check_joints
from padfilm.mesh.solid.listing import Listing, Part
from padfilm.mesh.topology import corners, distinct

_SOLIDS = ("tetra", "tetra10", "hexahedron", "hexahedron20", "hexahedron27")
_SURFACES = {"triangle": 3, "quad": 4}  # and their corners
_UNSOLVED = {"wedge": "prisms (wedges)", "pyramid": "pyramids", "polyhedron": "polyhedra"}
_FINITE = 1e30  # a greater coordinate would overflow a cell's volume squared


def read_solid(
    content: bytes,
    suffix: str,
    decode: Callable[[bytes], str],
    warnings: list[str] | None = None,
    known: Callable[[str], bool] = lambda name: False,
) -> Mesh:
    """The mesh in the file's own coordinates and order, with its named volumes and the named parts of its skin.

    `suffix` is as ".msh", and `decode` makes text of bytes. Where the file's sets of cells overlap, those are taken
    whose names are `known`. What was repaired or left out is added to `warnings`. Those, like the reason in a
    CaseError, are clauses to follow the file's name.
    """
    warnings = [] if warnings is None else warnings
    partial = includes(content, suffix)
    if partial:
        warnings.append("it includes other files, which were not read.")
    try:
        with np.errstate(all="ignore"):  # what overflows is refused as flat
            return _solid(listed(content, suffix, decode), warnings, known)
    except CaseError as error:
        if partial:
            raise CaseError(f"{error} The files that it includes are not read: put the whole mesh in one.") from None
        raise


def _solid(listing: Listing, warnings: list[str], known: Callable[[str], bool]) -> Mesh:
    points, parts = listing.points, _solid_parts(listing)
    plane = [
        (part.groups, Block(ELEMENTS[shape], part.nodes[:, : _SURFACES[shape]]))
        for part in listing.parts
        if (shape := _shape(part)) in _SURFACES and part.groups
    ]
    blocks, mirrored = [], []
    for kind, own in parts.items():
        points, block = repair.completed(points, kind, np.concatenate([part.nodes for part in own]))
        block, turned = repair.right_handed(points, block)
        blocks.append(block)
        mirrored.append(turned)

    same = repair.coincident(points, blocks, nodes_of(block for _, block in plane))
    ends = np.unique(np.concatenate([corners(block).ravel() for block in blocks]))
    if merged := len(ends) - len(np.unique(same[ends])):
        warnings.append(f"its cells touched without sharing their nodes, so {merged:,} that coincide were merged.")
    cells, firsts, sets = _each_once([Block(b.element, same[b.nodes]) for b in blocks], [*parts.values()], warnings)
    count = sum(turned[first].sum() for turned, first in zip(mirrored, firsts, strict=True))
    if 0 < count < sum(map(len, firsts)):  # all of them are so by a format's convention, as in MED
        warnings.append(f"{count:,} of its cells had their nodes in mirrored order, and were turned.")

    centres = np.hstack([points[:, corners(block)].mean(axis=2) for block in cells])
    sets, node_sets = told_apart(cells, sets, {name: same[nodes] for name, nodes in listing.node_sets.items()})
    names, owner = volumes(sets, centres, known, warnings)
    facets = Facets(cells)
    check_joints(points, cells, facets, lambda cell: names[owner[cell]])
    order = cells[0].element.order
    if order == 2:
        points, count = repair.unfolded(points, cells)
        if count:
            warnings.append(
                f"{count:,} of its cells were folded by their curved edges, and were partly straightened. "
                "Finer cells there, or Gmsh's Mesh.HighOrderOptimize = 1, would keep the shape."
            )

    drawn: dict[str, list[Block]] = defaultdict(list)
    for groups, block in plane:
        for name in groups:
            drawn[name].append(Block(block.element, same[block.nodes]))
    boundaries = surfaces(points, facets, {name: keys(drawn[name]) for name in sorted(drawn)}, node_sets, warnings)
    regions = {name: group for name in sorted(names) if (group := chosen(cells, owner == names.index(name)))}
    return compacted(Mesh(points, regions, boundaries, order))


def _shape(part: Part) -> str:
    return part.type.rstrip("0123456789")


def _solid_parts(listing: Listing) -> dict[str, list[Part]]:
    """By their type, if all can be solved."""
    found: dict[str, list[Part]] = defaultdict(list)
    for part in listing.parts:
        if not len(part.nodes):
            continue
        if part.type in _SOLIDS:
            found[part.type].append(part)
        elif _shape(part) in _UNSOLVED:
            raise CaseError(f"it holds {_UNSOLVED[_shape(part)]}. Mesh it with tetrahedra alone, or hexahedra alone.")
        elif _shape(part) not in (*_SURFACES, "line", "vertex"):
            raise CaseError(f"it holds cells of the type {part.type}. Give tetrahedra or hexahedra of order 1 or 2.")
    if not found:
        raise CaseError(
            "it holds no tetrahedra or hexahedra. Mesh it in 3D. Gmsh saves only what is in a physical group, "
            "so put the volumes in groups too."
        )
    if len({kind[-1].isdigit() for kind in found}) > 1:
        raise CaseError("it mixes cells of first and second order. Mesh all its volumes at one order.")
    if not (np.abs(listing.points) < _FINITE).all():
        raise CaseError("it is damaged: a coordinate is not finite. Export it again.")
    return found


def _each_once(
    blocks: Sequence[Block], parts: Sequence[Sequence[Part]], warnings: list[str]
) -> tuple[list[Block], list[Array], dict[str, Array]]:
    """The distinct cells, where each block first lists them, and each set's cells, counted through the blocks."""
    cells, firsts, start = [], [], 0
    members: dict[str, list[Array]] = defaultdict(list)
    for block, own in zip(blocks, parts, strict=True):
        first, numbers = distinct(np.sort(corners(block), axis=1))
        for part, held in zip(own, np.split(numbers, np.cumsum([len(each.nodes) for each in own])[:-1]), strict=True):
            for name in part.groups:
                members[name].append(start + held)
        cells.append(Block(block.element, block.nodes[first]))
        firsts.append(first)
        start += len(first)
    sets = {name: np.unique(np.concatenate(each)) for name, each in members.items()}
    for name, each in members.items():
        if again := sum(map(len, each)) - len(sets[name]):
            warnings.append(f'{again:,} cells of "{name}" were there twice, and count once.')
    return cells, firsts, sets
