"""The keys that a case may hold. One that is listed but not read is reported as unused."""

from collections.abc import Iterable, Mapping
from typing import TypeAlias

Keys: TypeAlias = Mapping[str, "Keys | None"]  # None: a value, or a table that is checked where it is read


def keys(values: str = "", **tables: Keys) -> Keys:
    return {**dict.fromkeys(values.split()), **tables}


def merged(parts: Iterable[Keys]) -> Keys:
    whole: dict[str, Keys | None] = {}
    for part in parts:
        whole |= {name: inner and merged([whole.get(name) or {}, inner]) for name, inner in part.items()}
    return whole


WALL = keys("temperature heat_flux heat_transfer ambient")
_MATERIAL = "material conductivity density specific_heat youngs_modulus poisson_ratio expansion"
REGION = keys(_MATERIAL, walls=WALL)


def solid(values: str, walls: str, **tables: Keys) -> Keys:
    conditions = dict.fromkeys(f"face walls back {walls}".split(), WALL)
    layers = keys(f"thickness {_MATERIAL}")
    return keys(f"thickness {_MATERIAL} {values}", layers=layers, **conditions, **tables)


COMMON = keys(
    "format title kind units limits sweep transient orbit uncertainty",
    oil=keys("grade viscosity viscosity_index viscosity_factor law density specific_heat conductivity"),
    model=keys("error_estimate turbulence"),
    mesh=keys("order along width film solid spacing"),
)
