"""Sizes that several kinds read alike: radii, a thin film, and the mesh."""

import math
from collections.abc import Collection

from padfilm.case.records import Resolution
from padfilm.case.table import Table
from padfilm.case.units import quantities as q

_THICKEST_FILM = 0.02  # of the length: beyond it the film is no longer thin
_MOST_CELLS = {"along": 20_000, "width": 200, "film": 1000, "solid": 5000}


def read_radii(geometry: Table) -> tuple[float, float]:
    inner, outer = geometry.quantity("inner_radius", q.LENGTH), geometry.quantity("outer_radius", q.LENGTH)
    if inner >= outer:
        geometry.refuse("inner_radius", "it is not below geometry.outer_radius. Give a smaller one, or swap the two.")
        return math.nan, math.nan
    return inner, outer


def check_thin(film: Table, key: str, thickness: float, length: float) -> None:
    if thickness > _THICKEST_FILM * length:
        film.warn(
            key, f"the film is {thickness / length:.0%} of the bearing's size, too thick to be thin. Check its unit."
        )


def read_resolution(root: Table, axes: Collection[str], may_pin: bool) -> Resolution:
    """The mesh that a case asks for, where its bearing has these `axes`."""
    mesh, counted = root.table("mesh"), [axis for axis in _MOST_CELLS if axis in axes]
    order = mesh.count("order", 2, default=2)
    graded = not counted or mesh.choice("spacing", ("graded", "uniform"), "graded") == "graded"
    cells = {axis: mesh.count(axis, _MOST_CELLS[axis]) for axis in counted if axis in mesh}
    pinned = may_pin and pins_inlet(root)
    if pinned and order == cells.get("film") == 1:
        mesh.refuse("film", "one bilinear cell leaves the pinned inlet no interior node. Give two or more.")
    return Resolution(order, graded, cells, pinned)


def pins_inlet(root: Table) -> bool:
    return root.table("model").choice("inlet", ("flux", "pinned"), "flux") == "pinned"
