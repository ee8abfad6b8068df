"""A Gmsh file's cells and physical groups, and the plane mesh that they make."""

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from padfilm.arrays import Array
from padfilm.errors import CaseError
from padfilm.mesh.elements import ELEMENTS
from padfilm.mesh.mesh import Block
from padfilm.mesh.msh import TYPES, DamageError, Elements, Msh, places, read_msh
from padfilm.mesh.topology import corners, distinct, edge_keys

Tag = tuple[int, int]  # dimension, number


@dataclass(frozen=True)
class GmshFile:
    points: Array  # (2, node)
    blocks: tuple[Block, ...]  # every cell, once
    surfaces: dict[int, Array]  # each group's cells, counted through the blocks
    lines: dict[int, Array]  # each group's edges, as keys
    names: dict[Tag, str]
    normal: int  # the file's axis that `points` leaves out
    level: float  # and the mesh's place on it

    def groups(self, dimension: int) -> dict[int, Array]:
        return self.surfaces if dimension == 2 else self.lines

    def label(self, dimension: int, tag: int) -> str:
        return self.names.get((dimension, tag), str(tag))

    def listing(self) -> str:
        surfaces, lines = (", ".join(self.label(each, tag) for tag in self.groups(each)) or "none" for each in (2, 1))
        return f"Its surface groups are: {surfaces}. Its line groups are: {lines}."


def read_elements(content: bytes, decode: Callable[[bytes], str]) -> tuple[Array, list[Elements], dict[Tag, str]]:
    """The points (3, node), the elements with their nodes counted from 0, and the groups' names.

    `decode` makes text of bytes. Raises CaseError with the reason, but without the file's name.
    """
    if b"$MeshFormat\n" not in content and b"$MeshFormat\r\n" not in content:
        try:
            content = re.sub(r"(?m)^[ \t]+", "", decode(content)).encode()
        except CaseError:
            content = b""
    try:
        found = read_msh(content)
        labels = re.findall(r'(?m)^[ \t]*([0-9])[ \t]+([0-9]{1,18})[ \t]+"(.*)"', decode(found.names))
        return *_counted_from_zero(found), {(int(dimension), int(tag)): name for dimension, tag, name in labels}
    except DamageError as reason:
        raise CaseError(f"it is damaged: {reason}. Export it from Gmsh again.") from None


def _counted_from_zero(found: Msh) -> tuple[Array, list[Elements]]:
    tags, points = np.concatenate([np.zeros(0, int), *found.tags]), np.concatenate([np.zeros((0, 3)), *found.points])
    # Tags may be sparse, and partitions may list a node twice.
    tags, first, again = np.unique(tags, return_index=True, return_inverse=True)
    if not (np.abs(points) < 1e30).all():
        raise DamageError("a coordinate is not finite")
    if (points != points[first][again]).any():
        raise DamageError("two nodes have one tag")
    parts = [each for each in found.elements if len(each.nodes) and TYPES[each.type][1] > 0]
    return points[first].T, [replace(each, nodes=places(tags, each.nodes)) for each in parts]


def read_gmsh(content: bytes, decode: Callable[[bytes], str]) -> GmshFile:
    points, elements, names = read_elements(content, decode)
    if any(TYPES[each.type][1] == 3 for each in elements):
        raise CaseError("it holds solid cells. Give plane triangles or quadrilaterals of order 1 or 2.")
    lines: dict[int, list[Array]] = defaultdict(list)
    surfaces: dict[int, list[Array]] = defaultdict(list)
    blocks, start = [], 0
    for kind, (name, dimension, _) in TYPES.items():
        parts = [each for each in elements if each.type == kind]
        if not parts:
            continue
        nodes = np.concatenate([each.nodes for each in parts])
        if dimension == 1:
            members = edge_keys(nodes[:, :2])
        else:
            if name == "quad8":
                centres = points[:, nodes[:, 4:]].sum(axis=2) / 2 - points[:, nodes[:, :4]].sum(axis=2) / 4
                nodes = np.column_stack([nodes, points.shape[1] + np.arange(len(nodes))])
                points = np.hstack([points, centres])
            block = Block(ELEMENTS["quad9" if name == "quad8" else name], nodes)
            # MSH 2.2 lists a cell once for each group that it is in.
            first, number = distinct(np.sort(corners(block)))
            blocks.append(Block(block.element, nodes[first]))
            members, start = start + number, start + len(first)
        for part, own in zip(
            parts, np.split(members, np.cumsum([len(each.nodes) for each in parts])[:-1]), strict=True
        ):
            for tag in part.groups:
                (lines if dimension == 1 else surfaces)[tag].append(own)
    if not blocks:
        raise CaseError(
            "it holds no triangles or quadrilaterals. Mesh it in 2D, and put its surfaces in physical groups."
        )
    if not surfaces:
        raise CaseError(
            "it was saved without its physical groups. Define them in Gmsh, and save it as MSH 4.1, "
            'or as 2.2 without "Save all elements" (Mesh.SaveAll), which drops them.'
        )
    used = points[:, np.concatenate([each.nodes.ravel() for each in blocks])]
    extent = np.ptp(used, axis=1)
    if extent.min() > 1e-9 * extent.max():
        raise CaseError("it does not lie in a coordinate plane. Draw the bearing's section in the x-y plane.")
    merged = ({tag: np.unique(np.concatenate(each)) for tag, each in sorted(own.items())} for own in (surfaces, lines))
    normal = int(extent.argmin())
    return GmshFile(
        np.delete(points, normal, axis=0),
        tuple(blocks),
        next(merged),
        next(merged),
        names,
        normal,
        float(used[normal, 0]),
    )
