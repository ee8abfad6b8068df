"""A film's part of the heat mesh, where deep recesses are cut out of it."""

from collections.abc import Sequence

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.geometry import stack
from padfilm.bearing.geometry.domain import USUAL_CONDUCTIVITY, Domain
from padfilm.flow.network import FedRecess
from padfilm.heat.problem import FILM, INLET, Lands, Pool
from padfilm.mesh import layered
from padfilm.mesh.layered import Plan, some_cells
from padfilm.mesh.mesh import Block, Group, nodes_of
from padfilm.mesh.spacing import resample

_FIRMLY = 1e3  # times the film's own conductance: how the nodes in a deep recess are tied to its oil
_SLIGHTLY = 1e-9  # and how still oil is tied to that at the inlet, lest nothing say how warm it is


def rim_names(index: int) -> tuple[str, str]:
    """The openings of a pad's fed recess: that by which the runner drags oil out, and that by which it brings some."""
    return f"recess {index}.inlet", f"recess {index}.outlet"


def film_lands(domain: Domain, feeds: Sequence[FedRecess], at_rest: bool) -> Lands | None:
    """None where the film is its whole region."""
    plan = domain.plan
    deep = {index: each.cells for index, each in enumerate(feeds) if each.floor is None}
    if not (deep or plan.periodic or at_rest):
        return None
    # What lies in each cell: a deep recess's index, the film, or beyond the pad nothing.
    film, nothing = -1, -2
    content = np.full(plan.no_cells.shape, film)
    for index, cells in deep.items():
        content[cells] = index

    openings: dict[str, Group] = {}
    for axis, end in np.ndindex(content.ndim, 2):
        beyond = np.roll(content, 1 - 2 * end, axis)
        if axis or not plan.periodic:
            np.moveaxis(beyond, axis, 0)[-end] = nothing
        names = {index: rim_names(index)[(axis, end) == (0, 1)] for index in deep}
        for what, name in (names | {nothing: f"{FILM}.{layered.SIDES[axis][end]}"}).items():
            if (chosen := (content == film) & (beyond == what)).any():
                openings[name] = (*openings.get(name, ()), film_cells(domain, chosen, (axis, end)))

    wet, numbers = (film_cells(domain, content == film),), _film_numbers(domain).reshape(len(domain.gap), -1)
    conductance = USUAL_CONDUCTIVITY * np.ptp(plan.flat, axis=1).prod() / domain.gap.sum()
    solid = nodes_of(block for name, group in domain.mesh.regions.items() if name != FILM for block in group)
    if domain.attached is not None:  # the film's upper face follows that pad
        solid = np.append(solid, numbers[:, -1])
    dry = ~plan.nodes_in(content == film)
    pools = [
        Pool(rim_names(index)[0], np.setdiff1d(numbers[dry & plan.nodes_in(cells)], solid), _FIRMLY * conductance)
        for index, cells in deep.items()
    ]
    return Lands(wet, openings, (*pools, *[Pool(INLET, nodes_of(wet), _SLIGHTLY * conductance)] * at_rest))


def film_cells(domain: Domain, chosen: Array, side: tuple[int, int] | None = None) -> Block:
    """The film's cells over some of the plan's; or, for an axis and an end, their facets on that side."""
    numbers = _film_numbers(domain)
    if side is not None and side[0] == chosen.ndim:  # a face, which only the first or last cells have
        numbers = numbers[..., -1 - domain.plan.order :] if side[1] else numbers[..., : domain.plan.order + 1]
    if domain.plan.mirrored:  # cells must still have a positive volume, and facets face out
        numbers, chosen, side = numbers[::-1], chosen[::-1], (0, 1 - side[1]) if side and side[0] == 0 else side
    return some_cells(numbers, chosen, domain.plan.order, side)


def rim_mixing(plan: Plan, feeds: Sequence[FedRecess]) -> Array:
    """The mixing length at the plan's nodes. Oil from a deep recess mixes within its first cell, as at an inlet."""
    lengths = np.zeros([len(cuts) for cuts in plan.cuts])
    every = (slice(None, None, plan.order),) * lengths.ndim
    points = plan.points[(slice(None), *every)]
    for cells in (each.cells for each in feeds if each.floor is None):
        inside = plan.nodes_in(cells).reshape(plan.shape)[every]
        for axis in range(lengths.ndim):
            size = np.moveaxis(np.linalg.norm(np.diff(points, axis=axis + 1), axis=0), axis, 0)
            own, found = np.moveaxis(inside, axis, 0), np.moveaxis(lengths, axis, 0)
            found[:-1] = np.maximum(found[:-1], size * (own[:-1] & ~own[1:]))
            if axis:  # upstream, the runner brings oil in
                found[1:] = np.maximum(found[1:], size * (own[1:] & ~own[:-1]))
    return stack.INLET_MIXING * resample(lengths, plan.cuts, 1, plan.axes).ravel()


def _film_numbers(domain: Domain) -> Array:
    return nodes_of(domain.mesh.regions[FILM]).reshape(*domain.plan.shape, -1)
