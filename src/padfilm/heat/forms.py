"""One weak form for each physical term. Each gives cell matrices, cell loads, or both."""

import numpy as np

from padfilm.arrays import Array
from padfilm.mesh.cells import Cells, dot


def conduction(cells: Cells, k: Array, axes: slice) -> Array:
    """∫ k ∇T·∇v, along the axes that conduct."""
    grad = cells.grad(axes)
    return cells.matrix(k * grad, grad)


def convection(cells: Cells, rho_c_u: Array) -> Array:
    """∫ (ρc u·∇T) v"""
    return cells.matrix(cells.along(rho_c_u), cells.value)


def mixing(cells: Cells, rho_c_u: Array, length: Array) -> Array:
    """∫ ℓ |ρc u| (s·∇T) (s·∇v), with s along the flow.

    Cold oil meets hot faces at the inlet, a jump that no polynomial follows without dipping below the
    supply. Mixing within the first, tiny cell smooths it as a first backward-Euler step would.
    """
    carried, rate = cells.along(rho_c_u), np.sqrt(dot(rho_c_u, rho_c_u))
    return cells.matrix(np.maximum(length, 0) / np.where(rate > 0, rate, 1.0) * carried, carried)


def source(cells: Cells, phi: Array) -> Array:
    """∫ Φ v"""
    return cells.vector(phi * cells.value)


def exchange(cells: Cells, h: Array, ambient: Array) -> tuple[Array, Array]:
    """∫ h (T − T∞) v: a cooled wall, or oil that comes in at T∞ with h = ρc |u·n|."""
    return cells.matrix(h * cells.value, cells.value), source(cells, h * ambient)


def streamline(
    cells: Cells, rho_c_u: Array, k: Array, axes: slice, feed: Array, phi: Array, grad_k: Array | None
) -> tuple[Array, Array]:
    """∫ τ (ρc u·∇v) (ρc u·∇T − ∇·k∇T + feed·T − Φ), the streamline-upwind term of Brooks and Hughes.

    It weighs the equation's own residual, so it leaves the exact solution and the heat balance alone.
    """
    order = cells.element.order
    metric = k * np.einsum("rdqc,sdqc->rsqc", cells.inverse[:, axes], cells.inverse[:, axes])
    rates = cells.rates(rho_c_u)
    # τ is the shorter of the times in which convection and conduction cross the cell.
    pace = np.hypot(2 * order * np.sqrt(dot(rates, rates)), 12 * order * np.trace(metric) + feed)
    carried = cells.along(rho_c_u)
    upwind = carried / np.where(pace > 0, pace, 1.0)
    residual = carried - cells.second(metric)
    if grad_k is not None:
        residual -= cells.along(grad_k)
    if feed.any():
        residual += feed * cells.value
    return cells.matrix(residual, upwind), cells.vector(phi * upwind)
