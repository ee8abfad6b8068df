"""Gmsh files, 2.2 and 4.1, text and binary: their plane cells and physical groups.

meshio reads the nodes and cells. The groups are read here, since it confuses groups of one name
in two dimensions, keeps only one group of an entity, and fails on entities without any.
"""

import contextlib
import io
import re
import struct
import tempfile
import threading
import warnings
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import meshio
import numpy as np

from padfilm.arrays import Array
from padfilm.errors import CaseError
from padfilm.mesh.elements import ELEMENTS
from padfilm.mesh.mesh import Block
from padfilm.mesh.topology import corners, edge_keys

_SURFACES = ("triangle", "triangle6", "quad", "quad8", "quad9")
_ONE_AT_A_TIME = threading.Lock()  # warnings and standard error belong to the whole process
Tag = tuple[int, int]  # dimension, number


@dataclass(frozen=True)
class GmshFile:
    points: Array  # (2, node)
    blocks: tuple[Block, ...]  # every cell, once
    surfaces: dict[int, Array]  # each group's cells, counted through the blocks
    lines: dict[int, Array]  # each group's edges, as keys
    names: dict[Tag, str]

    def groups(self, dimension: int) -> dict[int, Array]:
        return self.surfaces if dimension == 2 else self.lines

    def label(self, dimension: int, tag: int) -> str:
        return self.names.get((dimension, tag), str(tag))

    def listing(self) -> str:
        if not self.surfaces:
            return "It has no physical surfaces at all: define them, and save MSH 2.2 without Mesh.SaveAll."
        surfaces, lines = (", ".join(self.label(each, tag) for tag in self.groups(each)) or "none" for each in (2, 1))
        return f"Its surface groups are: {surfaces}. Its line groups are: {lines}."


def read_gmsh(content: bytes, decode: Callable[[bytes], str]) -> GmshFile:
    """Raises CaseError with the reason, but without the file's name."""
    header = re.search(rb"\$MeshFormat\s+(\S+)\s+([01])\s+(\d+)", content[:2000].replace(b"\0", b""))
    if header is None:
        raise CaseError("it is not a Gmsh mesh. Export the mesh from Gmsh as a .msh file.")
    if header[1] not in (b"2", b"2.0", b"2.1", b"2.2", b"4.1"):
        raise CaseError(f"its format, {header[1].decode('ascii', 'replace')}, is not read. Save it as MSH 4.1 or 2.2.")
    if b"$PartitionedEntities" in content:
        raise CaseError("it is partitioned. Save it as one whole mesh.")
    try:
        if header[2] == b"0":
            content = re.sub(r"[ \t]*\n\s*", "\n", decode(content).strip() + "\n").encode()
        if b"$EndElements" not in content:
            raise ValueError("it ends before its elements do")
        content, names = _cut(content, b"PhysicalNames")
        content, entities = _cut(content, b"Entities")
        groups = _entity_groups(entities, header[2] == b"1", int(header[3])) if header[1] == b"4.1" else None
        raw = _with_meshio(content)
        if not all(
            block.data.min(initial=0) >= 0 and block.data.max(initial=0) < len(raw.points) for block in raw.cells
        ):
            raise ValueError("a cell refers to a node that is not there")
        if not np.isfinite(raw.points).all():
            raise ValueError("a coordinate is not finite")
    except Exception as error:  # meshio's failures on bad data are of every kind
        reason = str(error)[:100] or type(error).__name__
        if "parametric" in reason:
            raise CaseError("it holds parametric nodes. Save it with Mesh.SaveParametric = 0.") from None
        raise CaseError(f"it is damaged ({reason}). Export it from Gmsh again.") from None
    labels = re.findall(r'(?m)^\s*(\d)\s+(\d+)\s+"(.*)"', decode(names))
    return _plane_mesh(raw, groups, {(int(dimension), int(tag)): name for dimension, tag, name in labels})


def _cut(content: bytes, section: bytes) -> tuple[bytes, bytes]:
    """The file without a section, and that section's body."""
    before, found, rest = content.partition(b"$" + section + b"\n")
    body, closed, after = rest.partition(b"$End" + section + b"\n")
    if found and not closed:
        raise ValueError(f"its ${section.decode()} section does not end")
    return before + after, body


