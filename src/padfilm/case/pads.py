"""Reads the two kinds that have pads: the slider and the thrust bearing."""

import math
from dataclasses import replace

from padfilm.case import keys
from padfilm.case import quantities as q
from padfilm.case.document import canonical
from padfilm.case.gaps import read_gap
from padfilm.case.oils import read_oil
from padfilm.case.records import Drawn, GivenFilm, MeshFile, PadBearing, Pivot, Rectangle, Sector, Solid, Wall
from padfilm.case.solids import read_layer, read_runner, read_solid, read_wall, require_cooling
from padfilm.case.table import Table, shown

_PAD_WALLS = ("back", "leading", "trailing")
_SIDE_WALLS = ("inner", "outer")
_THICKEST_FILM = 0.02  # of the length: beyond it the film is no longer thin


def read_slider(root: Table) -> GivenFilm | PadBearing:
    geometry, film = root.table("geometry"), root.table("film")
    imported = "file" in root.table("mesh")
    given = "convection" in film or "heating" in film
    outline = None
    if not imported:
        outline = Rectangle(
            geometry.quantity("length", q.LENGTH), None if given else geometry.optional("width", q.LENGTH)
        )
    return _given_film(root, outline) if given else _pad_bearing(root, outline)


def read_thrust(root: Table) -> PadBearing:
    geometry = root.table("geometry")
    inner, outer = read_radii(geometry)
    sector = Sector(geometry.count("pads", 200), inner, outer, geometry.quantity("arc", q.ANGLE))
    if sector.pads * sector.arc > math.tau * (1 + 1e-9):
        most = 360 / sector.pads
        geometry.refuse(
            "arc", f"{sector.pads} pads of this arc overlap. Give at most {most:.4g} deg, or fewer geometry.pads."
        )
    return _pad_bearing(root, sector)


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


def _given_film(root: Table, outline: Rectangle | None) -> GivenFilm:
    film, sized = root.table("film"), outline is not None
    shape = _mesh_file(root, "unused") if outline is None else _drawn(root, outline, floats=False, pivoted=False)
    pad = read_solid(root, "pad", _PAD_WALLS, sized=sized)
    collar = read_runner(root, "collar", ("back",), "unused", sized)
    if collar.moving and collar.layers:
        root.table("collar").refuse("motion", 'given film coefficients hold no speed. Write motion = "stationary".')
    convection = film.coefficient("convection", q.CONVECTION)
    if isinstance(convection, float) and convection == 0:
        further = (
            [*shape.boundaries.values(), *(each.walls for each in shape.regions.values())]
            if isinstance(shape, MeshFile)
            else []
        )
        require_cooling(root, (pad, collar), further)
    return GivenFilm(
        shape,
        convection,
        heating=film.coefficient("heating", q.HEATING),
        conductivity=root.table("oil").coefficient("conductivity", q.CONDUCTIVITY),
        supply_temperature=root.table("operation").coefficient("supply_temperature", q.TEMPERATURE),
        pad=pad,
        collar=collar,
        pinned_inlet=_pinned(root),
    )


def _pad_bearing(root: Table, outline: Rectangle | Sector | None) -> PadBearing:
    """With no outline, the shape comes from a mesh file."""
    operation, thrust = root.table("operation"), isinstance(outline, Sector)
    plane = outline is None or outline.width is None
    load = operation.optional("load", q.LINE_LOAD if plane else q.FORCE)
    shape: Drawn | MeshFile
    if outline is None:
        shape, pivot, averaged = _mesh_file(root, "optional"), None, False
        if load is not None:
            operation.refuse("load", "mesh.file fixes the film, so the load is a result. Remove one of the two.")
    else:
        pivot = _pivot(root.table("pad"), outline)
        shape = _drawn(root, outline, floats=load is not None, pivoted=pivot is not None)
        averaged = root.table("model").choice("film_temperature", ("resolved", "averaged"), "resolved") == "averaged"
    pad, collar = (Solid("pad"), Solid("collar")) if averaged else _solids(root, outline)

    carry_over = operation.quantity("carry_over", q.SHARE, 0.0)
    if carry_over > 1:
        operation.refuse("carry_over", 'it is a share. Give a number from 0 to 1, or a percentage such as "60 %".')
    elif carry_over == 1 and plane:
        require_cooling(root, (pad, collar), list(shape.boundaries.values()) if isinstance(shape, MeshFile) else [])
    depth = root.table("pad").quantity("sensor_depth", q.LENGTH.or_zero, 0.0) if thrust and pad.layers else 0.0
    if depth > sum(layer.thickness for layer in pad.layers) * (1 + 1e-9):
        root.table("pad").refuse("sensor_depth", "it lies below the pad's back. Give a depth within the pad.")
    pinned = plane and not averaged and _pinned(root)
    if pinned and carry_over > 0:
        root.table("model").refuse("inlet", 'a pinned inlet cannot take operation.carry_over. Write inlet = "flux".')
    return PadBearing(
        shape,
        speed=operation.quantity("speed", q.SHAFT_SPEED if thrust else q.SLIDING_SPEED),
        load=load,
        pivot=pivot,
        supply_temperature=operation.quantity("supply_temperature", q.TEMPERATURE),
        carry_over=carry_over,
        oil=read_oil(root.table("oil"), convects=True, conducts=not averaged),
        pad=pad,
        collar=collar,
        averaged=averaged,
        pinned_inlet=pinned,
        sensor_depth=depth,
    )


