"""A file's named sets as volumes, which share out the cells, and as surfaces of the skin."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from padfilm.arrays import Array
from padfilm.errors import CaseError
from padfilm.mesh.mesh import Block, Group, nodes_of
from padfilm.mesh.solid.facets import Facets, chosen
from padfilm.mesh.solid.listing import place
from padfilm.mesh.topology import corners

WHOLE = "pad"  # the one volume of a file that names none


def told_apart(
    cells: Sequence[Block], sets: Mapping[str, Array], node_sets: Mapping[str, Array]
) -> tuple[dict[str, Array], dict[str, Array]]:
    """The sets of cells that stand for volumes, and those of nodes that may stand for surfaces.

    Writers list a volume's nodes beside its cells, and the cells along a surface beside its nodes.
    """
    if not node_sets:
        return dict(sets), {}
    count = sum(len(block.nodes) for block in cells)

    def ends(own: Array) -> Array:
        return _corner_nodes(chosen(cells, np.bincount(own, minlength=count) > 0))

    every = ends(np.arange(count))
    of_nodes = {name.casefold(): np.intersect1d(nodes, every) for name, nodes in node_sets.items()}
    of_cells = {name: ends(own) for name, own in sets.items()}
    solid = {name: own for name, own in of_cells.items() if np.isin(own, of_nodes.get(name.casefold(), own)).all()}
    filled = {own.tobytes() for own in (every, *solid.values())}
    return {name: sets[name] for name in solid}, {
        name: nodes for name, nodes in node_sets.items() if of_nodes[name.casefold()].tobytes() not in filled
    }


def _corner_nodes(cells: Sequence[Block]) -> Array:
    return nodes_of(Block(block.element, corners(block)) for block in cells)


def volumes(
    sets: Mapping[str, Array], centres: Array, known: Callable[[str], bool], warnings: list[str]
) -> tuple[list[str], Array]:
    """The volumes' names, and the number of each cell's.

    A cell takes the smallest set that holds it, so that a set of all does no harm. Known sets come before others.
    """
    owner = np.full(centres.shape[1], -1 if sets else 0)
    names = sorted(sets, key=lambda name: (not known(name), len(sets[name])))
    for number, name in enumerate(names):
        cells = sets[name]
        free = owner[cells] < 0
        rivals = [names[each] for each in np.unique(owner[cells[~free]])]
        for rival in rivals:
            # Of two sets on the same cells, neither is the finer. That matters only if the case knows both.
            shared = np.intersect1d(sets[rival], cells, assume_unique=True)
            clash = len(shared) < len(sets[rival]) or (known(name) and len(shared) == len(cells))
            if clash and known(rival) == known(name) and (known(name) or free.any()):
                raise CaseError(
                    f'{len(shared):,} of its cells are in both the volumes "{rival}" and "{name}", '
                    f"as at {place(centres[:, shared[0]])}. Put each cell in one."
                )
        if rivals and not known(name) and any(known(each) and len(sets[each]) > len(cells) for each in rivals):
            warnings.append(f'its set "{name}" has no material, so its cells take that of "{rivals[0]}".')
        owner[cells[free]] = number
    if (left := owner < 0).any():
        raise CaseError(
            f"{left.sum():,} of its cells are in no named volume, as at {place(centres[:, left.argmax()])}. "
            f"Name every volume. Those named are: {', '.join(sets)}."
        )
    return names or [WHOLE], owner


def surfaces(
    points: Array, facets: Facets, listed: Mapping[str, Array], node_sets: Mapping[str, Array], warnings: list[str]
) -> dict[str, Group]:
    """`listed` holds the keys of each surface's facets. A set of nodes stands for the outer facets that it covers."""
    found, outer = {}, facets.outer
    for name, wanted in listed.items():
        own = facets.find(wanted)
        if (stray := own < 0).any():
            first = wanted[stray.argmax()]
            raise CaseError(
                f'{stray.sum():,} of the {len(own):,} facets of its surface "{name}" belong to no cell, as at '
                f"{place(points[:, first[first >= 0]])}. Put the volume behind it in a group too: "
                "Gmsh saves only what is in a physical one."
            )
        mask = outer & (np.bincount(own, minlength=len(outer)) > 0)
        if not outer[own].all():
            part = "part of " if mask.any() else ""
            warnings.append(f'{part}its surface "{name}" lies inside the solid, where no wall can be, and is left out.')
        found[name] = chosen(facets.blocks, mask)
    whole = chosen(facets.blocks, outer)
    found |= {name: _covered(whole, nodes) for name, nodes in node_sets.items() if name not in listed}
    return {name: group for name, group in found.items() if group}


def _covered(skin: Sequence[Block], nodes: Array) -> Group:
    """Nodes on edges tell a facet of the surface from one that only spans it, if the set holds any."""
    within = np.isin(nodes, _corner_nodes(skin)).all()
    # No file has the node in the middle of a quadrilateral that a hexahedron of 20 nodes was given.
    rows = [corners(block) if within else block.nodes[:, :8] for block in skin]
    return chosen(skin, np.concatenate([np.isin(each, nodes).all(axis=1) for each in rows]))
