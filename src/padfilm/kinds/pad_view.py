"""What the kinds with pads share in showing a result: assumptions, effects and plots."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from padfilm.bearing.pad_bearing import PadBearing
from padfilm.bearing.results.contact_figures import UNPROVEN
from padfilm.bearing.results.recess_figures import listed
from padfilm.bearing.results.result import Result
from padfilm.case.records import Recess
from padfilm.case.units.systems import amount
from padfilm.output.view import PER_WIDTH, THIN_FILM, film_effects, of_materials, of_oil, of_turbulence

if TYPE_CHECKING:
    from padfilm.output.plots.canvas import Plot
    from padfilm.output.plots.solution import Plots


def assumptions(bearing: PadBearing, result: Result) -> Iterator[str]:
    yield THIN_FILM if bearing.thermal else "The film is thin, and has no inertia along the motion."
    if result.per_width:
        yield PER_WIDTH
    viscosity = amount(bearing.first_viscosity, "viscosity", 4)
    yield of_oil(bearing.oil) if bearing.thermal else f"The oil does not warm, and has a viscosity of {viscosity}."
    yield of_turbulence(bearing.turbulent)
    if bearing.evacuated:
        yield "The housing is drained. Each film gets an even share of the supply, and the oil that is carried over."
    elif bearing.bath is not None and bearing.thermal and bearing.bath.supply_flow == 0:
        yield "The bath is well mixed, and the films take their fresh oil from it. No oil is supplied to it."
    elif bearing.bath is not None and bearing.thermal:
        source = "the supply, as far as it reaches" if bearing.bath.directed else "the bath"
        yield f"The bath is well mixed, and at the drain's temperature. The films take their fresh oil from {source}."
    if bearing.bath is not None and bearing.bath.cooling:
        yield "The housing is as warm as the bath."
    if "carry_over" in result.figures:
        yield f"{bearing.carry_over:.0%} of the oil leaving a trailing edge enters the next film; the rest is fresh."
    yield from _of_recesses(bearing, _recesses(result))
    yield "Where the pressure would fall below ambient, the film ruptures."
    yield from _of_roughness(bearing)
    if "stiffness" in result.figures:
        yield (
            "The films' own stiffness and damping are axial, at frozen temperatures"
            + " and with the oil at the inlet held" * bearing.evacuated
            + ". A pad that could tilt or sink keeps its place and its shape."
        )
    if "synchronous.speed" in result.figures:
        yield "In the coefficients only temperatures are frozen. Solids and pivots that yield do so without damping."
    if "whirl.mass" in result.figures:
        yield "Whirl is that of a rigid rotor that does not tilt, on rigid supports. One that bends whirls sooner."
    if bearing.averaged and bearing.thermal:
        yield "The film has one temperature across the gap, and passes no heat to the solids."
    if result.domain is not None and result.domain.fast_runner:
        why = "is so fast that its temperature is" if bearing.speed else "rests, but its temperature is taken as"
        yield f"The {bearing.runner.name} {why} constant along the motion."
    if bearing.pivot is not None and bearing.pivot.ball is not None:
        yield "The ball and its seat are of the pad's backing, yield by Hertz's law, and have no friction."
    if (held := bearing.deformation) and held.pad:
        how = (
            "is bonded at its back"
            if held.bonded
            else "rests on springs"
            if held.bed
            else "is pushed evenly by its pivot"
        )
        yield f"The pad is linearly elastic, {how}, and has its given shape at {amount(held.flat_at, 'temperature')}."
    if bearing.meshed is not None and bearing.meshed.frame.radius is not None:
        yield "In the .vtu files the bearing is turned about z, until a pad stands where its mesh has it."
    yield from of_materials(bearing.pad, bearing.runner)


def effects(bearing: PadBearing) -> dict[str, bool]:
    further = ({} if bearing.thermal else {"heat": False}) | ({"starvation": True} if bearing.evacuated else {})
    further |= {} if bearing.roughness is None else {"rough contact": True, "wear": False}
    return (
        further
        | film_effects(bearing.oil, bearing.turbulent, bearing.pad, bearing.runner)
        | {
            "bending": bool(bearing.deformation and bearing.deformation.pad),
            "temperature across the gap": not bearing.averaged,
            "film rupture": True,
            "hot-oil carry-over" if bearing.thermal else "carry-over": bearing.carry_over > 0,
            "the oil bath": bearing.thermal and bearing.bath is not None,
            "churning": bearing.bath is not None and bearing.bath.extra_loss > 0,
        }
    )


def plots(bearing: PadBearing, shared: "Plots") -> "dict[str, Plot]":
    from padfilm.output.plots.bending import of_bending  # matplotlib is slow to import
    from padfilm.output.plots.meshed import of_meshed
    from padfilm.output.plots.ring import of_coefficients, of_pads

    held, found = bearing.deformation, of_pads(shared) | shared.of_flow() | of_meshed(shared)
    if held and held.pad:
        # The pad's maps show the pressure, and its bending matters more than the film's inside.
        found |= {"film": replace(found["film"], reported=not shared.solid)} | of_bending(shared, bearing.pivot, held)
    return found | of_coefficients(shared)


def first_edge(backward: bool) -> str:
    """That from which a case measures, as the motion meets it."""
    return "the trailing edge" if backward else "the leading edge"


def _recesses(result: Result) -> list[Recess]:
    return [each for each in result.pad.shape.recesses if listed(each)] if result.pad else []


def _of_roughness(bearing: PadBearing) -> Iterator[str]:
    if (rough := bearing.roughness) is None:
        return
    yield (
        f"The faces are rough alike in all directions, with σ = {amount(rough.sigma, 'film', 3)}. The oil takes Patir "
        f"and Cheng's flow factors. Asperities press by Greenwood and Tripp's law, with K = {rough.factor:g} and "
        f"E* = {amount(rough.modulus, 'pressure', 3)}, and rub with a coefficient of {rough.friction:g}."
    )
    yield UNPROVEN
    if not bearing.speed:
        yield "At rest the friction holds nothing. That which is shown is what a start must overcome."
    elif bearing.thermal:
        yield "The asperities' heat is spread over the face. The flashes at their tips are hotter."


def _of_recesses(bearing: PadBearing, recesses: Sequence[Recess]) -> Iterator[str]:
    if any(each.depth is None for each in recesses):
        yield "A deep recess has one pressure, and its oil is not sheared."
        if bearing.thermal:
            yield "That oil is well mixed. It passes no heat to the solids, but for the walls given for a groove."
    if any(each.depth and each.feed for each in recesses):
        yield "A shallow recess is fed evenly over its floor, and its pressure is the mean there."
    if any(each.feed and each.feed.capillary for each in recesses):
        yield "A capillary's flow is laminar, at the supply's viscosity."
    if recesses and bearing.pad.layers and bearing.meshed is None:
        yield f"Recesses change the gap, but are not cut from the {bearing.pad.name}'s solid."
