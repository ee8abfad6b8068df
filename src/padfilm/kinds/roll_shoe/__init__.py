"""The hydrostatic shoe of a press roll (Bloom, Hojjatie and Orloff, 1995): its keys and its figures."""

from padfilm.bearing.geometry.stack import wall_temperature
from padfilm.bearing.results.figures import Figure, of_solids
from padfilm.case.keys import keys, solid
from padfilm.case.oils.datasheet import read_oil
from padfilm.case.parts.feeds import capillary
from padfilm.case.parts.sizes import check_thin
from padfilm.case.parts.solids import read_runner, read_solid, require_cooling
from padfilm.case.records import Feed, Oil
from padfilm.case.table import Table
from padfilm.case.units import quantities as q
from padfilm.kinds.protocol import Kind
from padfilm.kinds.roll_shoe.shoe import ZONES, RollShoe

_RECESSES = ("left_recess_pressure", "right_recess_pressure")


def _read(root: Table) -> RollShoe:
    geometry, operation, film = (root.table(name) for name in ("geometry", "operation", "film"))
    length, inner, outer = (geometry.quantity(key, q.LENGTH) for key in ("length", "recess_from", "recess_to"))
    if outer - inner < 1e-3 * length:
        geometry.refuse("recess_from", "it leaves no recess. Give a distance below geometry.recess_to.")
    if outer > 0.499 * length:
        geometry.refuse("recess_to", "it leaves no land at the ends. Give a distance below half of geometry.length.")

    parallel = "thickness" in film and "left_thickness" not in film and "right_thickness" not in film
    keys = ("thickness",) if parallel else ("left_thickness", "right_thickness")
    gaps = [film.quantity(key, q.FILM) for key in keys]
    check_thin(film, keys[0], max(gaps), length)
    convects = root.table("model").flag("convection", True)
    turbulent = root.table("model").flag("turbulence", False)
    shoe = read_solid(root, "shoe", ("back", "leading", "trailing"))
    roll = read_runner(root, "roll", ("back",), "needed")
    if not convects:
        require_cooling(root, (shoe, roll))
    temperature = operation.quantity("supply_temperature", q.TEMPERATURE) if convects else None
    oil = read_oil(root.table("oil"), convects or turbulent)
    return RollShoe(
        length,
        inner,
        outer,
        speed=operation.quantity("speed", q.SLIDING_SPEED.or_zero),
        feeds=_feeds(root, oil, temperature or wall_temperature(shoe, roll)),
        left_thickness=gaps[0],
        right_thickness=gaps[-1],
        supply_temperature=temperature,
        oil=oil,
        shoe=shoe,
        roll=roll,
        turbulent=turbulent,
    )


def _feeds(root: Table, oil: Oil, temperature: float) -> tuple[Feed, Feed]:
    operation = root.table("operation")
    if "supply_pressure" not in operation:
        left, right = (Feed(operation.quantity(key, q.PRESSURE)) for key in _RECESSES)
        return left, right
    for key in _RECESSES:
        if key in operation:
            operation.refuse(key, "operation.supply_pressure sets the recess pressures. Give it, or them.")
    diameter, length, spacing = (
        root.table("capillaries").quantity(key, q.LENGTH) for key in ("diameter", "length", "spacing")
    )
    feed = capillary(operation.quantity("supply_pressure", q.PRESSURE), diameter, length, spacing, oil, temperature)
    return feed, feed


def _zone(zone: str, body: str) -> Figure:
    name = zone.replace("_", " ").capitalize()
    return Figure(f"{name}, to {body}", "power", cell=("Heat by zone", name, f"to {body}"))


KIND = Kind(
    keys(
        geometry=keys("length recess_from recess_to"),
        operation=keys("speed supply_temperature left_recess_pressure right_recess_pressure supply_pressure"),
        film=keys("thickness left_thickness right_thickness"),
        shoe=solid("", "leading trailing"),
        roll=solid("motion", "leading trailing"),
        capillaries=keys("diameter length spacing"),
        model=keys("convection"),
    ),
    _read,
    {
        **of_solids("shoe", "roll"),
        "left_recess_pressure": Figure("Left recess", "pressure"),
        "right_recess_pressure": Figure("Right recess", "pressure"),
        "left_flow": Figure("  flow out to the left", "flow"),
        "right_flow": Figure("  flow out to the right", "flow"),
        **{f"zones.{zone}.to_{body}": _zone(zone, body) for zone in ZONES for body in ("shoe", "roll")},
    },
)
