"""What [orbit] asks of the rest of a journal's case."""

from padfilm.case.parts.orbit import read_cycle
from padfilm.case.parts.unbalance import example
from padfilm.case.table import Table
from padfilm.case.units.systems import amount
from padfilm.errors import CaseError
from padfilm.kinds import pads
from padfilm.kinds.journal.loaded import LoadedJournal
from padfilm.kinds.journal.orbiting import OrbitingJournal
from padfilm.kinds.protocol import Bearing

_NO_TABLE = (
    'orbit: it is missing. Add [orbit] with an unbalance, such as "{}", or with a load: '
    "a list of the shaft's angle and the x and y force, or a file's name."
)
_CONCENTRIC = (
    "orbit: this case is a concentric journal, in which no oil is supplied and the film has no pressure, so its shaft "
    "cannot move. Give operation.supply_temperature, and the oil's density and specific heat; "
    'or write model.film_temperature = "constant".'
)
_NO_MASS = (
    "it is not given, and there is no steady load to tell it, so the shaft has no mass and the film bears the whole "
    "force of the unbalance. A real rotor's inertia changes its orbit greatly: give the mass that this bearing carries."
)
# A concentric journal has none of these.
_OF_A_LOADED = {"operation": "load supply_temperature supply_flow", "geometry": "pads arc", "model": "film_temperature"}


def is_concentric(root: Table) -> bool:
    """Whether it describes the heat in a sleeve and a shaft, and nothing that a film with pressure needs."""
    loaded = any(key in root.table(name) for name, own in _OF_A_LOADED.items() for key in own.split())
    return "sleeve" in root and "recesses" not in root and not loaded and pads.has_thermal_data(root)


def check_orbits(root: Table) -> None:
    """Raise what would otherwise show as many faults of other keys."""
    if is_concentric(root):
        raise CaseError(_CONCENTRIC)
    if "orbit" not in root:
        raise CaseError(_NO_TABLE.format(example()))


def read_orbit(root: Table, journal: Bearing) -> Bearing:
    assert isinstance(journal, LoadedJournal)
    operation, dynamics, duty = root.table("operation"), root.table("dynamics"), journal.duty
    cycle = read_cycle(root, journal.bearing.speed)
    if duty.load and "load" in root.table("orbit"):
        operation.warn(
            "load",
            f"its {amount(duty.load, 'force', 3)} are added to orbit.load at every angle. "
            "If that table holds the whole load, remove this key.",
        )
    if "load_direction" in operation and not duty.load:
        operation.warn("load_direction", "there is no steady load for it to aim, and it does not turn that of [orbit].")
    if cycle.unbalance and not duty.load and "mass" not in dynamics:
        dynamics.warn("mass", _NO_MASS)
    dynamics.ignore(
        "frequencies", "an orbit has no linear coefficients, so it has no effect. `padfilm run` finds them."
    )
    return OrbitingJournal.of(journal, cycle)
