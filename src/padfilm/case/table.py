"""Reads a case's tables key by key, and gathers every fault instead of stopping at the first.

A refused number reads as NaN. Comparisons with it are false, so checks that are written as
`if bad:` stay silent about a value that has been reported already.
"""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from numbers import Integral, Real
from typing import Any

import numpy as np

from padfilm.arrays import Array, Coefficient
from padfilm.case.document import canonical
from padfilm.case.files import Attachments
from padfilm.case.keys import Keys
from padfilm.case.spelling import suggestion
from padfilm.case.strays import cure, keys_at, offered
from padfilm.case.units.quantities import SHARE, Measure, parse, split
from padfilm.errors import CaseError

_MOST_FAULTS = 50  # that are shown
# These tables steer the run. All others describe the bearing, and so does a mesh that is drawn in a file.
_STEERING = ("mesh", "model", "dynamics", "limits", "sweep", "uncertainty")
_UNUSED = "this case does not use it, so it has no effect."


@dataclass(frozen=True)
class Quantity:
    """A number that a case has read, in SI."""

    value: float
    measure: Measure
    typed: str | None = None  # None for a default
    doubt: float = 0.0  # the share by which it is rarely known
    edges: tuple[float, float] | None = None  # of the pad, if it is a place on one


@dataclass
class Findings:
    files: Attachments
    keys: Keys = field(default_factory=dict)  # of the case's kind, to tell where a stray key belongs
    has_bath: bool = False
    in_time: bool = False  # whether the case is one moment of a transient, in which the solids store heat
    in_orbit: bool = False  # whether [orbit] is followed, and adds its load
    errors: dict[str, str] = field(default_factory=dict)  # the first fault of each key
    warnings: list[str] = field(default_factory=list)
    ignored: dict[str, str] = field(default_factory=dict)  # why each key that describes the bearing has no effect
    quantities: dict[str, Quantity] = field(default_factory=dict)

    def raise_errors(self) -> None:
        # A value that is not a table is one fault, not also one for each key that it lacks.
        faults = [
            f"{key}: {reason}"
            for key, reason in self.errors.items()
            if not (reason.startswith("it is missing") and key.rpartition(".")[0] in self.errors)
        ]
        if faults:
            raise CaseError(
                faults[0] if len(faults) == 1 else "\n  ".join([f"{len(faults)} faults", *faults[:_MOST_FAULTS]])
            )


def shown(value: object) -> str:
    text = f'"{value}"' if isinstance(value, str) else repr(value)
    return text if len(text) <= 60 else text[:57] + "..."


def _as_percentage(raw: object) -> str | None:
    """The share of a pad that a bare number may stand for: 0.6 and 60 are both "60 %"."""
    try:
        number, unit = split(str(raw))
    except ValueError:
        return None
    return None if unit or not 0 <= number <= 100 else f'"{number * (100 if number <= 1 else 1):.10g} %"'


