"""The keys of a journal under a load."""

import math
from dataclasses import replace

from padfilm.case.parts.gaps import SHAPE_KEYS, read_shape
from padfilm.case.parts.pivots import with_yielding
from padfilm.case.parts.recesses import COUNTED_BACKWARD, has_feed
from padfilm.case.parts.solids import read_solid
from padfilm.case.parts.supports import need
from padfilm.case.records import Bath, Deformation, Gap, Pivot, Solid
from padfilm.case.table import Table
from padfilm.case.tables.surfaces import with_surface
from padfilm.case.units import quantities as q
from padfilm.kinds import pads
from padfilm.kinds.journal.bore import Bore
from padfilm.kinds.journal.concentric import check_shaft, read_clearance
from padfilm.kinds.journal.duty import Duty, read_duty
from padfilm.kinds.journal.loaded import LoadedJournal
from padfilm.kinds.journal.meshed import read_placed
from padfilm.kinds.journal.recesses import check_recesses, read_recesses
from padfilm.kinds.journal.supports import pad_support, sleeve_support, unbonded_lining
from padfilm.kinds.pad_mesh.placed import Placed
from padfilm.kinds.pad_mesh.solid import backing_of, face_of, read_meshed_solid, with_mesh

_OPEN_GROOVE = (
    "a groove as long as the bearing lets operation.supply_pressure out at its ends. That leak grows with every "
    "finer mesh, and cools the bearing. Give the groove's real length."
)
_ALL_FRESH = (
    "it is not given, so every film starts from fresh oil alone, and the temperatures are likely too low. A shaft "
    "drags most of its oil across a groove: give a share near 1, or 0 to say that none passes."
)
_NONE_CARRIED = (
    "it is not given, so in this drained housing each film gets only its share of the supply, and is likely too "
    "starved. Give the share of the oil that the shaft drags across a groove, or 0 to say that none passes."
)
_TEXTBOOK = (
    "it is not given, and no recess has a feed, so this is the textbooks' bearing: a full sleeve, fed along its widest "
    "gap over its whole length. A real hole or groove gives less oil: describe it under [[recesses]]."
)
_TEXTBOOK_IN_ORBIT = (
    "it is not given, and no recess has a feed, so this is the textbooks' bearing: a full sleeve whose film is "
    "refilled wherever it ruptures, as in mobility charts. A real hole or groove gives less oil and a thinner film: "
    "describe it under [[recesses]]."
)
_NO_WIDEST = " With no load, that line is taken opposite operation.load_direction: on top by default."
_WIDEST_IN_THE_MIDDLE = " Around a sloping shaft, the widest gap is taken at mid-length."
_TURNS_WITH_LOAD = (
    "it is not given, so the pads and their grooves turn with {key}, and every direction gives the same film. "
    'To hold the bearing still, give the angle of its first pad, such as "270 deg" for one at the bottom.'
)
_STAYS_IN_ORBIT = (
    "it is not given, so the first pad is taken at {angle:.4g}°{why}, and stays there as the load turns. "
    'The film depends on where the pads and their grooves are: give the angle, such as "270 deg" for the bottom.'
)
_FLAT = Gap((0.0, 1.0), (0.0, 0.0))
_OF_LOBES = {
    "geometry": "first_pad preload offset groove_length",
    "operation": "supply_pressure",
    "film": " ".join(SHAPE_KEYS),
    "pad": "surface heights",
}


