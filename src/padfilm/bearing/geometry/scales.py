"""The typical sizes of a film."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Zone:
    """Where a slow, rough bearing carries its load, on one axis of its plan and in shares of that."""

    middle: float
    width: float  # from there to where the gap has doubled
    axis: int = 0


def narrowest(zones: Iterable[Zone]) -> tuple[Zone, ...]:
    """Of several pads or moments. A narrow zone serves for a wider one about the same place."""
    kept: list[Zone] = []
    for zone in sorted(zones, key=lambda each: each.width):
        if all(each.axis != zone.axis or abs(each.middle - zone.middle) > zone.width / 2 for each in kept):
            kept.append(zone)
    return tuple(kept)


@dataclass(frozen=True)
class Scales:
    """Typical values, which set the grading."""

    gap: float
    graetz: float
    speed: float = 0.0
    ratio: float = 1.0  # of the greatest film to the least
    lining: float | None = None  # its thickness, if it bends
    bends: bool = False  # whether the pad does, as a body of its own
    reynolds: float = 0.0  # where turbulence is modelled
    laminar: bool = False  # whether it is sure to stay so, however hot it runs
    even: float = 0.0  # further weight on an even spacing along the pad, where its film is thinnest far from both edges
    side: float = 1.0  # the share of the width within which the pressure gathers at a side, if that is small
    lobe: float = 1.0  # the share of the outline that mesh.along counts: one lobe of a whole sleeve
    periodic: bool = False  # whether the film closes on itself
    zones: tuple[Zone, ...] = ()
