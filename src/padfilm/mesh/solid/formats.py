"""Which reader takes which file."""

import contextlib
import re
from collections.abc import Callable

from padfilm.errors import CaseError
from padfilm.mesh.msh import DamageError
from padfilm.mesh.solid.from_abaqus import from_abaqus
from padfilm.mesh.solid.from_gmsh import from_gmsh
from padfilm.mesh.solid.from_meshio import from_meshio
from padfilm.mesh.solid.from_unv import from_unv
from padfilm.mesh.solid.listing import Listing
from padfilm.mesh.solid.nastran import plain_cards

_FORMS = {".msh": "gmsh", ".inp": "abaqus", ".unv": "unv", ".med": "med", ".vtk": "vtk", ".vtu": "vtu"}
_FORMS |= {".mesh": "medit"} | dict.fromkeys((".bdf", ".nas", ".fem", ".dat"), "nastran")
_SHAPES = (".step", ".stp", ".iges", ".igs", ".brep", ".geo", ".stl", ".x_t", ".sldprt", ".fcstd")
_INCLUDE = re.compile(rb"(?im)^(?:\*include\b|include +['\"]|\*(?:node|element) *,.*\binput *=)")


def listed(content: bytes, suffix: str, decode: Callable[[bytes], str]) -> Listing:
    suffix = suffix.lower()
    if suffix in _SHAPES:
        raise CaseError("it is a shape, not a mesh of its volumes. Mesh it in 3D with Gmsh, and give the .msh file.")
    form = "gmsh" if content.startswith(b"$MeshFormat") else _FORMS.get(suffix)
    if form is None:
        raise CaseError(f"its format is not known by its name's ending. These are read: {', '.join(_FORMS)}.")
    try:
        if form == "gmsh":
            return from_gmsh(content, decode)
        if form == "abaqus":
            return from_abaqus(decode(content))
        if form == "unv":
            return from_unv(decode(content))
        if form == "nastran":
            content = plain_cards(decode(content)).encode("ascii", "replace")
        elif form == "medit" or (form == "vtk" and not re.search(rb"\nBINARY\s", content[:1000])):
            with contextlib.suppress(CaseError):
                content = decode(content).encode("ascii", "replace")
        return from_meshio(content, form, decode)
    except DamageError as reason:
        raise CaseError(f"it is damaged: {reason}. Export it again.") from None


def includes(content: bytes, suffix: str) -> bool:
    """Whether it draws on other files. They are never opened, as a case carries only the files that it names."""
    return _FORMS.get(suffix.lower()) in ("abaqus", "nastran") and bool(_INCLUDE.search(content))