def read_loaded(root: Table) -> LoadedJournal:
    geometry, operation = root.table("geometry"), root.table("operation")
    in_orbit = root.findings.in_orbit
    placed = read_placed(root) if "mesh" in root.table("pad") else None
    if placed is None:
        radius, length = geometry.quantity("diameter", q.LENGTH) / 2, geometry.quantity("length", q.LENGTH)
    else:
        radius, length = placed.frame.radius or math.nan, float(placed.face.sizes[1])
    tilting = "pad" in root and not _only_shapes_lobes(root)
    names = "pad" if tilting else "sleeve", "shaft"
    speed, bath = pads.read_speed(root, q.SHAFT_SPEED, names), pads.read_bath(root, plane=False)
    duty, clearance = read_duty(operation, root.table("dynamics")), read_clearance(root, 2 * radius)
    full = not tilting and "pads" not in geometry and "arc" not in geometry
    if full:
        _refuse_lobes(root)
        bore, pivot, preload = Bore(1, radius, length, math.tau, duty.direction, 0.5, speed < 0), None, 0.0
    else:
        bore, pivot, preload = _lobes(root, radius, length, duty.direction, tilting, speed < 0, placed)
        if "first_pad" not in geometry:
            _on_first_pad(root, duty)
    pressure, groove = (0.0, length) if full or tilting else _grooves(root, length, bath)

    averaged = pads.is_averaged(root)
    held = sleeve_support(root, averaged) if pivot is None else pad_support(root, pivot, bore, averaged, bool(placed))
    solids = None if averaged else (_outer(root, names[0], held, placed), _shaft(root, radius, held))
    if held is not None and held.lining and solids is not None and solids[0].layers:
        held = replace(held, lining=solids[0].layers)
    usual = _usual_carry_over(root, full, tilting, bath)
    bearing = pads.read_pad_bearing(
        root, speed, duty.load, pivot, solids, held, bath, names=names, usual_carry_over=usual, face=face_of(placed)
    )
    isoviscous = averaged and bearing.oil.viscosity.law == "constant"  # as in the textbooks: heat cannot thin its film
    if "carry_over" not in operation and usual == 0 and speed and (bearing.evacuated or not isoviscous):
        operation.warn("carry_over", _NONE_CARRIED if bearing.evacuated else _ALL_FRESH)

    heights = (0.0,) if full else pads.read_heights(root.table("pad"), bore.pads)
    if max(heights, default=0.0) >= clearance:
        root.table("pad").refuse("heights", "a pad stands out by more than the radial clearance. Check the unit.")
    if bore.backward and bore.pads > 2 and len(set(heights)) > 1:
        root.table("pad").warn("heights", COUNTED_BACKWARD)
    recesses = read_recesses(root, bore, bearing, clearance, full)
    journal = LoadedJournal(
        bearing,
        bore,
        clearance,
        preload,
        duty,
        pressure,
        groove,
        (abs(speed),) if in_orbit else pads.read_frequencies(root, speed),
        _FLAT if full else _shape(root, bore),
        heights,
        recesses,
        full,
        unbonded_lining(root) if averaged and held is None and pivot is None else (),
    )
    if not root.findings.errors:
        check_recesses(root, journal)
        if not in_orbit:  # a shaft that moves squeezes oil out
            _check_renewal(root, journal)
        if placed is not None:
            journal = replace(journal, bearing=with_mesh(placed, bearing, journal.drawn, bore.pads))
    if journal.fed_at_widest_gap and in_orbit:
        geometry.warn("pads", _TEXTBOOK_IN_ORBIT)
    elif journal.fed_at_widest_gap:
        where = _NO_WIDEST if not duty.load else _WIDEST_IN_THE_MIDDLE if duty.slope else ""
        geometry.warn("pads", _TEXTBOOK + where)
    return journal


def _on_first_pad(root: Table, duty: Duty) -> None:
    """Where it is not given, it lies in the direction of the steady load."""
    geometry, key = root.table("geometry"), duty.aimed_by and root.table("operation").name(duty.aimed_by)
    if root.findings.in_orbit and (key or not duty.load):
        why = f", in the direction that {key} gives" if key else ", at the bottom"
        geometry.warn("first_pad", _STAYS_IN_ORBIT.format(angle=math.degrees(duty.direction) % 360, why=why))
    elif key:
        geometry.warn("first_pad", _TURNS_WITH_LOAD.format(key=key))


def _check_renewal(root: Table, journal: LoadedJournal) -> None:
    """A centred shaft in a round bore builds no pressure to drive oil out, so the same oil may go round for ever."""
    bearing, duty = journal.bearing, journal.duty
    if duty.load or duty.slope or not journal.round or bearing.evacuated:
        return
    walls = (*bearing.pad.conditions, *bearing.runner.conditions)
    if bearing.thermal and bearing.carry_over == 1 and not any(wall.cools for wall in walls):
        root.table("operation").refuse(
            "load",
            "without one, no oil leaves this round bore, and its heat has no way out. Feed it under pressure, give "
            "operation.carry_over below 1, or resolve its solids and cool their walls.",
        )


def _only_shapes_lobes(root: Table) -> bool:
    """Fixed lobes may take their surface and their heights from [pad]."""
    pad = root.table("pad")
    given = {key for key in pad.keys if key in pad}
    return bool(given) and given <= {"surface", "heights"}


