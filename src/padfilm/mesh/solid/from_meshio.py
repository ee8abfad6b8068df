"""A file that meshio reads, as a listing. Nothing that meshio prints or raises gets past here."""

import contextlib
import io
import re
import tempfile
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from padfilm.arrays import Array
from padfilm.errors import CaseError
from padfilm.mesh.msh import DamageError, places
from padfilm.mesh.solid.listing import Listing, Part

# The arrays in which writers keep each cell's group. Else it is the first of whole numbers.
_TAGS = ("cell_tags", "gmsh:physical", "CellEntityIds", "nastran:ref", "medit:ref")
_COUNTERS = re.compile(r"(?i)vtk|(?:global|original).*ids?$")  # arrays that number the cells, not their groups
_CURVED_MEDIT = re.compile(rb"(?:Tetrahedra|Hexahedra)[PQ]\d|Hexahedra\s+\d+\s+(?:\d+ +){20}")
_CORNERS = {"tetra": 4, "hexahedron": 8, "triangle": 3, "quad": 4}


def from_meshio(content: bytes, form: str, decode: Callable[[bytes], str]) -> Listing:
    """`form` is meshio's name for the format."""
    if form == "medit" and _CURVED_MEDIT.search(content):
        raise CaseError("it is a Medit file of second order, which meshio cannot read. Export it as .msh or .inp.")
    mesh = _read(content, form)
    points = np.asarray(mesh.points, float)
    if points.ndim != 2 or points.shape[1] > 3:
        raise DamageError("its nodes do not have three coordinates")
    points = np.pad(points.T, ((0, 3 - points.shape[1]), (0, 0)))

    def families(named: dict[int, list[str]], tag: int) -> tuple[str, ...]:
        return tuple(decode(name.encode("latin-1").partition(b"\0")[0]).strip() for name in named.get(tag, ()))

    parts = []
    for block, tags in zip(mesh.cells, _tags(mesh), strict=True):
        if block.type.startswith("poly"):
            parts.append(Part("polyhedron" if block.dim == 3 else "line", np.zeros((1, 0), int), ()))
            continue
        nodes = places(np.arange(points.shape[1]), _nodes(block.type, np.asarray(block.data)))
        for tag in np.unique(tags).tolist():
            numbered = (str(tag),) if tag > 0 or (tag == 0 and block.dim == 3) else ()
            groups = families(mesh.cell_tags, tag) if form == "med" else numbered
            parts.append(Part(block.type, nodes[tags == tag], groups))
    node_sets: dict[str, Array] = {}
    if form == "med" and "point_tags" in mesh.point_data:
        for tag in mesh.point_tags:
            for name in families(mesh.point_tags, tag):
                own = np.flatnonzero(mesh.point_data["point_tags"] == tag)
                node_sets[name] = np.union1d(node_sets.get(name, own), own)
    return Listing(points, parts, node_sets)


def _read(content: bytes, form: str) -> Any:
    import meshio  # late, as few cases need it

    said = io.StringIO()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder, warnings.catch_warnings(action="ignore"):
        path = Path(folder) / "mesh"
        path.write_bytes(content + b"\n" * (form == "vtk"))  # Gmsh leaves out the last line's end
        try:
            with contextlib.redirect_stdout(said), contextlib.redirect_stderr(said):
                if form == "med":
                    _plain_med(path)
                mesh = getattr(meshio, form).read(str(path))  # meshio.read would print, and end the process
        except CaseError:
            raise
        except Exception as error:  # its readers check little, so a damaged file may raise anything
            if form == "nastran" and isinstance(error, KeyError):
                raise DamageError("a cell refers to a node that is not there") from None
            told = str(error)[:120].replace(str(path), "it").rstrip(".") or type(error).__name__
            raise DamageError(f"meshio cannot read it ({told})") from None
    if left := re.search(r"cannot\s+handle\s+\(type\s+(\d+)", said.getvalue()):
        raise CaseError(f"it holds cells of VTK's type {left[1]}. Give tetrahedra or hexahedra of order 1 or 2.")
    return mesh


def _plain_med(path: Path) -> None:
    """Takes out of a MED file what stops meshio: results, families in no group, signed letters and rarer cells."""
    import h5py

    with h5py.File(path, "r+") as file:
        file.pop("CHA", None)
        if len(file["ENS_MAA"]) > 1:
            raise CaseError(f"it holds several meshes: {', '.join(file['ENS_MAA'])}. Export the pad's alone.")
        names: list[str] = []
        file.visit(names.append)
        for name in names:
            if re.search(r"FAS/.*(?:ELEME|NOEUD)/[^/]*$", name):
                if "GRO" not in file[name]:
                    del file[name]
                else:
                    file[name]["GRO"]["NOM"] = file[name]["GRO"].pop("NOM")[()].astype(np.uint8)
            elif rare := re.fullmatch(r"(.*/MAI/)(H27|QU9|TR7|P18)", name):
                file.move(name, rare[1] + {"H27": "H20", "QU9": "QU8", "TR7": "TR6", "P18": "P15"}[rare[2]])
            if re.search(r"/MAI/\w+/NOD$", name) and name in file and "FAM" not in file[name].parent:
                file[name].parent["FAM"] = np.zeros(file[name].attrs["NBR"], int)


def _nodes(kind: str, nodes: Array) -> Array:
    shape = kind.rstrip("0123456789")
    count = int(kind[len(shape) :] or _CORNERS.get(shape, 0))
    if nodes.ndim != 2 or nodes.shape[1] < count:
        raise DamageError("an element has too few nodes")
    return nodes[:, :count]


def _tags(mesh: Any) -> list[Array]:
    """Each cell's number, by blocks. It is negative if the cell has none, except in MED."""
    usable = {
        name: [np.ravel(each).astype(np.int64) for each in arrays]
        for name, arrays in mesh.cell_data.items()
        if all(each.dtype.kind in "iu" and each.size == len(each) for each in arrays) and not _COUNTERS.match(name)
    }
    found = next((usable[name] for name in (*_TAGS, *usable) if name in usable), [])
    return found if any(each.any() for each in found) else [np.full(len(block), -(1 << 40)) for block in mesh.cells]
