"""Unknowns that come in mirror images. Where the equations are alike on both sides, half of them are solved."""

from functools import cached_property

import numpy as np
from scipy import sparse

from padfilm.arrays import Array, Sparse

ALIKE = 1e-10  # of the largest value: sides that differ by less do so by round-off


class Mirror:
    """`image` holds each unknown's own. One on the mirror's plane is its own image."""

    def __init__(self, image: Array) -> None:
        self.image, own = image, np.arange(len(image))
        self.side = np.sign(image - own)  # 1 on the near one, 0 on the plane
        self.near = np.flatnonzero(self.side >= 0)
        self.place = (np.cumsum(self.side >= 0) - 1)[np.minimum(own, image)]  # of each among the near ones

    @classmethod
    def across(cls, grid: tuple[int, ...]) -> "Mirror":
        """Of a grid's nodes, along its second axis."""
        return cls(np.arange(np.prod(grid)).reshape(grid)[:, ::-1].ravel())

    def among(self, kept: Array) -> "Mirror | None":
        """Of the marked unknowns, if their images are marked too."""
        return Mirror((np.cumsum(kept) - 1)[self.image[kept]]) if (kept == kept[self.image]).all() else None

    def holds(self, values: Array, tolerance: float = ALIKE) -> bool:
        """Whether both sides are alike, along the last axis."""
        odd = np.abs(values - values.take(self.image, axis=-1)).max(initial=0)
        return bool(odd <= tolerance * np.abs(values).max(initial=0))

    @cached_property
    def spread(self) -> Sparse:
        """Gives all the unknowns from the near ones."""
        size = len(self.image)
        return sparse.csr_array((np.ones(size), self.place, np.arange(size + 1)), (size, len(self.near)))
