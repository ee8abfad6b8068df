"""VTK's XML format for unstructured grids."""

import base64
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from padfilm.arrays import Array
from padfilm.mesh.elements import box
from padfilm.mesh.frames import Frame, in_space
from padfilm.mesh.mesh import Block

# ParaView 5.11 integrates the triquadratic hexahedron (29) to nothing, so the Lagrange one (72) stands in.
_CELL_TYPES = {"triangle": 5, "triangle6": 22, "quad": 9, "quad9": 28, "hexahedron": 12, "hexahedron27": 72}
_CELL_TYPES |= {"tetra": 10, "tetra10": 24}
_LAGRANGE = [*range(18), 19, 18, *range(20, 27)]  # in files of version 1.0, two of its edges change places
_BLOCK = 1 << 20  # bytes that are compressed at a time


@dataclass(frozen=True)
class Grid:
    points: Array  # (axis, node)
    cells: Sequence[tuple[Block, Mapping[str, int]]]  # each block with its labels
    data: Mapping[str, Array]  # at the nodes; a vector is (axis, node)

    def placed(self, frame: Frame) -> "Grid":
        data = {name: each if each.ndim == 1 else frame.vectors(self.points, each) for name, each in self.data.items()}
        return replace(self, points=frame.points(self.points), data=data)

    def labelled(self, **labels: int) -> "Grid":
        return replace(self, cells=[(block, {**own, **labels}) for block, own in self.cells])

    def extruded(self, length: float, cells: int, axis: int) -> "Grid":
        """Lines as quadrilaterals, or quadrilaterals as hexahedra. Its own nodes come first."""
        order, size = self.cells[0][0].element.order, self.points.shape[1]
        points = np.tile(in_space(self.points), order * cells + 1)
        points[axis] = np.repeat(np.linspace(0, length, order * cells + 1), size)

        def swept(block: Block) -> Block:
            element = box(len(block.element.nodes) + 1, order)
            same = np.abs(element.nodes[:-1, :, None] - block.element.nodes[:, None]).sum(axis=0).argmin(axis=1)
            levels = order * np.arange(cells)[:, None, None] + np.rint(order * element.nodes[-1]).astype(int)
            return Block(element, (block.nodes[:, same] + size * levels).reshape(-1, len(same)))

        data = {name: np.tile(each, order * cells + 1) for name, each in self.data.items()}
        return Grid(points, [(swept(block), labels) for block, labels in self.cells], data)


@dataclass(frozen=True)
class Packed:
    """A file's arrays, compressed."""

    size: int  # points
    count: int  # cells
    groups: Mapping[str, Mapping[str, str]]  # under each tag, each array's element
    shapes: Mapping[str, tuple[int, ...]]  # of one point's value in each array of its data

    def having(self, shapes: Mapping[str, tuple[int, ...]]) -> "Packed":
        """With these data at the points, in this order. Those that it lacks are NaN."""
        own = self.groups["PointData"]
        data = {
            name: own.get(name) or _array(name, np.full((*shape, self.size), np.nan, np.float32))
            for name, shape in shapes.items()
        }
        return replace(self, groups={**self.groups, "PointData": data}, shapes=shapes)

    def file(self) -> bytes:
        """Coloured by temperature, or else pressure."""
        vectors = ' Vectors="warp"' if "warp" in self.shapes else ""
        scalars = "temperature" if "temperature" in self.shapes else "pressure"

        def group(tag: str, attributes: str = "") -> list[str]:
            return [f"<{tag}{attributes}>", *self.groups[tag].values(), f"</{tag}>"] if self.groups[tag] else []

        lines = [
            '<?xml version="1.0"?>',
            '<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64" '
            'compressor="vtkZLibDataCompressor"><UnstructuredGrid>',
            *group("FieldData"),
            f'<Piece NumberOfPoints="{self.size}" NumberOfCells="{self.count}">',
            *group("Points"),
            *group("Cells"),
            *group("PointData", f' Scalars="{scalars}"{vectors}'),
            *group("CellData"),
            "</Piece></UnstructuredGrid></VTKFile>\n",
        ]
        return "\n".join(lines).encode()


def packed(grids: Sequence[Grid], numbers: Mapping[str, float], single: bool = False) -> Packed:
    """Placed grids as one. `numbers` belong to all of it. If `single`, only places and kelvins keep all digits."""
    firsts = np.cumsum([0, *(each.points.shape[1] for each in grids)])
    blocks = [
        (block, labels, first) for each, first in zip(grids, firsts, strict=False) for block, labels in each.cells
    ]
    counts = [len(block.nodes) for block, _, _ in blocks]
    nodes = [
        block.nodes[:, _LAGRANGE if block.nodes.shape[1] == 27 else slice(None)] + first for block, _, first in blocks
    ]
    data = {name: np.concatenate([each.data[name] for each in grids], axis=-1) for name in grids[0].data}
    labels = {name: np.repeat([each[name] for _, each, _ in blocks], counts).astype("<i4") for name in blocks[0][1]}
    cells = {
        "connectivity": np.concatenate([each.ravel() for each in nodes]).astype("<i8"),
        "offsets": np.repeat([each.shape[1] for each in nodes], counts).cumsum().astype("<i8"),
        "types": np.repeat([_CELL_TYPES[block.element.name] for block, _, _ in blocks], counts).astype("u1"),
    }
    if single:
        data = {name: each if name == "temperature" else each.astype(np.float32) for name, each in data.items()}
    groups = {
        "FieldData": {name: np.array([value]) for name, value in numbers.items()},
        "Points": {"Points": np.concatenate([each.points for each in grids], axis=1)},
        "Cells": cells,
        "PointData": data,
        "CellData": labels,
    }
    elements = {tag: {name: _array(name, each) for name, each in arrays.items()} for tag, arrays in groups.items()}
    return Packed(int(firsts[-1]), sum(counts), elements, {name: each.shape[:-1] for name, each in data.items()})


def _array(name: str, values: Array) -> str:
    raw = memoryview(values.T.astype(values.dtype.newbyteorder("<")).tobytes())
    packed = [zlib.compress(raw[start : start + _BLOCK], 1) for start in range(0, len(raw), _BLOCK)]
    header = np.array([len(packed), _BLOCK, len(raw) - _BLOCK * (len(packed) - 1), *map(len, packed)], "<u8")
    kind = {"f": "Float", "i": "Int", "u": "UInt"}[values.dtype.kind] + str(8 * values.itemsize)
    size = f'NumberOfComponents="{len(values)}"' if values.ndim == 2 else f'NumberOfTuples="{len(values)}"'
    text = (base64.b64encode(header.tobytes()) + base64.b64encode(b"".join(packed))).decode()
    return f'<DataArray type="{kind}" Name="{name}" {size} format="binary">{text}</DataArray>'
