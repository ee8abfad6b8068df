"""Tetrahedra, as a pad from CAD brings them: patch tests, and orders of convergence."""

from collections.abc import Callable, Iterator
from itertools import permutations

import numpy as np

from padfilm.arrays import Array
from padfilm.case.records import Wall
from padfilm.heat.problem import Medium, Problem
from padfilm.heat.temperature import HeatSolver
from padfilm.mesh.cells import batches, dot
from padfilm.mesh.elements import ELEMENTS
from padfilm.mesh.mesh import Block, Mesh
from padfilm.mesh.solid import skin
from padfilm.mesh.topology import anticlockwise, remeshed
from padfilm.studies.proof.checks import Against, Check
from padfilm.studies.proof.verify_elasticity import displacement_errors, distorted, patch_errors

_K = 50.0


def tetrahedral_patch() -> Iterator[Check]:
    """Distorted cells, curved at second order, hold an even flux of heat and an even compression exactly."""
    for order in (1, 2):
        mesh, flux, transfer = distorted(_cube(3, order)), 4e3, 200.0
        walls = {"pad.bottom": Wall(heat_flux=flux), "pad.top": Wall(heat_transfer=transfer, ambient=0.0)}
        exact = flux / transfer + flux / _K * (1 - mesh.points[2])
        displacement, stress = patch_errors(mesh)
        check = Against(f"tetrahedra of order {order}", "closed form")
        yield check.within("patch: temperature", np.abs(_rise(mesh, Medium(_K), walls) / exact - 1).max(), 0, 1e-9)
        yield check.within("patch: displacement", displacement, 0, 1e-9)
        yield check.within("patch: stress", stress, 0, 1e-8)


def tetrahedral_orders() -> Iterator[Check]:
    """sin πx·sin πy·sin πz, as a temperature and as a displacement, under the heating or force that it needs."""
    studies: tuple[tuple[str, Callable[[Mesh], Array], int, int, int], ...] = (
        ("temperature", _temperature_errors, 1, 8, 12),
        ("temperature", _temperature_errors, 2, 4, 6),
        ("displacement", displacement_errors, 2, 4, 6),
    )
    for name, errors, order, coarse, fine in studies:
        found = np.log(errors(_cube(coarse, order)) / errors(_cube(fine, order))) / np.log(fine / coarse)
        check = Against(f"tetrahedra of order {order}", "theory")
        yield check.within(f"{name}: order in L²", found[0], order + 1, 0.2)
        yield check.within(f"{name}: of gradient", found[1], order, 0.2)


def _cube(count: int, order: int) -> Mesh:
    """Six tetrahedra to each small cube: one for each way along the edges between two opposite corners."""
    points = np.indices((count + 1,) * 3).reshape(3, -1) / count
    ways = np.cumsum([(0, *steps) for steps in permutations((count + 1) ** np.arange(3))], axis=1)
    nodes = np.flatnonzero((points < 1).all(axis=0))[:, None, None] + ways
    regions = {"pad": (anticlockwise(points, Block(ELEMENTS["tetra"], nodes.reshape(-1, 4)))[0],)}
    (outer,) = skin(Mesh(points, regions, {}, 1))
    height = points[2, outer.nodes].mean(axis=1)
    sides = {"pad.bottom": height == 0, "pad.top": height == 1, "pad.sides": (height > 0) & (height < 1)}
    boundaries = {name: (Block(outer.element, outer.nodes[own]),) for name, own in sides.items()}
    return remeshed(Mesh(points, regions, boundaries, 1), order, halved=False)


def _rise(mesh: Mesh, solid: Medium, walls: dict[str, Wall]) -> Array:
    return HeatSolver(Problem(mesh, {"pad": solid}, walls, datum=0.0)).solve(None).rise


def _temperature_errors(mesh: Mesh) -> Array:
    def wave(x: Array, turned: Array | float = 0.0) -> Array:
        return np.asarray(np.sin(np.pi * (x + turned / 2)).prod(axis=0))

    heated = Medium(_K, heating=lambda *x: 3 * np.pi**2 * _K * wave(np.array(x)))
    rise, squares = _rise(mesh, heated, dict.fromkeys(mesh.boundaries, Wall(temperature=0.0))), np.zeros(2)
    for cells in batches(mesh.points, mesh.blocks):
        slope = cells.gradient(rise) - [np.pi * wave(cells.x, axis[:, None, None]) for axis in np.eye(3)]
        squares += cells.integral((cells.at(rise) - wave(cells.x)) ** 2), cells.integral(dot(slope, slope))
    return np.sqrt(squares)


GROUPS = (tetrahedral_patch, tetrahedral_orders)
