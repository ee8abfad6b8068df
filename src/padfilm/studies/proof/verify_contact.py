"""Known answers for rough faces: the asperities' law, closed forms at rest, and a journal at a crawl."""

import math
from collections.abc import Iterator

import numpy as np

from padfilm.flow.asperities import overlap
from padfilm.studies.proof.checks import Against, Check, solved

_OVERLAPS = {0: 0.61663, 1: 0.080562, 2: 0.0054237}  # F(H), by quadrature
# rpm: the least film in µm, the asperities' share of the load, and the torque in N·m
_CRAWL = {
    3: (0.549, 0.631, 33.7),
    10: (0.898, 0.251, 13.6),
    20: (1.342, 0.0673, 3.86),
    30: (1.778, 0.0156, 1.14),
    50: (2.642, 0.0005, 0.425),
    100: (4.687, 0.0, 0.576),
}
_LEAST_SHARE = 0.002  # of the load: the reference resolves no less


def asperities() -> Iterator[Check]:
    check = Against("Greenwood and Tripp's F", "quadrature")
    for ratio, expected in _OVERLAPS.items():
        yield check.percent(f"H = {ratio}", float(overlap(np.array(ratio))[0]), expected, 0.002)


def resting_pads() -> Iterator[Check]:
    """Parallel steel faces under K·E*·F(1) stand one roughness apart, and rub at the mean radius of their area."""
    inner, outer, stiffness = 0.05, 0.1, 1e-3 * 210e9 / (2 * (1 - 0.3**2))
    load = stiffness * _OVERLAPS[1] * 6 * math.radians(50) * (outer**2 - inner**2) / 2
    case = {
        "kind": "thrust",
        "oil": {"viscosity": "20 mPa*s"},
        "geometry": {"pads": 6, "inner_radius": f"{inner} m", "outer_radius": f"{outer} m", "arc": "50 deg"},
        "operation": {"speed": "0 rpm", "load": f"{load} N"},
        "pad": {"material": "steel", "roughness": "Rq 0.8 um"},
        "collar": {"material": "steel", "roughness": "Rq 0.6 um"},
    }
    found, check = solved(case), Against("rough pads at rest", "closed form")
    yield check.percent("film, µm", 1e6 * found["min_film"], 1.0, 0.01)
    arm = 2 / 3 * (outer**3 - inner**3) / (outer**2 - inner**2)
    yield check.percent("breakaway, N·m", found["torque"], 0.1 * load * arm, 0.01)


def crawling_journal() -> Iterator[Check]:
    for rpm, (film, share, torque) in _CRAWL.items():
        found = solved("journal-rough", {"operation.speed": f"{rpm} rpm"})
        check = Against(f"journal-rough, {rpm} rpm", "independent solve")
        yield check.percent("least film, µm", 1e6 * found["min_film"], film, 3)
        yield check.within("contact's share", found["contact_share"], share, max(0.08 * share, _LEAST_SHARE))
        yield check.percent("torque, N·m", found["torque"], torque, 8)


GROUPS = (asperities, resting_pads, crawling_journal)
