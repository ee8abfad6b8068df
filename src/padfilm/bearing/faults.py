"""Why a bearing has no solution. Code asks for a fault's type; its words are all here."""

from typing import Self

from padfilm.case.units.systems import amount
from padfilm.errors import SolveError

THINNEST_FILM = 1e-6  # below this the roughness of real faces touches


class Fault(SolveError):
    words = ""
    carried = 0.0  # the share of the load up to which there was a solution

    def __init__(self, message: str | None = None, **facts: object) -> None:
        super().__init__(message or self.words.format(thinnest=amount(THINNEST_FILM, "film"), **facts))

    def amid(self, before: str = "", after: str = "") -> Self:
        """The same fault, between further sentences."""
        return type(self)(" ".join(filter(None, (before, str(self), after)))).beyond(self.carried)

    def beyond(self, carried: float) -> Self:
        self.carried = carried
        return self


class Contact(Fault):
    """The faces touch, or are about to. Whatever else closes the gap is then worth telling."""


class Unsettled(Fault):
    """An iteration ran out without finding a cause, so another mesh may succeed."""


class TooThin(Contact):
    words = (
        "The load would thin the film below {thinnest}, where the faces touch. "
        "Lower operation.load, or raise the speed, the viscosity or the pad's size."
    )


class Tipped(TooThin):
    """The film gave out while a pad was still far from balancing on its pivot."""


class Closed(Contact):
    words = "The gap closes: the faces would touch before any load is on them."


class Crushed(Contact):
    words = (
        "The faces would be pressed {depth} into each other, {ratio:.3g} times their roughness, at a contact pressure "
        "of {pressure}. The law of the asperities ends at {deepest:g} times: they are flattened by then. Lower the "
        "load, spread it more evenly, or check contact.factor and the faces' materials."
    )


class Seizes(Fault):
    words = (
        "The bearing seizes: heat narrows its clearance, which makes more heat. With {share:.0%} of the solids' "
        "thermal growth it runs, at up to {temperature}, and with more no steady state was found. Give it more "
        "clearance, or more or cooler oil, and check flat_at, the temperature at which the clearance holds."
    )


class SeizesInTime(Fault):
    words = (
        "The bearing seizes: heat has taken {lost:.0%} of its clearance, and left a film of {film}. Beyond "
        "that no running state was found. Give it more clearance. If `padfilm run` finds it a steady state, a slower "
        "or a warmer start may also do."
    )


class Burns(Fault):
    words = "The bearing is wiped: it passes {hottest}, which neither its face nor its oil survives."


class GivesOut(Contact):
    words = (
        "The film gives out: at a shaft's angle of {angle} it falls below {thinnest}, where the faces touch. Lower the "
        "load, or raise the viscosity or the bearing's size. With the faces' roughness, it runs on onto the asperities."
    )


class Strikes(Contact):
    words = (
        "Pad {pad} bears next to no load, so it swings freely, and at a shaft's angle of {angle} its edge strikes the "
        "shaft. Real pads flutter and sprag so too, though the oil around them, which is left out, damps that. "
        "More geometry.preload keeps each pad loaded."
    )


class Flutters(Fault):
    words = (
        "A pad that bears next to no load flutters, so the mean flow differs from cycle to cycle and no steady "
        "temperatures are found. More geometry.preload keeps each pad loaded. To see the shaft's orbit all the same, "
        'write model.film_temperature = "averaged", whose pads have no mass.'
    )


class WhirlsUntilContact(Contact):
    words = (
        "The shaft whirls {whirl}, until the film gives out. There are then no steady temperatures to find. "
        "Lobes with preload, tilting pads, a lighter rotor or more load steady it."
    )


class Escapes(Fault):
    words = (
        "The shaft falls away from the pads at a shaft's angle of {angle}: no film carries the load of that moment. "
        "Check the load's direction against geometry.first_pad and geometry.arc."
    )


class LostInTime(Unsettled):
    words = (
        "padfilm's iteration found no balance of the shaft and the pads at a shaft's angle of {angle}, even in short "
        "steps. This does not show that the bearing fails. Try another mesh, or give the shaft a dynamics.mass."
    )


class BentShut(Contact):
    words = "The pad bends by more than the given film, so it would touch. Give a thicker film, or a load."


class ProfileTooDeep(Contact):
    words = "The pad touches the collar: its profile is deeper than film.thickness at the pivot."


class TouchesBeyond(Contact):
    words = (
        "The pad touches. At {share:.0%} of the load its least film is {film}, and beyond that it falls "
        "below {thinnest}. Lower operation.load, raise the speed or the viscosity, or make the pad stiffer."
    )


class NoWedge(Fault):
    words = (
        "The film carries no load, since its gap does not narrow along the motion. "
        "Give the pad a taper, a step or a pivot."
    )


class NoWedgeUnderLoad(Fault):
    words = (
        "The faces touch even under a slight load: no film carries one in this direction, as the shaft meets a groove "
        "or a lobe's edge before the gap converges. Check operation.load_direction against geometry.first_pad, "
        "geometry.arc and geometry.offset."
    )


