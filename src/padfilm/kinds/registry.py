"""The one registry of kinds: it checks a case as its kind says, and solves it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from padfilm.bearing.coupling import Progress
from padfilm.bearing.results.estimate import Estimated, estimated
from padfilm.bearing.results.figures import SHARED, Catalogue
from padfilm.bearing.results.limits import verdict
from padfilm.case import keys
from padfilm.case.document import flattened, overridden, same_key
from padfilm.case.files import Attachments
from padfilm.case.parts.limits import Limit, read_limits
from padfilm.case.parts.load_files import with_file_table
from padfilm.case.parts.sizes import read_resolution
from padfilm.case.reading import Source, naming, open_source
from padfilm.case.records import Inputs
from padfilm.case.table import Findings, Quantity, Table
from padfilm.case.units.systems import Display, speaking
from padfilm.errors import CaseError
from padfilm.kinds import disc, journal, roll_shoe, slider, thrust
from padfilm.kinds.journal.orbit_keys import read_orbit
from padfilm.kinds.protocol import Bearing
from padfilm.output.view import Solved
from padfilm.version import FORMAT

KINDS = {
    "slider": slider.KIND,
    "thrust": thrust.KIND,
    "roll-shoe": roll_shoe.KIND,
    "journal": journal.KIND,
    "disc": disc.KIND,
}
# A key of another kind is not unknown, only unused.
KEYS = keys.merged([keys.COMMON, *(kind.keys for kind in KINDS.values())])
_OWN_KEYS = {name: keys.merged([keys.COMMON, kind.keys]) for name, kind in KINDS.items()}
FIGURES = Catalogue(SHARED | {key: figure for kind in KINDS.values() for key, figure in kind.figures.items()})
_NOT_IN_TIME = "Only `padfilm transient` reads [transient]. A steady solve needs its own values under [operation]."
# The tables that only a command of their own reads: what a steady solve does without them, and what that command does.
_OF_OTHER_COMMANDS = {
    "sweep": ("this solves the one case as written", "runs"),
    "transient": ("this solves the steady case as written", "follows"),
    "orbit": ("this solves the steady case as written", "follows"),
}


@dataclass(frozen=True)
class Case(Inputs):
    """A checked case, as `padfilm.load` returns it. Only `title`, `kind` and `warnings` are public."""

    bearing: Bearing = field(repr=False)
    quantities: Mapping[str, Quantity] = field(repr=False)
    limits: Mapping[str, tuple[Limit, ...]] = field(repr=False)


def load(source: Source, overrides: Mapping[str, Any] | None = None) -> Case:
    """Read and check a case: a TOML file, the name of a bundled example, or the same tables as a dict.

    `overrides` maps dotted keys to values, as `--set` does; None removes a key.
    Raises CaseError, with every fault that it finds.
    """
    name, document, attachments = open_source(source)
    with naming(name):
        return check(name, overridden(document, overrides or {}), attachments)


def load_orbit(source: Source, overrides: Mapping[str, Any] | None = None) -> Case:
    """A journal under its steady load, which may be none, and what its [orbit] adds to that. Raises CaseError."""
    name, document, attachments = open_source(source)
    with naming(name):
        findings = Findings(attachments.afresh(), KEYS, in_orbit=True)
        return _checked(name, overridden(with_file_table(document, overrides or {}), overrides or {}), findings)


def check(source: str, document: Mapping[str, Any], attachments: Attachments, in_time: bool = False) -> Case:
    return _checked(source, document, Findings(attachments.afresh(), KEYS, in_time=in_time))


def _checked(source: str, document: Mapping[str, Any], findings: Findings) -> Case:
    root = Table(document, KEYS, findings)
    if "format" in root and str(root.raw("format")) != str(FORMAT):
        raise CaseError(f"format: this padfilm reads format {FORMAT}. Upgrade it, or write format = {FORMAT}.")
    _on_other_commands(root)
    root.raw("uncertainty")  # `padfilm sensitivity` checks it
    title = root.text("title", Path(source).stem)
    units = root.choice("units", ("SI", "US"), "SI")
    estimate = root.table("model").flag("error_estimate", True)
    kind = root.choice("kind", list(KINDS))
    if findings.in_orbit and kind not in ("journal", ""):
        raise CaseError(f'kind: `padfilm orbit` follows the shaft of a "journal", and this is a "{kind}".')
    if kind:
        findings.keys = _OWN_KEYS[kind]
        with speaking(units):
            bearing = KINDS[kind].read(root)
            if findings.in_orbit:
                bearing = read_orbit(root, bearing)
        meshing = bearing.meshing
        resolution = read_resolution(root, meshing.cells, meshing.may_pin)
    figures = SHARED | dict(KINDS[kind].figures) if kind else FIGURES
    limits = read_limits(root, {key: each.measure for key, each in figures.items()}, units or "SI")
    root.finish()
    _on_encoding(findings, document)
    if "transient" in root and any(each.startswith("it is missing") for each in findings.errors.values()):
        findings.errors[list(findings.errors)[-1]] += f"\n  {_NOT_IN_TIME}"
    findings.raise_errors()
    ignored = dict(sorted(findings.ignored.items()))
    warnings = tuple(dict.fromkeys([*(f"{key}: {why}" for key, why in ignored.items()), *findings.warnings]))
    inputs = (title, kind, warnings, source, units, resolution, estimate, document, findings.files.used, tuple(ignored))
    quantities = {key: each for key, each in findings.quantities.items() if key not in ignored}
    return Case(*inputs, bearing, quantities, limits)


def _on_other_commands(root: Table) -> None:
    in_orbit = root.findings.in_orbit
    for key, (instead, does) in _OF_OTHER_COMMANDS.items():
        if root.raw(key) is not None and not (in_orbit and key == "orbit"):
            root.warn(
                key, f"{'it has no effect in an orbit' if in_orbit else instead}. `padfilm {key}` {does} the table."
            )


def _on_encoding(findings: Findings, document: Mapping[str, Any]) -> None:
    """Name a guess at the file's code page, where it bears on a value that has not been overridden."""
    files = findings.files
    values = flattened(document) if files.garbled else {}
    garbled = [key for key, value in files.garbled.items() if values.get(key) == value]
    if garbled:
        findings.warnings.append(f"{garbled[0]}: {files.doubt}")
    if findings.errors and not all(same_key(key, "title") for key in garbled):
        last = list(findings.errors)[-1]
        findings.errors[last] += f"\n  The cause may be that {files.doubt}"


def run(case: Case, progress: Progress = lambda _: None) -> Solved:
    with naming(case.source), speaking(case.units):
        return judged(case, estimated(case.bearing, case, FIGURES, progress))


def judged(case: Case, found: Estimated) -> Solved:
    """Against its limits, and ready to be shown."""
    result, stored = found.result, Display("SI", found.result.per_width).stored
    units = {key: stored(FIGURES[key].measure) for key in result.figures}
    checked = verdict(result.usual, case.limits, result.figures, found.errors, units)
    warnings = (*found.warnings, *checked.warnings(result.figures, FIGURES))
    return Solved(result, found.errors, warnings, case, FIGURES, case.bearing.view(result), checked)
