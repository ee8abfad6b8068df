"""What the kinds with pads share: their keys, and how they are read."""

import math
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from padfilm.bearing.geometry.outline import Drawn, Outline
from padfilm.bearing.pad_bearing import PadBearing
from padfilm.case.keys import keys, solid
from padfilm.case.oils.datasheet import at_one_temperature, read_oil
from padfilm.case.parts.gaps import read_gap
from padfilm.case.parts.recesses import RECESS_KEYS, Site, check_feeds, has_feed, read_recess, recess_tables, with_deep
from padfilm.case.parts.roughness import CONTACT_KEYS, is_rough, read_roughness
from padfilm.case.parts.sizes import check_thin, pins_inlet
from padfilm.case.parts.solids import require_cooling
from padfilm.case.records import Bath, Deformation, Pivot, Solid, Wall
from padfilm.case.table import Table
from padfilm.case.tables.surfaces import with_surface
from padfilm.case.units import quantities as q
from padfilm.case.units.symbols import ONE, M

_FLAT = "pad", "collar"  # the solids of a slider or a thrust bearing
PAD_WALLS, SIDE_WALLS = ("back", "leading", "trailing"), ("inner", "outer")
_SOLID = "thickness layers mesh conductivity face walls back"
_THERMAL = {
    "operation": "supply_temperature extra_loss",
    "housing": "area heat_transfer ambient",
    "oil": "grade specific_heat conductivity viscosity_index",
    **dict.fromkeys(("pad", "collar", "sleeve", "shaft"), _SOLID),
}
_NO_HEAT = (
    'the case has no thermal data, so it is taken as "constant": the oil keeps the viscosity that is given, and no '
    "temperature is found. Write that to say so, or give the supply's temperature, the oil and the solids."
)
_RATIO = re.compile(r"(.*[^\d\s]\s*(?=/|per)|[^:]*(?=:))(?:/|per|:)\s*(\d.*)")  # 0.02 mm/300 mm, or 1:12000
_AREA_PER_WIDTH = replace(q.LENGTH, name="an area per width", example="0.8 m^2/m", usual=(1e-3, 1e3))
_VOLUME = q.Measure("a volume", M**3, "20 L", (1e-5, 100.0), zero=True)
_VOLUME_PER_WIDTH = replace(q.AREA, name="a volume per width", example="20 L/m", usual=(1e-4, 10.0), zero=True)
MESHED_KEYS = keys("regions boundaries", pad=keys(mesh=keys("file unit names")))
KEYS = keys(
    operation=keys("speed load supply_temperature carry_over supply_flow lubrication extra_loss bath_volume"),
    film=keys("thickness inlet_thickness outlet_thickness shape depth land profile"),
    pad=solid("crown surface support flat_at roughness", "leading trailing inner outer", pivot=keys("diameter width")),
    collar=solid("motion roughness", "leading trailing inner outer"),
    model=keys("film_temperature deformation"),
    recesses=RECESS_KEYS,
    contact=CONTACT_KEYS,
    housing=keys("area heat_transfer ambient"),
)


def film_temperature(root: Table) -> str:
    """The choice of model. A loaded case that says nothing of heat is taken to want none."""
    model, operation = root.table("model"), root.table("operation")
    if "film_temperature" in model or "load" not in operation or has_thermal_data(root):
        return model.choice("film_temperature", ("resolved", "averaged", "constant"), "resolved")
    model.warn("film_temperature", _NO_HEAT)
    return "constant"


def has_thermal_data(root: Table) -> bool:
    """Without reading any of it."""
    given = {
        (name, key) for name, own in _THERMAL.items() if name in root for key in own.split() if key in root.table(name)
    }
    if "sleeve" in root and "support" in root.table("sleeve"):  # a bonded lining has these with heat or without
        given -= {("sleeve", key) for key in ("thickness", "layers")}
    return bool(given)


def is_averaged(root: Table) -> bool:
    """Whether the film has one temperature across the gap, and so no solids."""
    return film_temperature(root) != "resolved"


