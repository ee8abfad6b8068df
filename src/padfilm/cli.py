"""The command line: parses, calls and prints. Each command imports only what it needs."""

import atexit
import gc
import os
import signal
import sys
from collections.abc import Mapping
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from padfilm.errors import CaseError, SolveError
from padfilm.output.files.folder import STOPS, check_writable
from padfilm.output.text.plain import as_json, columns, one_line, printable
from padfilm.output.text.progress import ProgressLine
from padfilm.output.text.streams import say, widen_streams
from padfilm.version import __version__

_UNCOLLECTED = 50_000  # new objects between collections: imports and plots make millions, and few are garbage
app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)

CaseName = Annotated[str, typer.Argument(metavar="CASE", help="A TOML file, or the name of a bundled example.")]
Out = Annotated[Path | None, typer.Option(metavar="DIR", help="Write the result files into this folder.")]
Settings = Annotated[
    list[str] | None, typer.Option("--set", metavar="KEY=VALUE", help='Override a key: "film.thickness=30 um".')
]
Jobs = Annotated[int | None, typer.Option(min=1, metavar="N", help="Processes to use; all cores by default.")]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON document, in SI units, instead of text.")]
Strict = Annotated[bool, typer.Option("--strict", help="Exit with status 3 if a limit is not met.")]


class Inlet(StrEnum):
    pinned = "pinned"
    flux = "flux"


class Manufactured(StrEnum):
    polynomial = "polynomial"
    smooth = "smooth"


