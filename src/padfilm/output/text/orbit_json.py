"""An orbit as the document in results.json: a run's, with the angle of each worst value, and the path."""

from typing import Any

from padfilm.output.orbit import instant_checked, orbit_of, orbit_verdict
from padfilm.output.text.summary import heading, run_document
from padfilm.output.view import Solved

_PATH = {"x": "position.x", "y": "position.y", "min_film": "min_film", "peak_pressure": "peak_pressure"}


def orbit_document(solved: Solved) -> dict[str, Any]:
    orbit, figures = orbit_of(solved), solved.result.figures
    found = heading(solved.case) | {"periodic": bool(orbit.periodic)} | ({"gives_out": True} if orbit.touched else {})
    found |= run_document(solved) | orbit_verdict(solved).document()
    if orbit.touched:
        found["within_limits"] = False
    for limit, check in zip(found.get("limits", ()), solved.verdict.checks, strict=True):
        if "value" in limit and (at := instant_checked(orbit, check)) is not None:
            limit["angle"] = float(orbit.angles[at])
    found["units"] |= {"path.angle": "rad"} | {f"path.{name}": found["units"][key] for name, key in _PATH.items()}
    path = {"angle": orbit.angles.tolist()} | {name: orbit.path[key].tolist() for name, key in _PATH.items()}
    return found | {
        "worst": {key: {"angle": path["angle"][at], "value": figures[key]} for key, at in orbit.extremes.items()},
        "path": [dict(zip(path, row, strict=True)) for row in zip(*path.values(), strict=True)],
    }
