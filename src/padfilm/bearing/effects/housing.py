"""The ring that holds a journal's pivots."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Housing:
    """It is taken to be of the pads' backing, and as warm as the oil around them."""

    radius: float  # at the pivots
    expansion: float
    flat_at: float

    def growth(self, oil_temperature: float) -> float:
        """How far the pivots move out."""
        return self.expansion * (oil_temperature - self.flat_at) * self.radius