def _version(asked: bool) -> None:
    if asked:
        say(f"padfilm {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Heat in oil-film bearings: pad, film and collar as one temperature field.

    Start with `padfilm run thrust`. The exit status is 0 when solved, 2 when the input is refused,
    and 1 when there is no solution or a check fails. Under --strict it is 3 when a limit is not met.
    """


@app.command()
def run(
    case: CaseName,
    out: Out = None,
    settings: Settings = None,
    json: Json = False,
    strict: Strict = False,
) -> None:
    """Solve one case."""
    from padfilm.api import load, solve

    checked = load(case, _overrides(settings))
    if out is not None:
        check_writable(out)
    with ProgressLine(quiet_for=0.5) as progress:
        solution = solve(checked, progress=lambda text: progress.say(f"Solving: {text}"))
    say(as_json(solution.summary) if json else f"{solution.summary}\n", end="")
    _warn(solution.summary["warnings"])
    if out is not None:
        _written(out, solution.write(out))
    _judge(solution.summary, strict)


@app.command()
def tables(
    inlet: Annotated[Inlet, typer.Option(help="How the inlet's temperature is imposed.")] = Inlet.pinned,
    order: Annotated[int, typer.Option(min=1, max=2, metavar="1|2", help="Bilinear or biquadratic cells.")] = 1,
    solution: Annotated[Manufactured, typer.Option(help="Bai's solution, or one of sines.")] = Manufactured.polynomial,
    peclet: Annotated[
        list[float] | None, typer.Option(metavar="PE", help="In place of 0.01, 1 and 100; may be repeated.")
    ] = None,
    out: Out = None,
    json: Json = False,
) -> None:
    """Reproduce Bai's convergence study."""
    if not all(1e-6 <= each <= 1e9 for each in peclet or ()):
        raise CaseError("--peclet: it is out of range. Give a number from 1e-6 to 1e9.")
    if out is not None:
        check_writable(out)
    from padfilm.studies.proof import convergence, tables

    study = convergence.study(inlet.value, order, solution.value, peclet or convergence.PECLETS)
    say(as_json(tables.document(study)) if json else f"{tables.text(study)}\n", end="")
    if out is not None:
        _written(out, tables.write(study, out))


@app.command()
def verify(json: Json = False) -> None:
    """Solve every problem with a known answer, and compare."""
    from padfilm.studies.proof import verification

    with ProgressLine(quiet_for=0.5) as progress:
        checks = verification.verify(lambda text: progress.say(f"Checking: {text}"))
    say(as_json(verification.document(checks)) if json else f"{verification.text(checks)}\n", end="")
    if not all(each.passed for each in checks):
        raise typer.Exit(1)


@app.command()
def validate(out: Out = None, json: Json = False) -> None:
    """Solve two measured journal bearings, and set them beside the measurements."""
    from padfilm.studies.proof import validation

    if out is not None:
        check_writable(out)
    with ProgressLine(quiet_for=0.5) as progress:
        found = validation.validate(lambda text: progress.say(f"Solving: {text}"))
    say(as_json(validation.document(found)) if json else f"{validation.text(found)}\n", end="")
    if out is not None:
        _written(out, validation.write(found, out))


@app.command()
def sweep(
    case: CaseName,
    jobs: Jobs = None,
    scheduler: Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler.")] = None,
    out: Out = None,
    settings: Settings = None,
    json: Json = False,
    strict: Strict = False,
) -> None:
    """Solve a case at every point of its [sweep] table."""
    from padfilm.kinds.registry import FIGURES
    from padfilm.output.text.sweep import sweep_text
    from padfilm.studies.design import sweeping

    with ProgressLine(quiet_for=0.0) as progress:
        progress.say("Checking the points")
        found, stop = sweeping.swept(case, None, _overrides(settings), jobs, scheduler, out, progress.bar)
    say(as_json(found) if json else f"{sweep_text(found, FIGURES)}\n", end="")
    if out is not None:
        _written(out, found["warnings"])
    if stop is not None:
        raise stop
    if not any("results" in point for point in found["points"]):
        raise SolveError("Every point of the sweep failed.")
    _judge(found, strict)


@app.command()
def find(
    case: CaseName,
    vary: Annotated[
        list[str], typer.Option(metavar="KEY[=LOW..HIGH]", help='An input to vary: "operation.load=20 kN..80 kN".')
    ],
    until: Annotated[str | None, typer.Option(metavar="TARGET", help='Meet a value: "min_film = 15 um".')] = None,
    least: Annotated[str | None, typer.Option(metavar="RESULT", help="Make this, or a varied key, least.")] = None,
    most: Annotated[str | None, typer.Option(metavar="RESULT", help="Make this, or a varied key, greatest.")] = None,
    keep: Annotated[
        list[str] | None,
        typer.Option(metavar="LIMIT", help='Keep "min_film > 20 um", or "limits": all that the case has.'),
    ] = None,
    settings: Settings = None,
    out: Out = None,
    json: Json = False,
    strict: Strict = False,
) -> None:
    """Find the inputs that meet a target, or that are best."""
    from padfilm.kinds.registry import FIGURES
    from padfilm.output.text.studies import search_text
    from padfilm.studies.design import finding

    with ProgressLine(quiet_for=0.5) as line:
        found = finding.find(
            case,
            vary,
            until=until,
            least=least,
            most=most,
            keep=keep or (),
            overrides=_overrides(settings),
            out=out,
            progress=lambda text: line.say(f"Searching: {text}"),
        )
    _answer(as_json(found) if json else f"{search_text(found, FIGURES)}\n", found["warnings"], out)
    _judge(found, strict)


@app.command()
def sensitivity(
    case: CaseName,
    settings: Settings = None,
    jobs: Jobs = None,
    out: Out = None,
    json: Json = False,
    strict: Strict = False,
) -> None:
    """Show how far uncertain inputs move the results."""
    from padfilm.kinds.registry import FIGURES
    from padfilm.output.text.studies import sensitivity_text
    from padfilm.studies.design import uncertainty

    with ProgressLine(quiet_for=0.5) as line:
        found = uncertainty.sensitivity(case, overrides=_overrides(settings), jobs=jobs, out=out, progress=line.bar)
    _answer(as_json(found) if json else f"{sensitivity_text(found, FIGURES)}\n", found["warnings"], out)
    _judge(found, strict)


@app.command()
def transient(
    case: CaseName,
    out: Out = None,
    settings: Settings = None,
    json: Json = False,
    strict: Strict = False,
) -> None:
    """Follow a case in time, through its [transient] table."""
    from padfilm.output.text.history import history_text
    from padfilm.output.text.history_json import history_document
    from padfilm.studies.time.following import followed

    with ProgressLine(quiet_for=0.5) as line:
        run = followed(case, _overrides(settings), out, line.say)
    found = history_document(run.history)
    say(as_json(found) if json else f"{history_text(run.history)}\n", end="")
    _warn(found["warnings"])
    if out is not None:
        _written(out, run.write())
    if run.stop is not None:
        raise run.stop
    _judge(found, strict)


@app.command()
def orbit(
    case: CaseName,
    out: Out = None,
    settings: Settings = None,
    json: Json = False,
    strict: Strict = False,
) -> None:
    """Follow a journal's shaft under the load of its [orbit] table."""
    from padfilm.output.text.orbit import orbit_text
    from padfilm.output.text.orbit_json import orbit_document
    from padfilm.studies.time import orbits

    with ProgressLine(quiet_for=0.5) as line:
        solved = orbits.orbited(case, _overrides(settings), out, lambda text: line.say(f"Solving: {text}"))
    found = orbit_document(solved)
    say(as_json(found) if json else f"{orbit_text(solved)}\n", end="")
    _warn(found["warnings"])
    if out is not None:
        _written(out, orbits.write(solved, out))
    _judge(found, strict)


@app.command()
def examples(
    name: Annotated[str | None, typer.Argument(metavar="[NAME]", help="The example to print.")] = None,
) -> None:
    """List the bundled cases, or print one to start from."""
    import tomllib

    from padfilm.case.files import examples

    texts = examples()
    if name is None:
        say(columns([(key, tomllib.loads(text)["title"]) for key, text in texts.items()], left=(0, 1)))
    elif name.lower() in texts:
        say(texts[name.lower()], end="")
    else:
        from padfilm.case.spelling import suggestion

        raise CaseError(f"{name}: there is no such example. {suggestion(name, texts)}`padfilm examples` lists them.")


def _overrides(settings: list[str] | None) -> dict[str, Any]:
    from padfilm.case.document import setting

    return dict(map(setting, settings or ()))


def _judge(found: Mapping[str, Any], strict: bool) -> None:
    if strict and not found.get("within_limits", True):
        say("A limit is not met.", error=True)
        raise typer.Exit(3)


def _answer(text: str, warnings: list[str], out: Path | None) -> None:
    say(text, end="")
    _warn(warnings)
    if out is not None:
        _written(out, [])


def _warn(warnings: list[str]) -> None:
    for warning in warnings:
        say(f"Warning: {one_line(warning)}", error=True)


def _written(folder: Path, notes: list[str]) -> None:
    _warn(notes)
    say(f"The files are in {one_line(str(folder))}", error=True)


def _fail(status: int, message: str) -> None:
    say(printable(message), error=True)
    sys.exit(status)


def main() -> None:
    # Solves use one BLAS thread, so no others need start.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(_UNCOLLECTED)
    atexit.register(gc.freeze)  # else the last collection walks every library that was imported
    widen_streams()
    for number in STOPS:  # so that half-written files are cleared away
        if signal.getsignal(number) is not signal.SIG_IGN:
            signal.signal(number, signal.default_int_handler)
    try:
        app(prog_name="padfilm")
    except CaseError as error:
        _fail(2, f"Error: {error}")
    except SolveError as error:
        _fail(1, f"No solution: {error}")
    except MemoryError:
        _fail(1, "No solution: the machine ran out of memory. Give fewer cells under [mesh].")
    except OSError as error:
        _fail(1, f"Error: the output could not be written ({error.strerror or error}). Earlier results are intact.")
