"""The sections of a Gmsh file, 2.2 or 4.1, text or binary: its nodes, its elements and their physical groups."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

import numpy as np

from padfilm.arrays import Array
from padfilm.errors import CaseError

# Gmsh's number for each type of element: its name, its dimension and its count of nodes.
TYPES = {
    15: ("vertex", 0, 1),
    1: ("line", 1, 2),
    8: ("line3", 1, 3),
    2: ("triangle", 2, 3),
    9: ("triangle6", 2, 6),
    3: ("quad", 2, 4),
    16: ("quad8", 2, 8),
    10: ("quad9", 2, 9),
    4: ("tetra", 3, 4),
    11: ("tetra10", 3, 10),
    5: ("hexahedron", 3, 8),
    17: ("hexahedron20", 3, 20),
    12: ("hexahedron27", 3, 27),
    6: ("wedge", 3, 6),
    18: ("wedge15", 3, 15),
    13: ("wedge18", 3, 18),
    7: ("pyramid", 3, 5),
    19: ("pyramid13", 3, 13),
    14: ("pyramid14", 3, 14),
}
_AGAIN = "Open it in Gmsh and export it as version 4.1 or 2.2: gmsh OLD.msh -save -format msh41 -o NEW.msh"
_SECTION = re.compile(rb"\$(\w{1,60})[ \t]*\r?\n")
_CHUNK = 1 << 22  # bytes of text that are split at a time


class DamageError(ValueError):
    """What is wrong with the file's structure."""


@dataclass(frozen=True)
class Elements:
    type: int
    nodes: Array  # by their tags, (element, node)
    groups: tuple[int, ...]


@dataclass
class Msh:
    tags: list[Array] = field(default_factory=list)
    points: list[Array] = field(default_factory=list)  # (node, 3)
    elements: list[Elements] = field(default_factory=list)
    names: bytes = b""  # the body of $PhysicalNames


def read_msh(content: bytes) -> Msh:
    """Raises CaseError for a file of another format, and DamageError for a broken one."""
    sections: dict[str, list[bytes]] = {}
    for name, body in _sections(content):
        sections.setdefault(name, []).append(body)
    if "NOD" in sections:
        raise CaseError(f"it is in the old format MSH 1. {_AGAIN}")
    header = re.match(rb"\s*([0-9.]{1,8})\s+([01])\s+([48])[ \t\r]*\n?", sections.get("MeshFormat", [b""])[0])
    if header is None:
        raise CaseError("it is not a Gmsh mesh. Export the mesh from Gmsh as a .msh file.")
    version = header[1].decode()
    if version not in ("2", "2.0", "2.1", "2.2", "4.1"):
        age = "the old format" if version < "4.1" else "the unknown format"
        raise CaseError(f"it is in {age} MSH {'4.0' if version == '4' else version}. {_AGAIN}")
    order = None if header[2] == b"0" else "<" if header.string[header.end() :].startswith(b"\1") else ">"
    for name in ("Nodes", "Elements"):
        if name not in sections and f"Parametric{name}" not in sections:
            raise DamageError(f"it has no ${name} section")

    found = Msh(names=b"\n".join(sections.get("PhysicalNames", [])))
    if version != "4.1":
        for parametric, name in enumerate(("Nodes", "ParametricNodes")):
            for body in sections.get(name, []):
                _nodes_2(found, body, order, bool(parametric))
        for body in sections["Elements"]:
            _elements_2(found, body, order)
        return found

    def streams(name: str) -> Iterator[_Stream]:
        return (_Stream(name, body, order, int(header[3])) for body in sections.get(name, []))

    groups: dict[tuple[int, int], tuple[int, ...]] = {}
    for name in ("Entities", "PartitionedEntities"):
        for stream in streams(name):
            groups |= _entities(stream, partitioned=name != "Entities")
    for stream in streams("Nodes"):
        _nodes_4(found, stream)
    for stream in streams("Elements"):
        _elements_4(found, stream, groups)
    return found


def places(tags: Array, wanted: Array) -> Array:
    """Where the nodes of some cells stand among the sorted tags."""
    found = np.searchsorted(tags, wanted)
    if (found == len(tags)).any() or (tags[found] != wanted).any():
        raise DamageError("a cell refers to a node that is not there")
    return np.asarray(found)


def _sections(content: bytes) -> Iterator[tuple[str, bytes]]:
    """Each section's name and body, so that what stands within one is never taken for another."""
    at = 0
    while opening := _SECTION.search(content, at):
        name, start = opening[1], opening.end()
        closing = b"\n$END" + name if name.isupper() else b"\n$End" + name
        end = content.find(closing, start - 1)
        if end < 0:
            if name in (b"MeshFormat", b"PhysicalNames", b"Entities", b"Nodes", b"Elements"):
                raise DamageError(f"it ends within its ${name.decode()} section")
            return  # a view that was cut short takes nothing from the mesh
        yield name.decode(), content[start:end]
        at = end + len(closing)