def _refuse_lobes(root: Table) -> None:
    """What only lobes can have."""
    lobed = "without geometry.pads this is a full, round sleeve. Give geometry.pads and geometry.arc"
    for name, own in _OF_LOBES.items():
        for key in (key for key in own.split() if key in root.table(name)):
            feeds = key in ("groove_length", "supply_pressure")
            root.table(name).refuse(key, f"{lobed}, or {'feed it through' if feeds else 'shape it with'} [[recesses]].")


def _lobes(
    root: Table, radius: float, length: float, direction: float, tilting: bool, backward: bool, placed: Placed | None
) -> tuple[Bore, Pivot | None, float]:
    """Their outline, their pivot and their preload."""
    geometry = root.table("geometry")
    count, arc = pads.read_ring(geometry) if placed is None else placed.read_ring()
    preload = geometry.quantity("preload", replace(q.SHARE, example="0.3", negative=True), 0.0)
    if not -1 < preload < 0.99 and not math.isnan(preload):
        geometry.refuse(
            "preload", "it is 1 − assembled ÷ machined clearance. Give a number below 1; 0.2 to 0.6 is usual."
        )
    least = geometry.quantity("offset", q.SHARE, 0.5)
    if least > 1.5:
        geometry.refuse("offset", 'it is a share of the arc. Give a number such as 0.6, or "60 %".')
    pivot = _pivot(root, arc, least, placed) if tilting else None
    least = least if pivot is None else pivot.along
    first = geometry.quantity("first_pad", q.DIRECTION, direction) - (0.0 if pivot is None else (least - 0.5) * arc)
    return Bore(count, radius, length, arc, first, 1 - least if backward else least, backward), pivot, preload


def _grooves(root: Table, length: float, bath: Bath | None) -> tuple[float, float]:
    """Their pressure and their length."""
    geometry, operation = root.table("geometry"), root.table("operation")
    pressure = operation.quantity("supply_pressure", q.PRESSURE, 0.0)
    groove = geometry.quantity("groove_length", q.LENGTH, length)
    if groove > length * (1 + 1e-9):
        geometry.refuse("groove_length", "it exceeds geometry.length. Give a shorter groove, or remove the key.")
    elif pressure > 0 and groove > 0.99 * length:
        geometry.warn("groove_length", _OPEN_GROOVE)
    if pressure > 0 and bath is not None and bath.evacuated:
        operation.refuse(
            "supply_pressure", "it would set the flow, which in a drained housing is given. Keep one of the two."
        )
    return pressure, groove


def _usual_carry_over(root: Table, full: bool, tilting: bool, bath: Bath | None) -> float | None:
    """A full sleeve has nowhere to lose oil but its sides. Lobes without heat are taken alike."""
    if full:
        return None if has_feed(root) else 1.0
    return float(not tilting and pads.film_temperature(root) == "constant" and not (bath and bath.evacuated))


def _shape(root: Table, bore: Bore) -> Gap:
    """What film.shape, film.depth, film.profile and pad.surface add to the clearance."""
    film, pad, gap = root.table("film"), root.table("pad"), _FLAT
    if any(key in film for key in SHAPE_KEYS):
        gap = read_shape(film, q.ANGLE, bore.arc, floats=True)
    if "surface" in pad:
        gap = with_surface(gap, pad, [(q.ANGLE, bore.arc), (q.LENGTH, bore.length)])
    return gap.floating.mirrored if bore.backward else gap.floating


def _pivot(root: Table, arc: float, offset: float, placed: Placed | None) -> Pivot:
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
    point = "diameter" in table or "ball" in table
    return with_yielding(root.table("pad"), Pivot(along, 0.5 if point else None), backing_of(placed))


def _outer(root: Table, name: str, held: Deformation | None, placed: Placed | None) -> Solid:
    if placed is not None:
        return read_meshed_solid(placed, need(held))
    if name == "pad":
        return _with_ends(read_solid(root, name, (*pads.PAD_WALLS, "ends"), elastic=need(held)))
    elastic = "needed" if held and (held.sleeve or held.lining) else "optional"
    return _with_ends(read_solid(root, name, ("back", "ends", "groove"), elastic=elastic))


def _shaft(root: Table, radius: float, held: Deformation | None) -> Solid:
    elastic = "needed" if held and held.runner else "optional"
    shaft = read_solid(root, "shaft", ("back", "ends", "groove"), "optional", elastic=elastic)
    check_shaft(root, shaft, radius)
    return _with_ends(pads.turning(root, shaft))


def _with_ends(solid: Solid) -> Solid:
    return replace(solid, sides={**solid.sides, **dict.fromkeys(pads.SIDE_WALLS, solid.wall("ends"))})
