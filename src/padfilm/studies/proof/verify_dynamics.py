"""Known answers for the whirl of a rigid rotor, and for the damping of a turbulent film."""

import math
from collections.abc import Iterator

from padfilm.studies.proof.checks import Against, Check, solved


def whirl() -> Iterator[Check]:
    for name, mass, ratio in (("journal-two-groove", 4730, 0.509), ("journal-dam", 88.0, 0.360)):
        found, check = solved(name), Against(name, "finite volumes")
        yield check.percent("critical mass, kg", found["whirl.critical_mass"], mass, 3)
        yield check.percent("whirl ratio", found["whirl.ratio"], ratio, 3)


def short_bearing() -> Iterator[Check]:
    """With L/D = 0.04, and a load that leaves the shaft all but centred."""
    load, clearance = 0.02, 100e-6
    found = solved("journal-textbook", {"geometry.length": "4 mm", "operation.load": f"{load} N"})
    threshold = found["synchronous.speed"] * math.sqrt(found["whirl.critical_mass"] * clearance / load)
    check = Against("short journal, centred", "closed form")
    yield check.percent("ω √(Mc/W) at the threshold", threshold, 2.764, 3)
    yield check.percent("whirl ratio", found["whirl.ratio"], 0.5, 3)


def turbulent_squeeze() -> Iterator[Check]:
    """A plane, all but parallel film. Eddies that stayed as they are would give a third less."""
    length, gap, viscosity, reynolds = 0.1, 100e-6, 1e-3, 5000
    case = {
        "kind": "slider",
        "geometry": {"length": f"{length} m"},
        "film": {"inlet_thickness": f"{1.0001 * gap} m", "outlet_thickness": f"{gap} m"},
        "operation": {"speed": f"{reynolds * viscosity / (1000 * gap)} m/s"},
        "oil": {"viscosity": f"{viscosity} Pa*s", "density": "1000 kg/m^3"},
        "model": {"film_temperature": "constant"},
    }
    resistance = 12 * gap**3 * solved(case)["damping"] / (viscosity * length**3)
    check = Against("plane squeeze at Re = 5000", "Ng and Pan")
    yield check.percent("1/Gx from the damping", resistance, 12 + 0.0136 * reynolds**0.9, 5)


GROUPS = (whirl, short_bearing, turbulent_squeeze)
