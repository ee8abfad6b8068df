"""A pad that comes with a mesh of its own."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from padfilm.arrays import Array, Sparse
from padfilm.case.records import Layer, Wall
from padfilm.mesh.frames import Frame
from padfilm.mesh.mesh import Mesh

FACE, BACK = "pad.face", "pad.top"  # of its boundaries; a layered pad's back has the same name


@dataclass(frozen=True, eq=False)
class MeshedPad:
    """It is drawn in the flat mesh's axes, with heights from its face, in cells of second order."""

    file: str
    mesh: Mesh = field(repr=False)
    layers: Mapping[str, Layer]  # by region, from the face to the backing; each as thick as its volume over the face
    walls: Mapping[str, Wall]  # by boundary. No two share a facet.
    named: Mapping[str, str]  # the walls whose heat is reported, by the case's names for them
    faceting: Mapping[str, float]  # the share of each one's heat that it may lack, if it stands for a round wall
    rim: Array = field(repr=False)  # points around its face, in shares along the motion and across
    depth: float  # of its back at the pivot, or without one of its deepest point
    frame: Frame  # to the file's coordinates, in metres, from heights that are greater by `lift`
    lift: float = 0.0


@dataclass(frozen=True)
class Attached:
    """Such a pad in a domain's mesh, where its nodes come last. It stays as it is drawn, whatever the film does."""

    pad: MeshedPad
    nodes: slice
    height: float  # of its face
    projection: Sparse  # from its own nodes to the plan's
