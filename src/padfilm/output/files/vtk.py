"""The field and the films for ParaView, and the faces as a table. All are in SI."""

from dataclasses import replace
from itertools import count, cycle

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.pad import Pad
from padfilm.bearing.results.recess_figures import listed
from padfilm.bearing.results.result import Result
from padfilm.heat.problem import FILM
from padfilm.mesh.frames import Frame, in_space
from padfilm.mesh.mesh import Block, nodes_of
from padfilm.output import fields
from padfilm.output.files.vtu import Grid, packed
from padfilm.output.text.plain import as_csv
from padfilm.output.text.summary import region_numbers
from padfilm.output.view import Solved

_AROUND = 24  # cells in which a section is carried around its axis


def field_vtu(solved: Solved) -> bytes:
    factor = magnification(solved)
    return packed(field_grids(solved, factor), {"magnification": factor}).file()


def film_vtu(solved: Solved) -> bytes:
    return packed(film_grids(solved), {}).file()


def magnification(solved: Solved) -> float:
    return min(map(fields.magnification, solved.result.films))


def field_grids(solved: Solved, factor: float) -> list[Grid]:
    """Every pad that differs, each with the piece of the runner beneath it. Its warp stretches the film by `factor`."""
    result, frames = solved.result, solved.placements
    grids = [_field(each, factor) for each in result.films]
    if result.domain is not None and result.domain.circumference is not None:
        grids = [grids[0].extruded(result.domain.circumference, _AROUND // 2, axis=2)]
    return [
        _numbered(grid, solved, number).placed(frame)
        for number, (grid, frame) in enumerate(zip(grids, frames, strict=False), 1)
    ]


def film_grids(solved: Solved) -> list[Grid]:
    """The faces of all the pads. A plane film is drawn as a strip in the x-y plane."""
    result, domain = solved.result, solved.result.domain
    assert domain is not None
    grids, frames = list(map(_film, result.films)), solved.placements
    if domain.circumference is not None:
        grids = [grids[0].extruded(domain.circumference, _AROUND, axis=2)]
    elif len(domain.plan.shape) == 1:
        grids, frames = [grids[0].extruded(np.ptp(domain.plan.flat) / 2, 1, axis=1)], (Frame(),)
    return [
        _numbered(grid, solved, number).placed(frame) for number, frame, grid in zip(count(1), frames, cycle(grids))
    ]


def faces_csv(solved: Solved) -> bytes:
    rows, several = [], solved.result.worst_pad is not None
    rough = "contact_share" in solved.result.figures
    for index, result in enumerate(solved.result.films):
        points, pad = solved.placed(result.field.points, index).T, solved.pad_numbers(index)
        for face in result.faces:
            contact = [fields.contact_pressure(result)[face.nodes]] if rough else []
            values = np.column_stack([points[face.nodes], result.field.temperature[face.nodes], face.flux, *contact])
            rows += [
                (face.name, *row, *[own] * several)
                for row, own in zip(values.tolist(), pad[face.nodes].tolist(), strict=True)
            ]
    axes = (f"{axis} [m]" for axis in "xyz"[: points.shape[1]])
    further = ["contact_pressure [Pa]"] * rough + ["pad"] * several
    return as_csv(["face", *axes, "temperature [K]", "heat_flux [W/m^2]", *further], rows)


def _field(result: Result, factor: float) -> Grid:
    """The solids get copies of the nodes on the film's faces, so that neither side's fields bleed into the other."""
    field, mesh, numbers = result.field, result.field.problem.mesh, region_numbers(result)
    wet = np.isin(np.arange(mesh.size), nodes_of(mesh.regions.get(FILM, ())))
    solid = nodes_of(block for name, group in mesh.regions.items() if name != FILM for block in group)
    copied, renumbered = solid[wet[solid]], np.arange(mesh.size)
    renumbered[copied] = mesh.size + np.arange(len(copied))

    def parted(in_film: Array, in_solids: Array) -> Array:
        return np.concatenate([np.where(wet, in_film, in_solids), in_solids[..., copied]], axis=-1)

    whole = (_temperatures(field.temperature) if result.thermal else {}) | {"warp": fields.warp(result, factor)}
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
    if result.thermal:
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
    data = {}
    if result.thermal:
        data = _temperatures(domain.on_plan(upper.nodes, field.temperature))
        data["runner_temperature"] = domain.on_plan(lower.nodes, field.temperature)
    data["film_thickness"] = domain.on_plan(upper.nodes, field.points[-1]) - domain.on_plan(
        lower.nodes, field.points[-1]
    )
    if result.flow is not None:
        flow = result.flow
        data |= {"pressure": flow.pressure, "film_thickness": flow.nominal_gap, "fill": flow.fill}
        data |= {} if flow.touch is None else {"contact_pressure": flow.contact}
    grid = Grid(in_space(domain.plan.flat), [(domain.plan.block, {})], data)
    return _with_recesses(grid, result.pad) if result.pad and any(map(listed, result.pad.shape.recesses)) else grid


def _with_recesses(grid: Grid, pad: Pad) -> Grid:
    """Each cell tells its recess, counted from 1 as in the case, and whether that is fed. Lands have 0."""
    ((block, _),), face = grid.cells, pad.face
    numbers, fed = np.zeros((2, len(block.nodes)), dtype=int)
    names = list(dict.fromkeys(each.name for each in pad.shape.recesses))
    # A fed recess shows over one that it lies in.
    for recess, cells in sorted(zip(face.recesses, face.cells, strict=True), key=lambda each: each[0].feed is not None):
        numbers[cells.ravel()], fed[cells.ravel()] = names.index(recess.name) + 1, recess.feed is not None
    cells_ = [
        (Block(block.element, block.nodes[(numbers == number) & (fed == own)]), {"recess": number, "fed": own})
        for number, own in np.unique([numbers, fed], axis=1).T.tolist()
    ]
    # A deep recess has no known depth, so it shows the film of the lands around it.
    film = grid.data["film_thickness"] - face.depth * face.in_deep
    return replace(
        grid, cells=cells_, data={**grid.data, "film_thickness": film, "recess_depth": face.depth * ~face.in_deep}
    )


def _numbered(grid: Grid, solved: Solved, number: int) -> Grid:
    """Each cell tells its pad. Where lobes share one film, it is the lobe at the cell's place."""
    lobes, domain = solved.result.lobes, solved.result.domain
    if lobes is None or domain is None:
        return grid.labelled(pad=number)
    rows, cells = domain.plan.points[0, :, 0], []
    for block, labels in grid.cells:
        start = grid.points[0, block.nodes].mean(axis=1)
        own = lobes[np.searchsorted(np.abs(rows - rows[0]), np.abs(start - rows[0]), side="right") - 1]
        cells += [
            (Block(block.element, block.nodes[own == each]), {**labels, "pad": each + 1}) for each in np.unique(own)
        ]
    return replace(grid, cells=cells)


def _temperatures(kelvins: Array) -> dict[str, Array]:
    return {"temperature": kelvins, "temperature_celsius": kelvins - 273.15}
