"""A bearing's data in words, in the case's units."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from padfilm.arrays import Coefficient
from padfilm.case.document import canonical, flattened
from padfilm.case.records import Inputs, Layer, Oil, Solid, Wall
from padfilm.case.units.systems import Display
from padfilm.output.text.plain import one_line

Datum = tuple[str, str]  # what it is, and what the case gives for it
_MOST_LAYERS = 6  # that are told one by one


@dataclass(frozen=True)
class Words:
    """Called with an SI value and its measure, it writes the amount with its unit."""

    case: Inputs
    display: Display

    def __call__(self, value: Coefficient, measure: str, digits: int = 5) -> str:
        if callable(value):
            return "a function of position"
        unit = self.display[measure]
        shown = round(unit(float(value)), 9) + 0.0  # a unit's zero leaves round-off
        number = (
            f"{shown:.0f}" if abs(shown) >= 10**digits else np.format_float_positional(shown, digits, False, False, "-")
        )
        return f"{number}°" if measure == "angle" else f"{number} {unit.name}".strip()

    def span(self, first: float, last: float, measure: str) -> str:
        return " to ".join(dict.fromkeys(self(each, measure) for each in (first, last)))

    def oil(self, oil: Oil, temperature: float) -> Datum:
        """With its viscosity at a temperature, which is NaN if the case names none."""
        typed = {canonical(key): value for key, value in flattened(self.case.document).items()}
        grade = None if "oil.grade" in self.case.ignored else typed.get("oil.grade")
        name = "" if grade is None else f"grade {one_line(str(grade))}, "
        at = "at any temperature" if oil.viscosity.law == "constant" else f"at {self(temperature, 'temperature')}"
        return "Oil", f"{name}{self(float(oil.viscosity.at(np.array(temperature))), 'viscosity', 3)} {at}"

    def solids(self, *solids: Solid) -> Iterator[Datum]:
        for solid in solids:
            if not solid.layers:
                yield solid.name.capitalize(), self._face(solid.face)
            elif len(solid.layers) > _MOST_LAYERS:
                yield solid.name.capitalize(), f"{len(solid.layers)} layers, {self(thickness(solid), 'length')} in all"
            else:
                yield solid.name.capitalize(), " on ".join(map(self._layer, solid.layers))

    def material(self, layer: Layer) -> str:
        return layer.material or f"a solid conducting {self(layer.conductivity, 'conductivity', 4)}"

    def _layer(self, layer: Layer) -> str:
        material = self.material(layer)
        return (
            f"{self(layer.thickness, 'length')} of {material}"
            if layer.thickness
            else f"{material}, but for regions of their own"
        )

    def _face(self, wall: Wall) -> str:
        if wall.temperature is not None:
            return f"a face held at {self(wall.temperature, 'temperature')}"
        return "an insulated face" if wall == Wall() else "a face whose heat transfer is given"


def thickness(solid: Solid) -> float:
    return sum(layer.thickness for layer in solid.layers)


def counted(count: int, name: str) -> str:
    return f"{count} {name}{'s' * (count != 1)}"
