"""Solves a case on two meshes, whose difference estimates the error."""

import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np

from padfilm.bearing.coupling import Progress
from padfilm.bearing.faults import Fault, Unsettled
from padfilm.bearing.geometry.stack import Meshing, check_size
from padfilm.bearing.results.figures import BOUNDARIES, Figures, film_scale
from padfilm.bearing.results.result import WITH_THINNEST, Result
from padfilm.case.records import Inputs, Resolution
from padfilm.errors import SolveError
from padfilm.heat.problem import OUTLET, SIDES
from padfilm.heat.temperature import Field
from padfilm.mesh.cells import summit
from padfilm.solver.memory import keep_freed_memory
from padfilm.solver.reuse import one_point
from padfilm.solver.threads import one_thread

_WORRYING = 0.01
_RATIO = (2.0, 1.5)  # of the cells of one mesh to those of the next coarser: in the plane, and in three dimensions
_AIM = 1e-3  # a plane mesh is doubled, at most twice, until the estimates are below this
_WORTH_REFINING = 0.03  # where heat is resolved around recesses, a finer mesh costs sixfold and gains only a third
_NEAR_LIMIT = 0.7  # of the load: if the coarser mesh carries so much, its own error may be why it carries no more
_LARGE_IMPORT = 100_000  # nodes, above which a mesh file is checked against a coarser order, not a finer mesh
_SINGULAR = 2.0  # where the error falls only as fast as the cells, it is twice the change from two thirds as many
_LEAST_AT_EDGES = 1e-3  # of a figure: the least error that is claimed there
_LEAST_OF_PEAKS = 0.9 * _WORRYING  # of the rise: a peak may lie in a streak that is too thin for both meshes
_SLIGHT_RISE = 1.0  # K: a share of less is not worth a finer mesh
_GIVEN = 1e-7  # of a figure: one that moves less between meshes is an input, as a load or a feed's flow is
_SAFETY = 1.5  # on the distance to a better solution, which has an error of its own
# On the change that cubic cells make to a pad's own mesh. Beside a lining's edge or a duct's corner they gain little.
_RICHER = 2.0
_AROUND_PEAK = 0.05  # of the range of a face's temperatures
_TO_BLAME = 1 / 3  # of an error: a mesh that makes so much of it is named
_MORE_CELLS = "Give more cells under [mesh], of order 2 and graded."
_REFINE_PAD = "pad.mesh.file is too coarse: mesh {file} with smaller cells, above all along the rim of its face."
_UNJUDGED = (
    "pad.mesh.file: the error estimates leave out the mesh of {file}, as in richer cells the bearing found no "
    "balance. It may be near its limit. Mesh the pad with smaller cells, and compare."
)
_TOO_COARSE = "The estimated error of {key} from the mesh is {share:.1%} of {of}, above 1 %. {cure}"


class Model(Protocol):
    """A bearing that can be solved on any mesh."""

    @property
    def meshing(self) -> Meshing: ...

    def solve(self, resolution: Resolution, start: Result | None, progress: Progress) -> Result:
        """`start` is the result on another mesh, which may serve as a first guess."""


class _OwnMesh:
    """A model whose first solve also judges a pad's own mesh, which is the same under every film."""

    def __init__(self, model: Model, meanings: Figures) -> None:
        self._model, self._meanings, self.meshing = model, meanings, model.meshing
        self.file: str | None = None
        self.errors: dict[str, float] = {}

    def solve(self, resolution: Resolution, start: Result | None, progress: Progress) -> Result:
        result = self._model.solve(replace(resolution, enriched=self.file is None), start, progress)
        if result.pad is not None and result.pad.bearing.meshed is not None:
            self.file = result.pad.bearing.meshed.file
        if result.richer is not None:
            self.errors = _of_own_mesh(result, result.richer, self._meanings)
        return replace(result, richer=None)


@dataclass(frozen=True)
class Estimated:
    result: Result
    errors: Mapping[str, float]
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class Compared:
    """The mesh of a result, and another that shows its error."""

    own: Resolution
    other: Resolution
    coarser: bool  # whether the other is, or else better
    singular: bool

    def errors(self, result: Result, other: Result, meanings: Figures) -> dict[str, float]:
        if not self.coarser:
            return _differences(result, other, _SAFETY, meanings)
        return (_at_edges if self.singular else _differences)(result, other, 1.0, meanings)


