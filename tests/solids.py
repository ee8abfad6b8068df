"""Small solid meshes to change and save, and what can be measured of one that was read."""

from dataclasses import dataclass, field

import numpy as np

from padfilm.case.files import decode
from padfilm.mesh.cells import batches, dot
from padfilm.mesh.solid import read_solid, skin

CUBE = np.array([[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1]])
SIX_TETRAHEDRA = [[0, 1, 2, 6], [0, 2, 3, 6], [0, 3, 7, 6], [0, 7, 4, 6], [0, 4, 5, 6], [0, 5, 1, 6]]
_GMSH_TYPES = {(2, 3): 2, (2, 4): 3, (3, 4): 4, (3, 8): 5, (3, 10): 11}


@dataclass
class Drawing:
    """Points, and elements as (dimension, group, nodes)."""

    points: np.ndarray = field(default_factory=lambda: np.zeros((0, 3)))
    elements: list = field(default_factory=list)

    def box(self, name, low, high, counts=(2, 2, 1), tetrahedra=True):
        """Adds one with nodes of its own."""
        shape = np.add(counts, 1)
        grid = np.indices(shape).reshape(3, -1).T
        cubes = np.ravel_multi_index((grid[(grid < counts).all(axis=1), None] + CUBE).T, shape).T + len(self.points)
        cells = cubes[:, SIX_TETRAHEDRA].reshape(-1, 4) if tetrahedra else cubes
        self.elements += [(3, name, nodes) for nodes in cells.tolist()]
        self.points = np.vstack([self.points, low + grid / counts * np.subtract(high, low)])
        return self

    def node(self, *point):
        return int(np.linalg.norm(self.points - point, axis=1).argmin())

    def surface(self, name, *corners):
        self.elements.append((2, name, [self.node(*each) for each in corners]))
        return self

    def read(self, warnings=None, known=()):
        groups = dict.fromkeys((dimension, name) for dimension, name, _ in self.elements if name)
        tags = {group: tag for tag, group in enumerate(groups, 1)}
        lines = ["$MeshFormat", "2.2 0 8", "$EndMeshFormat", "$PhysicalNames", len(tags)]
        lines += [f'{dimension} {tag} "{name}"' for (dimension, name), tag in tags.items()]
        lines += ["$EndPhysicalNames", "$Nodes", len(self.points)]
        lines += [f"{index} {x!r} {y!r} {z!r}" for index, (x, y, z) in enumerate(self.points.tolist())]
        lines += ["$EndNodes", "$Elements", len(self.elements)]
        for index, (dimension, name, nodes) in enumerate(self.elements):
            kind, tag = _GMSH_TYPES[dimension, len(nodes)], tags.get((dimension, name), 0)
            lines.append(f"{index} {kind} 2 {tag} 1 {' '.join(map(str, nodes))}")
        content = "\n".join(map(str, [*lines, "$EndElements", ""])).encode()
        return read_solid(content, ".msh", decode, warnings, known.__contains__)


def sizes(mesh, named):
    """Each group's volume or area. An inverted cell's counts against it."""
    return {
        name: sum((cells.element.quadrature[1] @ cells.determinant).sum() for cells in batches(mesh.points, group))
        for name, group in named.items()
    }


def area_vector(mesh, group):
    return sum((cells.normal * cells.dx).sum(axis=(1, 2)) for cells in batches(mesh.points, group))


def enclosed(mesh):
    """The volume within the skin, by Gauss's theorem."""
    return sum(cells.integral(dot(cells.x, cells.normal)) / 3 for cells in batches(mesh.points, skin(mesh)))
