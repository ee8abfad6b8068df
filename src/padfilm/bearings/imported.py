"""A slider on the user's own mesh.

The mesh is moved so that the inlet's lower corner is the origin, x follows the oil and y points to the pad.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from padfilm.arrays import Array, Sparse
from padfilm.bearings.domain import INLET_MIXING, Domain, medium
from padfilm.bearings.groups import JOIN, Matched, regions, turned
from padfilm.bearings.outline import kinks
from padfilm.bearings.stack import check_size
from padfilm.case.document import canonical
from padfilm.case.records import MeshFile, Resolution, Solid, Wall
from padfilm.errors import CaseError
from padfilm.flow.columns import Levels
from padfilm.heat.problem import FILM, INLET, LOWER_FACE, OUTLET, UPPER_FACE
from padfilm.mesh.elements import box
from padfilm.mesh.gmsh import read_gmsh
from padfilm.mesh.layered import rectangle
from padfilm.mesh.mesh import Block, Group, Mesh, nodes_of
from padfilm.mesh.spacing import SLIVER, Grading, interpolation, with_midpoints
from padfilm.mesh.ties import tie
from padfilm.mesh.topology import Edges, pieces, remeshed, repeated, sampler

_TOLERANCE = 1e-9  # of the length, for "on the same line"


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


def imported_domain(
    file: MeshFile, pad: Solid, collar: Solid, resolution: Resolution, flat_collar: bool = False
) -> Domain:
    try:
        return _domain(Matched(read_gmsh(file.content), file), pad, collar, resolution, flat_collar)
    except CaseError as error:
        raise CaseError(f"mesh.file: {file.name}: {error}") from None


def _domain(matched: Matched, pad: Solid, collar: Solid, resolution: Resolution, flat_collar: bool) -> Domain:
    file, halved = matched.case, resolution.cells["split"] > 1
    groups, warnings = regions(matched, (pad, collar))
    check_size(sum(len(each.nodes) for each in matched.gmsh.blocks) * (resolution.order * (1 + halved)) ** 2, 2)
    points = matched.gmsh.points * file.unit
    groups = turned(matched, points, groups)
    rotation, origin = _placement(matched, points, groups)
    points = rotation @ (points - origin[:, None])
    if np.linalg.det(rotation) < 0:
        groups = turned(matched, points, groups)

    sides = Sides.of(groups)
    inlet, outlet, *chains = _film_rim(matched, sides)
    lower, upper = sorted(chains, key=lambda chain: points[1, sides.ends[chain]].mean())
    chosen = {INLET: inlet, OUTLET: outlet, UPPER_FACE: upper, LOWER_FACE: lower}
    floor = points[1, sides.ends[lower]].max()
    bodies = {
        name: pad if points[1, nodes_of(group)].mean() > floor else collar
        for name, group in groups.items()
        if name != FILM
    }
    walls = _walls(matched, points, sides, chosen, bodies, (pad, collar), warnings)
    boundaries = {name: sides.group(each) for name, each in chosen.items()}
    mesh = remeshed(Mesh(points, groups, boundaries, 1), resolution.order, halved)

    layers = {name: file.regions.get(name, solid).layers[0] for name, solid in bodies.items()}
    moving = [block for name, solid in bodies.items() if solid.moving for block in mesh.regions[name]]
    domain = _with_columns(mesh, halved, flat_collar)
    return replace(
        domain,
        solids={name: medium(layer) for name, layer in layers.items()},
        walls=walls,
        ties=_constant_along_x(mesh, nodes_of(moving)) if moving else None,
        placement=(rotation.T, origin),
        mixing=_inlet_mixing(mesh) if mesh.order == 2 else None,
        linings=tuple(name for name, layer in layers.items() if layer.material == "babbitt"),
        warnings=tuple(warnings),
    )


def _film_rim(matched: Matched, sides: Sides) -> list[Array]:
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


def _placement(matched: Matched, points: Array, groups: dict[str, Group]) -> tuple[Array, Array]:
    """The rotation, or reflection, and the origin of padfilm's own axes."""
    sides = Sides.of(groups)
    inlet, outlet, *faces = _film_rim(matched, sides)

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


