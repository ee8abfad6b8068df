"""The slider: one pad over a collar that slides straight, plane or of finite width."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING

from padfilm.bearing.coupling import Progress
from padfilm.bearing.equilibrium.mount import fixed, on_bed
from padfilm.bearing.geometry.back import back_areas
from padfilm.bearing.geometry.domain import Domain
from padfilm.bearing.geometry.outline import Drawn
from padfilm.bearing.geometry.recesses import RecessedFace
from padfilm.bearing.geometry.stack import Meshing
from padfilm.bearing.pad import Pad, domain_of, flat_pads
from padfilm.bearing.pad_bearing import PadBearing
from padfilm.bearing.results.result import Result
from padfilm.bearing.ring import Ring
from padfilm.bearing.solving import Solving
from padfilm.case.keys import keys, merged
from padfilm.case.parts.recesses import Axis, Site, fed_as
from padfilm.case.parts.solids import read_runner, read_solid
from padfilm.case.parts.supports import need, read_deformation
from padfilm.case.records import Gap, Pivot, Resolution
from padfilm.case.table import Table
from padfilm.case.units import quantities as q
from padfilm.errors import CaseError
from padfilm.kinds import pad_data, pad_view, pads
from padfilm.kinds.collar import collar_over
from padfilm.kinds.protocol import Kind
from padfilm.kinds.slider import showing
from padfilm.kinds.slider.given import GivenFilm, read_given_film
from padfilm.kinds.slider.mesh_file import MeshFile, read_mesh_file
from padfilm.kinds.slider.shapes import Rectangle, from_file, place
from padfilm.output.view import View

if TYPE_CHECKING:
    from padfilm.output.plots.canvas import Plot
    from padfilm.output.plots.solution import Plots


@dataclass(frozen=True)
class Slider:
    bearing: PadBearing
    shape: Drawn | MeshFile

    @property
    def meshing(self) -> Meshing:
        if isinstance(self.shape, MeshFile):
            return Meshing({"split": 1}, may_pin=True)
        return self.bearing.meshing(self.shape)

    def solve(self, resolution: Resolution, start: Result | None, progress: Progress) -> Result:
        return self.solve_by(Solving.steadily(resolution, progress), start)

    def domain(self, resolution: Resolution, others: Sequence["Slider"] = ()) -> Domain:
        bearing, shape = self.bearing, self.shape
        if isinstance(shape, MeshFile):
            return from_file(shape, bearing.pad, bearing.runner, resolution, flat_collar=True)
        return domain_of(bearing, shape, resolution, bearing.scales(shape, [each.bearing for each in others]))

    def solve_by(self, solving: Solving, start: Result | None) -> Result:
        bearing, shape, domain = self.bearing, self.shape, solving.domain or self.domain(solving.resolution)
        if isinstance(shape, MeshFile):
            pad = self._imported(shape, domain)
        else:
            domain = domain.sliding(bearing.runner.name, -bearing.speed if shape.outline.backward else bearing.speed)
            (pad,) = flat_pads(bearing, shape, solving.resolution, domain)
        return solving.solve(Ring((pad,), collar_over(pad)), start)

    def run_as(self, other: "Slider") -> "Slider":
        shape = self.shape
        if isinstance(shape, Drawn) and isinstance(other.shape, Drawn):
            shape = replace(shape, recesses=fed_as(shape.recesses, other.shape.recesses))
        return Slider(self.bearing.run_as(other.bearing), shape)

    def view(self, result: Result) -> View:
        file = self.shape.name if isinstance(self.shape, MeshFile) else None
        edge = pad_view.first_edge(isinstance(self.shape, Drawn) and self.shape.outline.backward)
        return View(
            f"Distance from {edge}",
            partial(place, edge),
            tuple(pad_view.assumptions(self.bearing, result)),
            pad_view.effects(self.bearing),
            partial(showing.data, file, result),
            partial(showing.sketches, file, result),
            ("load",) * (self.bearing.load is None) + pad_data.HEADLINE,
            pad_data.labels(self.bearing, result),
            section=lambda point, words: f"{words(point[1], 'length', 3)} from the side",
        )

    def plots(self, shared: "Plots") -> "dict[str, Plot]":
        from padfilm.output.plots.ring import of_recesses  # matplotlib is slow to import

        found, length, domain = pad_view.plots(self.bearing, shared), shared.display["length"], shared.result.domain
        if domain is None or not shared.solid:  # a plane slider's recesses are shaded in its sections
            return found
        labels = f"{length.label('x')}, motion {'←' if domain.plan.mirrored else '→'}", length.label("y")
        return of_recesses(shared, lambda _: length(domain.plan.flat), labels, 1, True) | found

    def _imported(self, file: MeshFile, domain: Domain) -> Pad:
        bearing = self.bearing
        # Its columns hold the whole shape of the gap, so there is no profile to miss.
        flat = Drawn(Rectangle(float(domain.plan.flat[0, -1])), Gap((0.0, 1.0), (0.0, 0.0)))
        if bearing.bends and "pad.top" not in domain.mesh.boundaries:
            raise CaseError(
                f'pad.support: the pad in {file.name} has no level back. Put its back in a line group "pad_back".'
            )
        mount = (
            fixed(domain.plan)
            if bearing.bed is None
            else on_bed(domain.plan, flat.outline, back_areas(domain), bearing.bed, 0.0)
        )
        return Pad(bearing, flat, domain, domain.gap, mount, bearing.likely_film(flat), RecessedFace(domain.plan))


def _read(root: Table) -> GivenFilm | Slider:
    geometry, film = root.table("geometry"), root.table("film")
    given = "convection" in film or "heating" in film
    outline = None
    if "file" not in root.table("mesh"):
        length = geometry.quantity("length", q.LENGTH)
        outline = Rectangle(length, None if given else geometry.optional("width", q.LENGTH))
    if "recesses" in root and (given or outline is None):
        why = "film.convection and film.heating fix the flow" if given else "mesh.file fixes the film's shape"
        root.refuse("recesses", f"{why}. Remove one of the two.")
    if given:
        return read_given_film(root, outline)
    return _read_imported(root) if outline is None else _read_drawn(root, outline)


def _read_drawn(root: Table, outline: Rectangle) -> Slider:
    pad, plane = root.table("pad"), outline.width is None
    speed, bath = pads.read_speed(root, q.SLIDING_SPEED), pads.read_bath(root, plane)
    outline = replace(outline, backward=speed < 0)
    load = pads.read_load(root, q.LINE_LOAD if plane else q.FORCE)
    pivot = Pivot(pad.table("pivot").share("position", q.LENGTH, outline.length)) if "pivot" in pad else None
    room = 2 * min(pivot.along, 1 - pivot.along) * outline.length if pivot else 0.0
    held = read_deformation(root, pivot, room, pads.is_averaged(root))
    shape = pads.read_drawn(root, outline, q.LENGTH, outline.length, load is not None, pivot is not None, held)
    solids, sides = None, () if plane else pads.SIDE_WALLS
    if not pads.is_averaged(root):
        # Only the built-in plane mesh resolves the collar's thermal skin; elsewhere ρc serves a warning.
        solids = (
            read_solid(root, "pad", (*pads.PAD_WALLS, *sides), elastic=need(held)),
            read_runner(root, "collar", ("back", *sides), "needed" if plane else "optional"),
        )
    bearing = pads.read_pad_bearing(root, speed, load, pivot, solids, held, bath, plane)
    across = None if outline.width is None else Axis.of_length(outline.width)
    return Slider(
        bearing,
        pads.with_recesses(root, bearing, shape, Site(Axis.of_length(outline.length), across, 1, outline.backward)),
    )


def _read_imported(root: Table) -> Slider:
    if "width" in root.table("pad").table("pivot"):
        root.table("pad").refuse("pivot", "mesh.file fixes the film, so the pad cannot tilt. Give pad.support instead.")
    speed, bath = (
        root.table("operation").quantity("speed", q.SLIDING_SPEED.either_way),
        pads.read_bath(root, plane=True),
    )
    if speed < 0:
        cure = 'give its size, and swap the ends: mesh.names = { inlet = "outlet", outlet = "inlet" }'
        root.table("operation").refuse("speed", f"a mesh file's inlet sets the direction. To run it backward, {cure}.")
    held = read_deformation(root, None, 0.0, averaged=False)
    file = read_mesh_file(root, "optional", need(held))
    if "load" in root.table("operation"):
        root.table("operation").refuse(
            "load", "mesh.file fixes the film, so the load is a result. Remove one of the two."
        )
    pad = read_solid(root, "pad", pads.PAD_WALLS, sized=False, elastic=need(held))
    collar = read_runner(root, "collar", ("back",), "optional", sized=False)
    return Slider(pads.read_pad_bearing(root, speed, None, None, (pad, collar), held, bath, True, file.walls), file)


_KEYS = keys(
    "regions boundaries",
    geometry=keys("length width"),
    film=keys("convection heating"),
    pad=keys(pivot=keys("position")),
    model=keys("inlet"),
    mesh=keys("file unit names"),
)
KIND = Kind(merged([_KEYS, pads.KEYS]), _read)
