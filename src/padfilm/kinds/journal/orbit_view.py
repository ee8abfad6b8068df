"""What an orbit changes in how a loaded journal is shown."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import TypeVar

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.results.result import Result
from padfilm.case.parts.cycle import Cycle
from padfilm.kinds import pad_data
from padfilm.kinds.journal import showing
from padfilm.kinds.journal.bore import Bore
from padfilm.kinds.journal.description import Description
from padfilm.kinds.journal.duty import Duty
from padfilm.output.sketch import Sketch
from padfilm.output.text.orbit import degrees
from padfilm.output.text.words import Datum, Words
from padfilm.output.view import View

Journal = TypeVar("Journal", bound=Description)

HEADLINE = (
    *pad_data.HEADLINE[:6],
    "whirl.size",
    "whirl.frequency",
    "whirl.ratio",
    "peak_to_peak.x",
    "peak_to_peak.y",
    "power_loss",
    "fresh_flow",
    "eccentricity",
    "bath_temperature",
)
LABELS = {"load": "Load that the film bears", "whirl.ratio": "Whirl, frequency over the shaft's"}
NOTES = {
    "Pad": "Each load, film and pressure is at its worst, and so at an angle of its own.",
    "Recess": "These are means. orbit.csv tells how they change.",
}
_SAMPLES = 7200  # of the load over a cycle, besides its table's rows
_EVEN = 1e-9  # of a load: one that changes by less has no peak


def loaded_as(journal: Journal, force: Array) -> Journal:
    """With the load of one moment, to be drawn."""
    x, y = force
    return replace(journal, duty=replace(journal.duty, load=math.hypot(x, y), direction=math.atan2(y, x) % math.tau))


def peak_load(journal: Description, cycle: Cycle, force: Callable[[Array], Array]) -> tuple[Description, float | None]:
    """The journal under its greatest load, and the shaft's angle then; None if that load is the same at all."""
    # Not at the steps, which may pass over the peak.
    angles = np.union1d(cycle.angles, cycle.start + cycle.length * np.linspace(0, 1, _SAMPLES + 1))
    forces = force(angles)
    at = int((sizes := np.hypot(*forces)).argmax())
    return loaded_as(journal, forces[:, at]), float(angles[at]) if np.ptp(sizes) > _EVEN * sizes[at] else None


def data(
    journal: Description, cycle: Cycle, peak: Duty, angle: float | None, view: View, words: Words
) -> Iterator[Datum]:
    """`view` is that under the steady load, and `angle` that of the `peak`."""
    mass = journal.duty.mass
    for name, text in view.data(words):
        if name != "Load":
            yield name, text
            continue
        yield name, "; and ".join(_parts(journal, cycle, text, words)) or "none"
        where = (
            "at all angles" if angle is None else f"toward {degrees(peak.direction)}, at {degrees(angle)} of the shaft"
        )
        yield "Peak load", f"{words(peak.load, 'force', 4)} {where}"
        yield "Rotor", f"a rigid mass of {words(mass, 'mass', 4)}" if mass else "no mass"


def sketches(peak: Description, solved: Bore, result: Result, words: Words) -> Iterator[Sketch]:
    for each in showing.sketches(peak, solved, result, words):
        yield replace(each, caption=f"{each.caption}, under the peak load")


def _parts(journal: Description, cycle: Cycle, steady: str, words: Words) -> Iterator[str]:
    if journal.duty.load:
        yield f"a steady {steady}"
    if cycle.forces.any():
        peak = words(float(np.hypot(*cycle.forces).max()), "force", 4)
        yield f"a table over {degrees(cycle.length)} of the shaft, of up to {peak}"
    if cycle.unbalance:
        size, force = words(cycle.unbalance, "unbalance"), words(cycle.unbalance * journal.bearing.speed**2, "force", 4)
        yield f"an unbalance of {size}, or {force}, that turns with the shaft from x"