def numbers_in(section: str, text: bytes) -> Array:
    parts, start = [np.zeros(0)], 0
    while start < len(text):
        stop = text.find(b"\n", start + _CHUNK) + 1 or len(text)
        try:
            parts.append(np.fromiter(map(float, text[start:stop].split()), float))
        except ValueError:
            raise DamageError(f"its {section} section holds something that is not a number") from None
        start = stop
    return np.concatenate(parts)


def whole(numbers: Array) -> Array:
    if not ((np.abs(numbers) < 2**53) & (numbers == np.round(numbers))).all():
        raise DamageError("a count or a tag is not a whole number")
    return numbers.astype(np.int64)


class _Stream:
    """The numbers of a section, one after another."""

    def __init__(self, name: str, body: bytes, order: str | None, size: int) -> None:
        self._name, self._at = name, 0
        self._numbers = numbers_in(f"${name}", body) if order is None else None
        self._body, self._types = body, {"int": f"{order}i4", "size": f"{order}i{size}", "real": f"{order}f8"}

    def take(self, kind: str, count: int) -> Array:
        step, size = (
            (1, len(self._numbers)) if self._numbers is not None else (int(self._types[kind][-1]), len(self._body))
        )
        start, self._at = self._at, self._at + step * count
        if not start <= self._at <= size:
            raise DamageError(f"its ${self._name} section holds less than it announces")
        if self._numbers is None:
            return np.frombuffer(self._body, self._types[kind], count, start).astype(
                float if kind == "real" else np.int64
            )
        return self._numbers[start : self._at] if kind == "real" else whole(self._numbers[start : self._at])

    def one(self, kind: str = "size") -> int:
        return int(self.take(kind, 1)[0])

    def finish(self) -> None:
        if self._body[self._at :].strip() if self._numbers is None else self._at < len(self._numbers):
            raise DamageError(f"its ${self._name} section holds more than it announces")


def _entities(stream: _Stream, partitioned: bool) -> dict[tuple[int, int], tuple[int, ...]]:
    """The physical groups of each point, curve, surface and volume."""
    if partitioned:
        stream.one()
        stream.take("int", 2 * stream.one())  # the ghosts
    groups = {}
    for dimension, count in enumerate(stream.take("size", 4).tolist()):
        for _ in range(count):
            tag, parent = stream.one("int"), dimension
            if partitioned:
                parent = int(stream.take("int", 2)[0])
                stream.take("int", stream.one())
            stream.take("real", 6 if dimension else 3)
            own = tuple(np.abs(stream.take("int", stream.one())).tolist())
            groups[dimension, tag] = own if parent == dimension else ()  # else it only parts two partitions
            stream.take("int", stream.one() if dimension else 0)
    stream.finish()
    return groups


def _nodes_4(found: Msh, stream: _Stream) -> None:
    for _ in range(stream.take("size", 4)[0]):
        (dimension, _, parametric), count = stream.take("int", 3).tolist(), stream.one()
        if not 0 <= dimension <= 3:
            raise DamageError("a block of its nodes has no dimension")
        width = 3 + dimension * bool(parametric)
        found.tags.append(stream.take("size", count))
        found.points.append(stream.take("real", count * width).reshape(count, width)[:, :3])
    stream.finish()


def _elements_4(found: Msh, stream: _Stream, groups: dict[tuple[int, int], tuple[int, ...]]) -> None:
    for _ in range(stream.take("size", 4)[0]):
        (dimension, entity, kind), count = stream.take("int", 3).tolist(), stream.one()
        width = 1 + _count_of_nodes(kind)
        nodes = stream.take("size", count * width).reshape(count, width)[:, 1:]
        found.elements.append(Elements(kind, nodes, groups.get((dimension, entity), ())))
    stream.finish()


def _counted(name: str, body: bytes) -> tuple[int, bytes]:
    first, _, rest = body.lstrip().partition(b"\n")
    if not (first.strip().isdigit() and len(first) < 20):
        raise DamageError(f"its ${name} section does not begin with a count")
    return int(first), rest


