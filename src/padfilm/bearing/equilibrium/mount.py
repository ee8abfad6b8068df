"""How a pad is held: fixed, on a pivot, or on a bed of springs."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.linalg import block_diag

from padfilm.arrays import Array
from padfilm.bearing.geometry.outline import Outline
from padfilm.case.records import Pivot
from padfilm.mesh.layered import Plan

# A pad that can build no pressure has no tilt of its own. A spring, far too weak to matter to one that can,
# turns it to where its film just begins to converge, or at rest lays it flat.
# This is its moment, as a share of a loaded pad's.
_FEEBLE = 1e-6


@dataclass(frozen=True)
class Mount:
    """A pad's own motions: its gap widens by position @ motions, against springs @ (position − rest)."""

    motions: Array  # (motion, node): its sinking if the mount yields, then pitch and roll
    springs: Array
    rest: Array
    start: Array  # a first guess of the position
    yields: bool = False
    mass: Array | float = 0.0
    ball: Pivot | None = None  # if it sinks on one, whose spring is not linear
    # How a unit of the asperities' pressure resists each motion by its friction, (motion, node). None: not at all.
    drags: Array | None = None

    @property
    def tilts(self) -> Array:
        """As arms about the pivot, in shares of the pad."""
        return self.motions[int(self.yields) :]

    def reaction(self, position: Array) -> tuple[Array, Array]:
        """The forces with which it resists, and their slopes."""
        values, slopes = self.springs @ (position - self.rest), self.springs.copy()
        if self.ball is not None:
            force, stiffness = self.ball.reaction(position[0])
            values[0] += force
            slopes[0, 0] += stiffness
        return values, slopes

    def pressing(self, loads: Array) -> float:
        """The force that makes it sink, from those on the face's nodes."""
        return float(self.motions[0] @ loads)

    def seated(self, loads: Array) -> Array:
        """A position in which it is as stiff as under these forces on the face's nodes."""
        if self.ball is None:
            return self.rest
        return np.append(self.ball.deflection(self.pressing(loads)), self.rest[1:])

    def unyielding(self) -> "Mount":
        """Its tilts alone. Under a known load, or a given film, it does not matter how far the pad sinks."""
        own = slice(int(self.yields), None)
        drags = None if self.drags is None else self.drags[own]
        return Mount(self.motions[own], self.springs[own, own], self.rest[own], self.start[own], drags=drags)

    def steadied(self, force: float, film: float, turning: bool) -> "Mount":
        """With a feeble spring on each free tilt. `force` and `film` are those of a loaded pad."""
        free = np.diag(self.springs) == 0
        pitch = np.arange(len(free)) == int(self.yields)
        return replace(
            self,
            springs=self.springs + np.diag(free * _FEEBLE * force / film),
            rest=2 * film * turning * (free & pitch),
        )

    def on_links(self) -> "Mount":
        """With one more motion, last of all: the levelling links raise and lower it freely."""
        motions = np.vstack([self.motions, np.ones(self.motions.shape[1])])
        rest, start = np.append(self.rest, 0.0), np.append(self.start, 0.0)
        springs, drags = block_diag(self.springs, 0.0), self.drags
        drags = None if drags is None else np.pad(drags, ((0, 1), (0, 0)))
        return replace(self, motions=motions, springs=springs, rest=rest, start=start, drags=drags)


def fixed(plan: Plan) -> Mount:
    return Mount(np.zeros((0, plan.flat.shape[1])), np.zeros((0, 0)), np.zeros(0), np.zeros(0))


def on_pivot(plan: Plan, outline: Outline, pivot: Pivot, pitch: float, sinking: Array | float = 1.0) -> Mount:
    """`pitch` is a first guess, and `sinking` how the gap widens as the pivot yields."""
    tilts = outline.tilts(plan, pivot)
    motions = np.vstack([np.broadcast_to(sinking, tilts.shape[1]), tilts])
    first, second = np.eye(2, len(motions))
    spring, ball = (pivot.stiffness or 0.0, None) if pivot.ball is None else (0.0, pivot)
    mount = Mount(motions, np.diag(spring * first), 0 * first, pitch * second, yields=True, ball=ball)
    return mount if pivot.yields else mount.unyielding()


def on_bed(plan: Plan, outline: Outline, areas: Array, stiffness: float, pitch: float) -> Mount:
    """A pad on springs of some stiffness per area sinks, and tilts about its centroid, as far as they let it.

    `areas` are those of its back, at the plan's nodes.
    """
    tilts = outline.tilts(plan, Pivot(0.5, 0.5))
    motions = np.vstack([np.ones_like(areas), tilts - np.average(tilts, axis=1, weights=areas)[:, None]])
    start = pitch * np.eye(len(motions))[1]
    return Mount(motions, stiffness * (motions * areas) @ motions.T, 0 * start, start, yields=True)
