"""Where a mesh, which is drawn in axes of its own, lies in the world."""

from dataclasses import dataclass, field

import numpy as np

from padfilm.arrays import Array


@dataclass(frozen=True)
class Frame:
    """A turn and a shift, after the mesh has been rolled onto a cylinder if there is a `radius`."""

    turn: Array = field(default_factory=lambda: np.eye(3))
    shift: Array = field(default_factory=lambda: np.zeros(3))
    radius: float | None = None
    axes: tuple[int, int, int] = (0, 1, 2)  # the mesh's that run around the cylinder, along it and outward
    lift: float = 0.0  # of a solid mesh along its last axis, before all else

    def points(self, points: Array) -> Array:
        points = in_space(points) + np.array([[0.0], [0.0], [self.lift]])
        if self.radius is not None:
            around, along, height = points[list(self.axes)]
            radius, angle = self.radius + height, around / self.radius
            points = np.array([radius * np.cos(angle), radius * np.sin(angle), along])
        return np.asarray(self.turn @ points + self.shift[:, None])

    def basis(self, points: Array) -> Array:
        """The mesh's axes at some of its points, (world's axis, mesh's axis, point)."""
        if self.radius is None:
            return np.broadcast_to(self.turn[..., None], (3, 3, points.shape[1]))
        angle = in_space(points)[self.axes[0]] / self.radius
        cos, sin, zero = np.cos(angle), np.sin(angle), 0 * angle
        rolled = np.array([[-sin, zero, cos], [cos, zero, sin], [zero, zero + 1, zero]])
        return np.asarray(np.einsum("ij,jkn->ikn", self.turn, rolled[:, np.argsort(self.axes)]))

    def vectors(self, points: Array, vectors: Array) -> Array:
        return np.asarray(np.einsum("ijn,jn->in", self.basis(points), in_space(vectors)))


def in_space(vectors: Array) -> Array:
    """With three components."""
    return np.pad(vectors, ((0, 3 - len(vectors)), (0, 0)))


def about_z(angle: float) -> Array:
    return np.array([[np.cos(angle), -np.sin(angle), 0], [np.sin(angle), np.cos(angle), 0], [0, 0, 1]])
