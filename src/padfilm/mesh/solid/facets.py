"""The facets of a solid's cells: which of them meet, which are its skin, and the bodies that they join."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from padfilm.arrays import Array
from padfilm.mesh.mesh import Block, Group, Mesh, nodes_of
from padfilm.mesh.topology import corners, distinct


class Facets:
    """Every facet of every cell, facing out of it. Both are counted through the blocks."""

    def __init__(self, cells: Sequence[Block]) -> None:
        self.blocks = tuple(
            Block(facet, block.nodes[:, local].reshape(-1, local.shape[1]))
            for block in cells
            for facet, local in [block.element.facets]
        )
        counts = np.concatenate([np.full(len(block.nodes), len(block.element.facets[1])) for block in cells])
        self.owner = np.repeat(np.arange(len(counts)), counts)
        self.keys = keys(self.blocks)
        _, self.number = distinct(self.keys)
        self.sharing = np.bincount(self.number)[self.number]  # how many cells have it

    @property
    def outer(self) -> Array:
        return np.asarray(self.sharing == 1)

    @property
    def pairs(self) -> Array:
        """Those that two cells share, (2, pair)."""
        inner = np.flatnonzero(self.sharing == 2)
        return inner[np.argsort(self.number[inner], kind="stable")].reshape(-1, 2).T

    def find(self, wanted: Array) -> Array:
        """A facet with each of these keys, or -1."""
        near = np.flatnonzero(np.isin(self.keys[:, -1], wanted[:, -1]))
        first, number = distinct(np.concatenate([self.keys[near], wanted]))
        return np.append(near, -1)[np.minimum(first[number[len(near) :]], len(near))]


def keys(group: Iterable[Block]) -> Array:
    """Each facet's sorted corners, (facet, 4). A triangle's begin with -1."""
    rows = [np.pad(each, ((0, 0), (4 - each.shape[1], 0)), constant_values=-1) for each in map(corners, group)]
    return np.sort(np.concatenate([np.zeros((0, 4), int), *rows]), axis=1)


def split(blocks: Sequence[Block], values: Array) -> Iterator[tuple[Block, Array]]:
    """Each block with its own of some values, which are counted through them all."""
    return zip(blocks, np.split(values, np.cumsum([len(block.nodes) for block in blocks])[:-1]), strict=True)


def chosen(blocks: Sequence[Block], mask: Array) -> Group:
    """Some cells or facets, counted through the blocks, as one block of each type."""
    taken = [Block(block.element, block.nodes[own]) for block, own in split(blocks, mask) if own.any()]
    return tuple(
        Block(element, np.concatenate([block.nodes for block in taken if block.element is element]))
        for element in dict.fromkeys(block.element for block in taken)
    )


def skin(mesh: Mesh, without: Iterable[Block] = ()) -> Group:
    """The outer facets, facing out, but for those given."""
    facets = Facets(mesh.blocks)
    return chosen(facets.blocks, facets.outer & ~np.isin(np.arange(len(facets.keys)), facets.find(keys(without))))


def bodies(mesh: Mesh) -> list[Mesh]:
    """The parts that share no facet, each with its own nodes and with those groups that it has."""
    facets = Facets(mesh.blocks)
    size = facets.owner[-1] + 1
    links = sparse.coo_array((np.ones(facets.pairs.shape[1]), tuple(facets.owner[facets.pairs])), shape=(size, size))
    count, body = connected_components(links, directed=False)
    if count == 1:
        return [mesh]
    sizes = [sum(len(block.nodes) for block in group) for group in mesh.regions.values()]
    of_regions = np.split(body, np.cumsum(sizes)[:-1])
    of_boundaries = [body[facets.owner[facets.find(keys(group))]] for group in mesh.boundaries.values()]

    def one(number: int) -> Mesh:
        regions, boundaries = (
            {
                name: chosen(group, own == number)
                for (name, group), own in zip(named.items(), owners, strict=True)
                if number in own
            }
            for named, owners in ((mesh.regions, of_regions), (mesh.boundaries, of_boundaries))
        )
        return compacted(Mesh(mesh.points, regions, boundaries, mesh.order))

    return [one(number) for number in range(count)]


def compacted(mesh: Mesh) -> Mesh:
    """Without the nodes that no cell has."""
    used = nodes_of(mesh.blocks)
    regions, boundaries = (
        {
            name: tuple(Block(block.element, np.searchsorted(used, block.nodes)) for block in group)
            for name, group in named.items()
        }
        for named in (mesh.regions, mesh.boundaries)
    )
    return Mesh(mesh.points[:, used], regions, boundaries, mesh.order)
