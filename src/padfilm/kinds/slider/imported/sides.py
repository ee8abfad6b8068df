"""The outline of an imported film: its ends, its faces, and the axes that they set."""

from dataclasses import dataclass

import numpy as np

from padfilm.arrays import Array
from padfilm.errors import CaseError
from padfilm.heat.problem import FILM
from padfilm.kinds.slider.imported.groups import Matched
from padfilm.mesh.elements import box
from padfilm.mesh.mesh import Block, Group, nodes_of
from padfilm.mesh.topology import Edges, pieces, repeated

TOLERANCE = 1e-9  # of the length, for "on the same line"


@dataclass(frozen=True)
class Sides:
    """The sides of all cells, and what each one borders on."""

    ends: Array
    keys: Array
    region: Array  # its own cell's
    outer: Array
    rim: Array  # on the boundary of the film, and belongs to it

    @classmethod
    def of(cls, groups: dict[str, Group]) -> "Sides":
        edges = Edges.of([block for group in groups.values() for block in group])
        region = np.array([name for name, group in groups.items() for _ in group])[edges.owner]
        rim = region == FILM
        rim[rim] = ~repeated(edges.keys[rim])
        return cls(edges.ends, edges.keys, region, ~repeated(edges.keys), rim)

    def group(self, chosen: Array) -> Group:
        return (Block(box(1, 1), self.ends[chosen]),)


def film_rim(matched: Matched, sides: Sides) -> list[Array]:
    """Which sides are the inlet, the outlet, and each of the film's two faces."""
    ends = []
    for name in ("inlet", "outlet"):
        ends.append(np.isin(sides.keys, matched.members(1, name)) & sides.rim)
        if not ends[-1].any() or not sides.outer[ends[-1]].all():
            raise CaseError(f'its line group "{name}" is not an open end of the film. Put the film\'s {name} in it.')
    rest = np.flatnonzero(sides.rim & ~ends[0] & ~ends[1])
    piece = pieces(sides.ends[rest])
    if piece.max(initial=0) != 1 or (ends[0] & ends[1]).any():
        raise CaseError(
            "its film is not one strip with the inlet at one end and the outlet at the other. Check the groups."
        )
    return [*ends, *(np.isin(np.arange(len(sides.keys)), rest[piece == each]) for each in (0, 1))]


def own_axes(matched: Matched, points: Array, groups: dict[str, Group]) -> tuple[Array, Array]:
    """The rotation, or reflection, and the origin of padfilm's own axes."""
    sides = Sides.of(groups)
    inlet, outlet, *faces = film_rim(matched, sides)

    def middle(nodes: Array) -> Array:
        return np.asarray(points[:, np.unique(nodes)].mean(axis=1))

    def corner(face: Array, end: Array) -> Array:
        shared = np.intersect1d(sides.ends[face], sides.ends[end])
        if len(shared) != 1:
            raise CaseError(
                "its inlet and outlet must each reach from one face of the film to the other. Check the groups."
            )
        return np.asarray(points[:, shared[0]])

    along = middle(sides.ends[outlet]) - middle(sides.ends[inlet])
    across = np.array([-along[1], along[0]])
    if "pad" in groups or "collar" in groups:
        name, sign = ("pad", 1) if "pad" in groups else ("collar", -1)
        across *= sign * np.sign(across @ (middle(nodes_of(groups[name])) - middle(sides.ends[inlet])))
    elif across.sum() < 0:
        across = -across
    lower = min(faces, key=lambda face: across @ corner(face, inlet))
    origin = corner(lower, inlet)
    along = corner(lower, outlet) - origin
    along /= np.linalg.norm(along)
    normal = np.array([-along[1], along[0]])
    return np.array([along, normal * np.sign(normal @ across)]), origin
