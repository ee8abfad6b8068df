"""The groups of a Gmsh file, matched to a case: which cell is which solid, and where the film opens."""

from dataclasses import dataclass

import numpy as np

from padfilm.arrays import Array
from padfilm.case.document import canonical
from padfilm.case.records import Solid
from padfilm.case.spelling import suggestion
from padfilm.errors import CaseError
from padfilm.heat.problem import FILM
from padfilm.kinds.slider.mesh_file import MeshFile
from padfilm.mesh.gmsh import GmshFile
from padfilm.mesh.mesh import Block, Group, nodes_of
from padfilm.mesh.topology import Edges, anticlockwise, corners, pieces, repeated

JOIN = "Let neighbouring surfaces share their lines and nodes: in Gmsh, use Coherence or BooleanFragments."


@dataclass(frozen=True)
class Matched:
    """A Gmsh file under the names that a case gives its groups."""

    gmsh: GmshFile
    case: MeshFile

    def tags(self, dimension: int, name: str) -> list[int]:
        return self.find(dimension, self.case.names.get(name, name))

    def find(self, dimension: int, wanted: str) -> list[int]:
        """The groups of a name, in any letter case, or else of a number."""
        numbers, names = self.gmsh.groups(dimension), self.gmsh.names
        named = [tag for tag in numbers if canonical(names.get((dimension, tag), "")) == canonical(wanted)]
        return named or [tag for tag in numbers if str(tag) == wanted.strip()]

    def members(self, dimension: int, name: str) -> Array:
        """The cells or the edge keys of a group that must be there."""
        tags = self.tags(dimension, name)
        if not tags:
            wanted, kind = self.case.names.get(name, name), "surface" if dimension == 2 else "line"
            raise CaseError(
                f'it has no {kind} group "{wanted}". {self.gmsh.listing()} '
                f'Name one so in Gmsh, or map one in the case: mesh.names.{name} = "its name or number".'
            )
        return np.concatenate([self.gmsh.groups(dimension)[tag] for tag in tags])

    def unused(self, dimension: int, used: list[str]) -> list[int]:
        taken = {tag for name in used for tag in self.tags(dimension, name)}
        return [tag for tag in self.gmsh.groups(dimension) if tag not in taken]

    def place(self, nodes: Array) -> str:
        """Where some nodes are, in the file's own coordinates."""
        x, y = self.gmsh.points[:, nodes].mean(axis=1)
        return f"near ({x:.6g}, {y:.6g})"


def regions(matched: Matched, solids: tuple[Solid, ...]) -> tuple[dict[str, Group], list[str]]:
    """Every cell in its one region, and warnings."""
    gmsh, case = matched.gmsh, matched.case
    basic = [FILM, *(solid.name for solid in solids if solid.layers)]
    names, known = (
        [*basic, *case.regions],
        [FILM, "pad", "collar", "inlet", "outlet", *case.regions, *case.boundaries],
    )
    for name in case.names.keys() - known:
        raise CaseError(f"mesh.names.{name} maps nothing. {suggestion(name, known)}Choose from: {', '.join(known)}.")
    for name in case.regions.keys() & {FILM, "pad", "collar"}:
        raise CaseError(f"regions.{name} has a table of its own. Move its keys to [{name}].")
    owner = np.full(sum(len(block.nodes) for block in gmsh.blocks), -1)
    for index, name in enumerate(names):
        cells = matched.members(2, name)
        # A further region may lie within the pad or the collar, and then takes those cells.
        clashes = [each for each in np.unique(owner[cells]) if each >= 0 and not 0 < each < len(basic) <= index]
        if clashes:
            raise CaseError(f'the groups "{names[clashes[0]]}" and "{name}" share cells. Put each cell in one of them.')
        owner[cells] = index

    warnings = []
    for tag in matched.unused(2, names):
        label, held = gmsh.label(2, tag), owner[gmsh.surfaces[tag]]
        if (held < 0).any() and not (held == 0).any():
            raise CaseError(
                f'its surface group "{label}" has no material. Give it one under [regions.{label}], '
                "or map it in mesh.names. A solid with a face condition must not be meshed."
            )
        if len(set(held)) == 1 and held[0] > 0 and len(held) < (owner == held[0]).sum():
            warnings.append(
                f'mesh.file: the group "{label}" has no [regions.{label}], so it is part of the {names[held[0]]}.'
            )
    if (owner < 0).any():
        raise CaseError(
            f"{(owner < 0).sum()} of its cells are in no region. Add their surfaces to a group. {gmsh.listing()}"
        )

    owners = np.split(owner, np.cumsum([len(block.nodes) for block in gmsh.blocks])[:-1])
    found = {
        name: tuple(
            Block(block.element, block.nodes[of == index])
            for block, of in zip(gmsh.blocks, owners, strict=True)
            if index in of
        )
        for index, name in enumerate(names)
    }
    return {name: group for name, group in found.items() if group}, warnings


def turned(matched: Matched, points: Array, groups: dict[str, Group]) -> dict[str, Group]:
    """The regions with every cell anticlockwise. Refuses inverted cells and parts that are not joined."""
    from scipy.spatial import KDTree  # slow to import

    result: dict[str, Group] = {}
    for name, group in groups.items():
        for block in group:
            cells, folded = anticlockwise(points, block)
            if folded.any():
                raise _inverted(name, matched.place(corners(block)[folded][0]))
            result[name] = (*result.get(name, ()), cells)

    blocks = [block for group in result.values() for block in group]
    names = [name for name, group in result.items() for _ in group]
    edges = Edges.of(blocks)
    # Neighbours run along their common edge in opposite directions, unless one is flipped over the other.
    if (overlap := repeated(edges.ends[:, 0].astype(np.int64) << 32 | edges.ends[:, 1])).any():
        raise _inverted(names[edges.owner[overlap][0]], matched.place(edges.ends[overlap][0]))
    piece = pieces(edges.ends)
    if (apart := piece != piece[0]).any():
        name = names[edges.owner[apart][0]]
        raise CaseError(f'the film is not joined to "{name}", {matched.place(edges.ends[apart][0])}. {JOIN}')
    nodes = nodes_of(Block(block.element, corners(block)) for block in blocks)
    twins = KDTree(points[:, nodes].T).query_pairs(1e-11 * np.ptp(points[:, nodes]), output_type="ndarray")
    if len(twins):
        raise CaseError(f"its cells are not joined {matched.place(nodes[twins[0]])}, where two nodes coincide. {JOIN}")
    return result


def _inverted(region: str, place: str) -> CaseError:
    return CaseError(f'a cell of "{region}" is inverted or flat, {place}. Mesh that part again, with smaller cells.')