@contextmanager
def numerics() -> Iterator[None]:
    """Every number that counts is checked later. The matrices that reach BLAS are small: its threads only cost time."""
    keep_freed_memory()
    with np.errstate(all="ignore"), one_thread(), one_point():
        try:
            yield
        except np.linalg.LinAlgError:
            raise SolveError("The equations are singular. Check that no size or property is extreme.") from None


def estimated(model: Model, inputs: Inputs, meanings: Figures, progress: Progress) -> Estimated:
    own = _OwnMesh(model, meanings)
    with numerics():
        result, errors = _with_errors(own if inputs.error_estimate else model, inputs, meanings, progress)
    errors = {key: error + own.errors.get(key, 0.0) for key, error in errors.items()}
    if own.file is not None and not own.errors:
        result = replace(result, warnings=(*result.warnings, _UNJUDGED.format(file=own.file)))

    def cure(key: str) -> str:
        share, film = float(own.errors.get(key, 0.0) / errors[key]), more_cells(model.meshing)
        return " ".join([_REFINE_PAD.format(file=own.file)] * (share > _TO_BLAME) + [film] * (1 - share > _TO_BLAME))

    return checked(result, errors, inputs, meanings, cure)


def more_cells(meshing: Meshing) -> str:
    return "Refine the mesh file." if meshing.from_file else _MORE_CELLS


def checked(
    result: Result,
    errors: Mapping[str, float],
    inputs: Inputs,
    meanings: Figures,
    cure: Callable[[str], str],
    least_rise: float = 0.0,
) -> Estimated:
    """With all its warnings, and the `cure` for a figure whose error is large."""
    if not np.isfinite([*result.figures.values(), *errors.values()]).all():
        raise SolveError("The solution is not finite. Check that no size or property is extreme.")
    if result.thermal and result.figures["min_temperature"] <= 0:
        raise SolveError("The temperature falls below absolute zero. Check the signs and sizes of the heat fluxes.")
    warnings = [*inputs.warnings, *(result.domain.warnings if result.domain else ()), *result.warnings]
    key, share = _worst(result.figures, errors, meanings, least_rise)
    if share > _WORRYING:
        of = _measure(key, result.figures, meanings, least_rise)[1]
        warnings.append(_TOO_COARSE.format(key=key, share=share, of=of, cure=cure(key)))
    key, share = _worst_coefficient(result.figures, errors)
    if share > _WORRYING:
        warnings.append(_TOO_COARSE.format(key=key, share=share, of="the dynamic stiffness |K + iωC|", cure=cure(key)))
    return Estimated(result, errors, tuple(warnings))


def _worst(
    figures: Mapping[str, float], errors: Mapping[str, float], meanings: Figures, least_rise: float = 0.0
) -> tuple[str, float]:
    """The main figure with the largest relative error."""
    main = (key for key in errors if meanings[key].main)
    shares = {key: errors[key] / _measure(key, figures, meanings, least_rise)[0] for key in main}
    return max(shares.items(), key=lambda each: each[1], default=("", 0.0))


def _measure(key: str, figures: Mapping[str, float], meanings: Figures, least_rise: float) -> tuple[float, str]:
    """What a figure's error counts against, and that in words. A rough bearing may creep, and its film may vanish."""
    if meanings[key].measure == "temperature":
        rise = max(_rise(figures), least_rise)
        return (
            (_SLIGHT_RISE, "a kelvin")
            if "film_ratio" in figures and rise < _SLIGHT_RISE
            else (rise, "the temperature rise")
        )
    if key == "min_film" and abs(figures.get("film_ratio", 1.0)) < 1:
        return film_scale(figures) or np.inf, "the roughness"
    return abs(figures[key]) or np.inf, "its value"


