"""Reads the kinds without pads: the roll shoe, the journal and the friction disc."""

from dataclasses import replace

from padfilm.case import quantities as q
from padfilm.case.oils import read_oil
from padfilm.case.pads import check_thin, read_radii
from padfilm.case.records import Capillaries, Disc, Journal, RollShoe, Wall
from padfilm.case.solids import read_runner, read_solid, require_cooling
from padfilm.case.table import Table

_RECESSES = ("left_recess_pressure", "right_recess_pressure")


def read_roll_shoe(root: Table) -> RollShoe:
    geometry, operation, film = (root.table(name) for name in ("geometry", "operation", "film"))
    length, inner, outer = (geometry.quantity(key, q.LENGTH) for key in ("length", "recess_from", "recess_to"))
    if outer - inner < 1e-3 * length:
        geometry.refuse("recess_from", "it leaves no recess. Give a distance below geometry.recess_to.")
    if outer > 0.499 * length:
        geometry.refuse("recess_to", "it leaves no land at the ends. Give a distance below half of geometry.length.")

    feed: tuple[float, float] | Capillaries
    if "supply_pressure" in operation:
        sizes = (root.table("capillaries").quantity(key, q.LENGTH) for key in ("diameter", "length", "spacing"))
        feed = Capillaries(operation.quantity("supply_pressure", q.PRESSURE), *sizes)
        for key in _RECESSES:
            if key in operation:
                operation.refuse(key, "operation.supply_pressure sets the recess pressures. Give it, or them.")
    else:
        feed = operation.quantity(_RECESSES[0], q.PRESSURE), operation.quantity(_RECESSES[1], q.PRESSURE)

    parallel = "thickness" in film and "left_thickness" not in film and "right_thickness" not in film
    keys = ("thickness",) if parallel else ("left_thickness", "right_thickness")
    gaps = [film.quantity(key, q.FILM) for key in keys]
    check_thin(film, keys[0], max(gaps), length)
    convects = root.table("model").flag("convection", True)
    shoe = read_solid(root, "shoe", ("back", "leading", "trailing"))
    roll = read_runner(root, "roll", ("back",), "needed")
    if not convects:
        require_cooling(root, (shoe, roll))
    return RollShoe(
        length,
        inner,
        outer,
        speed=operation.quantity("speed", q.SLIDING_SPEED.or_zero),
        feed=feed,
        left_thickness=gaps[0],
        right_thickness=gaps[-1],
        supply_temperature=operation.quantity("supply_temperature", q.TEMPERATURE) if convects else None,
        oil=read_oil(root.table("oil"), convects),
        shoe=shoe,
        roll=roll,
    )


def read_journal(root: Table) -> Journal:
    geometry, film = root.table("geometry"), root.table("film")
    diameter, clearance = geometry.quantity("diameter", q.LENGTH), film.quantity("thickness", q.FILM)
    check_thin(film, "thickness", clearance, diameter)
    sleeve, shaft = (read_solid(root, name, ("back", "ends")) for name in ("sleeve", "shaft"))
    depth = sum(layer.thickness for layer in shaft.layers)
    if depth > diameter / 2 * (1 + 1e-9):
        root.table("shaft").refuse("thickness", "it exceeds the shaft's radius. Give the radius for a solid shaft.")
    if depth > diameter / 2 * (1 - 1e-9):
        # The back of a solid shaft is its axis, which is no wall.
        if "back" in shaft.sides:
            root.table("shaft").refuse("back", "a solid shaft has no back. Give shaft.ends, or a thinner wall.")
        shaft = replace(shaft, walls=Wall(), sides={"ends": shaft.wall("ends")})
    require_cooling(root, (sleeve, shaft))
    oil = read_oil(root.table("oil"), convects=False)
    if "specific_heat" in root.table("oil"):
        root.table("oil").warn("specific_heat", "this case does not use it, so it has no effect.")
    speed = root.table("operation").quantity("speed", q.SHAFT_SPEED)
    return Journal(diameter, geometry.quantity("length", q.LENGTH), speed, clearance, oil, sleeve, shaft)


def read_disc(root: Table) -> Disc:
    operation, table = root.table("operation"), root.table("disc")
    inner, outer = read_radii(root.table("geometry"))
    load = operation.quantity("load", q.FORCE)
    if "friction_coefficient" in operation:
        friction = operation.quantity(
            "friction_coefficient", replace(q.SHARE, example="0.3", usual=(0, 2), name="a number")
        )
        if "torque" in operation:
            operation.refuse("torque", "operation.friction_coefficient sets the torque. Give one of the two.")
    else:
        friction = 3 * operation.quantity("torque", q.TORQUE) / (2 * load * outer)
    if (lost := (inner / outer) ** 3) > 0.01:
        root.table("geometry").warn(
            "inner_radius",
            f"the model spreads the load over the whole circle, so {lost:.0%} of the friction heat falls in the bore "
            f"and is left out. If only the ring rubs, heat and rises are up to {1 / (1 - lost):.2f} times those shown.",
        )
    if "face" in table:
        table.refuse("face", "friction heats the disc's face. Give the disc a thickness and a material instead.")
    disc = read_solid(root, "disc", ("back", "outer", "inner" if "inner" in table else "bore"))
    if "inner" in disc.sides:
        if "bore" in table:
            table.refuse("inner", "it is another name for disc.bore. Keep one.")
        disc = replace(disc, sides={**disc.sides, "bore": disc.sides["inner"]})
    require_cooling(root, (disc,))
    return Disc(inner, outer, operation.quantity("speed", q.SHAFT_SPEED), load, friction, disc)
