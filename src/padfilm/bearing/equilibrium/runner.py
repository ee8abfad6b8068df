"""What the equilibrium asks of a collar or a shaft."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import ClassVar, Self

import numpy as np

from padfilm.arrays import Array


@dataclass(frozen=True)
class Moves:
    """Some motions over one pad, (motion, node)."""

    motions: Array
    drags: Array | None = None


@dataclass(frozen=True)
class Runner(ABC):
    """Its motions widen each gap by position @ motions. A load sets the first few, and the others are held."""

    motions: Array  # (pad, motion, node)
    load: Array  # what the films must give along each motion that it sets
    start: Array  # a first guess of those motions
    frequencies: tuple[float, ...] = ()  # at which its coefficients are wanted, in rad/s
    slight_load: float = 0.0  # stands in for a lesser one, or none, where forces need a measure
    mass: float | None = None  # of the rigid rotor that it stands for, if that could whirl
    drags: Array | None = None  # how the asperities' friction resists each motion, as on a mount

    names: ClassVar[tuple[str, ...]]  # a letter for each motion, in groups that have one unit
    loads_every_pad: ClassVar[bool]  # whether each pad is meant to carry load, over its whole face

    @abstractmethod
    def withdrawn(self, position: Array, room: float) -> Array:
        """Where it stands well clear of all pads: by `room`, if it can go that far."""

    @abstractmethod
    def taken_up(self, widening: Array | float) -> Array | float:
        """How much of a widening that all gaps share it undoes, by coming nearer."""

    def inlet_travel(self, position: Array) -> Array:
        """How far each of its motions carries the film's inlet downstream."""
        return np.zeros(self.motions.shape[1])

    @property
    def force_scale(self) -> float:
        return max(float(np.linalg.norm(self.load)), self.slight_load)

    @property
    def loaded_motions(self) -> Array:
        return self.motions[:, : len(self.load)]

    def moving(self, pad: int, count: int | None = None) -> "Moves":
        """Its first few motions over one pad; by default, those that its load sets."""
        own = pad, slice(len(self.load) if count is None else count)
        return Moves(self.motions[own], None if self.drags is None else self.drags[own])

    def over_one_pad(self) -> Self:
        """With an even share of the load."""
        return replace(self, motions=self.motions[:1], load=self.load / len(self.motions))
