"""The file that pad.mesh names, and its groups under the names that the case gives them."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import PurePath
from typing import Any, NoReturn

import numpy as np

from padfilm.arrays import Array
from padfilm.case import files
from padfilm.case.document import canonical
from padfilm.case.parts.mesh_files import read_content, read_names, read_unit
from padfilm.case.parts.solids import MATERIALS
from padfilm.case.spelling import suggestion
from padfilm.case.table import Table
from padfilm.errors import CaseError
from padfilm.mesh.mesh import Group, Mesh
from padfilm.mesh.solid import bodies, read_solid
from padfilm.mesh.solid.facets import Facets, keys
from padfilm.mesh.solid.listing import place
from padfilm.mesh.topology import remeshed

MOST_NODES = 150_000  # of second order. With bending, more would outgrow a workstation's memory.
MOST_IN_ALL = 600_000  # where each pad has temperatures of its own
MOST_ON_FACE = 12_000  # of one pad: they make one dense block of the heat's factors
MATERIAL_NAMES = {canonical(name): name for name in MATERIALS}
_COARSER = "Mesh it with larger cells: 10,000 nodes in all are mostly enough."
_REPLACED = ("thickness", "layers", "face")


@dataclass(frozen=True)
class PadFile:
    root: Table
    name: str
    unit: float
    mesh: Mesh  # in metres, and of second order
    names: Mapping[str, str]  # padfilm's name for a group → the file's
    regions: Mapping[str, Any]  # the case's tables, unread
    boundaries: Mapping[str, Any]

    @property
    def table(self) -> Table:
        return self.root.table("pad").table("mesh")

    @cached_property
    def facets(self) -> Facets:
        return Facets(self.mesh.blocks)

    def marked(self, group: Group) -> Array:
        """Which of all the cells' facets those are."""
        return np.isin(np.arange(len(self.facets.keys)), self.facets.find(keys(group)))

    def surface(self, name: str) -> Group:
        """Empty if the file has none."""
        wanted = canonical(self.names.get(name, name))
        return next((group for own, group in self.mesh.boundaries.items() if canonical(own) == wanted), ())

    def lacking(self, name: str, purpose: str = "") -> str:
        """What to say of a surface that it does not have."""
        wanted, given = self.names.get(name, name), list(self.mesh.boundaries)
        listed = f"Its surfaces are: {', '.join(given)}." if given else "It names no surfaces."
        if all(map(str.isdigit, given)) and PurePath(self.name).suffix.lower() in (".bdf", ".nas", ".mesh"):
            listed += " Gmsh writes the numbers of its physical groups only with Mesh.SaveElementTagType = 2."
        return (
            f'{self.name} has no surface "{wanted}"{purpose}. {suggestion(wanted, given)}{listed} '
            f'Name one so in the mesh, or map one in the case: pad.mesh.names.{name} = "its name".'
        )

    @cached_property
    def volumes(self) -> dict[str, Group]:
        """By the case's names for them."""
        ours = {canonical(theirs): name for name, theirs in self.names.items() if name not in self._surface_names}
        found: dict[str, Group] = {}
        for own, group in self.mesh.regions.items():
            name = ours.get(canonical(own), canonical(own))
            found[name] = found.get(name, ()) + group
        return found

    def place(self, nodes: Array) -> str:
        """In the file's own coordinates."""
        return place(self.mesh.points[:, nodes] / self.unit)

    def remark(self, clause: str) -> None:
        self.table.warn("file", f"{self.name}: {clause}")

    def refuse(self, clause: str) -> NoReturn:
        stop(self.table, "file", f"{self.name}: {clause}")

    @property
    def _surface_names(self) -> tuple[str, ...]:
        return "face", "back", *self.boundaries

    def check_names(self) -> None:
        known, own = [*self._surface_names, *self.regions, *MATERIAL_NAMES], list(self.mesh.regions)
        for name, theirs in self.names.items():
            if name not in known:
                reason = f"it maps nothing. {suggestion(name, known)}Choose from: {', '.join(known)}."
                self.table.refuse(f"names.{name}", reason)
            elif name not in self._surface_names and canonical(theirs) not in map(canonical, own):
                reason = f'{self.name} has no volume "{theirs}". Its volumes are: {", ".join(own)}.'
                self.table.refuse(f"names.{name}", reason)
            elif name in ("face", "back") and not self.surface(name):
                stop(self.table, f"names.{name}", self.lacking(name))