def read_speed(root: Table, measure: q.Measure, names: tuple[str, str] = _FLAT) -> float:
    """`names` are those of the solids, whose roughness would let the bearing rest."""
    operation = root.table("operation")
    rough = is_rough(root, names)
    measure = (
        replace(measure, usual=(0.0, measure.usual[1])) if rough else measure
    )  # it passes every speed as it starts
    speed = operation.quantity("speed", measure.either_way.or_zero)
    if speed == 0 and root.findings.in_orbit:
        operation.refuse("speed", "it must not be zero: an orbit's load follows the shaft's angle. Give a speed.")
        return math.nan
    if speed == 0 and not (has_feed(root) or rough):
        operation.refuse(
            "speed",
            "it must not be zero: at rest only a fed recess makes a film, and only rough faces can touch. "
            f"Give a speed, a recess with a feed, or {names[0]}.roughness.",
        )
        return math.nan
    return speed


def with_recesses(root: Table, bearing: PadBearing, shape: Drawn, site: Site) -> Drawn:
    """On flat pads."""
    tables = recess_tables(root)
    for table in (each for each in tables if "around" in each):
        table.refuse("around", "only a journal takes it. Give along, from each pad's leading edge.")
    recesses = [read_recess(table, site, bearing.oil, bearing.supply_temperature) for table in tables]
    check_feeds(root, recesses, plane=site.across is None)
    shape = replace(shape, recesses=tuple(each.mirrored if shape.outline.backward else each for each in recesses))
    with np.errstate(all="ignore"):
        film = bearing.likely_film(shape)
    return replace(shape, recesses=tuple(with_deep(each, film) for each in shape.recesses))


def read_bath(root: Table, plane: bool) -> Bath | None:
    """Walls can name the bath once it is read."""
    operation = root.table("operation")
    if "supply_flow" not in operation:
        for key in ("lubrication", "extra_loss", "bath_volume"):
            if key in operation:
                operation.refuse(key, "it needs a bath. Give operation.supply_flow, or remove this key.")
        if "housing" in root:
            operation.refuse(
                "supply_flow", 'it is missing, and [housing] cools a bath. With no supply, write "0 L/min".'
            )
        return None
    root.findings.has_bath = True
    lubrication = operation.choice("lubrication", ("flooded", "directed", "evacuated"), "flooded")
    thermal = film_temperature(root) != "constant"
    bath = Bath(
        operation.quantity("supply_flow", (q.LINE_FLOW if plane else q.FLOW).or_zero),
        lubrication == "directed",
        operation.quantity("extra_loss", q.LINE_POWER if plane else q.POWER, 0.0) if thermal else 0.0,
        lubrication == "evacuated",
        volume=operation.quantity("bath_volume", _VOLUME_PER_WIDTH if plane else _VOLUME, 0.0) if thermal else 0.0,
    )
    if bath.supply_flow == 0 and (bath.evacuated or (bath.directed and not root.findings.in_time)):
        operation.refuse(
            "lubrication", f'"{lubrication}" needs a supply. With none, the films draw on the bath: remove it.'
        )
    if "housing" not in root or not thermal:
        return bath
    housing = root.table("housing")
    area = housing.quantity("area", _AREA_PER_WIDTH if plane else q.AREA)
    cooling = area * housing.quantity("heat_transfer", replace(q.HEAT_TRANSFER, example="15 W/(m^2*K)"))
    return replace(bath, cooling=cooling, ambient=housing.quantity("ambient", q.TEMPERATURE))


