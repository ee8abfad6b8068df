"""The files of one solution."""

from padfilm.output.ross import ross_bearing
from padfilm.output.summary import summarise
from padfilm.output.text import as_json
from padfilm.output.view import Solved


def run_files(solved: Solved) -> dict[str, bytes]:
    # matplotlib and jinja2 take longer to import than most cases take to solve.
    from padfilm.output.canvas import own_style, png
    from padfilm.output.plots import Plots
    from padfilm.output.report import report
    from padfilm.output.vtk import faces_csv, field_vtu, film_vtu

    summary, plots = summarise(solved), solved.view.plots(Plots(solved))
    with own_style():
        pictures = {name: png(plot.draw()) for name, plot in plots.items()}
    return {
        "field.vtu": field_vtu(solved),
        **({"film.vtu": film_vtu(solved)} if solved.result.domain else {}),
        "faces.csv": faces_csv(solved),
        **{f"{name}.png": picture for name, picture in pictures.items()},
        "report.html": report(solved, [(plots[name].caption, each) for name, each in pictures.items()]),
        **({"ross-bearing.toml": ross_bearing([summary["synchronous"]])} if "synchronous" in summary else {}),
        "results.json": as_json(summary).encode(),
    }
