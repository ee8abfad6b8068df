"""The field and the films for ParaView, and the faces as a table. All are in SI."""

from itertools import count, cycle

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.results.result import Result
from padfilm.heat.problem import FILM
from padfilm.mesh.frames import Frame, in_space
from padfilm.mesh.mesh import Block, nodes_of
from padfilm.output import fields
from padfilm.output.files.vtu import Grid, vtu
from padfilm.output.text.plain import as_csv
from padfilm.output.text.summary import region_numbers
from padfilm.output.view import Solved

_AROUND = 24  # cells in which a section is carried around its axis


def field_vtu(solved: Solved) -> bytes:
    """Every pad that differs, each with the piece of the runner beneath it."""
    result, frames = solved.result, solved.frames
    factor = min(map(fields.magnification, result.films))
    grids = [_field(each, factor) for each in result.films]
    if result.domain is not None and result.domain.circumference is not None:
        grids = [grids[0].extruded(result.domain.circumference, _AROUND // 2, axis=2)]
    placed = [
        grid.placed(frame).labelled(pad=number)
        for number, (grid, frame) in enumerate(zip(grids, frames, strict=False), 1)
    ]
    return vtu(placed, {"magnification": factor})


def film_vtu(solved: Solved) -> bytes:
    """The faces of all the pads. A plane film is drawn as a strip in the x-y plane."""
    result, domain = solved.result, solved.result.domain
    assert domain is not None
    grids, frames = list(map(_film, result.films)), solved.frames
    if domain.circumference is not None:
        grids = [grids[0].extruded(domain.circumference, _AROUND, axis=2)]
    elif len(domain.plan.shape) == 1:
        grids, frames = [grids[0].extruded(np.ptp(domain.plan.flat) / 2, 1, axis=1)], (Frame(),)
    return vtu(
        [grid.placed(frame).labelled(pad=number) for number, frame, grid in zip(count(1), frames, cycle(grids))], {}
    )


def faces_csv(solved: Solved) -> bytes:
    rows, several = [], bool(solved.result.pads)
    for index, result in enumerate(solved.result.films):
        points, pad = solved.placed(result.field.points, index).T, [index + 1] * several
        for face in result.faces:
            values = np.column_stack([points[face.nodes], result.field.temperature[face.nodes], face.flux])
            rows += [(face.name, *row, *pad) for row in values.tolist()]
    axes = (f"{axis} [m]" for axis in "xyz"[: points.shape[1]])
    return as_csv(["face", *axes, "temperature [K]", "heat_flux [W/m^2]", *["pad"] * several], rows)


def _field(result: Result, magnification: float) -> Grid:
    """The solids get copies of the nodes on the film's faces, so that neither side's fields bleed into the other."""
    field, mesh, numbers = result.field, result.field.problem.mesh, region_numbers(result)
    wet = np.isin(np.arange(mesh.size), nodes_of(mesh.regions.get(FILM, ())))
    solid = nodes_of(block for name, group in mesh.regions.items() if name != FILM for block in group)
    copied, renumbered = solid[wet[solid]], np.arange(mesh.size)
    renumbered[copied] = mesh.size + np.arange(len(copied))

    def parted(in_film: Array, in_solids: Array) -> Array:
        return np.concatenate([np.where(wet, in_film, in_solids), in_solids[..., copied]], axis=-1)

    whole = _temperatures(field.temperature) | {"warp": fields.warp(result, magnification)}
    if result.bent is not None:
        whole["displacement"] = result.bent.displacement
        if result.domain is not None:  # the film stays between its faces
            faces = (
                result.domain.on_plan(face.nodes, each) for each in result.bent.displacement for face in result.faces
            )
            upper, lower = np.moveaxis(
                (np.array(list(faces)) @ result.domain.from_plan.T).reshape(-1, 2, mesh.size), 1, 0
            )
            between = lower + result.domain.eta * (upper - lower)
            whole["displacement"] = np.where(np.isin(np.arange(mesh.size), solid), result.bent.displacement, between)
    data = {name: parted(each, each) for name, each in whole.items()}
    data["heat_flux"] = parted(fields.heat_flux(result, in_film=True), fields.heat_flux(result, in_film=False))
    data |= {name: parted(each, 0 * each) for name, each in fields.flow_fields(result).items()}
    if result.bent is not None:
        data["stress"] = parted(0 * result.bent.stress, result.bent.stress)
    cells = [
        (block if name == FILM else Block(block.element, renumbered[block.nodes]), {"region": numbers[name]})
        for name, group in mesh.regions.items()
        for block in group
    ]
    points = field.points.copy()
    if (domain := result.domain) is not None and domain.curved:
        # Each pad's piece of the shaft reaches to the next one's, across the groove.
        for name in domain.layers[result.faces[1].name]:
            own = nodes_of(mesh.regions[name])
            points[0, own] = field.points[0, own] * domain.weights.get(name, 1.0)
    return Grid(parted(field.points, points), cells, data)


def _film(result: Result) -> Grid:
    domain, field, (upper, lower) = result.domain, result.field, result.faces
    assert domain is not None
    data = _temperatures(domain.on_plan(upper.nodes, field.temperature))
    data["runner_temperature"] = domain.on_plan(lower.nodes, field.temperature)
    data["film_thickness"] = domain.on_plan(upper.nodes, field.points[-1]) - domain.on_plan(
        lower.nodes, field.points[-1]
    )
    if result.flow is not None:
        data |= {"pressure": result.flow.pressure, "film_thickness": result.flow.gap, "fill": result.flow.fill}
    return Grid(in_space(domain.plan.flat), [(domain.plan.block, {})], data)


def _temperatures(kelvins: Array) -> dict[str, Array]:
    return {"temperature": kelvins, "temperature_celsius": kelvins - 273.15}