def _supply_temperature(root: Table, bath: Bath | None, walls: Sequence[Wall]) -> float:
    """With no supply it is only where the iteration starts, and something else must take the heat."""
    operation = root.table("operation")
    if root.findings.errors.get("operation.supply_flow") and "housing" in root:  # it may yet be zero
        return operation.quantity("supply_temperature", q.TEMPERATURE, math.nan)
    if bath is None or bath.supply_flow != 0:
        return operation.quantity("supply_temperature", q.TEMPERATURE)
    sinks = [wall.surroundings for wall in walls if wall.cools and not wall.in_bath] + [bath.ambient] * bool(
        bath.cooling
    )
    stores = root.findings.in_time and bool(bath.volume or not is_averaged(root))  # as after a pump has tripped
    if not (sinks or stores):
        operation.refuse(
            "supply_flow",
            "with no supply, heat has no way to leave. Give [housing] its area, heat_transfer and ambient, "
            "or cool a wall of a solid to something other than the bath.",
        )
    coldest = min((each for each in sinks if isinstance(each, float)), default=None)
    return operation.quantity("supply_temperature", q.TEMPERATURE, coldest if sinks or stores else math.nan)


def read_ring(geometry: Table) -> tuple[int, float]:
    """The number of pads, and the arc of each."""
    count, arc = geometry.count("pads", 200), geometry.quantity("arc", q.ANGLE)
    if count * arc > math.tau * (1 + 1e-9):
        geometry.refuse(
            "arc", f"{count} pads of this arc overlap. Give at most {360 / count:.4g} deg, or fewer geometry.pads."
        )
    return count, arc


def turning(root: Table, runner: Solid) -> Solid:
    """A collar or a shaft, which passes grooves between the pads."""
    if "groove" not in runner.sides and runner.walls.temperature is not None:
        # Held in the grooves, a fast runner's face would be held under the pads as well.
        cure = f"Set {runner.name}.groove to cool that."
        root.table(runner.name).warn("walls", f"its temperature is not applied to the face in the grooves. {cure}")
        runner = replace(runner, sides={**runner.sides, "groove": Wall()})
    return replace(runner, moving=True)


def read_heights(pad: Table, count: int) -> tuple[float, ...]:
    heights = (0.0,) * count
    if "heights" in pad:
        heights = pad.quantities("heights", replace(q.FILM, zero=True, negative=True, usual=(0, 1e-3)), 200)
        if count and len(heights) != count:
            pad.refuse("heights", f"it has {len(heights)} values, but geometry.pads is {count}. Give one for each pad.")
    return heights


def read_load(root: Table, measure: q.Measure) -> float | None:
    """On flat pads, which carry it one way only."""
    operation = root.table("operation")
    load = operation.optional("load", measure.either_way.or_zero)
    if load is not None and load <= 0:
        why = "nothing holds the runner to the pads" if load == 0 else "the pads carry a load only toward themselves"
        cure = "Give film.thickness in its place" if load == 0 else "Give its size, without the minus sign"
        operation.refuse("load", f"it must be above zero, as {'without one ' * (load == 0)}{why}. {cure}.")
        return math.nan
    return load


def read_tilt(operation: Table, usual_direction: float) -> tuple[float, float]:
    """By which the runner's axis is turned about x and about y."""
    if "misalignment" not in operation:
        return 0.0, 0.0
    raw = operation.raw("misalignment")
    if ratio := _RATIO.fullmatch(str(raw)[:100]):
        with suppress(ValueError):
            rise, run = (q.parse(each, q.LENGTH.either_way.or_zero, q.SHARE.either_way) for each in ratio.groups())
            raw = f"{rise[0] / run[0]:.12g} m/m" if rise[1] == run[1] and run[0] else raw
    # A slope, such as mm/m, is as good as an angle.
    slope = [replace(q.TILT, name="a slope", unit=ONE, example="0.1 mm/m")] * ("/" in str(raw))
    tilt = operation.measured("misalignment", raw, q.TILT, *slope)[0]
    direction = operation.quantity("misalignment_direction", q.DIRECTION, usual_direction)
    return -tilt * math.sin(direction), tilt * math.cos(direction)


def read_frequencies(root: Table, speed: float) -> tuple[float, ...]:
    dynamics = root.table("dynamics")
    return dynamics.quantities("frequencies", q.FREQUENCY, 200) if "frequencies" in dynamics else (abs(speed),)


