"""What the kinds with pads share: their keys, and their assumptions."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from padfilm.bearing.geometry.outline import Drawn, Outline
from padfilm.bearing.pad import PadBearing
from padfilm.bearing.results.advice import celsius
from padfilm.bearing.results.result import Result
from padfilm.case.keys import keys, solid
from padfilm.case.oils.datasheet import read_oil
from padfilm.case.parts.gaps import read_gap
from padfilm.case.parts.sizes import check_thin, pins_inlet
from padfilm.case.parts.solids import require_cooling
from padfilm.case.records import Bath, Deformation, Pivot, Solid, Wall
from padfilm.case.table import Table
from padfilm.case.tables.surfaces import with_surface
from padfilm.case.units import quantities as q
from padfilm.output.view import PER_WIDTH, THIN_FILM, film_effects, of_materials, of_oil, of_turbulence

if TYPE_CHECKING:
    from padfilm.output.plots.solution import Plot, Plots

PAD_WALLS, SIDE_WALLS = ("back", "leading", "trailing"), ("inner", "outer")
KEYS = keys(
    operation=keys("speed load supply_temperature carry_over supply_flow lubrication extra_loss"),
    film=keys("thickness inlet_thickness outlet_thickness shape depth land profile"),
    pad=solid("crown surface support flat_at", "leading trailing inner outer", pivot=keys("diameter width")),
    collar=solid("motion", "leading trailing inner outer"),
    model=keys("film_temperature deformation"),
)


def is_averaged(root: Table) -> bool:
    return root.table("model").choice("film_temperature", ("resolved", "averaged"), "resolved") == "averaged"


def read_bath(root: Table, plane: bool) -> Bath | None:
    """Walls can name the bath once it is read."""
    operation = root.table("operation")
    if "supply_flow" not in operation:
        for key in ("lubrication", "extra_loss"):
            if key in operation:
                operation.refuse(key, "it needs a bath. Give operation.supply_flow, or remove this key.")
        return None
    root.findings.has_bath = True
    return Bath(
        operation.quantity("supply_flow", q.LINE_FLOW if plane else q.FLOW),
        operation.choice("lubrication", ("flooded", "directed"), "flooded") == "directed",
        operation.quantity("extra_loss", q.LINE_POWER if plane else q.POWER, 0.0),
    )


def read_ring(geometry: Table) -> tuple[int, float]:
    """The number of pads, and the arc of each."""
    count, arc = geometry.count("pads", 200), geometry.quantity("arc", q.ANGLE)
    if count * arc > math.tau * (1 + 1e-9):
        geometry.refuse(
            "arc", f"{count} pads of this arc overlap. Give at most {360 / count:.4g} deg, or fewer geometry.pads."
        )
    return count, arc


def turning(root: Table, runner: Solid) -> Solid:
    """A collar or a shaft, which passes grooves between the pads."""
    if "groove" not in runner.sides and runner.walls.temperature is not None:
        # Held in the grooves, a fast runner's face would be held under the pads as well.
        cure = f"Set {runner.name}.groove to cool that."
        root.table(runner.name).warn("walls", f"its temperature is not applied to the face in the grooves. {cure}")
        runner = replace(runner, sides={**runner.sides, "groove": Wall()})
    return replace(runner, moving=True)


def read_frequencies(root: Table, speed: float) -> tuple[float, ...]:
    dynamics = root.table("dynamics")
    return dynamics.quantities("frequencies", q.FREQUENCY, 200) if "frequencies" in dynamics else (abs(speed),)


def read_drawn(
    root: Table,
    outline: Outline,
    along: q.Measure,
    span: float,
    floats: bool,
    pivoted: bool,
    held: Deformation | None = None,
) -> Drawn:
    """The gap over a pad whose length or arc is `span`."""
    film, pad = root.table("film"), root.table("pad")
    crown = pad.quantity("crown", replace(q.FILM, zero=True, usual=(0, 5e-3)), 0.0)
    gap = read_gap(film, along, span, floats, pivoted, crown > 0 or "surface" in pad or bool(held and held.bed))
    if "surface" in pad:
        gap = with_surface(gap, pad, list({along: span, q.LENGTH: outline.length}.items()))
    gap = gap.floating if floats else gap
    key = next((key for key in ("profile", "inlet_thickness", "depth") if key in film), "thickness")
    check_thin(film, key, max(gap.heights), outline.length)
    gap = gap.mirrored if outline.backward else gap
    return Drawn(outline, replace(gap, crown=crown) if crown else gap)


def read_pad_bearing(
    root: Table,
    speed: float,
    load: float | None,
    pivot: Pivot | None,
    solids: tuple[Solid, Solid] | None,
    deformation: Deformation | None,
    bath: Bath | None,
    plane: bool = False,
    further_walls: Sequence[Wall] = (),
    names: tuple[str, str] = ("pad", "collar"),
) -> PadBearing:
    """Without `solids`, the film is averaged. A negative speed meets the pad from its other end."""
    operation, (pad, runner) = root.table("operation"), solids or map(Solid, names)
    if speed < 0:
        pad, runner, pivot = pad.mirrored(), runner.mirrored(), pivot and replace(pivot, along=1 - pivot.along)
    carry_over = operation.quantity("carry_over", q.SHARE, 0.0)
    if carry_over > 1:
        operation.refuse("carry_over", 'it is a share. Give a number from 0 to 1, or a percentage such as "60 %".')
    elif carry_over == 1 and plane:
        require_cooling(root, (pad, runner), further_walls)
    if plane and solids and pins_inlet(root) and carry_over > 0:
        root.table("model").refuse("inlet", 'a pinned inlet cannot take operation.carry_over. Write inlet = "flux".')
    return PadBearing(
        speed=abs(speed),
        load=load,
        pivot=pivot,
        supply_temperature=operation.quantity("supply_temperature", q.TEMPERATURE),
        carry_over=carry_over,
        oil=read_oil(root.table("oil"), convects=True, conducts=solids is not None),
        pad=pad,
        runner=runner,
        averaged=solids is None,
        deformation=deformation,
        turbulent=root.table("model").flag("turbulence", True),
        bath=bath,
    )


def assumptions(bearing: PadBearing, result: Result) -> Iterator[str]:
    yield THIN_FILM
    if result.per_width:
        yield PER_WIDTH
    yield of_oil(bearing.oil)
    yield of_turbulence(bearing.turbulent)
    if bearing.bath is not None:
        source = "the supply, as far as it reaches" if bearing.bath.directed else "the bath"
        yield f"The bath is well mixed, and at the drain's temperature. The films take their fresh oil from {source}."
    yield f"{bearing.carry_over:.0%} of the oil leaving a trailing edge enters the next film; the rest is fresh."
    yield "Where the pressure would fall below ambient, the film ruptures."
    if "stiffness" in result.figures:
        yield "Stiffness and damping are axial, with tilt and viscosity frozen."
    if "synchronous.speed" in result.figures:
        yield "In the coefficients, pads tilt and pivots yield. Viscosity, eddies, bending and rupture are frozen."
    if bearing.averaged:
        yield "The film has one temperature across the gap, and passes no heat to the solids."
    if result.domain is not None and result.domain.fast_runner:
        yield f"The {bearing.runner.name} is so fast that its temperature is constant along the motion."
    if (held := bearing.deformation) and held.pad:
        how = (
            "is bonded at its back"
            if held.bonded
            else "rests on springs"
            if held.bed
            else "is pushed evenly by its pivot"
        )
        yield f"The pad is linearly elastic, {how}, and has its given shape at {celsius(held.flat_at)}."
    yield from of_materials(bearing.pad, bearing.runner)


def effects(bearing: PadBearing) -> dict[str, bool]:
    return film_effects(bearing.oil, bearing.turbulent, bearing.pad, bearing.runner) | {
        "bending": bool(bearing.deformation and bearing.deformation.pad),
        "temperature across the gap": not bearing.averaged,
        "film rupture": True,
        "hot-oil carry-over": bearing.carry_over > 0,
        "the oil bath": bearing.bath is not None,
        "churning": bearing.bath is not None and bearing.bath.extra_loss > 0,
    }


def plots(bearing: PadBearing, shared: "Plots") -> "dict[str, Plot]":
    from padfilm.output.plots.bending import of_bending  # matplotlib is slow to import
    from padfilm.output.plots.ring import of_pads

    held = bearing.deformation
    return shared.of_flow() | of_pads(shared) | (of_bending(shared, bearing.pivot, held) if held and held.pad else {})
