"""An Abaqus or CalculiX input file as a listing.

meshio's reader keeps only the last part's nodes, leaves instances where their parts were drawn, drops *SURFACE,
can give a set another's cells, and refuses the second-order facets that Gmsh writes.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from padfilm.arrays import Array
from padfilm.errors import CaseError
from padfilm.mesh.elements import ELEMENTS
from padfilm.mesh.msh import DamageError, numbers_in, whole
from padfilm.mesh.solid.listing import Labelled, Listing, from_labels

_SOLID = re.compile(r"[A-Z]*3D(\d\d?)[A-Z]*")
_PLANE = re.compile(r"(?:CP[SE]|D?CAX|DC2D|S?F?M3D|R3D|D?S|STRI)([34689])\w*")
_SOLIDS = {4: "tetra", 10: "tetra10", 8: "hexahedron", 20: "hexahedron20", 27: "hexahedron20"}
_SOLIDS |= {6: "wedge", 15: "wedge", 18: "wedge", 5: "pyramid", 13: "pyramid", 14: "pyramid"}
_NOT_SOLID = re.compile(r"(?:T|R|RB|S?F?M|CONN)3D.*")  # trusses, rigid facets, membranes and connectors
_GENERATORS = ("NGEN", "NFILL", "NCOPY", "NMAP", "ELGEN", "ELCOPY")
_BY_GMSH = re.compile(r"(?:Line|Surface|Volume)\d+")  # one for each entity, beside the physical groups
_BY_CAE = re.compile(r"(?i)(?:.*_)?(?:Set-|PickedSet)\d+")
_OF_A_SIDE = re.compile(r"_.*|.*_S[1-6]")  # the elements that have one side in a surface
_LABELS = 1 << 40  # each instance has a range of labels, as it counts its nodes and elements afresh

_Key = tuple[int, str]  # a set's instance, and its name in capitals


@dataclass(frozen=True)
class _Card:
    keyword: str
    options: dict[str, str]
    body: str

    def numbers(self) -> Array:
        return numbers_in(f"*{self.keyword}", self.body.replace(",", " ").encode())

    def rows(self) -> list[list[str]]:
        return [[word.strip(' \t"') for word in line.split(",")] for line in self.body.splitlines()]


@dataclass
class _Sets:
    """The sets of nodes, or those of elements."""

    labels: Array  # of all that there are
    instances: dict[str, int]
    members: dict[_Key, Array] = field(default_factory=dict)
    spelling: dict[_Key, str] = field(default_factory=dict)

    def add(self, instance: int, name: str, labels: Array) -> None:
        key = instance, name.upper()
        self.members[key] = np.union1d(self.members.get(key, labels), labels)
        self.spelling.setdefault(key, name)

    def key(self, instance: int, word: str) -> _Key:
        prefix, _, rest = word.upper().partition(".")
        return (
            (self.instances[prefix], rest.strip('"')) if rest and prefix in self.instances else (instance, word.upper())
        )

    def named(self, instance: int, word: str) -> Array:
        """The labels that a word stands for: a set's, or a single one."""
        instance, name = key = self.key(instance, word)
        if key in self.members:
            return self.members[key]
        if not re.fullmatch(r"[0-9]{1,12}", name):
            raise DamageError(f'it refers to a set "{word[:80]}" that it does not define')
        return np.array([instance * _LABELS + int(name)])

    def read(self, instance: int, card: _Card) -> None:
        within = self.instances.get(card.options.get("INSTANCE", "").upper(), instance)
        if re.search(r"[^0-9,\s]", card.body):
            found = [self.named(within, word) for row in card.rows() for word in row if word]
        elif "GENERATE" in card.options:
            own = self.labels - within * _LABELS
            spans = (whole(replace(card, body=line).numbers()).tolist() for line in card.body.splitlines())
            found = [
                self.labels[(own >= span[0]) & (own <= span[1]) & ((own - span[0]) % max([1, *span[2:]]) == 0)]
                for span in spans
                if len(span) > 1
            ]
        else:
            found = [within * _LABELS + whole(card.numbers())]
        self.add(instance, card.options.get(card.keyword, ""), _joined(found))

    def by_name(self) -> dict[str, Array]:
        """Those of one name in several instances are one."""
        found: dict[str, list[_Key]] = defaultdict(list)
        for key in self.members:
            found[self.spelling[key].upper()].append(key)
        return {self.spelling[keys[0]]: _joined([self.members[key] for key in keys]) for keys in found.values()}