def read_drawn(
    root: Table,
    outline: Outline,
    along: q.Measure,
    span: float,
    floats: bool,
    pivoted: bool,
    held: Deformation | None = None,
) -> Drawn:
    """The gap over a pad whose length or arc is `span`."""
    film, pad = root.table("film"), root.table("pad")
    crown = pad.quantity("crown", replace(q.FILM, zero=True, usual=(0, 5e-3)), 0.0)
    gap = read_gap(
        film,
        along,
        span,
        floats,
        pivoted,
        crown > 0 or "surface" in pad or "recesses" in root or bool(held and held.bed) or is_rough(root, _FLAT),
    )
    if "surface" in pad:
        gap = with_surface(gap, pad, list({along: span, q.LENGTH: outline.length}.items()))
    gap = gap.floating if floats else gap
    key = next((key for key in ("profile", "inlet_thickness", "depth") if key in film), "thickness")
    check_thin(film, key, max(gap.heights), outline.length)
    gap = gap.mirrored if outline.backward else gap
    return Drawn(outline, replace(gap, crown=crown) if crown else gap)


def read_pad_bearing(
    root: Table,
    speed: float,
    load: float | None,
    pivot: Pivot | None,
    solids: tuple[Solid, Solid] | None,
    deformation: Deformation | None,
    bath: Bath | None,
    plane: bool = False,
    further_walls: Sequence[Wall] = (),
    names: tuple[str, str] = _FLAT,
    usual_carry_over: float | None = 0.0,
    face: Callable[[], Table] | None = None,
) -> PadBearing:
    """Without `solids`, the film is averaged. A negative speed meets the pad from its other end.

    `usual_carry_over` is None where there is no groove to carry oil over.
    `face` gives the table of a meshed pad's material at the film.
    """
    operation, (pad, runner) = root.table("operation"), solids or map(Solid, names)
    thermal = solids is not None or film_temperature(root) != "constant"
    if speed < 0:
        pad, runner, pivot = pad.mirrored(), runner.mirrored(), pivot and replace(pivot, along=1 - pivot.along)
    carry_over = 1.0 if usual_carry_over is None else operation.quantity("carry_over", q.SHARE, usual_carry_over)
    if carry_over > 1:
        operation.refuse("carry_over", 'it is a share. Give a number from 0 to 1, or a percentage such as "60 %".')
    elif carry_over == 1 and plane and thermal and not has_feed(root):
        require_cooling(root, (pad, runner), further_walls)
    if plane and solids and pins_inlet(root) and carry_over > 0:
        root.table("model").refuse("inlet", 'a pinned inlet cannot take operation.carry_over. Write inlet = "flux".')
    oil = read_oil(root.table("oil"), convects=thermal, conducts=solids is not None)
    temperature = math.nan
    if thermal:
        temperature = _supply_temperature(root, bath, (*pad.conditions, *runner.conditions, *further_walls))
    elif oil.viscosity.law != "constant" or "supply_temperature" in operation:
        temperature = operation.quantity("supply_temperature", q.TEMPERATURE)
    if oil.density is None and "turbulence" in root.table("model") and root.table("model").flag("turbulence", True):
        root.table("oil").refuse("density", 'it is missing, and turbulence needs it. Give one, such as "860 kg/m^3".')
    if plane and solids and pins_inlet(root) and "recesses" in root:
        root.table("model").refuse("inlet", 'a pinned inlet cannot take recesses. Write inlet = "flux".')
    return PadBearing(
        speed=abs(speed),
        load=load,
        pivot=pivot,
        supply_temperature=temperature,
        carry_over=carry_over,
        oil=oil if thermal else at_one_temperature(oil, temperature),
        pad=pad,
        runner=runner,
        averaged=solids is None,
        deformation=deformation,
        turbulent=root.table("model").flag("turbulence", True) and oil.density is not None,
        thermal=thermal,
        bath=bath,
        roughness=read_roughness(root, names, face, lever=solids is None and pivot is not None),
    )
