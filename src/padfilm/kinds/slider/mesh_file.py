"""The keys of a slider that is drawn in a mesh file."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from padfilm.case import keys
from padfilm.case.document import canonical
from padfilm.case.parts.mesh_files import read_content, read_names, read_unit
from padfilm.case.parts.solids import read_layer, read_wall
from padfilm.case.records import Solid, Wall
from padfilm.case.table import Table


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
    name, unit, names = mesh.text("file"), read_unit(mesh), read_names(mesh)
    regions = {}
    for region, raw in root.entries("regions"):
        table = root.nested(f"regions.{region}", raw, keys.REGION)
        own = {"walls": read_wall(table, "walls", table.raw("walls"))} if "walls" in table else {}
        regions[canonical(region)] = Solid(
            region, (read_layer(table, False, capacity, elastic),), walls=own.get("walls", Wall()), sides=own
        )
    boundaries = dict(root.entries("boundaries"))
    wanted = [*names.values(), *(each.name for each in regions.values()), *boundaries]
    return MeshFile(
        name,
        read_content(mesh, name, wanted),
        unit,
        names,
        regions,
        {canonical(key): read_wall(root, f"boundaries.{key}", raw) for key, raw in boundaries.items()},
        supported=elastic == "needed",
    )
