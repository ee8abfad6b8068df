"""Where oil mixes before it enters a film: between two pads, in a sleeve's groove, or in a deep recess."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from padfilm.heat.balance import Stream, Streams

Opening = tuple[int, str]  # a film's index, and the opening's name


@dataclass(frozen=True)
class Groove:
    inlet: Opening  # by which the runner drags oil out of it
    outlet: Opening  # by which it brings hot oil in
    carry_over: float  # the share of that oil which stays; fresh oil washes out the rest
    closed: bool  # as in a sleeve, where oil has no path past the next film; between separate pads it is open
    poured: float = 0.0  # ρc × the fresh oil that it gets whether it needs that or not, as in a drained housing
    recess: int | None = None  # its place among the film's fed recesses, if it is one
    own_feed: bool = False  # whether its fresh oil comes from there, and not from the bearing's supply or bath


@dataclass(frozen=True)
class Mixture:
    """All flows are times ρc."""

    intake: float  # what the films take
    offered: Stream  # the hot oil that is there for them
    fresh: float  # what makes up the rest
    spilled: Stream  # hot oil that goes to the housing unmixed
    surplus_stays: bool  # whether what the films cannot take goes on with the runner, or else to the housing

    @property
    def taken(self) -> float:
        """The share of the mixed oil that the films take."""
        return self.intake / total if (total := self.offered.capacity + self.fresh) > 0 else 0.0


def mixtures(grooves: Sequence[Groove], entering: Sequence[Streams], leaving: Sequence[Streams]) -> list[Mixture]:
    """From each film's streams. Open grooves come in the order of the motion."""

    def mixture(groove: Groove, passed_on: Stream) -> Mixture:
        (film, inlet), (before, outlet) = groove.inlet, groove.outlet
        # A groove under pressure also feeds the end of the film before it, and gets most of that oil back.
        out, back, turned_back = leaving[before][outlet], entering[before][outlet], leaving[film][inlet]
        intake = entering[film][inlet].capacity + back.beyond(out).capacity
        hot = out.beyond(back) + passed_on + groove.closed * turned_back
        offered = groove.carry_over * hot
        spilled = (1 - groove.carry_over) * hot + (not groove.closed) * turned_back
        fresh = groove.poured or max(intake - offered.capacity, 0.0)
        return Mixture(intake, offered, fresh, spilled, not (groove.closed or groove.poured))

    def lap(passed_on: Stream) -> tuple[list[Mixture], Stream]:
        found = []
        for groove in grooves:
            found.append(own := mixture(groove, (not groove.closed) * passed_on))
            if own.surplus_stays:
                passed_on = (1 - own.taken) * own.offered
        return found, passed_on

    # What a narrow film cannot take goes on with the runner to the next open groove. Films leak, so as a rule some
    # groove passes nothing on. The first lap is right from there, and the second is right all round.
    _, first = lap(Stream())
    found, second = lap(first)
    if second.capacity > first.capacity:  # feeds give more oil than the films can ever take
        found[0] = replace(found[0], spilled=found[0].spilled + second + -1 * first)
    return found