def _walls(
    matched: Matched,
    points: Array,
    sides: Sides,
    chosen: dict[str, Array],
    bodies: dict[str, Solid],
    solids: tuple[Solid, Solid],
    warnings: list[str],
) -> dict[str, Wall]:
    """Give each outer side one condition, and add the sides of each condition to `chosen`."""
    file, gmsh = matched.case, matched.gmsh
    free, walls = sides.outer & ~chosen[INLET] & ~chosen[OUTLET], {}

    def claim(name: str, wanted: Array, wall: Wall | None) -> bool:
        wanted = wanted & free
        free[wanted] = False
        if wall is not None and wanted.any():
            chosen[name], walls[name] = wanted, wall
        return bool(wanted.any())

    for solid, face in zip(solids, (UPPER_FACE, LOWER_FACE), strict=True):
        if solid.layers and (loose := chosen[face] & sides.outer).any():
            raise CaseError(
                f"the film is not joined to the {solid.name}, {matched.place(sides.ends[loose][0])}. {JOIN}"
            )
        if not solid.layers and not sides.outer[chosen[face]].all():
            raise CaseError(f"{solid.name}.face replaces the solid, but one is meshed there. Remove one of the two.")
    for name, wall in file.boundaries.items():
        wanted = np.isin(sides.keys, matched.members(1, name))
        if not wanted.any() or not free[wanted].all():
            raise CaseError(
                f"boundaries.{name} must lie on outer walls that have no other named condition. Check that line group."
            )
        claim(f"boundaries.{name}", wanted, wall)
    for tag in matched.unused(1, ["inlet", "outlet", *file.boundaries]):
        label = gmsh.label(1, tag)
        plain = any(word in canonical(label) for word in ("wall", "back", "leading", "trailing"))
        if not plain and (free & ~sides.rim & np.isin(sides.keys, gmsh.lines[tag])).any():
            warnings.append(
                f'mesh.file: the line group "{label}" has no [boundaries.{label}], so it is an ordinary wall.'
            )

    for solid, face, outward in zip(solids, (UPPER_FACE, LOWER_FACE), (1, -1), strict=True):
        claim(f"{solid.name}.face", chosen[face], solid.face)
        names = [name for name, body in bodies.items() if body is solid]
        if not names:
            continue
        mine = np.isin(sides.region, names)
        where = _sides_of(points[:, sides.ends], mine, outward, np.ptp(points[1, sides.ends[sides.rim]]))
        if solid.moving:
            claim("", where["leading"] | where["trailing"], None)
            if (mine & sides.outer & ~where["level"] & ~where["leading"] & ~where["trailing"]).any():
                raise CaseError(
                    'a moving collar must be a plain slab. Draw it so, or write collar.motion = "stationary".'
                )
        for side, wall in solid.sides.items():
            tags = [tag for name in (side, f"{solid.name}_{side}") for tag in gmsh.find(1, name)]
            named = mine & np.isin(
                sides.keys, np.concatenate([[], *(gmsh.lines[tag] for tag in tags)]).astype(np.int64)
            )
            if not claim(f"{solid.name}.{side}", named if named.any() else where[side], wall):
                raise CaseError(
                    f'no wall was found for {solid.name}.{side}. Put it in a line group "{solid.name}_{side}".'
                )
        for name in names:
            own = file.regions[name].sides if name in file.regions else {}
            claim(f"{name}.walls", sides.region == name, own.get("walls", solid.walls))
    return walls


def _sides_of(ends: Array, mine: Array, outward: int, slack: float) -> dict[str, Array]:
    """A solid's sides by their place. `slack` allows for a pad that is tilted with its film."""
    x, y = ends[0], outward * ends[1]
    slack += _TOLERANCE * np.ptp(x)
    level = np.ptp(y, axis=1) < 0.05 * np.ptp(x, axis=1)
    upright = np.ptp(x, axis=1) < 0.05 * np.ptp(y, axis=1)
    return {
        "level": mine & level,
        "back": mine & level & (y.min(axis=1) > y[mine].max() - slack),
        "leading": mine & upright & (x.max(axis=1) < x[mine].min() + slack),
        "trailing": mine & upright & (x.min(axis=1) > x[mine].max() - slack),
    }


