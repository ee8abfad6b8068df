"""Closed forms for the elastic solid."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from padfilm.arrays import Array
from padfilm.case.records import Elastic
from padfilm.elasticity.body import Body
from padfilm.elasticity.forms import lame
from padfilm.elasticity.supports import Support
from padfilm.mesh.cells import batches, dot
from padfilm.mesh.forms import VALUE, linear
from padfilm.mesh.layered import Stratum, layered, rectangle, sector, side_cells
from padfilm.mesh.mesh import Block, Mesh, nodes_of
from padfilm.studies.proof.checks import Against, Check

_STEEL, _BABBITT = Elastic(210e9, 0.3, 12e-6), Elastic(50e9, 0.33, 23e-6)


def _body(mesh: Mesh, solids: list[Elastic], support: Support | None = None) -> Body:
    parts = list(zip(mesh.regions.values(), solids, strict=True))
    if mesh.grid is None:
        (face,) = mesh.boundaries["pad.bottom"]
        inward = (Block(face.element, face.nodes[:, face.element.mirror]),)
    else:
        inward = (side_cells(np.arange(mesh.size).reshape(mesh.grid)[..., :1], len(mesh.grid) - 1, 1, mesh.order),)
    grid = mesh.grid if len(mesh.points) == 3 else None
    return Body(mesh.points, parts, inward, support or Support(mesh.boundaries["pad.top"]), grid)


def thermal_sphere() -> Iterator[Check]:
    """A free body whose temperature is linear in position bends without stress."""
    cuts, slope = np.linspace(0, 1, 7), -1000.0
    mesh = layered(sector([cuts, cuts], 0.06, 0.11, 0.8, 2), [Stratum("pad", "pad", 0.03 * cuts[::3])])
    body, face = _body(mesh, [_STEEL]), nodes_of(mesh.boundaries["pad.bottom"])
    moved = body.displacement(60 + slope * mesh.points[2], np.zeros(mesh.size))
    x, y = mesh.points[:2, face]
    fit = np.linalg.lstsq(np.column_stack([x**2 / 2, y**2 / 2, x * y, x, y, x**0]), moved[2, face])[0]
    check = Against("thermal sphere", "closed form")
    yield check.percent("curvature along, 1/m", fit[0], -_STEEL.expansion * slope, 0.01)
    yield check.percent("curvature across, 1/m", fit[1], -_STEEL.expansion * slope, 0.01)
    yield check.within("stress over EαΔT", body.stress(moved).max() / (210e9 * 12e-6 * 30), 0, 1e-3)


def bimetal() -> Iterator[Check]:
    """Timoshenko (1925), in plane strain: E/(1 − ν²) and α(1 + ν) stand for E and α."""
    thin, thick, rise = 0.002, 0.008, 60.0
    strata = [Stratum("lining", "pad", np.array([0, thin])), Stratum("back", "pad", np.linspace(thin, thin + thick, 3))]
    mesh = layered(rectangle([np.linspace(0, 1, 41)], [0.2], 2), strata)
    moved = _body(mesh, [_BABBITT, _STEEL]).displacement(np.full(mesh.size, rise), np.zeros(mesh.size))
    middle = (mesh.points[1] == 0) & (np.abs(mesh.points[0] - 0.1) < 0.05)
    (e1, a1), (e2, a2) = (
        (each.youngs_modulus / (1 - each.poisson_ratio**2), each.expansion * (1 + each.poisson_ratio))
        for each in (_BABBITT, _STEEL)
    )
    m, n = thin / thick, e1 / e2
    expected = (
        6 * (a1 - a2) * rise * (1 + m) ** 2 / ((thin + thick) * (3 * (1 + m) ** 2 + (1 + m * n) * (m**2 + 1 / (m * n))))
    )
    found = 2 * np.polyfit(mesh.points[0, middle], moved[1, middle], 2)[0]
    yield Against("bimetal strip", "Timoshenko 1925").percent("curvature, 1/m", found, expected, 0.01)


def patch() -> Iterator[Check]:
    """Distorted cells hold an even compression and an even warming exactly."""
    displacement, stress = patch_errors(distorted(_cube(3)))
    check = Against("patch test", "closed form")
    yield check.within("displacement's error", displacement, 0, 1e-9)
    yield check.within("stress's error", stress, 0, 1e-8)


def distorted(cube: Mesh) -> Mesh:
    inside = ((cube.points > 0) & (cube.points < 1)).all(axis=0)
    return replace(cube, points=cube.points + 0.03 * inside * np.sin(37 * cube.points[[1, 2, 0]] + 11 * cube.points))


def patch_errors(mesh: Mesh) -> tuple[float, float]:
    """Of the displacement and the stress in a unit cube, as shares."""
    pressure, rise = 5e6, 40.0
    body = _body(mesh, [_STEEL])
    moved = body.displacement(np.full(mesh.size, rise), np.full(mesh.size, pressure))
    strain = _STEEL.expansion * rise + pressure / _STEEL.youngs_modulus * np.array([0.3, 0.3, -1])
    exact = strain[:, None] * (mesh.points - np.array([[0.5], [0.5], [1]]))
    return np.abs(moved - exact).max() / np.abs(exact).max(), np.abs(body.stress(moved) / pressure - 1).max()


def manufactured_displacement() -> Iterator[Check]:
    """u = a·sin πx·sin πy·sin πz in a bonded cube, under the force that it needs."""
    coarse, fine = displacement_errors(_cube(4)), displacement_errors(_cube(8))
    check = Against("manufactured displacement", "theory")
    yield check.within("order in L²", np.log2(coarse[0] / fine[0]), 3, 0.15)
    yield check.within("order of the gradient", np.log2(coarse[1] / fine[1]), 2, 0.15)


def _cube(count: int) -> Mesh:
    cuts = np.linspace(0, 1, count + 1)
    return layered(rectangle([cuts, cuts], [1.0, 1.0], 2), [Stratum("pad", "pad", cuts)])


def displacement_errors(mesh: Mesh) -> Array:
    """Of the manufactured displacement in a unit cube, and of its gradient, in L²."""
    amplitude, (lam, mu, _) = np.array([1.0, -2.0, 3.0]), lame(_STEEL)

    def derivative(x: Array, *axes: int) -> Array:
        orders = np.bincount(axes, minlength=3)[:, None, None] if axes else 0
        return np.asarray(np.pi ** len(axes) * np.sin(np.pi * (x + orders / 2)).prod(axis=0))

    force, none = np.zeros((3, mesh.size)), np.zeros(mesh.size)
    for cells in batches(mesh.points, mesh.blocks):
        for i in range(3):  # f = −(λ + μ) ∇(∇·u) − μ ∇²u
            f = -(lam + mu) * sum(amplitude[j] * derivative(cells.x, i, j) for j in range(3))
            f = f + 3 * np.pi**2 * mu * amplitude[i] * derivative(cells.x)
            force[i] += cells.scatter(linear(cells, f * VALUE), mesh.size)
    walls = tuple(block for group in mesh.boundaries.values() for block in group)
    moved, squares = _body(mesh, [_STEEL], Support(walls, bonded=True)).displacement(none, none, force), np.zeros(2)
    for cells in batches(mesh.points, mesh.blocks):
        for component, size in zip(moved, amplitude, strict=True):
            slope = cells.gradient(component) - size * np.array([derivative(cells.x, j) for j in range(3)])
            squares += (
                cells.integral((cells.at(component) - size * derivative(cells.x)) ** 2),
                cells.integral(dot(slope, slope)),
            )
    return np.sqrt(squares)


GROUPS = (thermal_sphere, bimetal, patch, manufactured_displacement)