def from_abaqus(text: str) -> Listing:
    instances = _instances(list(_cards(text)))
    numbers = {head.options.get("NAME", "").upper(): number for number, (head, _) in enumerate(instances) if number}
    cards = [(number, card) for number, (_, own) in enumerate(instances) for card in own]
    cards.sort(key=lambda each: each[0] == 0)  # the assembly's sets refer to those of its instances
    nodes = [(n, card, *_nodes(n, card, instances[n][0])) for n, card in cards if card.keyword == "NODE" and card.body]
    if not nodes:
        raise CaseError("it has no *NODE section, so it is not an Abaqus input file with a mesh.")
    elements = [(n, card, each) for n, card in cards if card.keyword == "ELEMENT" and (each := _elements(n, card))]
    blocks = [each for _, _, each in elements]

    node_sets = _Sets(_joined([labels for _, _, labels, _ in nodes]), numbers)
    sets = _Sets(_joined([each.labels for each in blocks]), numbers)
    for number, card, labels, _ in nodes:
        if name := card.options.get("NSET"):
            node_sets.add(number, name, labels)
    for number, card, each in elements:
        if name := card.options.get("ELSET"):
            sets.add(number, name, each.labels)
    for number, card in cards:
        if card.keyword in ("NSET", "ELSET"):
            (node_sets if card.keyword == "NSET" else sets).read(number, card)

    surfaces, aids = _Sets(sets.labels, numbers), set()
    for number, card in cards:
        if card.keyword == "SURFACE" and (kind := card.options.get("TYPE", "ELEMENT").upper()) in ("NODE", "ELEMENT"):
            name = card.options.get("NAME", "")
            if kind == "NODE":
                node_sets.add(number, name, _joined([node_sets.named(number, row[0]) for row in card.rows()]))
            elif not card.options.keys() & {"COMBINE", "CROP"}:
                aids |= {sets.key(number, row[0]) for row in card.rows()}
                surfaces.add(number, name, _facets(number, card, sets, blocks))
    _keep_volumes(sets, aids, cards, [head for head, _ in instances], blocks)
    named = sets.by_name()
    for name, labels in surfaces.by_name().items():
        named[name] = np.union1d(named.get(name, labels), labels)
    points = np.hstack([points for *_, points in nodes])
    return from_labels(node_sets.labels, points, blocks, named, node_sets.by_name())


def _cards(text: str) -> Iterator[_Card]:
    text = re.sub(r"(?m)^[ \t]*(?:\*\*.*)?\n|^[ \t]+(?=\*)", "", text + "\n")
    for card in ("\n" + text).split("\n*")[1:]:
        head, _, body = card.partition("\n")
        while head.rstrip().endswith(",") and re.match(r"[^\n]*=|(?i:\s*(?:generate|internal|unsorted)\b)", body):
            more, _, body = body.partition("\n")
            head += more
        keyword, *options = head.split(",")
        pairs = (option.partition("=") for option in options)
        found = _Card(
            "".join(keyword.upper().split()),
            {key.strip().upper(): value.strip(' \t"') for key, _, value in pairs},
            body.strip(),
        )
        turned = found.keyword == "NODE" and found.options.get("SYSTEM", "R").upper() != "R"
        if turned or found.keyword in _GENERATORS or (found.keyword == "SYSTEM" and found.body):
            raise CaseError(
                f"it generates or transforms its mesh, by *{head.strip()[:80]}. "
                "Import it in Abaqus/CAE and write it again, which lists every node where it stands."
            )
        yield found


def _instances(cards: list[_Card]) -> list[tuple[_Card, list[_Card]]]:
    """Each instance's own card, and those of its mesh. First comes all that is in no instance."""
    outside: list[_Card] = []
    parts: dict[str, list[_Card]] = {}
    found, current = [(_Card("", {}, ""), outside)], outside
    for card in cards:
        if card.keyword == "PART":
            current = parts[card.options.get("NAME", "").upper()] = []
        elif card.keyword == "INSTANCE":
            current = list(parts.get(card.options.get("PART", "").upper(), []))
            found.append((card, current))
        elif card.keyword in ("ENDPART", "ENDINSTANCE"):
            current = outside
        else:
            current.append(card)
    if len(found) == 1:  # without an assembly, the parts stand where they were drawn
        found += [(_Card("", {"NAME": name, "PART": name}, ""), own) for name, own in parts.items()]
    return found


