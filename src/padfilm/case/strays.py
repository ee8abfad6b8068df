"""What to tell the writer of an unknown key: how it is spelt, where it belongs, or which keys there are."""

import re

from padfilm.case.keys import WALL, Keys
from padfilm.case.spelling import meant

# These tables speak of the whole bearing. A key under a part, such as the collar, speaks of that part alone.
_OF_THE_WHOLE = ("", "geometry", "operation", "model", "oil", "film")
# These mean another thing in each table that has them.
_RELATIVE = re.compile("across|along|around|convection|depth|heights|inlet|shape|spacing|surface|thickness")
_LOBES = "arc preload radial_clearance diametral_clearance"
# What a part has in common with the whole bearing.
_OF_A_PART = {
    "pad": f"{_LOBES} inner_radius outer_radius",
    "sleeve": f"{_LOBES} length groove_length",
    "shaft": "diameter speed misalignment",
    "collar": "speed misalignment",
    "roll": "speed",
    "disc": "speed inner_radius outer_radius",
}
# Synonyms that hold in one table only, with the keys that they stand for in one kind or another.
_LOCAL = {
    "operation.inlet_temperature": "operation.supply_temperature",
    "oil.inlet_temperature": "operation.supply_temperature",
    "operation.flow": "operation.supply_flow",
    "operation.flow_rate": "operation.supply_flow",
    "geometry.shaft_diameter": "geometry.diameter",
    "geometry.journal_diameter": "geometry.diameter",
    "pad.pivot.offset": "pad.pivot.position pad.pivot.angle",
}
# These are listed only to be refused with a reason. What to offer in their place:
_REFUSED = {"geometry.clearance": "geometry.radial_clearance geometry.diametral_clearance", "disc.face": ""}
_MOST = 4  # places that are worth naming


def cure(path: str, key: str, is_table: bool, here: Keys, whole: Keys) -> str:
    """For `key` in the table at `path`, which may hold the keys `here`. `whole` are those of the case's kind."""
    own = keys_at(path, whole) or here
    spelt, places = meant(key, own), _places(path, key, whole)
    # `pads = 6` is geometry.pads, but [pads] is [pad].
    if spelt and (is_table or not any(each.endswith(f".{key}") for each in places)):
        places = [f"{path}.{spelt}".removeprefix(".")]
    places = [other for each in places for other in (_REFUSED[each].split() if each in _REFUSED else [each])]
    if 0 < len(places) <= _MOST:
        return f"Did you mean {' or '.join(each.removeprefix(f'{path}.') for each in places)}?"
    return f"Remove it, or choose from: {', '.join(offered(path, own))}."


def offered(path: str, keys: Keys) -> list[str]:
    """Those of a table's keys that are worth naming."""
    return [each for each in keys if f"{path}.{each}" not in _REFUSED]


def keys_at(path: str, whole: Keys) -> Keys:
    """Empty if the kind has no such table."""
    for part in filter(None, re.sub(r"\[\d+\]", "", path).split(".")):
        whole = whole.get(part) or {}
    return whole


def _places(path: str, key: str, whole: Keys) -> list[str]:
    """The keys of other tables that mean the same."""
    if local := _LOCAL.get(f"{path}.{key}"):
        return [each for each in local.split() if each.rpartition(".")[2] in keys_at(each.rpartition(".")[0], whole)]
    found = []
    for table, inner in whole.items():
        names = [name for name in inner or () if inner and inner[name] != WALL and _may_move(name, path, table)]
        if table != path and (name := meant(key, names)):
            found.append(f"{table}.{name}")
    if path in _OF_THE_WHOLE and key in ("title", "kind", "units"):
        found.append(f"{key}, above the first table")
    return found


def _may_move(name: str, origin: str, table: str) -> bool:
    if origin not in _OF_THE_WHOLE:
        return table in ("geometry", "operation") and name in _OF_A_PART.get(origin, "").split()
    if table == "mesh":
        return name == "order"
    return table not in ("recesses", "capillaries") and not _RELATIVE.fullmatch(name)
