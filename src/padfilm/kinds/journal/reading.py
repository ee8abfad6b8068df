"""The keys of a journal under a load."""

import math
from dataclasses import replace

from padfilm.case.parts.solids import read_solid
from padfilm.case.parts.supports import ROOM_TEMPERATURE, need, read_deformation
from padfilm.case.records import Deformation, Pivot, Solid
from padfilm.case.table import Table
from padfilm.case.units import quantities as q
from padfilm.kinds import pads
from padfilm.kinds.journal.bore import Bore
from padfilm.kinds.journal.concentric import check_shaft, read_clearance
from padfilm.kinds.journal.loaded import LoadedJournal

_OPEN_GROOVE = (
    "a groove as long as the bearing lets operation.supply_pressure out at its ends. That leak grows with every "
    "finer mesh, and cools the bearing. Give the groove's real length."
)
_ALL_FRESH = (
    "it is not given, so every film starts from fresh oil alone, and the temperatures are likely too low. A shaft "
    "drags most of its oil across a groove: give a share near 1, or 0 to say that none passes."
)


def read_loaded(root: Table) -> LoadedJournal:
    geometry, operation = root.table("geometry"), root.table("operation")
    radius, length = geometry.quantity("diameter", q.LENGTH) / 2, geometry.quantity("length", q.LENGTH)
    speed, bath = operation.quantity("speed", q.SHAFT_SPEED.either_way), pads.read_bath(root, plane=False)
    direction = operation.quantity("load_direction", q.DIRECTION, 1.5 * math.pi)
    count, arc = pads.read_ring(geometry)
    preload = geometry.quantity("preload", replace(q.SHARE, example="0.3", negative=True), 0.0)
    if not -1 < preload < 0.99 and not math.isnan(preload):
        geometry.refuse(
            "preload", "it is 1 − assembled ÷ machined clearance. Give a number below 1; 0.2 to 0.6 is usual."
        )
    least = geometry.quantity("offset", q.SHARE, 0.5)
    if least > 1.5:
        geometry.refuse("offset", 'it is a share of the arc. Give a number such as 0.6, or "60 %".')

    pivot = _pivot(root, arc, least)
    least = least if pivot is None else pivot.along
    first = geometry.quantity("first_pad", q.DIRECTION, direction) - (0.0 if pivot is None else (least - 0.5) * arc)
    bore = Bore(count, radius, length, arc, first, 1 - least if speed < 0 else least, speed < 0)
    pressure, groove = 0.0, length
    if pivot is None:
        pressure, groove = (
            operation.quantity("supply_pressure", q.PRESSURE, 0.0),
            geometry.quantity("groove_length", q.LENGTH, length),
        )
        if groove > length * (1 + 1e-9):
            geometry.refuse("groove_length", "it exceeds geometry.length. Give a shorter groove, or remove the key.")
        elif pressure > 0 and groove > 0.99 * length:
            geometry.warn("groove_length", _OPEN_GROOVE)

    averaged, name = pads.is_averaged(root), "sleeve" if pivot is None else "pad"
    held = _sleeve_support(root, averaged) if pivot is None else _pad_support(root, pivot, bore, averaged)
    solids = None if averaged else (_outer(root, name, held), _shaft(root, radius, held))
    if held is not None and held.patch is not None and solids is not None:
        # The pivot lies on the back, and the mesh is drawn at the face.
        held = replace(held, patch=held.patch / (1 + sum(each.thickness for each in solids[0].layers) / radius))
    bearing = pads.read_pad_bearing(
        root, speed, operation.quantity("load", q.FORCE), pivot, solids, held, bath, names=(name, "shaft")
    )
    if "carry_over" not in operation and solids is not None:
        operation.warn("carry_over", _ALL_FRESH)
    frequencies = pads.read_frequencies(root, speed)
    return LoadedJournal(
        bearing, bore, read_clearance(root, 2 * radius), preload, direction, pressure, groove, frequencies
    )


def _pivot(root: Table, arc: float, offset: float) -> Pivot | None:
    if "pad" not in root:
        return None
    if "sleeve" in root:
        root.refuse("sleeve", "[pad] gives tilting pads, and [sleeve] fixed lobes. Keep one of the two.")
    if "pivot" not in root.table("pad"):
        root.table("pad").refuse("pivot", 'it is missing. Give { position = "50 %" }; fixed lobes go under [sleeve].')
    if arc >= math.pi:
        root.table("geometry").refuse("arc", "a pad of 180° or more cannot tilt. Give a shorter arc, or a [sleeve].")
    table, geometry = root.table("pad").table("pivot"), root.table("geometry")
    if "position" in table and "offset" in geometry:
        geometry.refuse("offset", "a tilting pad's offset is pad.pivot.position. Give one of the two.")
    elif not 0 < offset < 1 and not math.isnan(offset):
        geometry.refuse("offset", "the pivot lies off the pad. Give a share between 0 and 1.")
    if "position" not in table:
        geometry.between("offset", 0.0, 1.0)
    along = table.share("position", q.ANGLE, arc) if "position" in table else offset
    return Pivot(along, None, table.optional("stiffness", q.STIFFNESS))


def _pad_support(root: Table, pivot: Pivot, bore: Bore, averaged: bool) -> Deformation | None:
    held = read_deformation(root, pivot, 2 * min(pivot.along, 1 - pivot.along) * bore.length, averaged)
    return held and replace(held, runner=held.pad)


def _sleeve_support(root: Table, averaged: bool) -> Deformation | None:
    model, sleeve = root.table("model"), root.table("sleeve")
    wanted, meshed = model.flag("deformation", True), not averaged and "face" not in sleeve
    free = meshed and "support" in sleeve and sleeve.choice("support", ("free",)) == "free"
    if wanted and "deformation" in model and not (meshed and "support" in sleeve):
        lack = "the averaged model has no solids" if averaged else "the case does not say how the sleeve is held"
        model.refuse("deformation", f'{lack}. Give a resolved sleeve with sleeve.support = "free", or remove this key.')
    flat_at = sleeve.quantity("flat_at", q.TEMPERATURE, ROOM_TEMPERATURE) if meshed else 0.0
    return Deformation(flat_at, runner=free, sleeve=free) if wanted and meshed else None


def _outer(root: Table, name: str, held: Deformation | None) -> Solid:
    if name == "pad":
        return _with_ends(read_solid(root, name, (*pads.PAD_WALLS, "ends"), elastic=need(held)))
    sleeve = _with_ends(
        read_solid(root, name, ("back", "ends", "groove"), elastic="needed" if held and held.sleeve else "optional")
    )
    return replace(sleeve, sides={**sleeve.sides, **dict.fromkeys(("leading", "trailing"), sleeve.wall("groove"))})


def _shaft(root: Table, radius: float, held: Deformation | None) -> Solid:
    elastic = "needed" if held and held.runner else "optional"
    shaft = read_solid(root, "shaft", ("back", "ends", "groove"), "optional", elastic=elastic)
    check_shaft(root, shaft, radius)
    return _with_ends(pads.turning(root, shaft))


def _with_ends(solid: Solid) -> Solid:
    return replace(solid, sides={**solid.sides, **dict.fromkeys(pads.SIDE_WALLS, solid.wall("ends"))})
