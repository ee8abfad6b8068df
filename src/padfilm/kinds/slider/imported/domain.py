"""A mesh file as a domain.

The mesh is moved so that the inlet's lower corner is the origin, x follows the oil and y points to the pad.
"""

from dataclasses import replace

import numpy as np

from padfilm.arrays import Array, Sparse
from padfilm.bearing.geometry.domain import Domain, medium
from padfilm.bearing.geometry.stack import check_size
from padfilm.case.files import decode
from padfilm.case.records import Resolution, Solid
from padfilm.errors import CaseError
from padfilm.heat.problem import FILM, INLET, LOWER_FACE, OUTLET, UPPER_FACE
from padfilm.kinds.slider.imported.columns import inlet_mixing, with_columns
from padfilm.kinds.slider.imported.groups import Matched, regions, turned
from padfilm.kinds.slider.imported.sides import Sides, film_rim, own_axes
from padfilm.kinds.slider.imported.walls import wall_conditions
from padfilm.kinds.slider.mesh_file import MeshFile
from padfilm.mesh.frames import Frame
from padfilm.mesh.gmsh import read_gmsh
from padfilm.mesh.mesh import Mesh, nodes_of
from padfilm.mesh.spacing import interpolation
from padfilm.mesh.ties import tie
from padfilm.mesh.topology import remeshed


def imported_domain(
    file: MeshFile, pad: Solid, collar: Solid, resolution: Resolution, flat_collar: bool = False
) -> Domain:
    try:
        return _domain(Matched(read_gmsh(file.content, decode), file), pad, collar, resolution, flat_collar)
    except CaseError as error:
        raise CaseError(f"mesh.file: {file.name}: {error}") from None


def _domain(matched: Matched, pad: Solid, collar: Solid, resolution: Resolution, flat_collar: bool) -> Domain:
    file, halved = matched.case, resolution.cells["split"] > 1
    groups, warnings = regions(matched, (pad, collar))
    check_size(sum(len(each.nodes) for each in matched.gmsh.blocks) * (resolution.order * (1 + halved)) ** 2, 2)
    points = matched.gmsh.points * file.unit
    groups = turned(matched, points, groups)
    rotation, origin = own_axes(matched, points, groups)
    points = rotation @ (points - origin[:, None])
    if np.linalg.det(rotation) < 0:
        groups = turned(matched, points, groups)

    sides = Sides.of(groups)
    inlet, outlet, *chains = film_rim(matched, sides)
    lower, upper = sorted(chains, key=lambda chain: points[1, sides.ends[chain]].mean())
    chosen = {INLET: inlet, OUTLET: outlet, UPPER_FACE: upper, LOWER_FACE: lower}
    floor = points[1, sides.ends[lower]].max()
    bodies = {
        name: pad if points[1, nodes_of(group)].mean() > floor else collar
        for name, group in groups.items()
        if name != FILM
    }
    walls = wall_conditions(matched, points, sides, chosen, bodies, (pad, collar), warnings)
    boundaries = {name: sides.group(each) for name, each in chosen.items()}
    mesh = remeshed(Mesh(points, groups, boundaries, 1), resolution.order, halved)

    layers = {name: file.regions.get(name, solid).layers[0] for name, solid in bodies.items()}
    moving = [block for name, solid in bodies.items() if solid.moving for block in mesh.regions[name]]
    domain = with_columns(mesh, halved, flat_collar)
    return replace(
        domain,
        solids={name: medium(layer) for name, layer in layers.items()},
        walls=walls,
        ties=_constant_along_x(mesh, nodes_of(moving)) if moving else None,
        fast_runner=bool(moving),
        frame=_frame(matched, rotation, origin),
        mixing=inlet_mixing(mesh) if mesh.order == 2 else None,
        layers={each.name: {name: layers[name] for name in bodies if bodies[name] is each} for each in (pad, collar)},
        warnings=tuple(warnings),
    )


def _frame(matched: Matched, rotation: Array, origin: Array) -> Frame:
    normal = matched.gmsh.normal
    turn = np.column_stack([np.insert(rotation.T, normal, 0.0, axis=0), np.eye(3)[normal]])
    return Frame(turn, np.insert(origin, normal, matched.gmsh.level * matched.case.unit))


def _constant_along_x(mesh: Mesh, nodes: Array) -> Sparse:
    """Tie a fast collar's nodes to those of its leading end, by their depth."""
    x, y = mesh.points[:, nodes]
    depth = np.round(y / np.ptp(y), 7)
    end = np.flatnonzero(x < x.min() + 1e-6 * np.ptp(x))
    depths, first = np.unique(depth[end], return_index=True)
    if len(depths) < 2:
        raise CaseError('a moving collar must have square ends. Draw it so, or write collar.motion = "stationary".')
    return tie(mesh.size, nodes, nodes[end[first]], interpolation(depths, 1, depth))
