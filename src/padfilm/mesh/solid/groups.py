"""A file's named sets as volumes, which share out the cells, and as surfaces of the skin."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from padfilm.arrays import Array
from padfilm.errors import CaseError
from padfilm.mesh.mesh import Block, Group
from padfilm.mesh.solid.facets import Facets, chosen
from padfilm.mesh.solid.listing import place

WHOLE = "pad"  # the one volume of a file that names none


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
                f"{place(points[:, first[first >= 0]])}. Mesh the surface with its volume, and save both."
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
    # Nodes that were added to a hexahedron's facets are in no set.
    return chosen(skin, np.concatenate([np.isin(block.nodes[:, :8], nodes).all(axis=1) for block in skin]))
