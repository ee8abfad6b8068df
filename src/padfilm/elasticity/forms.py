"""Weak forms of linear thermoelasticity, with σ = λ (∇·u) I + 2μ ε − β ΔT I.

A plane body is in plane strain. In a body of revolution the first axis is the radius, and `hoop` is 1/r.
"""

import numpy as np

from padfilm.arrays import Array
from padfilm.case.records import Elastic
from padfilm.mesh.cells import Cells
from padfilm.mesh.forms import VALUE, Derivative, along, bilinear, linear, partial


def lame(solid: Elastic) -> tuple[float, float, float]:
    """λ, μ and β."""
    e, nu = solid.youngs_modulus, solid.poisson_ratio
    return e * nu / ((1 + nu) * (1 - 2 * nu)), e / (2 * (1 + nu)), e * solid.expansion / (1 - 2 * nu)


def stiffness(cells: Cells, solid: Elastic, hoop: Array | None) -> Array:
    """∫ λ (∇·u)(∇·v) + 2μ ε(u):ε(v), as (test axis and node, trial axis and node, cell)."""
    (lam, mu, _), grad = lame(solid), cells.grad()
    slopes = _products(cells, grad, hoop)
    spread = slopes if hoop is None else _products(cells, _divergence(cells, hoop), hoop)
    shear = mu * np.trace(slopes, axis1=1, axis2=3)
    matrix = lam * spread
    matrix += mu * slopes.swapaxes(1, 3)
    for axis in range(len(grad)):
        matrix[:, axis, :, axis] += shear
    if hoop is not None:
        matrix[:, 0, :, 0] += bilinear(cells, 2 * mu * hoop * VALUE, VALUE).matrices().transpose(2, 0, 1)
    return matrix.reshape(len(matrix), -1, grad[..., 0, 0].size).transpose(1, 2, 0)


def expansion(cells: Cells, solid: Elastic, hoop: Array | None) -> Array:
    """∫ β ΔT ∇·v, as (test axis, test node, node of ΔT, cell)."""
    beta = lame(solid)[2] * _ring(hoop)
    tests = [partial(cells, axis) for axis in range(len(cells.inverse))]
    tests[0] += Derivative({}) if hoop is None else hoop * VALUE
    return np.array([bilinear(cells, beta * VALUE, each).matrices() for each in tests])


def pressure(cells: Cells, hoop: Array | None) -> Array:
    """∫ p n·v, as (test axis, test node, node of p, facet), where n points into the solid."""
    return np.array([bilinear(cells, _ring(hoop) * each * VALUE, VALUE).matrices() for each in cells.normal])


def resistance(cells: Cells, solid: Elastic, displacement: Array) -> Array:
    """The stiffness times a displacement, without its matrix: (test axis, test node, cell). Not for a revolved body."""
    (lam, mu, _), slopes = lame(solid), np.array([cells.gradient(each) for each in displacement])
    stress = mu * (slopes + slopes.swapaxes(0, 1))
    stress[np.diag_indices(len(slopes))] += lam * np.trace(slopes)
    return np.array([linear(cells, along(cells, each)) for each in stress])


def swelling(cells: Cells, solid: Elastic, warming: Array) -> Array:
    """The same for `expansion` times a warming."""
    stress = lame(solid)[2] * cells.at(warming)
    return np.array([linear(cells, stress * partial(cells, axis)) for axis in range(len(cells.inverse))])


def diagonal(cells: Cells, solid: Elastic) -> Array:
    """The same for the stiffness's diagonal."""
    (lam, mu, _), grad = lame(solid), cells.grad()
    squares = np.einsum("anqc,anqc,qc->anc", grad, grad, cells.dx)
    return np.asarray((lam + mu) * squares + mu * squares.sum(axis=0))


def von_mises(cells: Cells, solid: Elastic, displacement: Array, hoop: Array | None) -> Array:
    """√(3/2) |dev σ|, in which the temperature has no part of its own."""
    count = len(displacement)
    strain = np.zeros((3, 3, *cells.determinant.shape))
    strain[:count, :count] = [cells.gradient(each) for each in displacement]
    if hoop is not None:
        strain[2, 2] = hoop * cells.at(displacement[0])
    deviator = (strain + strain.swapaxes(0, 1)) / 2 - np.multiply.outer(np.eye(3), np.trace(strain) / 3)
    return np.asarray(2 * lame(solid)[1] * np.sqrt(1.5 * (deviator**2).sum(axis=(0, 1))))


def _divergence(cells: Cells, hoop: Array | None) -> Array:
    """Of each shape function along each axis."""
    grad = cells.grad()
    if hoop is not None:
        grad[0] += hoop * cells.value
    return grad


def _products(cells: Cells, factors: Array, hoop: Array | None) -> Array:
    """∫ of each factor (axis, node) times each other, as (cell, axis, node, axis, node)."""
    axes, nodes, _, count = factors.shape
    rows = np.ascontiguousarray(
        (factors * np.sqrt(cells.dx * _ring(hoop))).reshape(axes * nodes, -1, count).transpose(2, 0, 1)
    )
    return np.asarray((rows @ rows.swapaxes(1, 2)).reshape(count, axes, nodes, axes, nodes))


def _ring(hoop: Array | None) -> Array | float:
    return 1.0 if hoop is None else 1 / hoop