class Uncarried(Fault):
    words = (
        "The shaft falls away from the pads: no film carries a load in this direction. "
        "Check operation.load_direction against geometry.first_pad and geometry.arc."
    )


class ForwardPivot(Fault):
    words = (
        "The pad finds no tilt that balances it: its pivot lies ahead of the centre of pressure. "
        "Move pad.pivot toward the trailing edge (a hot, flat pad may need 60 % or more), or give a pad.crown."
    )


class Sinks(TooThin, ForwardPivot):
    """Just past the limit of its balance a pad sinks instead of tipping, which looks like too much load."""

    words = f"{TooThin.words} Or: {ForwardPivot.words}"


class RearwardPivot(Contact):
    words = (
        "The pad tips until an edge touches: its pivot lies too far behind the centre of pressure. "
        "Move pad.pivot toward the leading edge; 55 to 65 % of the pad is usual."
    )


class SidewaysPivot(Fault):
    words = (
        "The pad finds no tilt that balances it: its pivot lies too far to one side of the centre of pressure. "
        "Move pad.pivot.radius to between 50 and 55 % of the pad's radial width."
    )


class TooLittleCrown(Fault):
    words = (
        "The pad has no equilibrium: it bends too little to form a wedge on this pivot. It has one with "
        "{crown} more of pad.crown, and loses it below that. Give that crown or more, "
        "or move pad.pivot downstream."
    )


class Lost(Unsettled):
    words = (
        "padfilm's iteration found no place for the runner and the pads that balances the load. "
        "This does not show that there is none. Try another mesh, or a slightly different load."
    )


class LostTilt(Lost):
    words = f"{Lost.words} A nearly flat pad on a central pivot may have no steady tilt; preload or crown gives it one."


class WanderingFeed(Unsettled):
    words = "The widest gap, along which this sleeve is taken to be fed, does not settle. Give it a recess with a feed."


class Disagreeing(Unsettled):
    words = (
        "Flow and temperature still disagree after {iterations} iterations. This is a failure of padfilm's iteration, "
        "and does not show that the bearing fails. Try another mesh, or a slightly different load."
    )


class DisagreeingWhenThin(Unsettled, Contact):
    words = (
        "Flow and temperature still disagree after {iterations} iterations. The film had thinned to below {thin} by "
        "then, so the load may be more than it carries. Try a lower one."
    )


class TooSoft(Unsettled):
    words = (
        "The face yields by so many times the film that padfilm's iteration cannot follow it. This does not show "
        "that the bearing fails. Try another mesh, or a lighter load."
    )


class WeakFeed(Contact):
    words = (
        "The feed is too weak to lift the load: with the supply's whole pressure in them, the recesses lift about "
        "{share:.0%} of it. Raise the feed's pressure, or enlarge the recesses."
    )


class ScantFeed(Contact):
    words = (
        "At rest only the feeds carry the load, and they leave a film below {thinnest}, where the faces touch. "
        "Give more flow, a wider restrictor or a higher pressure, and check that a fed recess lies under the load."
    )


class UnrestrictedFeed(Fault):
    words = (
        "At rest, a recess at a fixed pressure lifts the same load however thick the film is, so no film is found: "
        "this one lifts {share:.0%} of the load. Feed it by flow, or through a capillary or an orifice."
    )


class MisplacedFeed(Contact):
    words = (
        "At rest the pad tips until an edge touches: the feeds' pressure is not centred on its pivot. "
        "Move the recess over the pivot."
    )


class Starves(Fault):
    words = (
        "The film is starved: it has a balance with more oil, and none was found with what the drained housing gives. "
        "Raise operation.supply_flow."
    )


class DryRecess(Fault):
    words = "A recess runs dry. Raise operation.supply_pressure, or widen the capillaries."


# Sentences that go with a fault.
STARVED = "The housing is drained, so the film may be starved: try more operation.supply_flow."
FEEDS_MATTER = "A fed recess under the load drains the film, unless its feed is stronger: move it, or raise its supply."
HEAT_CLOSES = "The heat also closes the clearance: a larger one, or a cooler supply, may help."
BATH_OVERHEATS = (
    "The bath may also have overheated: check housing.area, housing.heat_transfer and the walls that cool it."
)
UNEVEN_CLOSES = (
    "The collar's tilt or the pads' unequal heights close the gap further: see operation.misalignment and pad.heights."
)
COLD_FACES = (
    "Faces that are colder than the oil thicken it along the pad, which moves the centre of pressure downstream: "
    "warming the bearing first may also do."
)
SLOPE_CLOSES = "The shaft's slope alone narrows the gap by {narrowing} at one end: see operation.misalignment."


def reached(share: float, film: float) -> str:
    least = amount(film, "film")
    return f"At {share:.0%} of the load its least film is {least}, and beyond that no equilibrium was found."


def running_backward(pivot: float | None) -> str:
    where = "its shape is met in reverse" if pivot is None else f"its pivot lies at {pivot:.0%}"
    return f"The bearing runs backward, so along the motion {where}, and its edges trade their names below."


def would_crown(support_key: str) -> str:
    return f"A real pad crowns itself: to let it bend, give {support_key}, with model.deformation on."
