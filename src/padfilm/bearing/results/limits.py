"""Whether a bearing will do: the usual limits, and a result checked against them and the case's own."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.geometry.domain import Domain
from padfilm.bearing.results.figures import Figures
from padfilm.case.parts.limits import Limit, other_face
from padfilm.case.records import Layer, Roughness
from padfilm.case.units.systems import amount
from padfilm.mesh.mesh import nodes_of

# For each result, its usual limit, or a sentence on why there is none to check.
Usual = Mapping[str, Limit | str]

TRUMPLER = "Trumpler"
BABBITT_LIMIT = 403.15
_HOTTEST_OIL = 394.15
_LEAST_FILM = 10e-6
FULL_FILM = 3.0  # roughnesses σ: the film above which asperities no longer touch
_TOUCHING = 1e-3  # of the load: asperities that carry less are hardly felt
_GRAZING = 2.0  # roughnesses: but on a thinner film they rub, if only along an edge
_JOURNAL_FILM, _PER_DIAMETER = 5e-6, 4e-5
_DECREMENT, _STABILITY = "whirl.log_decrement", "a rigid rotor's stability"
# Babbitts conduct at least 20 W/(m·K), and have a modulus of at least 29 GPa. Polymers have far less of both.
_METAL_CONDUCTS, _METAL_MODULUS = 10.0, 20e9
_NO_MASS = (
    "The rotor's mass is zero, as given or for want of a load, so whirl is not checked. Give dynamics.mass above zero."
)
REPEATS = 5e-3  # an orbit repeats if a cycle changes it by less than this share of its size, and of each least film
_SLIGHT_DECREMENT = 0.01  # to which the exact one is found
_EQUAL = 1e-9  # of a bound: a film that is given at its limit meets it, whatever the round-off
_UNBOUNDED = "whirl.critical_mass"  # left out where it is infinite


@dataclass(frozen=True)
class Check:
    """One limit on one result, which has no value if the bearing has no such result."""

    result: str
    above: bool
    bound: float
    source: str
    value: float | None
    error: float  # of the value, from the mesh
    met: bool
    typed: float | None  # the number in a user's bound
    instant: int | None = None  # of an orbit, at which the value is worst

    @property
    def margin(self) -> float | None:
        """How far the value is on the right side of the bound."""
        return None if self.value is None else (self.value - self.bound) * (1 if self.above else -1)

    @property
    def close(self) -> bool:
        """Whether a finer mesh might find it on the other side."""
        return self.margin is not None and abs(self.margin) < self.error

    def document(self) -> dict[str, Any]:
        found = {
            "result": self.result,
            "value": self.value,
            "above" if self.above else "below": self.bound,
            "met": self.met,
            "source": self.source,
            "margin": self.margin,
            "within_error": self.close,
        }
        return {key: each for key, each in found.items() if each is not None}


@dataclass(frozen=True)
class Verdict:
    checks: tuple[Check, ...]
    unchecked: tuple[str, ...]  # sentences
    masked: tuple[Check, ...]  # usual limits that are not met, where the case's own in their place are

    @property
    def met(self) -> bool:
        return all(each.met for each in self.checks)

    def document(self) -> dict[str, Any]:
        found = {"limits": [each.document() for each in self.checks], "within_limits": self.met} if self.checks else {}
        return found | ({"unchecked": list(self.unchecked)} if self.unchecked else {})

    def warnings(self, figures: Mapping[str, float], meanings: Figures) -> Iterator[str]:
        for each in self.masked:
            bound = amount(each.bound, meanings[each.result].measure, 4).strip()
            yield (
                f"{each.result} meets the case's limit, but not the usual one that this replaces: "
                f"{'above' if each.above else 'below'} {bound} ({each.source}). Check your limit's sign and unit."
            )
        exact = figures.get("whirl.exact_decrement", math.inf)
        for each in self.checks:
            if each.result == _DECREMENT and each.above and each.met and exact < each.bound - _SLIGHT_DECREMENT:
                yield (
                    f"{_DECREMENT} meets its limit, but the coefficients change so much with frequency that it "
                    f"overstates the damping. The mode's exact decrement is {exact:.2g}, which does not meet it."
                )
            if each.value is None and not each.met:
                yield (
                    f"limits.{each.result}: this bearing has no such result, or none in that unit, so the limit counts "
                    f"as not met. {other_face(each.result, figures)}"
                    "`padfilm run --json` lists the results and their units."
                )
            elif each.close:
                yield (
                    f"{each.result} lies nearer to its limit than its estimated error from the mesh, so it may be on "
                    "either side. Give more cells under [mesh]."
                )


def verdict(
    usual: Usual,
    own: Mapping[str, Sequence[Limit]],
    figures: Mapping[str, float],
    errors: Mapping[str, float],
    units: Mapping[str, str],
    swinging: Mapping[str, Array] | None = None,
) -> Verdict:
    """A figure that is `swinging` through an orbit is judged at its worst instant."""
    limits: list[Limit] = []
    unchecked = []
    for key, each in {**usual, **own}.items():
        if isinstance(each, str):
            unchecked.append(each)
            continue
        kept = [each] if isinstance(each, Limit) else each
        if isinstance(first := usual.get(key), Limit) and all(one.above != first.above for one in kept):
            unchecked.append(f"The case drops the usual limit of {key}.")
        limits += kept

    def check(limit: Limit) -> Check:
        key, bound = limit.result, limit.bound
        value = float(figures[key]) if key in figures and limit.unit in (None, units[key]) else None
        instant = None
        if value is not None and swinging and key in swinging:
            instant = int((np.nanargmin if limit.above else np.nanargmax)(swinging[key]))
            value = float(swinging[key][instant])
        if value is None:
            met = key == _UNBOUNDED and limit.above and "whirl.mass" in figures
        else:
            met = (value - bound) * (1 if limit.above else -1) > -_EQUAL * abs(bound)
        error = float(errors.get(key, 0.0))
        return Check(key, limit.above, bound, limit.source, value, error, met, limit.typed, instant)

    passed = (usual.get(key) for key, kept in own.items() if kept and all(check(each).met for each in kept))
    replaced = (check(each) for each in passed if isinstance(each, Limit))
    masked = tuple(each for each in replaced if not each.met)
    return Verdict(tuple(map(check, limits)), tuple(dict.fromkeys(unchecked)), masked)


def touches(figures: Mapping[str, float]) -> bool:
    return figures.get("contact_share", 0.0) > _TOUCHING or figures.get("film_ratio", math.inf) < _GRAZING


def of_pads(
    figures: Mapping[str, float],
    domain: Domain,
    name: str,
    lining: Sequence[Layer] = (),
    roughness: Roughness | None = None,
) -> Usual:
    """`name` is that of the solid at rest, and `lining` its layers where the domain has none."""
    face, leaving = f"{name}_peak_temperature", "outlet_temperature"
    found: dict[str, Limit | str] = {"min_film": Limit("min_film", True, _LEAST_FILM, "a rule of thumb")}
    if roughness is not None:
        found["min_film"] = Limit("min_film", True, FULL_FILM * roughness.sigma, f"a full film, of {FULL_FILM:g}σ")
    if face not in figures:
        return found | dict.fromkeys((face, leaving), "No temperature is found, so none is checked.")
    found[face] = Limit(face, False, BABBITT_LIMIT, "Kingsbury's guidance for babbitt")
    if _other_than_babbitt(domain, name, lining):
        found[face] = f"The face is not of babbitt, so its temperature has no usual limit. Give limits.{face}."
    if leaving in figures:
        found[leaving] = Limit(leaving, False, _HOTTEST_OIL, TRUMPLER)
    return found


def of_journal(figures: Mapping[str, float], diameter: float) -> Usual:
    film = Limit("min_film", True, _JOURNAL_FILM + _PER_DIAMETER * diameter, TRUMPLER)
    return {**({} if "film_ratio" in figures else {"min_film": film}), **_of_whirl(figures)}


def _of_whirl(figures: Mapping[str, float]) -> Usual:
    if "drift" in figures:
        return {"drift": Limit("drift", False, REPEATS, "an orbit that repeats")}
    whirl: Limit | str = Limit(_DECREMENT, True, 0.0, _STABILITY)
    if "whirl.mass" not in figures and touches(figures):
        whirl = "The shaft bears on asperities, so whirl is not checked."
    elif "whirl.mass" not in figures:
        whirl = "In one direction no film holds the shaft, so whirl is not checked."
    elif _DECREMENT not in figures:
        whirl = _NO_MASS
    if _DECREMENT not in figures and figures.get(_UNBOUNDED) == 0:
        return {_UNBOUNDED: Limit(_UNBOUNDED, True, 0.0, _STABILITY)}
    return {_DECREMENT: whirl}


def _other_than_babbitt(domain: Domain, name: str, lining: Sequence[Layer]) -> bool:
    """A pad of one metal is taken to have a skin of babbitt, which is often too thin to be worth describing."""
    layers, mesh = domain.layers.get(name, {}), domain.mesh
    face = nodes_of(domain.face)
    on_face = [each for region, each in layers.items() if np.isin(face, nodes_of(mesh.regions[region])).any()]
    lined = len(layers) > len(on_face) if layers else len(lining) > 1
    exposed = on_face or lining[:1]
    return bool(exposed) and all(
        _polymer(each) or (lined and each.material not in (None, "babbitt", "steel")) for each in exposed
    )


def _polymer(layer: Layer) -> bool:
    insulates = isinstance(layer.conductivity, float) and layer.conductivity < _METAL_CONDUCTS
    soft = layer.elastic is not None and layer.elastic.youngs_modulus < _METAL_MODULUS
    return layer.material != "babbitt" and (insulates or soft)
