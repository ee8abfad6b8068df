"""From a file, an example's name or nested tables to a checked case."""

import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from padfilm.case import document as documents
from padfilm.case import files, keys
from padfilm.case.others import read_disc, read_journal, read_roll_shoe
from padfilm.case.pads import read_slider, read_thrust
from padfilm.case.records import Bearing, Case, Disc, GivenFilm, Journal, MeshFile, PadBearing, Resolution
from padfilm.case.table import Findings, Table, suggestion
from padfilm.errors import CaseError
from padfilm.version import FORMAT

Source = str | os.PathLike[str] | Mapping[str, Any]

_KINDS: dict[str, Callable[[Table], Bearing]] = {
    "slider": read_slider,
    "thrust": read_thrust,
    "roll-shoe": read_roll_shoe,
    "journal": read_journal,
    "disc": read_disc,
}
_MOST_CELLS = {"along": 20_000, "width": 200, "film": 1000, "solid": 5000}


def load(source: Source, overrides: Mapping[str, Any] | None = None) -> Case:
    """Read and check a case: a TOML file, the name of a bundled example, or the same tables as a dict.

    `overrides` maps dotted keys to values, as `--set` does; None removes a key.
    Raises CaseError, with every fault that it finds.
    """
    name, document, attachments = open_source(source)
    with naming(name):
        return check(name, documents.overridden(document, overrides or {}), attachments)


def open_source(source: Source) -> tuple[str, Mapping[str, Any], files.Attachments]:
    """A case's name, its unchecked tables, and where its files are."""
    if isinstance(source, Mapping):
        return "the case", source, files.Attachments(None)
    path, name = Path(source), os.fspath(source)
    with naming(name):
        examples = files.examples()
        if name.lower() not in examples or files.is_file(path):
            hint = f"{suggestion(path.stem, examples)}`padfilm examples` lists the bundled cases."
            content = files.read(path, megabytes=2, if_missing=hint)
            return name, documents.parse(files.decode(content)), files.Attachments(path.parent)
        return name, documents.parse(examples[name.lower()]), files.Attachments(None)


@contextmanager
def naming(source: str) -> Iterator[None]:
    """Put the file's name in front of a refusal."""
    try:
        yield
    except CaseError as error:
        raise CaseError(f"{source}: {error}") from None


def check(source: str, document: Mapping[str, Any], attachments: files.Attachments) -> Case:
    findings = Findings(files.Attachments(attachments.folder, attachments.known))
    root = Table(document, keys.CASE, findings)
    if "format" in root and str(root.raw("format")) != str(FORMAT):
        raise CaseError(f"format: this padfilm reads format {FORMAT}. Upgrade it, or write format = {FORMAT}.")
    if root.raw("sweep") is not None:
        root.warn("sweep", "this solves the one case as written. `padfilm sweep` runs the table.")
    title = root.text("title", Path(source).stem)
    units = root.choice("units", ("SI", "US"), "SI")
    estimate = root.table("model").flag("error_estimate", True)
    kind = root.choice("kind", list(_KINDS))
    if kind:
        bearing = _KINDS[kind](root)
        resolution = _resolution(root.table("mesh"), bearing)
    root.finish()
    attachments.known.update(findings.files.used)
    findings.raise_errors()
    warnings = tuple(dict.fromkeys(findings.warnings))
    return Case(title, kind, warnings, source, units, bearing, resolution, estimate, document, findings.files.used)


def _resolution(mesh: Table, bearing: Bearing) -> Resolution:
    order = mesh.count("order", 2, default=2)
    axes = ["along", "solid"] if isinstance(bearing, Disc) else ["along", "film", "solid"]
    if isinstance(bearing, GivenFilm | PadBearing):
        if isinstance(bearing.shape, MeshFile):
            return Resolution(order)
        if bearing.shape.outline.width is not None:
            axes.append("width")
        if isinstance(bearing, PadBearing) and bearing.averaged:
            axes.remove("film")
        solids = bearing.pad, bearing.collar
    elif isinstance(bearing, Disc):
        solids = bearing.disc, bearing.disc
    else:
        solids = (bearing.sleeve, bearing.shaft) if isinstance(bearing, Journal) else (bearing.shoe, bearing.roll)
    if not any(solid.layers for solid in solids):
        axes.remove("solid")
    graded = mesh.choice("spacing", ("graded", "uniform"), "graded") == "graded"
    cells = {axis: mesh.count(axis, _MOST_CELLS[axis]) for axis in axes if axis in mesh}
    if isinstance(bearing, GivenFilm | PadBearing) and bearing.pinned_inlet and order == cells.get("film") == 1:
        mesh.refuse("film", "one bilinear cell leaves the pinned inlet no interior node. Give two or more.")
    return Resolution(order, graded, cells)