def stop(table: Table, key: str, reason: str) -> NoReturn:
    """Refuse at once, with the faults so far: the rest of the case cannot be read without the pad's outline."""
    table.refuse(key, reason)
    table.findings.raise_errors()
    raise AssertionError


def read_pad_file(root: Table) -> PadFile:
    pad, table = root.table("pad"), root.table("pad").table("mesh")
    for key in (key for key in _REPLACED if key in pad):
        pad.refuse(key, "pad.mesh takes its place. Keep one of the two.")
    name, unit, names = table.text("file"), read_unit(table), read_names(table)
    if not name:
        stop(table, "file", 'it is missing. Name the pad\'s mesh, such as "pad.msh".')
    regions, boundaries = ({canonical(own): raw for own, raw in root.entries(key)} for key in ("regions", "boundaries"))
    content = read_content(table, name, [*names.values(), *regions, *boundaries])
    if any(key.startswith(table.path) for key in root.findings.errors):
        root.findings.raise_errors()
    known = frozenset(map(canonical, [*names.values(), *regions, *MATERIAL_NAMES]))
    try:
        mesh, remarks = root.findings.files.parsed((name, content, known), lambda: _one_pad(name, content, known))
    except CaseError as error:
        stop(table, "file", f"{name}: {error}")
    file = PadFile(root, name, unit, replace(mesh, points=unit * mesh.points), names, regions, boundaries)
    for remark in remarks:
        file.remark(remark)
    file.check_names()
    return file


def check_size(file: PadFile, on_face: int, films: int) -> None:
    each = f" where each of {films} pads is solved" * (films > 1)
    for what, count, most in (
        ("it", file.mesh.size, MOST_IN_ALL // films),
        ("its face", on_face, int(MOST_ON_FACE / films**0.5)),
    ):
        if count > most:
            file.refuse(f"{what} has {count:,} nodes of second order, and the limit{each} is {most:,}. {_COARSER}")


def _one_pad(name: str, content: bytes, known: frozenset[str]) -> tuple[Mesh, list[str]]:
    remarks: list[str] = []
    mesh = read_solid(content, PurePath(name).suffix.lower(), files.decode, remarks, lambda n: canonical(n) in known)
    if len(parts := bodies(mesh)) > 1:
        raise CaseError(_apart(parts))
    # First-order cells lock in bending. Raising them adds nodes, so a mesh that is too large already is not raised.
    raised = mesh if mesh.order == 2 or mesh.size > MOST_NODES else remeshed(mesh, 2, halved=False)
    if raised.size > MOST_NODES:
        count = f"{raised.size:,} nodes" + " once its cells are of second order" * (raised is not mesh)
        raise CaseError(f"it has {count}, and the limit is {MOST_NODES:,}. {_COARSER}")
    return raised, remarks


def _apart(parts: list[Mesh]) -> str:
    middles = np.array([part.points.mean(axis=1) for part in parts])
    radii, size = np.hypot(*middles.T[:2]), np.ptp(parts[0].points, axis=1).max()
    if np.ptp(radii) < 0.05 * size and np.ptp(middles[:, 2]) < 0.05 * size:
        return f"it holds a ring of {len(parts)} pads. Mesh one alone: geometry.pads repeats it around the axis."
    least = min(parts, key=lambda part: part.size)
    return (
        f'it holds {len(parts)} bodies that are not joined, one of them in "{next(iter(least.regions))}" around '
        f"{place(least.points)}. Mesh one pad alone, and let its volumes share their surfaces: "
        "in Gmsh, use BooleanFragments."
    )
