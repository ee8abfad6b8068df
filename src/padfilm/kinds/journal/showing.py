"""A loaded journal in words, and drawn."""

import math
from collections.abc import Iterator
from itertools import product

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.pad import Pad
from padfilm.bearing.results.result import Result
from padfilm.case.records import Recess, Solid
from padfilm.kinds import pad_data
from padfilm.kinds.journal.bore import Bore
from padfilm.kinds.journal.description import Description
from padfilm.kinds.journal.sleeve import Sleeve
from padfilm.output.faces import PlacedFace, role_of
from padfilm.output.sections import cut_shapes, strata
from padfilm.output.sketch import Sketch, arc, segment, wedge
from padfilm.output.text.words import Datum, Words, counted, thickness

_WHIRL = ("whirl.log_decrement", "whirl.critical_mass", "whirl.mass")
HEADLINE = (*pad_data.HEADLINE[:8], "eccentricity", *_WHIRL, "bath_temperature")
NOTES = pad_data.NOTES | {"Pad": "Each load acts in a direction of its own, so they add up only as vectors."}
_GROOVE = 0.07  # of the radius: the depth with which recesses are drawn
_NARROWEST = 0.03  # radians: so a groove is drawn, if it has no width


def labels(journal: Description, result: Result) -> dict[str, str]:
    return pad_data.labels(journal.bearing, result) | {"mean_pressure": "Load over diameter × length"}


def worded(result: Result) -> dict[str, str]:
    figures, found = result.figures, {}
    if "whirl.mass" in figures and "whirl.critical_mass" not in figures:
        found["whirl.critical_mass"] = "no mass whirls"
    if figures.get("whirl.mass") == 0:
        found["whirl.mass"] = "not given"
    if figures.get("whirl.frequency") == 0:  # the decrement is then only capped
        found["whirl.log_decrement"] = "overdamped" if figures["whirl.log_decrement"] > 0 else "diverges"
    return found


def section(bore: Bore, point: Array, words: Words) -> str:
    middle = math.isclose(point[1], bore.width / 2)
    return "in the mid-plane" if middle else f"{words(point[1], 'length', 3)} from the end"


def data(journal: Description, solved: Bore, result: Result, words: Words) -> Iterator[Datum]:
    bearing, bore, duty = journal.bearing, journal.bore, journal.duty

    def size(recess: Recess) -> str:
        along, across = float(np.ptp(recess.along)) * solved.arc, float(np.ptp(recess.across)) * bore.width
        return pad_data.sized(recess, words(along, "angle", 3), words(across, "length", 3))

    def toward(angle: float) -> str:
        return f"toward {words(angle % math.tau, 'angle', 4)}"

    pads = f"{counted(bore.pads, 'tilting pad' if bearing.pivot else 'lobe')} of {words(bore.arc, 'angle', 4)}"
    sleeve = "a full sleeve" + ", fed along its widest gap" * journal.fed_at_widest_gap
    yield "Type", f"journal bearing, {sleeve if journal.full else pads}"
    yield "Size", f"diameter {words(2 * bore.arm, 'length')}, length {words(bore.width, 'length')}"
    preload = f", preload {words(journal.preload, 'number')}" * bool(journal.preload)
    yield "Clearance", f"{words(journal.clearance, 'film')} on the radius{preload}"
    yield pad_data.of_speed(words(bearing.speed, "rotation"), bore.backward)
    yield "Load", f"{words(duty.load, 'force')} {toward(duty.direction)}" if duty.load else "none"
    if duty.slope:
        yield "Slope", f"{words(1e3 * duty.slope, 'number', 4)} mrad {toward(math.atan2(-duty.tilt[0], duty.tilt[1]))}"
    yield from pad_data.of_gap(journal.shape, False, words)
    yield from pad_data.of_support(bearing, words, lambda _: "")
    yield from pad_data.of_parts(bearing, result, words, size)


def sketches(journal: Description, solved: Bore, result: Result, words: Words) -> Iterator[Sketch]:
    assert result.pad is not None
    yield _end_view(journal, solved, result.pad, words)
    yield _unwrapped(journal, solved, result.pad)


def _lobes(solved: Bore) -> Bore:
    return solved.lobes if isinstance(solved, Sleeve) and solved.lobes else solved


