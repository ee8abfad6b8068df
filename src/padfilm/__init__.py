"""Heat in oil-film bearings: pad, film and collar as one temperature field.

The names in `__all__` are public. All others, in every submodule, are private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from padfilm.errors import CaseError, SolveError
from padfilm.version import __version__

if TYPE_CHECKING:
    from padfilm.api import Case, Solution, load, solve
    from padfilm.studies.design.finding import find
    from padfilm.studies.design.sweeping import sweep
    from padfilm.studies.design.uncertainty import sensitivity
    from padfilm.studies.time.following import transient
    from padfilm.studies.time.orbits import orbit

__all__ = [
    "Case",
    "CaseError",
    "Solution",
    "SolveError",
    "__version__",
    "find",
    "load",
    "orbit",
    "sensitivity",
    "solve",
    "sweep",
    "transient",
]

# Imported on first use, so that `padfilm --help` need not wait for scipy.
_HOMES = dict.fromkeys(("Case", "Solution", "load", "solve"), "api") | {
    "sweep": "studies.design.sweeping",
    "find": "studies.design.finding",
    "sensitivity": "studies.design.uncertainty",
    "transient": "studies.time.following",
    "orbit": "studies.time.orbits",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'padfilm' has no attribute {name!r}")
    return getattr(import_module(f"padfilm.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