def _nodes(number: int, card: _Card, instance: _Card) -> tuple[Array, Array]:
    """Labels and points. An instance is first shifted, then turned about the line through two points."""
    from scipy.spatial.transform import Rotation  # slow to import

    try:
        rows = np.loadtxt(card.body.upper().replace("D", "E").split("\n"), delimiter=",", usecols=range(4), ndmin=2)
    except ValueError:
        raise DamageError("a line of *NODE does not hold a number and three coordinates") from None
    moves = instance.numbers()
    if len(moves) not in (0, 3, 10) or not (np.abs(moves) < 1e30).all():
        raise DamageError("an instance's position is neither a shift, nor a shift and a turn")
    points = rows[:, 1:] + (moves[:3] if len(moves) else 0.0)
    if len(moves) == 10 and (length := np.linalg.norm(axis := moves[6:9] - moves[3:6])):
        points = moves[3:6] + Rotation.from_rotvec(axis / length * moves[9], degrees=True).apply(points - moves[3:6])
    return number * _LABELS + whole(rows[:, 0]), points.T


def _elements(number: int, card: _Card) -> Labelled | None:
    """Nothing for beams, springs and the like."""
    name = card.options.get("TYPE", "").upper()
    if (solid := _SOLID.fullmatch(name)) and not _NOT_SOLID.fullmatch(name):
        count = int(solid[1])
        kind = _SOLIDS.get(count, name)
    elif plane := _PLANE.fullmatch(name):
        count = int(plane[1])
        kind = "triangle" if count in (3, 6) else "quad"
    else:
        return None
    rows = number * _LABELS + whole(card.numbers())
    if len(rows) % (1 + count):
        raise DamageError(f"an element of the type {name} has too few or too many nodes")
    rows = rows.reshape(-1, 1 + count)
    # Writers differ on the order of a hexahedron's last 7 nodes, which follow from the rest.
    return Labelled(kind, rows[:, 0], rows[:, 1:21])


def _facets(number: int, card: _Card, sets: _Sets, blocks: list[Labelled]) -> Array:
    """The labels of a surface's plane elements. The sides of solid ones are added to `blocks` as such."""
    sides: dict[str, list[Array]] = defaultdict(list)
    for word, side, *_ in ([*row, ""] for row in card.rows()):
        sides[side.upper()].append(sets.named(number, word))
    found = []
    for side, listed in sides.items():
        for block in list(blocks):
            own = np.isin(block.labels, _joined(listed))
            if (shape := block.type.rstrip("012")) not in ("tetra", "hexahedron"):
                found.append(block.labels[own])
            elif own.any():
                facet, local = ELEMENTS[shape].facets  # in Abaqus's order
                local = local[[side in ("", f"S{each + 1}") for each in range(len(local))]]
                nodes = block.nodes[own][:, local].reshape(-1, local.shape[1])
                found.append(np.full(len(nodes), -len(blocks)))  # a label that no element has
                blocks.append(Labelled(facet.name, found[-1], nodes))
    return _joined(found)


def _keep_volumes(
    sets: _Sets, aids: set[_Key], cards: list[tuple[int, _Card]], heads: list[_Card], blocks: list[Labelled]
) -> None:
    """Drops the sets that a program made for its own ends, and gives telling names to those that it numbered."""
    explicit = {(n, card.options.get("ELSET", "").upper()): card for n, card in cards if card.keyword == "ELSET"}
    aids = {key for key in aids if _OF_A_SIDE.fullmatch(key[1])}
    aids |= {key for key, card in explicit.items() if "INTERNAL" in card.options}
    if explicit:
        aids |= {key for key, name in sets.spelling.items() if _BY_GMSH.fullmatch(name) and key not in explicit}
    for number, card in cards:
        if card.keyword == "SOLIDSECTION" and (key := sets.key(number, card.options.get("ELSET", ""))) in sets.members:
            if key in aids or _BY_CAE.fullmatch(key[1]):
                sets.spelling[key] = card.options.get("MATERIAL") or sets.spelling[key]
            aids.discard(key)
    for key in aids:
        sets.members.pop(key, None)
    # Cells in no set take their part's name.
    solids = _joined([block.labels for block in blocks if block.type in _SOLIDS.values()])
    for number, head in enumerate(heads[1:], 1):
        own = solids[solids // _LABELS == number]
        if not np.isin(own, _joined(list(sets.members.values()))).all():
            sets.add(number, head.options.get("PART", ""), own)


def _joined(labels: list[Array]) -> Array:
    return np.concatenate([np.zeros(0, np.int64), *labels])