def _text_rows(name: str, text: bytes, count: int, least: int) -> tuple[Array, Array, Array]:
    """The numbers of lines of unequal length, where each line starts among them, and how many it has."""
    codes = np.frombuffer(text, np.uint8)
    words = np.flatnonzero(np.diff((codes > 32).view(np.int8), prepend=np.int8(0)) == 1)
    lengths = np.diff(np.searchsorted(words, np.flatnonzero(codes == 10)), prepend=0, append=len(words))
    numbers, lengths = numbers_in(f"${name}", text), lengths[lengths > 0]
    if len(lengths) != count or lengths.min(initial=least) < least or lengths.sum() != len(numbers):
        raise DamageError(f"its ${name} section does not hold the {count:,} lines that it announces")
    return numbers, lengths.cumsum() - lengths, lengths


def _runs(name: str, body: bytes, order: str, key: slice, length: Callable[[list[int]], int]) -> Iterator[Array]:
    """Runs of binary records, as rows of 4-byte words. Those at `key` are alike in a run, and give the length."""
    words, at = np.frombuffer(body, f"{order}i4", len(body) // 4), 0
    while at < len(words):
        head = words[at + key.start : at + key.stop]
        size = length(head.tolist()) if len(head) == key.stop - key.start else 0
        if not key.stop <= size <= len(words) - at:
            raise DamageError(f"its ${name} section holds less than it announces")
        rows, alike = words[at : at + (len(words) - at) // size * size].reshape(-1, size), 1
        while alike < len(rows):  # the window doubles, so that short runs stay cheap
            same = (rows[alike : 2 * alike, key] == head).all(axis=1)
            alike += len(same) if same.all() else int(same.argmin())
            if not same.all():
                break
        yield rows[:alike]
        at += alike * size


def _nodes_2(found: Msh, body: bytes, order: str | None, parametric: bool) -> None:
    count, body = _counted("Nodes", body)
    if order is None:
        numbers, starts, _ = _text_rows("Nodes", body, count, 4)
        found.tags.append(whole(numbers[starts]))
        found.points.append(numbers[starts[:, None] + [1, 2, 3]])
        return
    # A parametric node goes on with its entity's dimension and tag, and a coordinate for each of one or two dimensions.
    key = slice(7, 8) if parametric else slice(0, 0)
    runs = list(_runs("Nodes", body, order, key, lambda head: 9 + 2 * (head[0] % 3) if head else 7))
    if sum(map(len, runs)) != count:
        raise DamageError(f"its $Nodes section does not hold the {count:,} nodes that it announces")
    found.tags += [rows[:, 0].astype(np.int64) for rows in runs]
    found.points += [np.ascontiguousarray(rows[:, 1:7]).view(f"{order}f8").astype(float) for rows in runs]


def _elements_2(found: Msh, body: bytes, order: str | None) -> None:
    count, body = _counted("Elements", body)
    parts = []  # each a type, the first tag of each element, and their nodes
    if order is None:
        numbers, starts, lengths = _text_rows("Elements", body, count, 4)
        numbers = whole(numbers)
        for kind in np.unique(numbers[starts + 1]).tolist():
            chosen, width = numbers[starts + 1] == kind, _count_of_nodes(kind)
            first, tags = starts[chosen], numbers[starts[chosen] + 2]
            if (tags < 0).any() or (lengths[chosen] != 3 + tags + width).any():
                raise DamageError("an element has too few or too many nodes")
            parts.append(
                (kind, numbers[first + 3] * (tags > 0), numbers[(first + 3 + tags)[:, None] + np.arange(width)])
            )
    else:

        def length(head: list[int]) -> int:
            kind, following, tags = head
            return 3 + following * (1 + tags + _count_of_nodes(kind)) if following > 0 and tags >= 0 else 0

        for run in _runs("Elements", body, order, slice(0, 3), length):
            kind, following, tags = run[0, :3].tolist()
            rows = run[:, 3:].reshape(len(run) * following, -1).astype(np.int64)
            parts.append((kind, rows[:, 1] * (tags > 0), rows[:, 1 + tags :]))
        if sum(len(nodes) for _, _, nodes in parts) != count:
            raise DamageError(f"its $Elements section does not hold the {count:,} elements that it announces")
    for kind, groups, nodes in parts:
        ranked = np.argsort(groups, kind="stable")
        tags, cuts = np.unique(groups[ranked], return_index=True)
        pieces = zip(np.abs(tags).tolist(), np.split(nodes[ranked], cuts[1:]), strict=True)
        found.elements += [Elements(kind, piece, (tag,) if tag else ()) for tag, piece in pieces]


def _count_of_nodes(kind: int) -> int:
    if kind in TYPES:
        return TYPES[kind][2]
    if not 0 < kind <= 140:
        raise DamageError("an element is of no known type")
    raise CaseError(f"it holds cells of a higher order (Gmsh's type {kind}). Give cells of order 1 or 2.")
