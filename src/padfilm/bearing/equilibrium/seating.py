"""Where the pads and their runner stand."""

from dataclasses import dataclass

from padfilm.arrays import Array
from padfilm.bearing.faults import Fault
from padfilm.flow.reynolds import Pressure


@dataclass(frozen=True)
class Seat:
    runner: Array  # its position, as this pad meets it
    position: Array  # the pad's own
    pressure: Pressure | None = None


@dataclass(frozen=True)
class Seating:
    seats: tuple[Seat, ...]
    fault: Fault | None = None  # why this is not an equilibrium

    @property
    def pressures(self) -> list[Pressure]:
        return [seat.pressure for seat in self.seats if seat.pressure]
