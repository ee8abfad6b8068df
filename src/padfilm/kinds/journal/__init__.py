"""The journal bearing: under a load, or else concentric."""

from padfilm.bearing.results.figures import Figure, of_coefficients, of_solids
from padfilm.case.keys import WALL, keys, merged, solid
from padfilm.case.table import Table
from padfilm.kinds import pads
from padfilm.kinds.journal.concentric import read_concentric
from padfilm.kinds.journal.orbit_keys import check_orbits, is_concentric
from padfilm.kinds.journal.reading import read_loaded
from padfilm.kinds.protocol import Bearing, Kind

_ONLY_IN_ORBIT = (
    "it is missing, and only `padfilm orbit` reads the load under [orbit]. "
    "Run that, or `padfilm.orbit` in Python, or give a steady load here."
)


def _read(root: Table) -> Bearing:
    operation = root.table("operation")
    if root.findings.in_orbit:
        check_orbits(root)
    if "load" in operation or root.findings.in_orbit:
        return read_loaded(root)
    if "orbit" in root and not is_concentric(root):
        operation.refuse("load", _ONLY_IN_ORBIT)
        return read_loaded(root)
    if "recesses" in root:
        root.refuse("recesses", "without operation.load the shaft is concentric and no oil flows. Give the load.")
    elif "sleeve" not in root and (
        "pad" in root or "pads" in root.table("geometry") or "film_temperature" in root.table("model")
    ):
        operation.refuse("load", 'it is missing. Give a force, or its x and y parts as a list, or "0 N" for none.')
        return read_loaded(root)  # to tell its other faults, and not those of a concentric journal
    return read_concentric(root)


_KEYS = keys(
    geometry=keys(
        "diameter length radial_clearance diametral_clearance clearance pads arc first_pad preload offset groove_length"
    ),
    operation=keys("load_direction supply_pressure misalignment misalignment_direction"),
    pad=keys("heights", ends=WALL, pivot=keys("position stiffness ball socket")),
    sleeve=solid("support flat_at roughness", "ends groove"),
    shaft=solid("roughness", "ends groove"),
    dynamics=keys("frequencies mass"),
)
KIND = Kind(
    merged([pads.KEYS, pads.MESHED_KEYS, _KEYS]),
    _read,
    {
        **of_solids("sleeve", "shaft"),
        "brinkman_number": Figure("Brinkman number", "number"),
        "eccentricity": Figure("Eccentricity ratio", "number"),
        "attitude_angle": Figure("Attitude angle", "angle"),
        "position.x": Figure("Shaft's centre, x", "film"),
        "position.y": Figure("Shaft's centre, y", "film"),
        "peak_to_peak.x": Figure("Orbit, peak to peak in x", "film"),
        "peak_to_peak.y": Figure("Orbit, peak to peak in y", "film"),
        "drift": Figure("Change in the last cycle", "share", estimated=False),
        "force.x": Figure("Applied load, x", "force", estimated=False),
        "force.y": Figure("Applied load, y", "force", estimated=False),
        "squeeze_power": Figure("Squeeze, within the power loss", "power"),
        "hot_clearance": Figure("Hot radial clearance", "film"),
        "edge_film": Figure("Least film at the ends", "film"),
        "edge_temperature": Figure("Face at that end, peak", "temperature"),
        "lining_deflection": Figure("The lining yields by, at most", "film"),
        "whirl.mass": Figure("Rotor's mass, as taken", "mass", estimated=False),
        "whirl.log_decrement": Figure("Whirl, log. decrement", "number"),
        "whirl.exact_decrement": Figure("Whirl, exact decrement", "number"),
        "whirl.frequency": Figure("Whirl, frequency", "frequency"),
        "whirl.size": Figure("Whirl, peak to peak", "film"),
        "whirl.critical_mass": Figure("Critical mass for whirl", "mass"),
        "whirl.ratio": Figure("Whirl ratio at the critical mass", "number"),
        **of_coefficients("xx", "xy", "yx", "yy"),
        **of_coefficients("aa", "ab", "ba", "bb", angular=True),
    },
)