def _with_columns(mesh: Mesh, halved: bool, flat_collar: bool) -> Domain:
    """Measure the gap, and lay a grid of columns through the film for its flow."""
    (x, y), upper, lower = mesh.points, _outline(mesh, UPPER_FACE, 1), _outline(mesh, LOWER_FACE, -1)
    length = lower[0, -1]

    def gap(at: Array) -> Array:
        return np.asarray(np.interp(at, *upper) - np.interp(at, *lower))

    if gap(np.concatenate([upper[0], lower[0]])).min() <= 0:
        raise CaseError("its film has no thickness somewhere, or does not run from inlet to outlet. Check the groups.")
    if flat_collar and np.ptp(lower[1]) > 1e-3 * gap(upper[0]).min():
        raise CaseError("the collar's face is not flat, so it cannot slide. Draw the gap's shape on the pad's side.")
    eta = np.clip((y - np.interp(x, *lower)) / gap(x), 0, 1)
    eta[nodes_of(mesh.boundaries[LOWER_FACE])], eta[nodes_of(mesh.boundaries[UPPER_FACE])] = 0.0, 1.0

    # The columns are far finer than a usual mesh, so that they add no error to speak of.
    density, bends = 1 + halved, kinks(upper[0] / length, gap(upper[0]), most=200)
    cuts = Grading(1e-3, 0.1, even=8.0).edges(60 * density, bends[(bends > SLIVER / 2) & (bends < 1 - SLIVER / 2)])
    plan = rectangle([cuts], [length], 2)
    levels = Levels(with_midpoints(Grading(0.05, 0.05).edges(12 * density), 2), 2)
    film = nodes_of(mesh.regions[FILM])
    from_plan = interpolation(plan.flat[0], 2, x)
    from_levels = sparse.diags_array(np.isin(np.arange(mesh.size), film) * 1.0) @ interpolation(levels.eta, 2, eta)
    to_columns = (
        _nearest_where_missed(mesh, np.array([x / length, eta]), plan.axes[0], levels.eta) if flat_collar else None
    )
    return Domain(
        mesh, {}, {}, plan, levels, gap(plan.flat[0]), eta, from_plan, _row_products(from_plan, from_levels), to_columns
    )


def _inlet_mixing(mesh: Mesh) -> Array:
    x, inlet = mesh.points[0], nodes_of(mesh.boundaries[INLET])
    touching = [x[block.nodes[np.isin(block.nodes, inlet).any(axis=1)]] for block in mesh.regions[FILM]]
    first = np.concatenate([np.ptp(each, axis=1) for each in touching]).max()
    return np.asarray(INLET_MIXING * np.clip(first - x, 0, first))


def _outline(mesh: Mesh, face: str, outward: int) -> Array:
    """A face as points in ascending x. A step's riser leans by a sliver, into the wider gap."""
    nodes = np.concatenate([block.nodes for block in mesh.boundaries[face]])
    x, y = mesh.points[:, nodes]
    length, span = np.ptp(x), x[:, 1] - x[:, 0]
    if (outward * span > _TOLERANCE * length).any():
        raise CaseError("a face of its film overhangs. Draw each face so that it has one height at each x.")
    riser = np.abs(span) <= _TOLERANCE * length
    if riser.any():
        riser_x, riser_y = x[riser].ravel(), outward * y[riser].ravel()
        far = ((np.abs(x[..., None] - riser_x) <= _TOLERANCE * length) & (outward * y[..., None] > riser_y)).any(axis=2)
        x = x + far * SLIVER * length * np.sign(x.mean(axis=1, keepdims=True) - x)
    places, first = np.unique(x[~riser], return_index=True)
    return np.array([places, y[~riser].ravel()[first]])


def _nearest_where_missed(mesh: Mesh, shares: Array, along: Array, across: Array) -> Sparse:
    """Sample the film at the columns; a point that no cell covers, at a slanted end, takes the nearest node."""
    matrix, film = sampler(shares, mesh.regions[FILM], along, across), nodes_of(mesh.regions[FILM])
    missed = np.flatnonzero(np.diff(matrix.indptr) == 0)
    places = np.array([along[missed // len(across)], across[missed % len(across)]])
    nearest = film[((shares[:, film, None] - places[:, None]) ** 2).sum(axis=0).argmin(axis=0)]
    return matrix + sparse.csr_array((np.ones(len(missed)), (missed, nearest)), shape=matrix.shape)


def _row_products(first: Sparse, second: Sparse) -> Sparse:
    """The Kronecker product of each row of one matrix with the same row of the other."""
    wide, narrow = first.shape[1], second.shape[1]
    repeat = sparse.kron(sparse.eye_array(wide), np.ones((1, narrow)), format="csr")
    tile = sparse.kron(np.ones((1, wide)), sparse.eye_array(narrow), format="csr")
    return sparse.csr_array((first @ repeat).multiply(second @ tile))


def _constant_along_x(mesh: Mesh, nodes: Array) -> Sparse:
    """Tie a fast collar's nodes to those of its leading end, by their depth."""
    x, y = mesh.points[:, nodes]
    depth = np.round(y / np.ptp(y), 7)
    end = np.flatnonzero(x < x.min() + 1e-6 * np.ptp(x))
    depths, first = np.unique(depth[end], return_index=True)
    if len(depths) < 2:
        raise CaseError('a moving collar must have square ends. Draw it so, or write collar.motion = "stationary".')
    return tie(mesh.size, nodes, nodes[end[first]], interpolation(depths, 1, depth))