def _end_view(journal: Description, solved: Bore, pad: Pad, words: Words) -> Sketch:
    bearing, duty, lobes, radius = journal.bearing, journal.duty, _lobes(solved), solved.arm
    sketch, solid = Sketch("Seen along the axis"), Solid("", bearing.pad.layers or bearing.lining)
    back, spans = (
        radius + (bearing.depth or thickness(solid) or _GROOVE * radius),
        lobes.middles[:, None] + lobes.arc * np.array([-0.5, 0.5]),
    )
    if (meshed := bearing.meshed) is not None:
        x, y, _ = meshed.mesh.points
        for shape, middle in product(cut_shapes(meshed, y - solved.width / 2, x / radius), lobes.middles):
            sketch.add(shape.role, (radius + shape.points.imag) * np.exp(1j * (middle + shape.points.real)))
    for start, end in spans if bearing.pivot and meshed is None else ():
        for role, low, high in strata(solid) if solid.layers else [("solid", 0.0, back - radius)]:
            sketch.add(role, segment(radius + low, radius + high, start, end))
    for role, _, high in () if bearing.pivot else strata(solid) if solid.layers else [("solid", 0.0, back - radius)]:
        sketch.add(role, arc(radius + high))
    sketch.add("runner", arc(radius))
    if 0 < thickness(bearing.runner) < radius * (1 - 1e-9):
        sketch.add("void", arc(radius - thickness(bearing.runner)))
    for role, (start, end) in _hollows(solved, pad):
        widening = max(_NARROWEST - (end - start), 0.0) / 2
        sketch.add(role, segment(radius, (1 + _GROOVE) * radius, start - widening, end + widening))

    reach = back + 0.12 * radius
    for number, middle in enumerate(lobes.middles, 1):
        if bearing.pivot:
            outward = np.exp(1j * (middle + lobes.sense * (bearing.pivot.along - 0.5) * lobes.arc))
            sketch.add("pivot", wedge(back * outward, 0.12 * radius * outward))
        if lobes.pads > 1:
            sketch.say(str(number), radius * np.exp(1j * middle), -np.exp(1j * middle))
    for name, direction in (("x, 0°", 1), ("y, 90°", 1j)):
        sketch.add("axis", np.array([-1, 1]) * reach * direction)
        sketch.say(name, reach * direction, direction, "small")
    if duty.load:
        heading = np.exp(1j * duty.direction)
        sketch.add("load", [0, 0.62 * radius * heading])
        sketch.say(words(duty.load, "force"), 0j, -heading, "load")
    if bearing.speed:
        ends = duty.direction + np.pi + lobes.sense * np.array([-1.0, 1.0])
        sketch.add("motion", arc(0.62 * radius, *ends))
    return sketch


def _hollows(solved: Bore, pad: Pad) -> Iterator[tuple[str, Array]]:
    """The role and the angles of each recess, and of each groove between fixed lobes."""
    for recess in sorted(pad.shape.recesses, key=lambda each: each.along[0] - each.along[1]):
        for middle in solved.middles[list(recess.pads)]:
            yield role_of(recess), np.sort(middle + solved.sense * (np.array(recess.along) - 0.5) * solved.arc)
    for span in _grooves(solved, pad, solved.middles + solved.arc / 2):
        yield "fed", span


def _grooves(solved: Bore, pad: Pad, ends: Array) -> Iterator[Array]:
    """The angles of the groove that follows each lobe's end. A sleeve's grooves are among its recesses."""
    for end in ends if pad.bearing.pivot is None and not isinstance(solved, Sleeve) else ():
        yield end + np.array([0.0, math.tau / solved.pads - solved.arc])


def _unwrapped(journal: Description, solved: Bore, pad: Pad) -> Sketch:
    sketch, plan, lobes = Sketch("The faces, unwrapped"), pad.domain.plan, _lobes(solved)
    angles = solved.angles(plan)
    for index, own in enumerate(angles):
        PlacedFace(pad, np.array([solved.arm * own, plan.flat[1]])).draw(sketch, index)
    for first, last in _grooves(solved, pad, angles.max(axis=1)):
        sides = solved.arm * np.array([first, max(last, first + _NARROWEST)])
        sketch.add("fed", np.append(sides, sides[::-1] + 1j * solved.width))
    start, end, gap = angles.min(), angles.max(), 0.03 * math.tau * solved.arm

    def at(angle: float) -> float:
        return float(solved.arm * (start + (angle - start) % math.tau))

    for quarter in np.arange(math.ceil(start / (np.pi / 2)), math.floor(end / (np.pi / 2)) + 1):
        place = solved.arm * quarter * np.pi / 2
        sketch.add("axis", [place, place - 0.5j * gap])
        sketch.say(f"{90 * quarter % 360}°", place - 0.5j * gap, -1j, "small")
    for number, middle in enumerate(lobes.middles if lobes.pads > 1 else (), 1):
        sketch.say(str(number), at(middle - 0.3 * lobes.arc) + 0.5j * solved.width)
    if journal.duty.load:
        sketch.add("load", at(journal.duty.direction) + 1j * (solved.width + np.array([3.0, 0.3]) * gap))
    if journal.bearing.speed:
        ends = solved.arm * (start + end) / 2 + solved.sense * np.array([-3.0, 3.0]) * gap
        sketch.add("motion", ends - 3j * gap)
    return sketch