def _solids(root: Table, outline: Rectangle | Sector | None) -> tuple[Solid, Solid]:
    sides = () if outline is None or outline.width is None else _SIDE_WALLS
    pad = read_solid(root, "pad", (*_PAD_WALLS, *sides), sized=outline is not None)
    if not isinstance(outline, Sector):
        # Only the built-in plane mesh resolves the collar's thermal skin; elsewhere ρc serves a warning.
        capacity = "optional" if outline is None or sides else "needed"
        return pad, read_runner(root, "collar", ("back", *sides), capacity, sized=outline is not None)
    collar = replace(read_solid(root, "collar", ("back", "groove", *sides), "optional"), moving=True)
    table = root.table("collar")
    if collar.layers and table.choice("motion", ("moving", "stationary"), "moving") == "stationary":
        table.refuse("motion", "the collar of a thrust bearing turns. Remove the key.")
    if "groove" not in collar.sides and collar.walls.temperature is not None:
        # Held in the grooves, a fast collar's face would be held under the pads as well.
        table.warn(
            "walls", "its temperature is not applied to the face in the grooves. Set collar.groove to cool that."
        )
        collar = replace(collar, sides={**collar.sides, "groove": Wall()})
    return pad, collar


def _pinned(root: Table) -> bool:
    return root.table("model").choice("inlet", ("flux", "pinned"), "flux") == "pinned"


def _along(outline: Rectangle | Sector) -> tuple[q.Measure, float]:
    return (q.ANGLE, outline.arc) if isinstance(outline, Sector) else (q.LENGTH, outline.length)


def _drawn(root: Table, outline: Rectangle | Sector, floats: bool, pivoted: bool) -> Drawn:
    film = root.table("film")
    crown = root.table("pad").quantity("crown", replace(q.FILM, zero=True, usual=(0, 5e-3)), 0.0)
    gap = read_gap(film, *_along(outline), floats, pivoted)
    key = next((key for key in ("profile", "inlet_thickness", "depth") if key in film), "thickness")
    check_thin(film, key, max(gap.heights), outline.length)
    return Drawn(outline, replace(gap, crown=crown))


def _pivot(pad: Table, outline: Rectangle | Sector) -> Pivot | None:
    if "pivot" not in pad:
        return None
    table = pad.table("pivot")
    if not isinstance(outline, Sector):
        return Pivot(table.share("position", *_along(outline)))
    radius = table.optional("radius", q.LENGTH)
    if radius is not None and (radius <= outline.inner_radius or radius >= outline.outer_radius):
        table.refuse("radius", "the pivot lies off the pad. Give a radius between the pad's inner and outer ones.")
    return Pivot(table.share("angle", *_along(outline)), radius)


def _mesh_file(root: Table, capacity: str) -> MeshFile:
    mesh = root.table("mesh")
    name, unit = mesh.text("file"), mesh.raw("unit")
    if unit is None:
        mesh.refuse("unit", 'it is missing. Name the unit of the mesh\'s coordinates, such as "mm".')
    elif not str(unit).strip()[:1].isdigit():
        unit = f"1 {unit}"
    names = {}
    for ours, theirs in mesh.entries("names"):
        if isinstance(theirs, bool) or not isinstance(theirs, str | int):
            mesh.refuse(f"names.{ours}", f"{shown(theirs)} names no group. Give its name in quotes, or its number.")
        names[canonical(ours)] = str(theirs)
    regions = {}
    for region, raw in root.entries("regions"):
        table = root.nested(f"regions.{region}", raw, keys.REGION)
        own = {"walls": read_wall(table, "walls", table.raw("walls"))} if "walls" in table else {}
        regions[canonical(region)] = Solid(
            region, (read_layer(table, False, capacity),), walls=own.get("walls", Wall()), sides=own
        )
    return MeshFile(
        name,
        mesh.file("file", name, megabytes=200) or b"",
        mesh.measured("unit", unit, replace(q.LENGTH, example="mm", usual=(0, math.inf)))[0],
        names,
        regions,
        {canonical(key): read_wall(root, f"boundaries.{key}", raw) for key, raw in root.entries("boundaries")},
    )
