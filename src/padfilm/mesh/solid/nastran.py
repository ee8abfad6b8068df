"""Nastran's bulk data in the one form that meshio reads safely: a card to a line, in free fields.

As files come, meshio needs the BEGIN BULK that Gmsh leaves out, loops for ever if nothing follows it, passes over
elements in large fields, misses unmarked continuations, and ignores coordinate systems.
"""

import re

from padfilm.errors import CaseError
from padfilm.mesh.msh import DamageError
from padfilm.mesh.solid.from_gmsh import VTK_ORDER

_CARD = re.compile(r"(?m)^(GRID|CTETRA|CHEXA|CPENTA|CPYRAM?|CTRIA[36R]|CQUAD[489R]?)\b.*(?:\n[ +*,].*)*")
_CORNERS = {"CTRIA": 3, "CQUAD": 4}
_NODES = {"CTETRA": (4, 10), "CHEXA": (8, 20, 27)}
# Gmsh writes 27 nodes in its own order. Nastran's 20 have the upright edges before the upper ones.
_FROM_GMSH = [VTK_ORDER["hexahedron20"][each] for each in (*range(12), *range(16, 20), *range(12, 16))]
_SMALL, _LAST_COLUMN = 8, 72  # a field's width, and where the continuation's mark begins


def plain_cards(text: str) -> str:
    text = re.sub(r"\$.*", "", text.upper().expandtabs(_SMALL))
    text = re.sub(r"(?m)^ *\n|^ {1,7}(?=[A-Z])", "", text + "\n")
    before, end, _ = text.partition("\nENDDATA")
    cards = [_plain(found[1], _fields(found[0])) for found in _CARD.finditer(before)]
    if not any(card.startswith("GRID") for card in cards):
        raise CaseError("it has no GRID cards, so it is not Nastran's bulk data with a mesh.")
    if not end and re.search(r"(?m)^BEGIN +BULK", text):
        raise DamageError("it ends before ENDDATA")
    return "\n".join(["BEGIN BULK", *cards, "ENDDATA\n"])


def _fields(card: str) -> list[str]:
    found = []
    for line in card.split("\n"):
        width = _SMALL * (1 + ("*" in line.partition(",")[0][:_SMALL]))
        count = (_LAST_COLUMN - _SMALL) // width
        if "," not in line:
            found += [line[start : start + width].strip() for start in range(_SMALL, _LAST_COLUMN, width)]
        elif len(words := [word.strip() for word in line.split(",")[1:]]) > count + 1:
            found += words  # a whole card on one line
        else:
            found += (words + [""] * count)[:count]
    return found


def _plain(name: str, fields: list[str]) -> str:
    label, owner, *rest = [*fields, ""]
    if name == "GRID":
        if owner.strip("0"):
            raise CaseError(
                f"its node {label} is given in the coordinate system {owner}. Export it in the basic system."
            )
        return ",".join([name, label, "", *(each.replace("D", "E") or "0." for each in rest[:3])])
    if count := _CORNERS.get(name[:5]):
        return ",".join([f"{name[:5]}{count}", label, owner or "0", *rest[:count]])
    nodes = [each for each in rest if each.strip("0") and each[0] != "+"]
    if name in _NODES and len(nodes) not in _NODES[name]:
        raise CaseError(
            f"its {name} {label} has {len(nodes)} nodes. Give each cell all the nodes on its edges, or none."
        )
    if len(nodes) == 27:
        nodes = [nodes[each] for each in _FROM_GMSH]
    # Prisms and pyramids need only be told apart.
    return ",".join([name, label, owner or "0", *nodes[: 20 if name in _NODES else 5 + (name == "CPENTA")]])
