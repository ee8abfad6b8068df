"""The files of one solution."""

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING

from padfilm.output.files.ross import RossBearing
from padfilm.output.text.plain import as_json
from padfilm.output.text.summary import summarise
from padfilm.output.view import Solved

if TYPE_CHECKING:
    from padfilm.output.plots.canvas import Plot
    from padfilm.output.plots.solution import Plots

Choice = Callable[["Plots"], "Mapping[str, Plot]"]  # gives the plots of a bearing's kind
Reporter = Callable[[Solved, Sequence[tuple[str, bytes]]], bytes]


def run_files(solved: Solved, choose: Choice) -> dict[str, bytes]:
    from padfilm.output.report import report  # jinja2 is slow to import

    summary = summarise(solved)
    return {
        **shown_files(solved, choose, report),
        **RossBearing.of([summary]).files(solved.meanings),
        "results.json": as_json(summary).encode(),
    }


def shown_files(solved: Solved, choose: Choice, report: Reporter) -> dict[str, bytes]:
    """The fields, the pictures and the report."""
    # matplotlib takes longer to import than most cases take to solve.
    from padfilm.output.files.vtk import faces_csv, field_vtu, film_vtu
    from padfilm.output.plots.canvas import own_style, png
    from padfilm.output.plots.solution import Plots

    plots = choose(Plots(solved))
    with own_style():
        pictures = {name: png(plot.draw()) for name, plot in plots.items()}
    return {
        "field.vtu": field_vtu(solved),
        **({"film.vtu": film_vtu(solved)} if solved.result.domain else {}),
        **({"faces.csv": faces_csv(solved)} if solved.result.thermal else {}),
        **{f"{name}.png": picture for name, picture in pictures.items()},
        "report.html": report(solved, [(plot.title, pictures[name]) for name, plot in plots.items() if plot.reported]),
    }