class Table:
    def __init__(self, raw: Mapping[Any, Any], keys: Keys, findings: Findings, path: str = "") -> None:
        self.keys, self.findings, self.path = keys, findings, path
        self._values: dict[str, Any] = {}
        self._read: set[str] = set()
        self._tables: dict[str, Table] = {}
        for key, value in raw.items():
            if canonical(key) in self._values:
                self.refuse(canonical(key), "it is given twice, in two spellings. Keep one.")
            self._values[canonical(key)] = value

    def __contains__(self, key: str) -> bool:
        return key in self._values

    def name(self, key: str) -> str:
        return ".".join(filter(None, (self.path, key)))

    def refuse(self, key: str, reason: str) -> None:
        self._read.add(key)
        self.findings.errors.setdefault(self.name(key), reason)

    def warn(self, key: str, reason: str) -> None:
        self.findings.warnings.append(f"{self.name(key)}: {reason}")

    def ignore(self, key: str, why: str = _UNUSED) -> None:
        """Say that a key has no effect, if it is given. One that describes the bearing then heads the result."""
        if key not in self:
            return
        self._read.add(key)
        name = self.name(key)
        if name.partition(".")[0] in _STEERING and name != "mesh.file":
            self.warn(key, why)
        else:
            self.findings.ignored.setdefault(name, why)

    def raw(self, key: str) -> Any:
        self._read.add(key)
        return self._values.get(key)

    def table(self, key: str) -> "Table":
        """A table within this one; empty if it is not given."""
        if key not in self._tables:
            self.nested(key, self.raw(key) if key in self else {}, self.keys.get(key) or {})
        return self._tables[key]

    def nested(self, key: str, raw: Any, keys: Keys) -> "Table":
        """A value, from a list or under a name of the user's, as a table."""
        if key in self._tables:  # what has been read of it stays read
            return self._tables[key]
        if not isinstance(raw, Mapping):
            own = offered(self.name(key), keys_at(self.name(key), self.findings.keys) or keys)
            form, share = "key = value", shown(raw) if "%" in str(raw) else _as_percentage(raw)
            if share and (place := next((each for each in ("position", "angle") if each in own), None)):
                form = f"{place} = {share}"
            self.refuse(key, f"{shown(raw)} is not a table. Write it as {{ {form} }}, with: {', '.join(own)}.")
            raw = {}
        self._tables[key] = Table(raw, keys, self.findings, self.name(key))
        return self._tables[key]

    def entries(self, key: str) -> Iterator[tuple[str, Any]]:
        """A table whose keys are the user's own."""
        raw = self.raw(key)
        if isinstance(raw, Mapping):
            yield from ((str(name), value) for name, value in raw.items())
        elif raw is not None:
            self.refuse(key, f"{shown(raw)} is not a table. Write it as {{ name = value }}.")

    def measured(self, key: str, raw: Any, *measures: Measure) -> tuple[float, Measure]:
        """A value in SI, and which of the measures it is."""
        wanted = " or ".join(f'{each.name}, such as "{each.example}"' for each in measures)
        try:
            if raw is None:
                raise ValueError("it is missing")
            if isinstance(raw, bool) or not isinstance(raw, str | Real):
                raise ValueError("it is not a number with a unit")
            if str(raw).strip() in ("0", "0.0") and measures[0].zero:  # which is zero in any unit
                raw = f"0 {split(measures[0].example)[1]}".strip()
            value, measure = parse(str(raw), *measures)
        except ValueError as reason:
            self.refuse(key, f"{'' if raw is None else shown(raw) + ' is refused: '}{reason}. Give {wanted}.")
            return math.nan, measures[0]
        if value != 0 and not measure.usual[0] <= abs(value) <= measure.usual[1]:
            size = "small" if abs(value) < measure.usual[0] else "large"
            self.warn(key, f"{shown(raw)} is unusually {size}. Check the number and its unit.")
        self.findings.quantities[self.name(key)] = Quantity(value, measure, str(raw))
        return value, measure

    def quantity(self, key: str, measure: Measure, default: float | None = None) -> float:
        if default is not None and key not in self:
            self.findings.quantities[self.name(key)] = Quantity(default, measure)
            return default
        return self.measured(key, self.raw(key), measure)[0]

    def quantities(self, key: str, measure: Measure, most: int) -> tuple[float, ...]:
        """A list, or one value."""
        raw = self.raw(key)
        raw = raw if isinstance(raw, list) else [raw]
        if not 0 < len(raw) <= most:
            self.refuse(key, f'give a list of 1 to {most} values, such as ["{measure.example}"].')
            return (math.nan,)
        return tuple(self.measured(f"{key}[{index}]", each, measure)[0] for index, each in enumerate(raw))

    def optional(self, key: str, measure: Measure) -> float | None:
        return self.quantity(key, measure) if key in self else None

    def coefficient(self, key: str, measure: Measure, default: float | None = None) -> Coefficient:
        """A quantity or, in a case built in Python, a function of position that returns SI values."""
        if callable(self._values.get(key)):
            return _Checked(self.raw(key), self.name(key), measure)
        return self.quantity(key, measure, default)

    def place(self, key: str, raw: Any, share: Measure, *measures: Measure) -> tuple[float, Measure]:
        """As `measured`, for a place on the pad, which may also be a share of it."""
        if percentage := _as_percentage(raw):
            others = " or ".join(f'{each.name}, such as "{each.example}"' for each in measures)
            ways = f"For a share of the pad, write {percentage}. Or give {others}."
            self.refuse(key, f"{shown(raw)} is refused: it has no unit. {ways}")
            return math.nan, measures[0]
        return self.measured(key, raw, *measures, *([share] if "%" in str(raw) else []))

    def share(self, key: str, measure: Measure, whole: float) -> float:
        """A place within the pad, as a share of it: given as a length, an angle or a percentage."""
        raw = self.raw(key)
        value, found = self.place(key, raw, SHARE, measure)
        share = value if found is SHARE else value / whole
        self.between(key, 0.0, 1.0 if found is SHARE else whole)
        if share <= 0 or share >= 1:
            self.refuse(
                key, f'{shown(raw)} lies off the pad. Give a value between its edges, or a share such as "60 %".'
            )
            return math.nan
        return share

    def doubt(self, key: str, share: float) -> None:
        """Note that a quantity is rarely known to within a share of itself."""
        self._note(key, doubt=share)

    def between(self, key: str, low: float, high: float) -> None:
        """Note that a quantity is a place between two edges, for the studies that move it."""
        self._note(key, edges=(low, high))

    def spelled(self, key: str, typed: str) -> None:
        """Note how the studies that change a quantity's number must write it."""
        self._note(key, typed=typed)

    def _note(self, key: str, **facts: Any) -> None:
        if (found := self.findings.quantities.get(self.name(key))) is not None:
            self.findings.quantities[self.name(key)] = replace(found, **facts)

    def choice(self, key: str, options: Sequence[str], default: str | None = None) -> str:
        """One of the options; empty if it is refused."""
        if default is not None and key not in self:
            return default
        raw = self.raw(key)
        for option in options:
            if canonical(raw).replace("_", "") == canonical(option).replace("_", ""):
                return option
        found = "it is missing. " if raw is None else f"{shown(raw)} is not known. {suggestion(str(raw), options)}"
        self.refuse(key, f"{found}Choose from: {', '.join(options)}.")
        return ""

    def count(self, key: str, most: int, default: int | None = None) -> int:
        """A whole number from one up; zero if it is refused."""
        if default is not None and key not in self:
            return default
        raw = self.raw(key)
        text = str(raw).strip().removesuffix(".0") if not isinstance(raw, Integral) or abs(int(raw)) < 1e9 else ""
        if text.isascii() and text.isdigit() and len(text) < 10 and 1 <= int(text) <= most:
            return int(text)
        found = "it is missing" if raw is None else f"{shown(raw)} is refused"
        self.refuse(key, f"{found}. Give a whole number from 1 to {most:,}.")
        return 0

    def flag(self, key: str, default: bool) -> bool:
        return self.choice(key, ("true", "false"), str(default).lower()) == "true"

    def text(self, key: str, default: str = "") -> str:
        raw = self.raw(key)
        if isinstance(raw, Mapping | list):
            self.refuse(key, f"{shown(raw)} is not a text. Put one in quotes.")
            return default
        return default if raw is None else str(raw)

    def file(self, key: str, name: str, megabytes: int) -> bytes | None:
        try:
            return self.findings.files.get(name, megabytes)
        except CaseError as error:
            self.refuse(key, str(error))
            return None

    def finish(self) -> None:
        """Report what nothing has read: unknown keys as faults, known ones as unused."""
        for key, value in self._values.items():
            known = self.keys.get(key)
            if key in self._read:
                continue
            if key not in self.keys:
                told = len(self.findings.errors) < _MOST_FAULTS
                hint = cure(self.path, key, isinstance(value, Mapping), self.keys, self.findings.keys) if told else ""
                self.refuse(key, f"unknown key. {hint}")
            elif known and isinstance(value, Mapping):
                self.table(key)
            elif value != {}:
                self.ignore(key)
        for table in self._tables.values():
            table.finish()


@dataclass(frozen=True)
class _Checked:
    """A user's function, whose values are held to the same rules as a number in its place."""

    function: Callable[..., Any]
    key: str
    measure: Measure

    def __call__(self, *position: Array) -> Array:
        values = np.asarray(self.function(*position), dtype=float)
        allowed = (values > 0) | self.measure.negative | (self.measure.zero & (values == 0))
        if not (np.isfinite(values) & allowed).all():
            raise CaseError(
                f"{self.key}: its function returns values that are not finite, or out of range for "
                f"{self.measure.name}. It takes coordinates in metres and must return SI values."
            )
        return values
