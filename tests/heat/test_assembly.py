"""Manufactured solutions in three dimensions; the plane ones are in studies/test_convergence.py."""

from functools import partial

import numpy as np
import pytest

from padfilm.case.records import Wall
from padfilm.flow.film import curl
from padfilm.heat.problem import FILM, Film, Medium, Problem
from padfilm.heat.temperature import HeatSolver
from padfilm.mesh.cells import batches, dot
from padfilm.mesh.layered import Stratum, layered, rectangle, sector

K_PAD = 3.0


def exact(x, y, z):
    """The film is 0 ≤ z ≤ 1, with k = 1; the flux is continuous at its face."""
    return np.cos(x + y / 2) * np.sin(np.minimum(z, 1) + np.maximum(z - 1, 0) / K_PAD + 0.3)


def film_source(peclet, x, y, z):
    # ρc u = Pe·(1 + z)·(2, 1, 0), and −∂²T/∂z² = T.
    return -2.5 * peclet * (1 + z) * np.sin(x + y / 2) * np.sin(z + 0.3) + exact(x, y, z)


def error(count, order, peclet):
    cuts = np.linspace(0, 1, count + 1)
    mesh = layered(
        sector([cuts, cuts], 1.0, 2.0, 0.8, order), [Stratum(FILM, FILM, cuts), Stratum("pad", "pad", 1 + cuts)]
    )
    held = [f"pad.{side}" for side in ("leading", "trailing", "inner", "outer", "top")] + ["film.bottom"]
    pad = Medium(K_PAD, heating=lambda x, y, z: (1.25 * K_PAD + 1 / K_PAD) * exact(x, y, z))
    z = mesh.points[2]
    stream = peclet * np.outer([2, 1], z + z**2 / 2)
    oil = Medium(1.0, True, lambda cells: curl(cells, stream), stabilised=True, heating=partial(film_source, peclet))
    problem = Problem(mesh, {"pad": pad}, dict.fromkeys(held, Wall(temperature=exact)), datum=0.0)
    field = HeatSolver(problem).solve(Film(oil, mesh.points, exact))
    assert field.balance.imbalance < 1e-9
    squares = (
        cells.integral((cells.at(field.rise) - cells.at(exact)) ** 2) for cells in batches(mesh.points, mesh.blocks)
    )
    return np.sqrt(sum(squares))


@pytest.mark.parametrize(("order", "counts"), [(1, (8, 16)), (2, (4, 8))])
@pytest.mark.parametrize("peclet", [0.01, 1000])
def test_the_order_in_three_dimensions(order, counts, peclet):
    coarse, fine = (error(count, order, peclet) for count in counts)
    # Bilinear cells cannot weigh the conduction in their residual, and streamline upwinding promises them only 1.5.
    least = 1.5 if order == 1 and peclet > 1 else order + 0.75
    assert least < np.log2(coarse / fine) < order + 1.25


@pytest.mark.parametrize("order", [1, 2])
def test_a_curl_loses_no_oil_on_a_distorted_mesh(order):
    random, cuts = np.random.default_rng(3), np.linspace(0, 1, 4)
    mesh = layered(sector([cuts, cuts], 1.0, 2.0, 0.8, order), [Stratum(FILM, FILM, cuts)])
    points = mesh.points.copy()
    points[2] *= 1 + 0.3 * points[0] * points[1]
    stream, weight = random.normal(size=(2, mesh.size)), random.normal(size=mesh.size)
    inside = sum(c.integral(dot(curl(c, stream), c.gradient(weight))) for c in batches(points, mesh.blocks))
    facets = batches(points, [block for group in mesh.boundaries.values() for block in group])
    assert inside == pytest.approx(sum(c.integral(dot(curl(c, stream), c.normal) * c.at(weight)) for c in facets))


def test_a_wall_on_one_side_of_an_even_block_is_not_mirrored():
    """Its load is even. With y from the cooled side, T = Φ/h + Φ(y − y²/2)/k."""
    cuts = np.linspace(0, 1, 4)
    mesh = layered(rectangle([cuts, cuts], (1.0, 1.0), 2), [Stratum("block", "block", cuts)])
    problem = Problem(
        mesh, {"block": Medium(2.0, heating=6.0)}, {"block.inner": Wall(heat_transfer=3.0, ambient=0.0)}, 0.0
    )
    y = mesh.points[1]
    assert HeatSolver(problem).solve().rise == pytest.approx(2 + 3 * (y - y**2 / 2))