def _worst_coefficient(figures: Mapping[str, float], errors: Mapping[str, float]) -> tuple[str, float]:
    """Among those of a force. Each passes through zero as a matter of course, so it counts against the whole force."""
    shares = {}
    for found in filter(None, (re.fullmatch(r"(.*)\.([kc])([xyz])[xyz]", key) for key in errors)):
        key, (table, kind, row) = found[0], found.groups()
        omega = abs(figures.get(f"{table}.speed") or math.tau * figures.get(f"{table}.frequency", 0.0))
        force = max(
            math.hypot(figures.get(f"{table}.k{row}{axis}", 0.0), omega * figures.get(f"{table}.c{row}{axis}", 0.0))
            for axis in "xyz"
        )
        shares[key] = errors[key] * (omega if kind == "c" else 1.0) / (force or np.inf)
    return max(shares.items(), key=lambda each: each[1], default=("", 0.0))


def _rise(figures: Mapping[str, float]) -> float:
    return max(figures.get("peak_temperature", 0.0) - figures.get("min_temperature", 0.0), 1e-6)


def compared_meshes(meshing: Meshing, asked: Resolution) -> Compared:
    default, mesh = Resolution(cells=meshing.cells), replace(asked, cells={**meshing.cells, **asked.cells})
    solid = "width" in mesh.cells
    # Refuse at once: else the coarser solve would come first.
    depth = mesh.cells.get("film", 1) + (2 - solid) * mesh.cells.get("solid", 0)
    check_size(mesh.order ** (2 + solid) * mesh.cells.get("along", 1) * mesh.cells.get("width", 1) * depth, 2 + solid)

    fine_enough = all(mesh.cells[axis] >= max(2, count / 2) for axis, count in default.cells.items())
    if mesh.order == 2 and mesh.graded and fine_enough and not mesh.pinned_inlet:
        return Compared(mesh, _scaled(mesh, 1 / _RATIO[solid]), True, meshing.singular)
    # A coarser copy of a poor mesh says little, so compare it with a good one.
    as_it_is = mesh.order == 1 if meshing.from_file else solid
    return Compared(mesh, _scaled(default, 1 if as_it_is else 2), False, meshing.singular)


def _with_errors(
    model: Model, inputs: Inputs, meanings: Figures, progress: Progress
) -> tuple[Result, dict[str, float]]:
    meshing, meshes = model.meshing, compared_meshes(model.meshing, inputs.resolution)
    mesh, solid = meshes.own, "width" in meshes.own.cells
    if not inputs.error_estimate:
        return model.solve(mesh, None, progress), {}
    if meshes.coarser:
        # A finer solid mesh is costly, so it only serves to avoid the warning.
        aim, refinements = (_WORRYING, 1) if solid else (_AIM, 2)
        aim = _WORTH_REFINING if meshing.in_time or (meshing.singular and "film" in mesh.cells) else aim
        return _from_coarser(model, meshes, aim, 0 if inputs.resolution.cells else refinements, meanings, progress)

    result, better = model.solve(mesh, None, progress), meshes.other
    if meshing.from_file and mesh.order == 2 and result.field.problem.mesh.size >= _LARGE_IMPORT:
        better = Resolution(order=1, cells=meshing.cells)
    return result, meshes.errors(result, model.solve(better, result, progress), meanings)


def _from_coarser(
    model: Model, meshes: Compared, aim: float, refinements: int, meanings: Figures, progress: Progress
) -> tuple[Result, dict[str, float]]:
    """The whole change from a coarser mesh, which bounds the error while that at least halves from one to the next."""
    mesh, ratio = meshes.own, _RATIO["width" in meshes.own.cells]
    try:
        coarse = model.solve(meshes.other, None, progress)
    except SolveError as error:
        if isinstance(error, Fault) and not isinstance(error, Unsettled) and error.carried < _NEAR_LIMIT:
            raise
        # At the limit of a pad's balance the coarser mesh alone may fail. Then go one finer instead.
        coarse, mesh, refinements = model.solve(mesh, None, progress), _scaled(mesh, ratio), refinements - 1
    result = model.solve(mesh, coarse, progress)
    errors = meshes.errors(result, coarse, meanings)
    # A finer mesh that does not settle takes nothing from a result that did, and whose error is told.
    with suppress(Unsettled):
        while refinements > 0 and _worst(result.figures, errors, meanings)[1] > aim:
            mesh, refinements = _scaled(mesh, ratio), refinements - 1
            coarse, result = result, model.solve(mesh, result, progress)
            errors = meshes.errors(result, coarse, meanings)
    return result, errors


