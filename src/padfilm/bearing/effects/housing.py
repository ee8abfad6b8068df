"""The ring that holds a journal's pivots."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from padfilm.bearing.geometry.domain import typical
from padfilm.bearing.storage import Lumped
from padfilm.case.records import Layer
from padfilm.case.units.systems import amount

# A case does not describe its housing. A usual one has a wall of this share of its bore's radius, which oil washes on
# the inside with this coefficient in W/(m²·K). The longer the lag, the more clearance a cold start loses.
_WALL, _WASHING = 0.5, 500.0
_FELT = 0.1  # of the least film


def usual_lag(radius: float, metal: Layer) -> float:
    """That of a wall's mean temperature."""
    wall, conductivity = _WALL * radius, typical(metal.conductivity, 0.0, 0.0, 0.0)
    return (metal.heat_capacity or 0.0) * wall * (1 / _WASHING + wall / (3 * conductivity))


@dataclass(frozen=True)
class Housing:
    """It is taken to be of the pads' backing, and to follow the temperature of the oil around them."""

    radius: float  # at the pivots
    expansion: float
    flat_at: float
    lag: float  # the time in which it follows
    presumed: bool = True  # whether that lag is only the usual one
    warming: Lumped = field(default_factory=Lumped)

    def temperature(self, oil_temperature: float) -> float:
        """From lag·dT/dt = oil − T."""
        held = self.lag * self.warming.rate
        return (oil_temperature + held * self.warming.before) / (1 + held)

    def warnings(self, oil_temperature: float, film: float) -> Iterator[str]:
        behind = self.expansion * self.radius * (oil_temperature - self.temperature(oil_temperature))
        if self.presumed and abs(behind) > _FELT * film:
            yield (
                f"The housing lags behind the oil, which {'narrows' if behind > 0 else 'widens'} the clearance by "
                f"{amount(abs(behind), 'film', 2)}. Its lag is a guess: {self.lag:.0f} s. Give transient.housing_lag."
            )

    def growth(self, oil_temperature: float) -> float:
        """How far the pivots move out."""
        return self.expansion * (self.temperature(oil_temperature) - self.flat_at) * self.radius
