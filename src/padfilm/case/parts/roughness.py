"""Rough faces: each solid's roughness, the asperities' constants, and the modulus with which they meet."""

import math
import re
from collections.abc import Callable
from dataclasses import replace

from padfilm.case.keys import keys
from padfilm.case.parts.solids import read_depth, read_face
from padfilm.case.records import Roughness
from padfilm.case.table import Table, shown
from padfilm.case.units import quantities as q

CONTACT_KEYS = keys("friction factor")
USUAL_FRICTION, USUAL_FACTOR = 0.1, 1e-3
RQ_PER_RA = 1.25  # √(π/2), for Gaussian heights

_HEIGHT = replace(q.FILM, name="a roughness", example="0.8 um", usual=(1e-8, 1e-5), zero=True)
_FRICTION = replace(q.SHARE, name="a number", example="0.1", usual=(0.01, 0.6))
_FACTOR = replace(q.SHARE, name="a number", example="0.001", usual=(1e-4, 0.1), zero=False)
_MEASURES = {"rq": 1.0, "rms": 1.0, "sq": 1.0, "ra": RQ_PER_RA, "sa": RQ_PER_RA, "cla": RQ_PER_RA, "aa": RQ_PER_RA}
_NAME = r"(?P<name>[rs]_?[aqztpv]|r_?max|rms|cla|aa)"
_FORMS = (
    re.compile(rf"{_NAME}\s*[=:]?\s*(?P<size>[-+\d.,].*)", re.IGNORECASE),
    re.compile(rf"(?P<size>[-+\d.,].*?)[\s,]+\(?{_NAME}\)?", re.IGNORECASE),
)
_FORM = 'Write it as "Rq 0.8 um" or "Ra 0.6 um".'
_LONGEST = 100  # characters


def is_rough(root: Table, names: tuple[str, str]) -> bool:
    return any(name in root and "roughness" in root.table(name) for name in names)


def read_roughness(
    root: Table, names: tuple[str, str], face: Callable[[], Table] | None = None, lever: bool = False
) -> Roughness | None:
    """`names` are those of the solid at rest and of the runner.

    `face` gives the table of the first one's material at the film, where that is not its own first layer.
    With `lever`, its thickness is read for the moment of the friction, in a case that has no other use for it.
    """
    if not is_rough(root, names):
        for key in CONTACT_KEYS if "contact" in root else ():
            root.table("contact").ignore(key, f"smooth faces do not touch. Give {names[0]}.roughness.")
        return None
    solids, contact = [root.table(name) for name in names], root.table("contact")
    pad, runner = (_height(each) if "roughness" in each else 0.0 for each in solids)
    if pad == runner == 0:
        given = next(each for each in solids if "roughness" in each)
        given.refuse("roughness", "both faces would be smooth. Give one a roughness above zero, or remove the key.")
    for each in (each for each in solids if "roughness" not in each):
        each.warn("roughness", 'it is not given, so that face is taken as smooth. Write "Rq 0 um" to say so.')
    faces = read_face(face() if face else solids[0]), read_face(solids[1])
    friction, factor = (
        contact.quantity("friction", _FRICTION, USUAL_FRICTION),
        contact.quantity("factor", _FACTOR, USUAL_FACTOR),
    )
    contact.doubt("friction", 0.3)
    contact.doubt("factor", 0.5)
    modulus = 1 / sum((1 - each.poisson_ratio**2) / each.youngs_modulus for each in faces)
    return Roughness(pad, runner, modulus, friction, factor, read_depth(solids[0]) if lever else 0.0)


def number_first(text: str) -> str:
    """A roughness as "0.8 um Rq", so that its measure passes for a part of its unit. Any other text stays as it is."""
    found = _FORMS[0].fullmatch(text[:_LONGEST])
    return text if found is None else f"{found['size']} {found['name']}"


def bare_unit(unit: str) -> str:
    """Without such a measure."""
    return re.sub(rf"[\s,]+\(?{_NAME}\)?$", "", unit, flags=re.IGNORECASE)


def _height(solid: Table) -> float:
    """Its Rq."""
    raw = solid.raw("roughness")
    text = str(raw).strip()[:_LONGEST]
    found = next(filter(None, (form.fullmatch(text) for form in _FORMS)), None)
    if found is None:
        solid.refuse("roughness", f"{shown(raw)} is refused: {_unnamed(text)}")
        return math.nan
    name = found["name"].lower().replace("_", "")
    if name not in _MEASURES:
        why = f"{found['name']} tells of the highest peaks, and has no fixed ratio to Rq"
        solid.refuse("roughness", f"{shown(raw)} is refused: {why}. {_FORM}")
        return math.nan
    height = solid.measured("roughness", found["size"], _HEIGHT)[0]
    solid.spelled("roughness", number_first(text))
    return _MEASURES[name] * height


def _unnamed(text: str) -> str:
    try:
        q.parse(text, _HEIGHT)
    except ValueError:
        return f"it is no roughness with its measure and its unit. {_FORM}"
    return f'it may mean "Rq {text}", or "Ra {text}", which is {RQ_PER_RA} times as rough. Write one of the two.'
