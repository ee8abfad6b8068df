"""A solved case, with all that its kind says about how to show it."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from operator import itemgetter

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.results.estimate import Estimated
from padfilm.bearing.results.figures import Figures
from padfilm.bearing.results.limits import Verdict
from padfilm.case.records import Inputs, Oil, Solid
from padfilm.case.units.systems import Display, amount
from padfilm.flow.turbulence import LAMINAR, TURBULENT
from padfilm.mesh.frames import Frame
from padfilm.output.sketch import Sketch
from padfilm.output.text.words import Datum, Words

THIN_FILM = "The film is thin, and has no inertia along the motion. It conducts heat only across the gap."
PER_WIDTH = "The bearing is so wide that no oil leaves at its sides. Figures are per unit of width."


@dataclass(frozen=True)
class View:
    along: str  # what the section's first axis measures
    place: Callable[[Array, Callable[[float], str]], str]  # a point in words, given a way to write lengths
    assumptions: tuple[str, ...]
    effects: Mapping[str, bool]  # whether each is modelled
    data: Callable[[Words], Iterable[Datum]]  # the bearing in words
    sketches: Callable[[Words], Iterable[Sketch]]  # and drawn
    headline: tuple[str, ...]  # the figures that matter, the most important first; those that it lacks are skipped
    labels: Mapping[str, str] = field(default_factory=dict)  # where a figure's usual label would mislead
    worded: Mapping[str, str] = field(default_factory=dict)  # words for a figure that has no number worth showing
    notes: Mapping[str, str] = field(default_factory=dict)  # below the tables with these titles
    section: Callable[[Array, Words], str] | None = None  # where the section through a point lies, if it has a width
    angle: Callable[[Array, int], Array] | None = None  # of a pad's points, if sections are drawn against that
    distance: Callable[[Array], Array] = itemgetter(0)  # of points, along that axis
    across: Callable[[Array], Array] = itemgetter(1)  # what is the same all along a section
    across_name: str = "Axial place"
    bands: tuple[tuple[float, float], ...] = ()  # stretches of that axis to shade
    frames: tuple[Frame, ...] = ()  # of each pad, where there are several
    echoes: Mapping[str, str] = field(default_factory=dict)  # a figure is left out where it reads as this other does


@dataclass(frozen=True)
class Readout:
    """All that it takes to write a result's figures. It holds no field, so hundreds may be kept."""

    figures: Mapping[str, float]
    errors: Mapping[str, float]
    meanings: Figures
    labels: Mapping[str, str]
    worded: Mapping[str, str]
    words: Words

    @property
    def display(self) -> Display:
        return self.words.display

    def label(self, key: str) -> str:
        return self.labels.get(key, self.meanings[key].label)


@dataclass(frozen=True)
class Solved(Estimated):
    case: Inputs
    meanings: Figures
    view: View
    verdict: Verdict
    origin: str = ""  # a sentence, if a search chose its inputs

    @property
    def frames(self) -> tuple[Frame, ...]:
        return self.view.frames or (self.result.domain.frame if self.result.domain else Frame(),)

    @property
    def placements(self) -> tuple[Frame, ...]:
        """The frames in the user's coordinates: the bearing is moved until a pad stands where its mesh file has it."""
        domain, frames = self.result.domain, self.frames
        if domain is None or domain.attached is None:
            return frames
        own = domain.attached.pad.frame
        # A journal's pads have their places in the bearing's axes, which the least turn disturbs least.
        drawn = min(frames, key=lambda each: np.abs(each.turn - own.turn).sum()) if domain.curved else frames[0]
        sinking = domain.attached.pad.lift - domain.attached.height
        return tuple(replace(own, turn=own.turn @ drawn.turn.T @ each.turn, lift=sinking) for each in frames)

    def pad_numbers(self, film: int) -> Array:
        """The pad, counted from 1, that each node of a film's mesh belongs to."""
        lobes, size = self.result.lobes, self.result.field.problem.mesh.size
        return np.full(size, film + 1) if lobes is None else np.repeat(lobes + 1, size // len(lobes))

    def placed(self, points: Array, pad: int = 0) -> Array:
        """In the user's coordinates: two for a plane mesh at z = 0, else three."""
        frame = self.placements[pad]
        plane = len(points) == 2 and not frame.points(np.eye(2, 3))[2].any()
        return frame.points(points)[: 3 - plane]

    @property
    def display(self) -> Display:
        return Display(self.case.units, self.result.per_width)

    @property
    def words(self) -> Words:
        return Words(self.case, self.display)

    @property
    def readout(self) -> Readout:
        view = self.view
        return Readout(self.result.figures, self.errors, self.meanings, view.labels, view.worded, self.words)

    @property
    def data(self) -> list[Datum]:
        return list(self.view.data(self.words))


def film_effects(oil: Oil, turbulent: bool, *solids: Solid) -> dict[str, bool]:
    """Those that every computed film has, or lacks unless its kind says otherwise."""
    return {
        "viscosity that varies with temperature": oil.viscosity.law != "constant",
        "conduction in the solids": any(solid.layers for solid in solids),
        "bending": False,
        "turbulence": turbulent,
        "inertia along the motion": False,
    }


def of_turbulence(modelled: bool) -> str:
    if not modelled:
        return "The film is taken as laminar."
    return (
        f"Turbulence grows from none at a local Reynolds number of {LAMINAR:.0f} to full at {TURBULENT:.0f}. "
        "These limits are a convention: a real film may turn turbulent sooner or later."
    )


def of_oil(oil: Oil) -> str:
    values = (
        ("ρ", oil.density, "density"),
        ("c", oil.specific_heat, "specific heat"),
        ("k", oil.conductivity, "conductivity"),
    )
    fixed = ", ".join(
        f"{name} = {amount(value, measure, 4)}" for name, value, measure in values if isinstance(value, float)
    )
    return f"The oil's viscosity law is {oil.viscosity.law.title()}. Its other properties are constant: {fixed}."


def of_materials(*solids: Solid) -> Iterator[str]:
    for solid in solids:
        for layer in solid.layers:
            if layer.material and isinstance(layer.conductivity, float):
                yield f"The {solid.name}'s {layer.material} conducts {amount(layer.conductivity, 'conductivity', 4)}."
    if any(solid.layers for solid in solids):
        yield "A wall that is given no condition is insulated."
