"""The thrust bearing: a ring of sector pads under a turning collar."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.coupling import Progress
from padfilm.bearing.faults import UNEVEN_CLOSES
from padfilm.bearing.geometry.domain import Domain
from padfilm.bearing.geometry.outline import Drawn
from padfilm.bearing.geometry.stack import Meshing
from padfilm.bearing.pad import Pad, domain_of, flat_pads
from padfilm.bearing.pad_bearing import PadBearing
from padfilm.bearing.results.contact_figures import with_torque
from padfilm.bearing.results.figures import inserted, of_coefficients
from padfilm.bearing.results.result import Result
from padfilm.bearing.ring import Ring
from padfilm.bearing.solving import Solving
from padfilm.case.keys import WALL, keys, merged
from padfilm.case.parts.pivots import with_yielding
from padfilm.case.parts.recesses import Axis, Site, fed_as
from padfilm.case.parts.sizes import read_radii
from padfilm.case.parts.solids import read_solid
from padfilm.case.parts.supports import need, read_deformation
from padfilm.case.records import Deformation, Pivot, Resolution, Solid
from padfilm.case.table import Table
from padfilm.case.units import quantities as q
from padfilm.kinds import pad_data, pad_view, pads
from padfilm.kinds.collar import collar_over
from padfilm.kinds.pad_mesh.back import check_sensor
from padfilm.kinds.pad_mesh.placed import Placed
from padfilm.kinds.pad_mesh.solid import backing_of, face_of, read_meshed_solid, with_mesh
from padfilm.kinds.protocol import Kind
from padfilm.kinds.thrust import meshed, showing
from padfilm.kinds.thrust.sector import Sector
from padfilm.mesh.frames import Frame, about_z
from padfilm.output.text.words import Datum, Words
from padfilm.output.view import View

if TYPE_CHECKING:
    from padfilm.output.plots.canvas import Plot
    from padfilm.output.plots.solution import Plots


@dataclass(frozen=True)
class Setting:
    """What makes the pads differ, or keeps them equal."""

    tilt: tuple[float, float]  # the collar's, about x and y
    heights: tuple[float, ...]
    equalised: bool
    unlike: bool = False  # whether only some pads have a recess, or they differ at another moment

    @property
    def uneven(self) -> bool:
        return self.unlike or any(self.tilt) or (len(set(self.heights)) > 1 and not self.equalised)

    def data(self, words: Words) -> Iterator[Datum]:
        if any(self.tilt):
            yield "Misalignment", f"the collar is tilted by {words(1e3 * math.hypot(*self.tilt), 'number', 4)} mrad"
        if len(set(self.heights)) > 1:
            yield "Pad heights", words.span(min(self.heights), max(self.heights), "film")
        if self.equalised:
            yield "Links", "they level the pads' loads"


@dataclass(frozen=True)
class Thrust:
    bearing: PadBearing
    sector: Sector
    shape: Drawn
    setting: Setting
    frequencies: tuple[float, ...]

    @property
    def meshing(self) -> Meshing:
        return self.bearing.meshing(self.shape)

    def solve(self, resolution: Resolution, start: Result | None, progress: Progress) -> Result:
        return self.solve_by(Solving.steadily(resolution, progress), start)

    def domain(self, resolution: Resolution, others: Sequence["Thrust"] = ()) -> Domain:
        scales = self.bearing.scales(self.shape, [each.bearing for each in others])
        return domain_of(self.bearing, self.shape, resolution, scales)

    def solve_by(self, solving: Solving, start: Result | None) -> Result:
        domain = solving.domain or self.domain(solving.resolution)
        ring = self._ring(flat_pads(self.bearing, self.shape, solving.resolution, domain))
        return solving.solve(ring, start).refigured(partial(self._with_moment, ring))

    def run_as(self, other: "Thrust") -> "Thrust":
        return replace(
            self,
            bearing=self.bearing.run_as(other.bearing),
            shape=replace(self.shape, recesses=fed_as(self.shape.recesses, other.shape.recesses)),
            setting=replace(other.setting, unlike=self.setting.uneven),
            frequencies=other.frequencies,
        )

    def _with_moment(self, ring: Ring, result: Result) -> dict[str, float]:
        forces = [
            ring.pad.reynolds.areas * each.flow.total_pressure for each in result.films if each.flow
        ] * ring.copies
        moment = float(np.linalg.norm(np.einsum("pmn,pn->m", ring.runner.motions[:, 1:], forces)))
        # Equal pads leave only round-off.
        moment *= moment > 1e-9 * result.figures["load"] * self.sector.arm
        return with_torque(inserted(result.figures, "load", {"moment": moment}), result)

    def _ring(self, own: tuple[Pad, ...]) -> Ring:
        pad = own[0]
        setting, motions = self.setting, self.sector.collar_motions(pad.domain.plan, self.bearing.pivot)
        collar, meridian = collar_over(pad, motions, self.frequencies), self.sector.meridian(pad.domain.mesh.points)
        ring = Ring(own, collar, equalised=setting.equalised, meridian=meridian)
        if not setting.uneven:
            return ring
        # A load sets the collar's height whatever the pads' mean, and a given film is that at their mean.
        heights = np.array(setting.heights) - np.mean(setting.heights)
        offsets = np.array(setting.tilt) @ motions[:, 1:] - heights[:, None]
        offsets = replace(ring, offsets=offsets).levelled(offsets)
        collar = replace(collar, start=collar.start - offsets.min() / 2)
        return replace(ring, runner=collar, offsets=offsets, contact_hint=UNEVEN_CLOSES * bool(offsets.any()))

    def view(self, result: Result) -> View:
        edge = pad_view.first_edge(self.sector.backward)

        def place(point: Array, length: Callable[[float], str]) -> str:
            angle = np.degrees(self.sector.share(point) * self.sector.arc)
            return f"{abs(angle):.1f}° from {edge}, at a radius of {length(np.hypot(*point[:2]))}"

        step = math.tau / self.sector.pads * (1 if self.sector.backward else -1)
        frames = tuple(Frame(about_z(index * step)) for index in range(self.sector.pads))
        return View(
            f"Arc from {edge}",
            place,
            tuple(pad_view.assumptions(self.bearing, result)),
            pad_view.effects(self.bearing)
            | {
                "dishing of the collar": bool(self.bearing.deformation and self.bearing.deformation.runner),
                "centrifugal force": self.bearing.centrifugal,
                "unequal pads": self.setting.uneven,
            },
            lambda words: showing.data(self.sector, list(self.setting.data(words)), result, words),
            partial(showing.sketches, self.sector, frames, result),
            ("load",) * (self.bearing.load is None) + pad_data.HEADLINE,
            pad_data.labels(self.bearing, result),
            notes=pad_data.NOTES,
            section=lambda point, words: f"at a radius of {words(np.hypot(*point[:2]), 'length', 3)}",
            distance=lambda points: (np.arctan2(*points[:2]) + self.sector.arc / 2) * np.hypot(*points[:2]),
            across=lambda points: np.hypot(*points[:2]),
            across_name="Radius",
            frames=frames,
        )

    def plots(self, shared: "Plots") -> "dict[str, Plot]":
        from padfilm.output.plots.ring import of_recesses, ring_maps  # matplotlib is slow to import

        length, domain = shared.display["length"], shared.result.domain
        assert domain is not None

        def place(pad: int) -> Array:
            return length(shared.frames[pad].points(domain.plan.flat)[:2])

        turning = "anticlockwise" if self.sector.backward else "clockwise"
        labels = length.label("x"), length.label("y")
        found = of_recesses(shared, place, (f"{labels[0]}, motion {turning}", labels[1]), self.sector.pads, True)
        if shared.result.pads:
            found["ring"] = ring_maps(shared, f"over all pads, seen from their backs; motion {turning}", place, labels)
        return found | pad_view.plots(self.bearing, shared)


def _read(root: Table) -> Thrust:
    geometry, placed = root.table("geometry"), meshed.read_placed(root) if "mesh" in root.table("pad") else None
    inner, outer = read_radii(geometry) if placed is None else meshed.read_radii(placed)
    speed, bath = pads.read_speed(root, q.SHAFT_SPEED), pads.read_bath(root, plane=False)
    count, arc = pads.read_ring(geometry) if placed is None else placed.read_ring()
    ring = Sector(count, inner, outer, arc, speed < 0)
    load, pivot = pads.read_load(root, q.FORCE), _pivot(root.table("pad"), ring, placed)
    averaged, collar = pads.is_averaged(root), root.table("collar")
    dishes = not averaged and "face" not in collar and collar.choice("support", ("rigid", "bore"), "rigid") == "bore"
    room = ring.room(pivot) if pivot and placed is None else math.inf  # a meshed pad's own back tells
    held = read_deformation(root, pivot, room, averaged, dishes)
    shape = pads.read_drawn(root, ring, q.ANGLE, ring.arc, load is not None, pivot is not None, held)
    solids = None if averaged else _solids(root, held, placed)
    bearing = pads.read_pad_bearing(root, speed, load, pivot, solids, held, bath, face=face_of(placed))
    depth = root.table("pad").quantity("sensor_depth", q.LENGTH.or_zero, 0.0) if bearing.pad.layers else 0.0
    if placed is not None and depth > 0:
        check_sensor(placed, ring, depth)
    elif depth > bearing.depth * (1 + 1e-9):
        root.table("pad").refuse("sensor_depth", "it lies below the pad's back. Give a depth within the pad.")
    site = Site(Axis.of_arc(arc, ring.arm), Axis.of_length(ring.width, inner), count, ring.backward, inner)
    shape = pads.with_recesses(root, bearing, shape, site)
    setting = _setting(root, ring.pads, bearing, any(len(each.pads) < count for each in shape.recesses))
    if placed is not None:
        bearing = with_mesh(placed, bearing, shape, ring.pads if setting.uneven else 1)
    centrifugal = root.table("model").flag("centrifugal", False) and speed != 0
    if centrifugal and bearing.oil.density is None:
        root.table("oil").refuse(
            "density", 'it is missing, and model.centrifugal needs it. Give one, such as "860 kg/m^3".'
        )
    if centrifugal and bearing.evacuated:
        root.table("model").warn(
            "centrifugal",
            "the oil that it draws in at the inner edge is taken to be there, though the housing is drained.",
        )
    return Thrust(
        replace(bearing, centrifugal=centrifugal, sensor_depth=depth),
        ring,
        shape,
        setting,
        pads.read_frequencies(root, speed),
    )


def _setting(root: Table, count: int, bearing: PadBearing, unlike: bool) -> Setting:
    operation, pad = root.table("operation"), root.table("pad")
    setting = Setting(
        pads.read_tilt(operation, 0.0), pads.read_heights(pad, count), pad.flag("equalised", False), unlike
    )
    yields = setting.equalised or bearing.bed is not None or (bearing.pivot is not None and bearing.pivot.yields)
    if setting.uneven and yields and bearing.load is None:
        operation.refuse(
            "load", "it is missing. Unequal pads that yield, or that links level, need a load in place of a film."
        )
    return setting


def _pivot(pad: Table, ring: Sector, placed: Placed | None) -> Pivot | None:
    if "pivot" not in pad:
        return None
    table = pad.table("pivot")
    radius = table.optional("radius", q.LENGTH)
    if radius is not None and (radius <= ring.inner_radius or radius >= ring.outer_radius):
        reason = "the pivot lies off the pad. Give a radius between the pad's inner and outer ones."
        table.refuse("radius", reason if placed is None else f"{reason} {meshed.extent(placed)}")
    table.between("radius", ring.inner_radius, ring.outer_radius)
    across = None if radius is None else (radius - ring.inner_radius) / ring.width
    if radius is None and "ball" in table:
        table.refuse(
            "radius", "it is missing. A ball is a point, on which the pad also rolls: give its radius from the axis."
        )
    return with_yielding(pad, Pivot(table.share("angle", q.ANGLE, ring.arc), across), backing_of(placed))


def _solids(root: Table, held: Deformation | None, placed: Placed | None) -> tuple[Solid, Solid]:
    if placed is not None:
        pad = read_meshed_solid(placed, need(held))
    else:
        pad = read_solid(root, "pad", (*pads.PAD_WALLS, *pads.SIDE_WALLS), elastic=need(held))
    elastic = "needed" if held and held.runner else "optional" if "support" in root.table("collar") else "unused"
    collar = read_solid(root, "collar", ("back", "groove", *pads.SIDE_WALLS), "optional", elastic=elastic)
    table = root.table("collar")
    if collar.layers and table.choice("motion", ("moving", "stationary"), "moving") == "stationary":
        table.refuse("motion", "the collar of a thrust bearing turns. Remove the key.")
    return pad, pads.turning(root, collar)


_KEYS = keys(
    geometry=keys("pads inner_radius outer_radius arc"),
    operation=keys("misalignment misalignment_direction"),
    pad=keys("sensor_depth heights equalised", pivot=keys("radius angle stiffness ball socket")),
    dynamics=keys("frequencies"),
    collar=keys("support", groove=WALL),
    model=keys("centrifugal"),
)
KIND = Kind(
    merged([pads.KEYS, pads.MESHED_KEYS, _KEYS]),
    _read,
    {
        **of_coefficients("zz"),
        **of_coefficients("aa", "ab", "ba", "bb", angular=True),
    },
)
