"""The oil between two films: what arrives from the last one, and what the next one takes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from padfilm.heat.balance import Stream
from padfilm.heat.problem import INLET, OUTLET

_NONE = Stream()
Openings = Mapping[str, Stream]


@dataclass(frozen=True)
class Groove:
    """The one before a film."""

    intake: float  # ρc × all the oil that the films take from it
    carried: Stream  # the hot oil among that
    spilled: Stream  # the hot oil that goes to the housing

    @property
    def fresh(self) -> float:
        return self.intake - self.carried.capacity


def grooves(entering: Sequence[Openings], leaving: Sequence[Openings], carry_over: float, closed: bool) -> list[Groove]:
    """From each film's streams. A `closed` groove keeps the oil that turns back at an inlet; an open one spills it."""
    intakes, arrivals, lost = [], [], []
    for film in range(len(entering)):
        # A groove under pressure also feeds the end of the film before it, and gets most of that oil back.
        out, back = leaving[film - 1][OUTLET], entering[film - 1][OUTLET]
        turned_back = leaving[film][INLET]
        intakes.append(entering[film][INLET].capacity + back.beyond(out).capacity)
        arrivals.append(out.beyond(back) + (turned_back if closed else _NONE))
        lost.append(_NONE if closed else turned_back)

    # What a narrow film cannot take goes on with the runner to the next groove. Films leak, so some groove passes
    # nothing on. The first lap is right from there, and the second is right all round.
    found, passed_on = [], _NONE
    for intake, arrival, turned_back in 2 * list(zip(intakes, arrivals, lost, strict=True)):
        hot = arrival + passed_on
        offered = carry_over * hot
        taken = intake / max(intake, offered.capacity)
        found.append(Groove(intake, taken * offered, (1 - carry_over) * hot + turned_back))
        passed_on = (1 - taken) * offered
    return found[len(intakes) :]
