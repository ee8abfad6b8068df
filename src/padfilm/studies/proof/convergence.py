"""Bai's convergence study: a manufactured solution on ten meshes, in four norms."""

import csv
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from importlib import resources
from typing import NamedTuple

import numpy as np
from skfem.quadrature import get_quadrature

from padfilm.arrays import Array
from padfilm.bearing.geometry.domain import along_x
from padfilm.case.records import Wall
from padfilm.heat.problem import FILM, Film, Medium, Problem
from padfilm.heat.temperature import Field, HeatSolver
from padfilm.mesh.cells import batches, dot
from padfilm.mesh.elements import box
from padfilm.mesh.layered import Stratum, layered, rectangle
from padfilm.mesh.mesh import Mesh, nodes_of
from padfilm.solver.banded import half_bandwidth

WALLS = ("robin", "neumann", "dirichlet")
PECLETS = (0.01, 1, 100)
NORMS = ("E1", "E2", "E3", "E4")
DIVISIONS = tuple(range(2, 21, 2))  # Bai's I, the cells along x

_LENGTH = 4.0
_FLOORS = {"collar": -3.0, FILM: -1.0, "pad": 1.0}  # each is 2 thick
_K = {"collar": 3.0, FILM: 1.0, "pad": 3.0}
_NORMALS = {"leading": (-1, 0), "trailing": (1, 0), "top": (0, 1), "bottom": (0, -1)}
ROUND_OFF = 1e-8


class Exact(NamedTuple):
    t: Array
    t_x: Array
    t_y: Array
    t_xx: Array | float
    t_yy: Array | float


def polynomial(region: str, x: Array, y: Array) -> Exact:
    """Bai's equation (8)."""
    a, b, c = {"pad": (2, -3, 3), FILM: (1, 1, 0), "collar": (2, 11 / 3, 5 / 3)}[region]
    return Exact(-2 * x**2 + x + a * y**2 + b * y + c, 1 - 4 * x, 2 * a * y + b, -4.0, 2.0 * a)


def smooth(region: str, x: Array, y: Array) -> Exact:
    """cos(x + ½)·sin(s + ½), where s = ∫dy/k keeps temperature and flux continuous."""
    k = _K[region]
    face = np.clip(y, -1, 1)
    s = face + (y - face) / k + 0.5
    t = np.cos(x + 0.5) * np.sin(s)
    return Exact(t, -np.sin(x + 0.5) * np.sin(s), np.cos(x + 0.5) * np.cos(s) / k, -t, -t / k**2)


SOLUTIONS = {"polynomial": polynomial, "smooth": smooth}
Manufactured = Callable[[str, Array, Array], Exact]


@dataclass(frozen=True)
class Size:
    """A column of Table 1."""

    I: int  # noqa: E741  (the paper's names)
    J: int
    EL: int
    N: int
    MB: int
    DIM: int


@dataclass(frozen=True)
class Series:
    """One norm of the error on each mesh, and E = A·I⁻ⁿ through the last two."""

    wall: str
    peclet: float
    norm: str
    errors: tuple[float, ...]

    @property
    def divisions(self) -> tuple[int, ...]:
        return DIVISIONS[-len(self.errors) :]

    @property
    def n(self) -> float | None:
        """None where the solution is exact, and only round-off is left."""
        if max(self.errors[-2:]) < ROUND_OFF:
            return None
        return float(np.log(self.errors[-2] / self.errors[-1]) / np.log(DIVISIONS[-1] / DIVISIONS[-2]))

    @property
    def A(self) -> float | None:
        return None if self.n is None else float(self.errors[-1] * DIVISIONS[-1] ** self.n)


@dataclass(frozen=True)
class Study:
    inlet: str
    order: int
    solution: str
    sizes: tuple[Size, ...]
    series: tuple[Series, ...]
    imbalance: float  # the largest of any solve on the finest mesh

    @property
    def is_bais(self) -> bool:
        return (self.inlet, self.order, self.solution) == ("pinned", 1, "polynomial")


def printed() -> dict[tuple[str, float, str], tuple[float, float]]:
    """n and A as Tables 2 and 3 print them."""
    text = (resources.files("padfilm.studies.proof") / "data" / "bai-tables.csv").read_text("utf-8")
    rows = csv.DictReader(text.splitlines())
    return {(row["wall"], float(row["peclet"]), row["norm"]): (float(row["n"]), float(row["A"])) for row in rows}


