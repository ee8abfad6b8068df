"""One weak form for each physical term. Each gives a form, cell loads, or both."""

from functools import reduce
from operator import add

import numpy as np

from padfilm.arrays import Array
from padfilm.mesh.cells import Cells, dot
from padfilm.mesh.forms import VALUE, Derivative, Form, bilinear, linear, twice


def conduction(cells: Cells, k: Array, slopes: list[Derivative]) -> Form:
    """∫ k ∇T·∇v, with the slopes along the axes that conduct."""
    return reduce(add, (bilinear(cells, k * slope, slope) for slope in slopes))


def storage(cells: Cells, rho_c: Array) -> Form:
    """∫ ρc (∂T/∂t) v"""
    return bilinear(cells, rho_c * VALUE, VALUE)


def convection(cells: Cells, carried: Derivative) -> Form:
    """∫ (ρc u·∇T) v, where `carried` is ρc u·∇."""
    return bilinear(cells, carried, VALUE)


def mixing(cells: Cells, carried: Derivative, rho_c_u: Array, length: Array) -> Form:
    """∫ ℓ |ρc u| (s·∇T) (s·∇v), with s along the flow.

    Cold oil meets hot faces at the inlet, a jump that no polynomial follows without dipping below the
    supply. Mixing within the first, tiny cell smooths it as a first backward-Euler step would.
    """
    rate = np.sqrt(dot(rho_c_u, rho_c_u))
    return bilinear(cells, np.maximum(length, 0) / np.where(rate > 0, rate, 1.0) * carried, carried)


def blending(cells: Cells, k: Array) -> Form:
    """∫ k ∂T/∂s ∂v/∂s, for each axis s of the plan and at one share of the gap."""
    slopes = [Derivative({(axis,): np.sqrt(dot(each, each))}) for axis, each in enumerate(cells.inverse[: len(k)])]
    return reduce(
        add, (bilinear(cells, np.maximum(own, 0) * slope, slope) for own, slope in zip(k, slopes, strict=True))
    )


def source(cells: Cells, phi: Array) -> Array:
    """∫ Φ v"""
    return linear(cells, phi * VALUE)


def exchange(cells: Cells, h: Array, ambient: Array) -> tuple[Form, Array]:
    """∫ h (T − T∞) v: a cooled wall, or oil that comes in at T∞ with h = ρc |u·n|."""
    return bilinear(cells, h * VALUE, VALUE), source(cells, h * ambient)


def streamline(
    cells: Cells, carried: Derivative, k: Array, slopes: list[Derivative], further: Derivative, feed: Array, phi: Array
) -> tuple[Form, Array]:
    """∫ τ (ρc u·∇v) (ρc u·∇T − k∇²T + further(T) − Φ), the streamline-upwind term of Brooks and Hughes.

    It weighs the equation's own residual, so it leaves the exact solution and the heat balance alone.
    """
    order = cells.element.order
    # τ is the shorter of the times in which convection and conduction cross the cell.
    pace = np.sqrt((2 * order) ** 2 * _squared(carried) + (12 * order * k * sum(map(_squared, slopes)) + feed) ** 2)
    upwind = 1 / np.where(pace > 0, pace, 1.0) * carried
    residual = carried + -k * reduce(add, map(twice, slopes)) + further
    return bilinear(cells, residual, upwind), linear(cells, phi * upwind)


def _squared(first: Derivative) -> Array:
    return np.asarray(sum(each**2 for each in first.factors.values()))
