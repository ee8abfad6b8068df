"""What a runner feels as it vibrates: films, pads, pivots and solids, condensed onto its own motions."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.linalg import null_space

from padfilm.arrays import Array
from padfilm.bearing import faults
from padfilm.bearing.equilibrium.forces import forces, friction_arms, with_contact
from padfilm.bearing.equilibrium.mount import Mount
from padfilm.bearing.ring import Ring
from padfilm.flow.vibration import Vibration
from padfilm.solver.feedback import with_feedback

# How much the gaps widen under real pressures, (pad, node), to within a share.
Yielding = Callable[[Array, float], Array]

TOLERANCE = 1e-5  # on the feedback: a hundredth of the least error that a mesh has
_LOST = 1e-5  # of the pads' own stiffness: what the feeble springs of their mount leave


@dataclass(frozen=True)
class Dynamics:
    ring: Ring
    films: Sequence[Vibration]
    mount: Mount
    yielding: Yielding | None
    # Else links and the oil at starved inlets are held as well, and streaks store nothing.
    whole: bool = True
    travel: Array | None = None  # of the inlet, with each of the runner's motions

    def stiffness(self, omega: complex, count: int) -> Array:
        """K + iωC in the runner's first few motions, which die away if ω has an imaginary part."""
        ring, pads = self.ring, _Pads(self, omega, count)
        found = pads.condensed
        share = ring.pad.bearing.carry_over * bool(self.whole and pads.inlets)
        if self.yielding is not None or share:
            found = found + np.transpose([self._fed_back(pads, each, share) for each in pads.following.T])
        if self.linked:  # links leave nothing to resist a tilt but inertia
            tilts = found[1:]
            tilts[np.abs(tilts) < _LOST * np.abs(np.diag(pads.whole)[1:count, None])] = 0
        return np.asarray(found)

    @property
    def linked(self) -> bool:
        return self.whole and self.ring.equalised

    def _fed_back(self, pads: "_Pads", motion: Array, share: float) -> Array:
        """The stiffness that is added as solids yield, and starved inlets get a `share` of the oil before them."""
        reynolds, nodes = self.ring.pad.reynolds, self.ring.pad.reynolds.size
        # An offer counts as the gap through which it would be dragged.
        dragging = reynolds.sliding_speed.mean() * reynolds.line_widths.sum() / 2 or 1.0
        scales = np.append(np.ones(nodes), np.full(pads.inlets, dragging))

        def effects(answers: Array, slack: float) -> Array:
            pressure, offers = answers[:, :nodes], share * np.roll(answers[:, nodes:], 1, axis=0)
            gaps = 0 * pressure
            if self.yielding is not None:
                gaps = self.yielding(pressure.real, slack) + 1j * self.yielding(pressure.imag, slack)
            return np.asarray(np.hstack([gaps, offers]) / scales)

        cause = effects(pads.moved(motion), TOLERANCE)
        causes, converged = with_feedback(
            lambda each, slack: effects(pads.answer(each * scales)[0], slack), cause, TOLERANCE
        )
        if not converged:
            raise faults.TooSoft
        return -pads.answer(causes * scales)[1]


class _Pads:
    """Rigid ones at one frequency. The freedoms are the runner's motions, and then each pad's own.

    Causes and answers are (pad, node and then inlet): the gap's widening and each offer; the pressure, and the oil
    that is brought to each inlet's groove.
    """

    def __init__(self, dynamics: Dynamics, omega: complex, count: int) -> None:
        ring, mount = dynamics.ring, dynamics.mount
        self._count, self._areas = count, ring.pad.reynolds.areas
        self.inlets, pads, own = len(ring.pad.reynolds.network.inlets), len(ring.runner.motions), len(mount.motions)
        responses = [each.at(omega, dynamics.whole) for each in dynamics.films]
        self._responses = [responses[pad % ring.films] for pad in range(pads)]
        self._pressures = [dynamics.films[pad % ring.films].pressure for pad in range(pads)]
        self._drags = [friction_arms(ring.pad.reynolds, ring.runner.moving(pad, count), mount) for pad in range(pads)]
        self._motions = np.array([np.vstack([each[:count], mount.motions]) for each in ring.runner.motions])
        self._places = np.array(
            [np.append(np.arange(count), count + pad * own + np.arange(own)) for pad in range(pads)]
        )

        self.whole, answers = np.zeros((count + pads * own,) * 2, complex), []
        for pad, place in enumerate(self._places):
            film, vibration = dynamics.films[pad % ring.films], (omega, self._responses[pad])
            position = mount.seated(self._areas * film.pressure.total)
            found = forces(film.reynolds, film.pressure, ring.runner.moving(pad, count), mount, position, vibration)
            self.whole[np.ix_(place, place)] += found.stiffness
            answers.append(np.array(found.answers))
            if dynamics.travel is not None and dynamics.travel.any():
                further = np.outer(dynamics.travel[:count], self._responses[pad].to_travel())
                self.whole[place, :count] -= (self._motions[pad] * self._areas) @ further[:, : len(self._areas)].T
                answers[-1][:count] += further
        self._answers: Array = np.array(answers)

        free = np.eye(len(self.whole))[:, count:]
        if dynamics.linked:  # what the links give one pad, they take from the others
            free = free @ null_space(np.tile(np.eye(own)[-1:], pads))
        self._compliance = free @ np.linalg.solve(free.T @ self.whole @ free, free.T)
        # All freedoms for each of the runner's, and what it then feels.
        self.following = np.eye(len(self.whole), count) - self._compliance @ self.whole[:, :count]
        self.condensed = self.whole[:count] @ self.following

    def moved(self, freedoms: Array) -> Array:
        return np.asarray(np.einsum("pm,pmn->pn", freedoms[self._places], self._answers))

    def answer(self, causes: Array) -> tuple[Array, Array]:
        """With the runner held and the pads free; and the forces on the runner."""
        nodes, held = len(self._areas), np.array(list(map(with_contact, self._pressures, self._responses, causes)))
        loads = np.zeros(len(self.whole), complex)
        np.add.at(loads, self._places, np.einsum("pmn,pn->pm", self._motions, self._areas * held[:, :nodes]))
        for place, drags, pressure, cause in zip(self._places, self._drags, self._pressures, causes, strict=True):
            if drags is not None:
                loads[place] -= drags @ (pressure.contact_slope * cause[:nodes])
        moves = self._compliance @ loads
        return held + self.moved(moves), (loads - self.whole @ moves)[: self._count]
