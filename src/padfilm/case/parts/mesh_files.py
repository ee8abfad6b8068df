"""The keys that name a mesh file: `file`, `unit` and `names`."""

import math
import re
from collections.abc import Collection
from dataclasses import replace

from padfilm.case.document import canonical
from padfilm.case.encodings import decoded, spelling_out
from padfilm.case.table import Table, shown
from padfilm.case.units import quantities as q
from padfilm.errors import CaseError

_GROUP_NAMES = re.compile(rb"\$PhysicalNames\s([^\0]*?)\$EndPhysicalNames")
_HEAD = 1_000_000  # bytes, within which Gmsh writes the names


def read_unit(mesh: Table) -> float:
    unit = mesh.raw("unit")
    if unit is None:
        mesh.refuse("unit", 'it is missing. Name the unit of the mesh\'s coordinates, such as "mm".')
    elif not str(unit).strip()[:1].isdigit():
        unit = f"1 {unit}"
    return mesh.measured("unit", unit, replace(q.LENGTH, example="mm", usual=(0, math.inf)))[0]


def read_names(mesh: Table) -> dict[str, str]:
    """padfilm's name for a group → its name or number in the file."""
    names = {}
    for ours, theirs in mesh.entries("names"):
        if isinstance(theirs, bool) or not isinstance(theirs, str | int):
            mesh.refuse(f"names.{ours}", f"{shown(theirs)} names no group. Give its name in quotes, or its number.")
        names[canonical(ours)] = str(theirs)
    return names


def read_content(mesh: Table, name: str, wanted: Collection[str]) -> bytes:
    """`wanted` are the groups that the case names."""
    return _with_names_in_utf8(mesh, mesh.file("file", name, megabytes=200) or b"", wanted)


def _with_names_in_utf8(mesh: Table, content: bytes, wanted: Collection[str]) -> bytes:
    """Gmsh copies its groups' names in whatever code page they were typed. Those that the case uses tell which."""
    start = content.find(b"$PhysicalNames", 0, _HEAD)
    if start < 0 or (section := _GROUP_NAMES.match(content, start, _HEAD)) is None:
        return content
    try:
        if decoded(section[1]).guess is None:
            return content
    except CaseError:
        return content  # its reader tells what is damaged
    foreign = [each for each in wanted if not each.isascii()]
    if (text := spelling_out(section[1], foreign)) is not None:
        return content[: section.start(1)] + text.encode() + content[section.end(1) :]
    cause = "the encoding of its groups' names is not UTF-8"
    cure = f"Save its .geo file as UTF-8 and mesh it again, or give the groups' numbers in {mesh.name('names')}."
    if foreign:
        mesh.refuse("file", f"{cause}, and in no common code page is one of them {shown(foreign[0])}. {cure}")
    else:
        mesh.warn("file", f"{cause}, so they may be shown garbled. {cure}")
    return content
