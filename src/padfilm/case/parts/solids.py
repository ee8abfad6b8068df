"""Solids: named materials, layers and wall conditions."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import astuple, dataclass, replace
from typing import Any

from padfilm.case import keys
from padfilm.case.document import canonical
from padfilm.case.records import Elastic, Layer, Solid, Wall
from padfilm.case.table import Table, shown
from padfilm.case.units import quantities as q

_MOST_LAYERS = 20
_DENSITY = replace(q.DENSITY, example="7850 kg/m^3")
_ELASTIC = ("youngs_modulus", "poisson_ratio", "expansion")
_WALL_FORMS = 'Give one of "insulated", { temperature }, { heat_flux } and { heat_transfer, ambient }.'


@dataclass(frozen=True)
class Material:
    conductivity: float
    density: float
    specific_heat: float
    elastic: Elastic


# Typical values near room temperature; alloys of one name differ by tens of per cent.
MATERIALS = {
    "steel": Material(50.0, 7850.0, 470.0, Elastic(210e9, 0.30, 12e-6)),
    "babbitt": Material(55.0, 7400.0, 230.0, Elastic(50e9, 0.33, 23e-6)),
    "bronze": Material(60.0, 8900.0, 380.0, Elastic(110e9, 0.34, 18e-6)),
    "copper-chromium": Material(320.0, 8900.0, 385.0, Elastic(128e9, 0.33, 17e-6)),
    "PEEK": Material(0.25, 1300.0, 1340.0, Elastic(3.7e9, 0.38, 50e-6)),
}


def read_wall(parent: Table, key: str, raw: Any) -> Wall:
    if not isinstance(raw, Mapping):
        if canonical(raw) not in ("insulated", "adiabatic"):
            parent.refuse(key, f"{shown(raw)} is not a wall condition. {_WALL_FORMS}")
            return Wall(temperature=float("nan"))
        return Wall()
    table = parent.nested(key, raw, keys.WALL)
    walls = []
    if "temperature" in table:
        walls.append(Wall(temperature=table.coefficient("temperature", q.TEMPERATURE)))
    if "heat_flux" in table:
        walls.append(Wall(heat_flux=table.coefficient("heat_flux", q.HEAT_FLUX)))
    if "heat_transfer" in table or "ambient" in table:
        transfer = table.coefficient("heat_transfer", q.HEAT_TRANSFER)
        in_bath = canonical(table.raw("ambient")) == "bath"
        if in_bath and not table.findings.has_bath:
            table.refuse(
                "ambient",
                "only a bearing with pads and an operation.supply_flow has a bath. Give that flow, or a temperature.",
            )
        ambient = 0.0 if in_bath else table.coefficient("ambient", q.TEMPERATURE)
        walls.append(Wall(heat_transfer=transfer, ambient=ambient, in_bath=in_bath))
    if len(walls) != 1:
        parent.refuse(key, f"it holds {'more than one' if walls else 'no'} condition. {_WALL_FORMS}")
        return Wall(temperature=float("nan"))
    return walls[0]


def read_layer(table: Table, sized: bool, capacity: str, elastic: str = "unused") -> Layer:
    """One material. Its heat capacity and its elastic properties are each "needed", "optional" or "unused"."""
    name, known = _material(table)
    conductivity = table.coefficient("conductivity", q.CONDUCTIVITY, known.conductivity if known else None)
    heat_capacity, capacity = None, "needed" if table.findings.in_time else capacity
    if table.findings.in_time and not known:
        for key, example in (("density", _DENSITY.example), ("specific_heat", "470 J/(kg*K)")):
            if key not in table:
                table.refuse(key, f'it is missing, and a solid stores heat by it. Give one, such as "{example}".')
    if capacity == "needed" or (
        capacity == "optional" and (known or ("density" in table and "specific_heat" in table))
    ):
        density = table.quantity("density", _DENSITY, known.density if known else None)
        heat_capacity = density * table.quantity(
            "specific_heat", replace(q.SPECIFIC_HEAT, example="470 J/(kg*K)"), known.specific_heat if known else None
        )
    elif "specific_heat" in table:  # the result is still that of the bearing as described
        table.raw("specific_heat")
        table.warn("specific_heat", "this case does not use it: it has no effect on a steady temperature.")
    needed: tuple[str, ...] = (
        ("conductivity", "density", "specific_heat") if capacity == "needed" else ("conductivity",)
    )
    needed += _ELASTIC if elastic == "needed" else ()
    if name not in (None, "", "babbitt") and all(key in table for key in needed):  # babbitt also sets a warning
        table.ignore("material", f"it has no effect, as it is overridden by {', '.join(needed)}.")
    thickness = table.quantity("thickness", q.LENGTH) if sized else 0.0
    # Optional properties serve only an estimate, for which steel's may stand in.
    usual = known or (MATERIALS["steel"] if elastic == "optional" else None)
    if elastic == "unused":
        return Layer(conductivity, thickness, heat_capacity, name)
    mass = table.optional("density", _DENSITY) or (known.density if known else None)
    return Layer(conductivity, thickness, heat_capacity, name, _elastic(table, usual), mass)


def read_cold_layers(table: Table) -> tuple[Layer, ...]:
    """Those of a solid whose temperature is not found, so that only their size and their elasticity count."""

    def layer(own: Table) -> Layer:
        thickness, (name, known) = own.quantity("thickness", q.LENGTH), _material(own)
        return Layer(math.nan, thickness, material=name, elastic=_elastic(own, known, warms=False))

    return tuple(map(layer, _layer_tables(table)))


def read_backing(table: Table, parts: str) -> Elastic:
    """The elasticity of a solid's last layer, of which these `parts` are made."""
    last = (_layer_tables(table) or [table])[-1]
    if not any(key in last for key in ("material", "youngs_modulus")):
        last.warn("material", f"it is not given, so {parts} are taken to be of steel.")
    return _elastic(last, _material(last)[1] or MATERIALS["steel"], warms=False)


