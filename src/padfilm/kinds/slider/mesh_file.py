"""The keys of a slider that is drawn in a mesh file."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from padfilm.case import keys
from padfilm.case.document import canonical
from padfilm.case.parts.solids import read_layer, read_wall
from padfilm.case.records import Solid, Wall
from padfilm.case.table import Table, shown
from padfilm.case.units import quantities as q


@dataclass(frozen=True)
class MeshFile:
    """A Gmsh mesh, and what the case says of its groups."""

    name: str
    content: bytes = field(repr=False)
    unit: float
    names: Mapping[str, str]  # padfilm's name for a group → its name or number in the file
    regions: Mapping[str, Solid]
    boundaries: Mapping[str, Wall]
    supported: bool  # whether the pad is held at its back

    @property
    def walls(self) -> list[Wall]:
        return [*self.boundaries.values(), *(each.walls for each in self.regions.values())]


def read_mesh_file(root: Table, capacity: str, elastic: str = "unused") -> MeshFile:
    mesh = root.table("mesh")
    name, unit = mesh.text("file"), mesh.raw("unit")
    if unit is None:
        mesh.refuse("unit", 'it is missing. Name the unit of the mesh\'s coordinates, such as "mm".')
    elif not str(unit).strip()[:1].isdigit():
        unit = f"1 {unit}"
    names = {}
    for ours, theirs in mesh.entries("names"):
        if isinstance(theirs, bool) or not isinstance(theirs, str | int):
            mesh.refuse(f"names.{ours}", f"{shown(theirs)} names no group. Give its name in quotes, or its number.")
        names[canonical(ours)] = str(theirs)
    regions = {}
    for region, raw in root.entries("regions"):
        table = root.nested(f"regions.{region}", raw, keys.REGION)
        own = {"walls": read_wall(table, "walls", table.raw("walls"))} if "walls" in table else {}
        regions[canonical(region)] = Solid(
            region, (read_layer(table, False, capacity, elastic),), walls=own.get("walls", Wall()), sides=own
        )
    return MeshFile(
        name,
        mesh.file("file", name, megabytes=200) or b"",
        mesh.measured("unit", unit, replace(q.LENGTH, example="mm", usual=(0, math.inf)))[0],
        names,
        regions,
        {canonical(key): read_wall(root, f"boundaries.{key}", raw) for key, raw in root.entries("boundaries")},
        supported=elastic == "needed",
    )