def changes(result: Result, other: Result, factor: float, meanings: Figures) -> dict[str, float]:
    keys = [key for key in result.figures if meanings[key].estimated and key in other.figures]
    keys = [key for key in keys if result.orbit is None or key not in WITH_THINNEST]
    return {key: factor * abs(result.figures[key] - other.figures[key]) for key in keys}


def _of_own_mesh(result: Result, richer: Result, meanings: Figures) -> dict[str, float]:
    """Between the nodes of coarse cells the error changes its sign, so a peak takes the greatest around it."""
    errors, face = changes(result, richer, _RICHER, meanings), result.faces[0]
    rise, other = (each.films[result.hottest].field.rise[face.nodes] for each in (result, richer))
    around = _SAFETY * float(np.abs(other - rise)[rise >= rise.max() - _AROUND_PEAK * np.ptp(rise)].max())
    assert result.pad is not None and result.pad.bearing.meshed is not None
    for name, share in result.pad.bearing.meshed.faceting.items():  # richer cells have the same flat facets
        errors[BOUNDARIES + name] += share * abs(result.figures[BOUNDARIES + name])
    return errors | {key: max(errors[key], around) for key in ("peak_temperature", f"{face.name}_peak_temperature")}


def _differences(result: Result, other: Result, factor: float, meanings: Figures) -> dict[str, float]:
    errors = changes(result, other, factor, meanings)
    if not result.thermal:
        return errors
    errors["min_temperature"] = max(errors["min_temperature"], _out_of_bounds([each.field for each in result.films]))
    # The peaks are those of the nodes, as in the VTK file, and nested meshes may miss the same summit.
    field = result.films[result.hottest].field
    if not any(field.rise.argmax() in nodes for nodes in field.assembler.held.values()):
        errors["peak_temperature"] += summit(field.problem.mesh.blocks, field.rise) - field.rise.max()
    # Two meshes may agree on one peak by chance, but hardly on two that lie side by side.
    peaks = [
        key
        for key in ("peak_temperature", f"{result.faces[0].name}_peak_temperature")
        if key in errors and meanings[key].main
    ]
    return errors | dict.fromkeys(peaks, max(errors[key] for key in peaks))


def _at_edges(result: Result, other: Result, factor: float, meanings: Figures) -> dict[str, float]:
    """Where recesses or a starved inlet slow the convergence. Errors of both signs may then cancel between meshes."""
    errors = _differences(result, other, _SINGULAR * factor, meanings)
    for key, error in errors.items():
        size = abs(result.figures[key])
        if meanings[key].measure != "temperature" and error > _GIVEN * size:
            errors[key] = max(error, _LEAST_AT_EDGES * size)
        elif key.endswith("peak_temperature"):
            errors[key] = max(error, _LEAST_OF_PEAKS * _rise(result.figures))
    return errors


def _out_of_bounds(fields: Sequence[Field]) -> float:
    """How far the lowest temperature is from where it must be, though both meshes may agree on it.

    It cannot lie above that of the entering oil, nor below the coldest oil or wall unless heat is drawn out,
    or a solid has yet to warm.
    """
    field, lowest = fields[0], min(float(each.temperature.min()) for each in fields)
    inlets = [
        each.film.entering(name)
        for each in fields
        for name, oil in each.streams[0].items()
        if each.film and oil.capacity > 0 and name not in (OUTLET, *SIDES)
    ]
    uniform = [float(np.min(each)) for each in inlets if not callable(each)]
    if field.film is None or not uniform:
        return 0.0
    inlet, walls = min(uniform), field.problem.walls.values()
    sinks = [field.film.entering(SIDES[0]), *(wall.surroundings for wall in walls if wall.cools)]
    drawn = field.balance.generated < 0 or any(callable(wall.heat_flux) or wall.heat_flux < 0 for wall in walls)
    coldest = min([inlet, *(each if isinstance(each, float) else 0.0 for each in sinks)])
    floor = 0.0 if drawn or field.storing is not None else coldest
    return max(lowest - inlet, floor - lowest)


def _scaled(mesh: Resolution, factor: float) -> Resolution:
    return replace(mesh, cells={axis: max(1, round(count * factor)) for axis, count in mesh.cells.items()})
