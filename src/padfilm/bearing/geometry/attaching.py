"""Puts a pad with a mesh of its own on a film."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from scipy import sparse

from padfilm.arrays import Sparse
from padfilm.bearing.geometry.domain import Domain, medium
from padfilm.bearing.geometry.meshed import FACE, Attached, MeshedPad
from padfilm.heat.problem import UPPER_FACE
from padfilm.mesh.mesh import Block, Group, nodes_of
from padfilm.mesh.mortar import projection
from padfilm.mesh.ties import tie


def with_pad(bare: Domain, name: str, pad: MeshedPad) -> Domain:
    """`bare` ends at the film's upper face, whose temperatures now follow the pad's and whose heat goes into it."""
    grid, own, height = bare.mesh, pad.mesh, float(bare.gap[0])
    first, size = grid.size, grid.size + own.size

    def renumbered(named: Mapping[str, Group]) -> dict[str, Group]:
        return {key: tuple(Block(each.element, each.nodes + first) for each in group) for key, group in named.items()}

    def longer(matrix: Sparse) -> Sparse:
        return sparse.vstack([matrix, sparse.csr_array((own.size, matrix.shape[1]))], format="csr")

    mesh = replace(
        grid,
        points=np.hstack([grid.points, own.points + np.array([[0.0], [0.0], [height]])]),
        regions={**grid.regions, **renumbered(own.regions)},
        boundaries={**grid.boundaries, **renumbered(own.boundaries)},
    )
    to_plan = projection(bare.plan, own.points[:2], own.boundaries[FACE], pad.rim)
    ties = tie(size, nodes_of(grid.boundaries[UPPER_FACE]), np.arange(first, size), to_plan)
    if bare.ties is not None:
        ties = ties @ sparse.block_diag([bare.ties, sparse.eye_array(own.size)], format="csr")
    return replace(
        bare,
        mesh=mesh,
        solids={**bare.solids, **{region: medium(layer) for region, layer in pad.layers.items()}},
        walls={**{key: wall for key, wall in bare.walls.items() if key != UPPER_FACE}, **pad.walls},
        eta=np.pad(bare.eta, (0, own.size), constant_values=1.0),
        from_plan=longer(bare.from_plan),
        from_columns=longer(bare.from_columns),
        to_columns=longer(bare.to_columns.T).T.tocsr(),
        ties=ties,
        mixing=None if bare.mixing is None else np.pad(bare.mixing, (0, own.size)),
        layers={**bare.layers, name: pad.layers},
        attached=Attached(pad, slice(first, size), height, to_plan),
    )
