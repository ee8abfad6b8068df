"""Pads on a grid of angles, places across and depths, to change and to save as Gmsh files."""

from dataclasses import dataclass, replace

import numpy as np
from solids import CUBE, SIX_TETRAHEDRA

from padfilm.mesh.elements import ELEMENTS
from padfilm.mesh.mesh import Block
from padfilm.mesh.solid.facets import Facets

INNER, OUTER = 57.15, 114.3


@dataclass(frozen=True)
class Drawing:
    """In millimetres. `grid` holds each node's angle in degrees, its place across and its depth."""

    grid: np.ndarray
    points: np.ndarray
    cells: np.ndarray
    volumes: np.ndarray
    surfaces: dict  # by name, whether a facet with these corners (axis, facet, corner) of the grid is in it

    @property
    def middles(self):
        return self.grid[:, self.cells].mean(axis=2)

    def without(self, gone):
        """`gone` marks cells by their middles."""
        kept = ~gone(*self.middles)
        return replace(self, cells=self.cells[kept], volumes=self.volumes[kept])

    def moved(self, move):
        return replace(self, points=np.array(move(*self.points)))

    def turned(self, degrees):
        cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
        return self.moved(lambda x, y, z: (cos * x - sin * y, sin * x + cos * y, z))

    def named(self, **surfaces):
        return replace(self, surfaces={name: each for name, each in (self.surfaces | surfaces).items() if each})

    def __add__(self, other):
        cells = np.vstack([self.cells, other.cells + self.points.shape[1]])
        grid, points = np.hstack([self.grid, other.grid]), np.hstack([self.points, other.points])
        return Drawing(grid, points, cells, np.append(self.volumes, other.volumes), self.surfaces)

    def saved(self, folder, name="pad.msh"):
        """As the case's pad.mesh."""
        tetrahedra = self.cells.shape[1] == 4
        facets = Facets([Block(ELEMENTS["tetra" if tetrahedra else "hexahedron"], self.cells)])
        skin = facets.blocks[0].nodes[facets.outer]
        groups = [(2, key, 3 - tetrahedra, skin[test(*self.grid[:, skin])]) for key, test in self.surfaces.items()]
        groups += [(3, key, 5 - tetrahedra, self.cells[self.volumes == key]) for key in np.unique(self.volumes)]
        rows = [
            f"{kind} 2 {tag} {tag} {' '.join(map(str, nodes + 1))}"
            for tag, (_, _, kind, own) in enumerate(groups, 1)
            for nodes in own
        ]
        lines = ["$MeshFormat", "2.2 0 8", "$EndMeshFormat", "$PhysicalNames", len(groups)]
        lines += [f'{dimension} {tag} "{key}"' for tag, (dimension, key, _, _) in enumerate(groups, 1)]
        lines += ["$EndPhysicalNames", "$Nodes", self.points.shape[1]]
        lines += [f"{index} {x!r} {y!r} {z!r}" for index, (x, y, z) in enumerate(self.points.T.tolist(), 1)]
        lines += ["$EndNodes", "$Elements", len(rows), *(f"{index} {row}" for index, row in enumerate(rows, 1))]
        (folder / name).write_text("\n".join(map(str, [*lines, "$EndElements", ""])), "utf-8")
        return {"file": str(folder / name), "unit": "mm"}


def at_depth(depth):
    return lambda angle, across, own: (own == depth).all(axis=1)


def thrust_pad(along=6, across=4, depths=(0, 2, 12, 28), lining="babbitt", tetrahedra=True):
    """That of thrust-elastic. It lies about the y axis, and its angles run clockwise from the leading edge."""
    angles = np.linspace(0, 50, along + 1) if np.isscalar(along) else along
    radii = np.linspace(INNER, OUTER, across + 1) if np.isscalar(across) else across
    (angle, radius, depth), cells = _grid(angles, radii, depths, tetrahedra)
    points = np.array([radius * np.sin(np.radians(angle - 25)), radius * np.cos(np.radians(angle - 25)), depth])
    grid = np.array([angle, radius, depth])
    volumes = np.where(depth[cells].mean(axis=1) < 2, lining, "steel")
    return Drawing(grid, points, cells, volumes, {"face": at_depth(0), "back": at_depth(depths[-1])})


def journal_pad(along=10, across=4, depths=(0, 7, 20), tetrahedra=True):
    """That of journal-fillon, from the x axis on."""
    (angle, z, depth), cells = _grid(np.linspace(0, 75, along + 1), np.linspace(0, 70, across + 1), depths, tetrahedra)
    points = np.array([(50 + depth) * np.cos(np.radians(angle)), (50 + depth) * np.sin(np.radians(angle)), z])
    surfaces = {"face": at_depth(0), "back": at_depth(depths[-1])}
    return Drawing(np.array([angle, z, depth]), points, cells, np.full(len(cells), "steel"), surfaces)


def _grid(angles, across, depths, tetrahedra):
    grid = np.array(np.meshgrid(angles, across, depths, indexing="ij"), dtype=float)
    shape = grid.shape[1:]
    firsts = np.indices(np.subtract(shape, 1)).reshape(3, -1).T
    cubes = np.ravel_multi_index((firsts[:, None] + CUBE).T, shape).T
    return grid.reshape(3, -1), cubes[:, SIX_TETRAHEDRA].reshape(-1, 4) if tetrahedra else cubes
