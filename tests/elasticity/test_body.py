"""Supports and bodies of revolution; free bodies are in `padfilm verify`."""

import numpy as np
import pytest

from padfilm.case.records import Elastic
from padfilm.elasticity.body import Body
from padfilm.elasticity.supports import Support
from padfilm.mesh.layered import Stratum, grid_cells, layered, rectangle

STEEL = Elastic(200e9, 0.3, 12e-6)


def strip(length, thickness, start=0.0):
    mesh = layered(
        rectangle([np.linspace(0, 1, 161)], [length], 2, start), [Stratum("pad", "pad", np.linspace(0, thickness, 4))]
    )
    face = np.arange(mesh.size).reshape(mesh.grid)[:, 0]
    return mesh, face, [(mesh.regions["pad"], STEEL)], (grid_cells(face[::-1], 2),)


def test_a_strip_on_a_narrow_pivot_is_two_cantilevers():
    mesh, face, parts, facets = strip(0.4, 0.004)
    pivot = Support(mesh.boundaries["pad.top"], offsets=(mesh.points[:1] - 0.2) / 1e-4)
    moved = Body(mesh.points, parts, facets, pivot).displacement(np.zeros(mesh.size), np.full(mesh.size, 1e3))
    rigidity = 200e9 * 0.004**3 / (12 * 0.91)
    assert moved[1, face[[0, -1]]] == pytest.approx(1e3 * 0.2**4 / (8 * rigidity), rel=2e-3)


def test_a_long_strip_on_springs_follows_a_wave_of_pressure():
    """D·w⁗ + k·w = p. The wave's ends are free, so only its middle is compared."""
    mesh, face, parts, facets = strip(1.0, 0.002)
    bed, wave = Support(mesh.boundaries["pad.top"], stiffness=1e8), 8 * np.pi
    pressure = 1e4 * np.cos(wave * mesh.points[0])
    moved = Body(mesh.points, parts, facets, bed).displacement(np.zeros(mesh.size), pressure)[1, face]
    assert (moved[160] - moved[120]) / 2 == pytest.approx(
        1e4 / (1e8 + 200e9 * 0.002**3 / (12 * 0.91) * wave**4), rel=3e-3
    )


def test_a_thin_ring_grows_with_a_temperature_that_rises_outward():
    """In plane stress, the rim of a free annulus moves by 2αb∫T r dr/(b² − a²)."""
    mesh, face, parts, facets = strip(0.06, 0.001, start=0.04)
    r = mesh.points[0]
    body = Body(mesh.points, parts, facets, Support(mesh.boundaries["pad.top"]), revolved=True)
    moved = body.displacement(5000 * r**2, np.zeros(mesh.size))
    assert moved[0, face[-1]] == pytest.approx(2 * 12e-6 * 0.1 * 5000 * (0.1**2 + 0.04**2) / 4, rel=1e-3)


def test_an_annular_plate_held_at_its_bore_dishes():
    """Kirchhoff's plate, clamped at a and free at b, under an even pressure."""
    a, b, nu, rigidity = 0.04, 0.1, 0.3, 200e9 * 0.001**3 / (12 * 0.91)
    mesh, face, parts, facets = strip(b - a, 0.001, start=a)
    body = Body(mesh.points, parts, facets, Support(mesh.boundaries["pad.leading"], bonded=True), revolved=True)
    moved = body.displacement(np.zeros(mesh.size), np.ones(mesh.size))

    def terms(r):  # w, w′ and the moment of r⁴, r² ln r, r², ln r and 1
        w, slope = (
            [r**4, r**2 * np.log(r), r**2, np.log(r), 1],
            np.array([4 * r**3, 2 * r * np.log(r) + r, 2 * r, 1 / r, 0]),
        )
        return np.array([w, slope, np.array([12 * r**2, 2 * np.log(r) + 3, 2, -1 / r**2, 0]) + nu * slope / r])

    known = np.array([1, -8 * b**2]) / (64 * rigidity)  # the load, and no shear at the rim
    conditions = np.vstack([terms(a)[:2], terms(b)[2]])
    rest = np.linalg.solve(conditions[:, 2:], -conditions[:, :2] @ known)
    assert moved[1, face[-1]] == pytest.approx(terms(b)[0] @ np.append(known, rest), rel=0.01)