def _with_meshio(content: bytes) -> Any:
    # meshio needs a real file, and reports a cut section by printing or warning.
    printed = io.StringIO()
    with (
        _ONE_AT_A_TIME,
        tempfile.TemporaryDirectory() as folder,
        warnings.catch_warnings(),
        contextlib.redirect_stderr(printed),
    ):
        warnings.filterwarnings("error", "string or file could not be read")
        (path := Path(folder, "mesh.msh")).write_bytes(content)
        raw = meshio.gmsh.read(path)
    if "not closed" in printed.getvalue():
        raise ValueError("a section does not end where it should")
    return raw


def _entity_groups(body: bytes, binary: bool, size: int) -> dict[Tag, list[int]]:
    """The physical groups of each point, curve and surface of an MSH 4.1 file."""
    if not body:
        return {}
    words, stream, count = iter(body.split()), io.BytesIO(body), "Q" if size == 8 else "I"

    def from_bytes(code: str) -> float:
        return float(struct.unpack(code, stream.read(struct.calcsize(code)))[0])

    take: Callable[[str], float] = from_bytes if binary else lambda _: float(next(words))
    groups = {}
    for dimension, entities in enumerate([int(take(count)) for _ in range(4)]):
        for _ in range(entities):
            tag, *_ = (take(code) for code in "i" + "d" * (6 if dimension else 3))
            groups[dimension, int(tag)] = [abs(int(take("i"))) for _ in range(int(take(count)))]
            for _ in range(int(take(count)) if dimension else 0):
                take("i")
    return groups


def _plane_mesh(raw: Any, groups: dict[Tag, list[int]] | None, names: dict[Tag, str]) -> GmshFile:
    if others := sorted({each.type for each in raw.cells} - {"vertex", "line", "line3", *_SURFACES}):
        raise CaseError(f"it holds {', '.join(others)} cells. Give plane triangles or quadrilaterals of order 1 or 2.")
    labels = raw.cell_data.get("gmsh:physical" if groups is None else "gmsh:geometrical")
    labels = labels or [np.zeros(len(each.data), dtype=int) for each in raw.cells]

    def members(dimension: int, label: Array) -> list[tuple[int, Array]]:
        owners = {each: [each] if groups is None else groups.get((dimension, each), []) for each in np.unique(label)}
        return [(int(tag), label == each) for each, tags in owners.items() for tag in tags if tag]

    lines, surfaces = defaultdict(list), defaultdict(list)
    by_type = defaultdict(list)
    for cells, label in zip(raw.cells, labels, strict=True):
        by_type[cells.type].append((cells.data, label))
    points, blocks, start = raw.points.T, [], 0
    for kind, parts in by_type.items():
        nodes, label = (np.concatenate(each) for each in zip(*parts, strict=True))
        if kind in ("line", "line3"):
            for tag, chosen in members(1, label):
                lines[tag].append(edge_keys(nodes[chosen, :2]))
        elif kind in _SURFACES:
            if kind == "quad8":
                centres = points[:, nodes[:, 4:]].sum(axis=2) / 2 - points[:, nodes[:, :4]].sum(axis=2) / 4
                nodes = np.column_stack([nodes, points.shape[1] + np.arange(len(nodes))])
                points = np.hstack([points, centres])
            block = Block(ELEMENTS["quad9" if kind == "quad8" else kind], nodes)
            # MSH 2.2 lists a cell once for each group that it is in.
            _, first, number = np.unique(np.sort(corners(block)), axis=0, return_index=True, return_inverse=True)
            blocks.append(Block(block.element, nodes[first]))
            for tag, chosen in members(2, label):
                surfaces[tag].append(start + number.ravel()[chosen])
            start += len(first)
    if not blocks:
        raise CaseError(
            "it holds no triangles or quadrilaterals. Mesh it in 2D, and put its surfaces in physical groups."
        )
    extent = np.ptp(points[:, np.concatenate([each.nodes.ravel() for each in blocks])], axis=1)
    if extent.min() > 1e-9 * extent.max():
        raise CaseError("it does not lie in a coordinate plane. Draw the bearing's section in the x-y plane.")
    merged = (
        {tag: np.unique(np.concatenate(each)) for tag, each in sorted(found.items())} for found in (surfaces, lines)
    )
    return GmshFile(np.delete(points, extent.argmin(), axis=0), tuple(blocks), next(merged), next(merged), names)