def study(
    inlet: str = "pinned", order: int = 1, solution: str = "polynomial", peclets: Sequence[float] = PECLETS
) -> Study:
    exact, meshes = SOLUTIONS[solution], [_mesh(divisions, order) for divisions in DIVISIONS]
    series, imbalance = [], 0.0
    for wall in WALLS:
        for peclet in peclets:
            # One bilinear cell across the film has no node to pin, and Neumann walls do not fix T either.
            skipped = int((wall, inlet, order) == ("neumann", "pinned", 1))
            fields = [_solve(mesh, exact, wall, peclet, inlet == "pinned") for mesh in meshes[skipped:]]
            errors = zip(*(_norms(field, exact) for field in fields), strict=True)
            series += [Series(wall, peclet, norm, each) for norm, each in zip(NORMS, errors, strict=True)]
            imbalance = max(imbalance, fields[-1].balance.imbalance)
    sizes = tuple(_size(field, divisions) for field, divisions in zip(fields, DIVISIONS, strict=True))
    return Study(inlet, order, solution, sizes, tuple(series), imbalance)


def _mesh(divisions: int, order: int) -> Mesh:
    plan = rectangle([np.linspace(0, 1, divisions + 1)], [_LENGTH], order)
    across = np.linspace(0, 2, divisions // 2 + 1)
    return layered(plan, [Stratum(name, name, floor + across) for name, floor in _FLOORS.items()])


def _solve(mesh: Mesh, exact: Manufactured, wall: str, peclet: float, pinned: bool) -> Field:
    def source(region: str) -> Callable[[Array, Array], Array | float]:
        def phi(x: Array, y: Array) -> Array | float:
            at = exact(region, x, y)
            return peclet * at.t_x - at.t_yy if region == FILM else -_K[region] * (at.t_xx + at.t_yy)

        return phi

    def inlet(x: Array, y: Array) -> Array:
        return exact(FILM, x, y).t

    walls = {}
    for solid, back in (("pad", "top"), ("collar", "bottom")):
        # Wall data are taken at the nodes and interpolated between them, as the paper's figures require.
        at = exact(solid, *mesh.points)
        for side in (back, "leading", "trailing"):
            flux = _K[solid] * (_NORMALS[side][0] * at.t_x + _NORMALS[side][1] * at.t_y)
            walls[f"{solid}.{side}"] = {
                "dirichlet": Wall(temperature=at.t),
                "neumann": Wall(heat_flux=flux),
                "robin": Wall(heat_transfer=1.0, ambient=at.t + flux),
            }[wall]
    solids = {name: Medium(_K[name], heating=source(name)) for name in ("pad", "collar")}
    # Order 1 is Bai's plain Galerkin scheme. Order 2 is the one that solves a case by default.
    convection = along_x(float(peclet))
    oil = Medium(_K[FILM], parabolized=True, convection=convection, stabilised=mesh.order == 2, heating=source(FILM))
    problem = Problem(mesh, solids, walls, datum=0.0, pinned_inlet=inlet if pinned else None)
    return HeatSolver(problem).solve(Film(oil, mesh.points, inlet))


def _norms(field: Field, exact: Manufactured) -> tuple[float, ...]:
    """Bai's equation (13), with a rule that integrates the polynomial's error exactly."""
    mesh = field.problem.mesh
    samples, weights = _fine_rule()
    nodal = square = slope = energy = 0.0
    for name, group in mesh.regions.items():
        nodes = nodes_of(group)
        nodal = max(nodal, np.abs(field.rise[nodes] - exact(name, *mesh.points[:, nodes]).t).max())
        for cells in batches(mesh.points, group, samples):
            at, dx = exact(name, *cells.x), cells.determinant * weights[:, None]
            gradient = cells.gradient(field.rise) - [at.t_x, at.t_y]
            steepness = float((dot(gradient, gradient) * dx).sum())
            square += float(((cells.at(field.rise) - at.t) ** 2 * dx).sum())
            slope, energy = slope + steepness, energy + _K[name] * steepness
    return float(nodal), (square + energy) ** 0.5, slope**0.5, square**0.5


@cache
def _fine_rule() -> tuple[Array, Array]:
    samples, weights = get_quadrature(box(2, 1).lagrange.refdom, 7)
    return samples, weights


def _size(field: Field, divisions: int) -> Size:
    mesh = field.problem.mesh
    assert field.film_equations is not None
    cells = sum(len(block.nodes) for block in mesh.blocks)
    band = 2 * half_bandwidth((field.assembler.solids.operator + field.film_equations.operator).build()) + 1
    return Size(divisions, cells // divisions, cells, mesh.size, band, mesh.size * band)