def read_face(table: Table) -> Elastic:
    """The elasticity of a solid's layer at the film, with which its asperities meet the other's."""
    first = (_layer_tables(table) or [table])[0]
    if not any(key in first for key in ("material", "youngs_modulus")):
        first.warn("material", "it is not given, so the asperities of that face are taken to be of steel.")
    if not all(key in first for key in ("youngs_modulus", "poisson_ratio")):
        first.findings.ignored.pop(first.name("material"), None)
    return _elastic(first, _material(first)[1] or MATERIALS["steel"], warms=False)


def read_depth(table: Table) -> float:
    """The thickness of a solid that is not meshed; zero if it is not given."""
    return sum(each.optional("thickness", q.LENGTH) or 0.0 for each in _layer_tables(table))


def _material(table: Table) -> tuple[str | None, Material | None]:
    """Steel stands in for a refused one, to spare further errors."""
    name = table.choice("material", list(MATERIALS)) if "material" in table else None
    return name, None if name is None else MATERIALS.get(name, MATERIALS["steel"])


def _layer_tables(table: Table) -> list[Table]:
    """A solid of one material is its own layer."""
    if "layers" not in table:
        return [table]
    raw = table.raw("layers")
    if not isinstance(raw, list) or not 0 < len(raw) <= _MOST_LAYERS:
        table.refuse("layers", f"give a list of 1 to {_MOST_LAYERS} tables, each with a thickness and a material.")
        return []
    return [table.nested(f"layers[{index}]", each, table.keys["layers"] or {}) for index, each in enumerate(raw)]


def _elastic(table: Table, usual: Material | None, warms: bool = True) -> Elastic:
    modulus, ratio, expansion = astuple(usual.elastic) if usual else (None,) * 3
    found = Elastic(
        table.quantity("youngs_modulus", q.MODULUS, modulus),
        table.quantity("poisson_ratio", q.POISSON, ratio),
        table.quantity("expansion", q.EXPANSION, expansion) if warms else 0.0,
    )
    if found.poisson_ratio >= 0.5:
        table.refuse("poisson_ratio", "at 0.5 a solid cannot be compressed at all. Give a ratio from 0 to below 0.5.")
    elif found.poisson_ratio > 0.49:
        table.warn("poisson_ratio", "this near to 0.5 the cells are too stiff, and the deflection too small.")
    return found


def read_solid(
    root: Table, name: str, sides: Sequence[str], capacity: str = "unused", sized: bool = True, elastic: str = "unused"
) -> Solid:
    """A solid whose outer walls are `sides`, or the condition that takes its place."""
    table = root.table(name)
    if "face" in table:
        return Solid(name, face=read_wall(table, "face", table.raw("face")))
    if not any(key in table for key in ("thickness", "layers", "material", "conductivity")):
        root.refuse(name, "it is missing. Give it a thickness and a material, or a condition for its face.")
        return Solid(name, face=Wall(temperature=float("nan")))

    tables = _layer_tables(table) if sized else [table]
    # Where every wall has its own condition, `walls` has none left, and must not count as cooling.
    covered = sized and all(side in table for side in sides)
    return Solid(
        name,
        layers=tuple(read_layer(each, sized, capacity, elastic) for each in tables),
        walls=read_wall(table, "walls", table.raw("walls")) if "walls" in table and not covered else Wall(),
        sides={side: read_wall(table, side, table.raw(side)) for side in sides if side in table},
    )


def read_runner(root: Table, name: str, sides: Sequence[str], capacity: str, sized: bool = True) -> Solid:
    """A collar or a roll. In motion it has no ends, as what leaves at one returns at the other."""
    table = root.table(name)
    if "face" not in table and table.choice("motion", ("moving", "stationary"), "moving") == "moving":
        return replace(read_solid(root, name, sides, capacity, sized), moving=True)
    return read_solid(root, name, (*sides, "leading", "trailing"), sized=sized)


def require_cooling(root: Table, solids: Sequence[Solid], others: Sequence[Wall] = ()) -> None:
    """Refuse a problem in which no oil carries heat away and no wall can either."""
    walls = [wall for solid in solids for wall in solid.conditions]
    if not any(wall.cools for wall in (*walls, *others)):
        key = "walls" if solids[0].layers else "face"
        root.table(solids[0].name).refuse(
            key, "heat has no way to leave. Give a wall or a face { temperature } or { heat_transfer, ambient }."
        )
