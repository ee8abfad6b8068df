"""The convergence study laid out as Bai's Tables 1 to 3 and Figures 2 to 4."""

from dataclasses import asdict, astuple, fields
from pathlib import Path
from typing import TYPE_CHECKING, Any

from padfilm.output.files.folder import Content, publish
from padfilm.output.text.plain import as_csv, as_json, columns
from padfilm.studies.proof.convergence import NORMS, ROUND_OFF, WALLS, Series, Size, Study, printed
from padfilm.version import FORMAT, __version__

if TYPE_CHECKING:
    from matplotlib.figure import Figure

N_TOLERANCE, A_TOLERANCE = 2e-4, 1e-3
MISPRINT = ("dirichlet", 0.01, "E4")
_PRINTED_SIZES = {
    "MB": (9, 17, 23, 29, 35, 41, 47, 53, 59, 65),
    "DIM": (108, 595, 1610, 3395, 6160, 10127, 15510, 22525, 31388, 42315),
}


def rows(study: Study) -> list[dict[str, Any]]:
    paper = printed()

    def row(each: Series) -> dict[str, Any]:
        key = each.wall, each.peclet, each.norm
        n, a = paper.get(key, (None, None))
        found = {"wall": each.wall, "peclet": each.peclet, "norm": each.norm, "n": each.n, "A": each.A}
        return found | {"paper_n": n, "paper_A": a, "misprint": key == MISPRINT, "error": each.errors[-1]}

    return [row(each) for each in study.series]


def document(study: Study) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "version": __version__,
        "inlet": study.inlet,
        "order": study.order,
        "solution": study.solution,
        "imbalance": study.imbalance,
        "meshes": [asdict(size) for size in study.sizes],
        "rows": rows(study),
    }


def text(study: Study) -> str:
    found = rows(study)
    sizes = [[each.name, *(str(getattr(size, each.name)) for size in study.sizes)] for each in fields(Size)]
    notes = [
        f"{name} at I = {size.I} is printed as {value}."
        for name, values in _PRINTED_SIZES.items()
        for size, value in zip(study.sizes, values, strict=True)
        if study.order == 1 and getattr(size, name) != value
    ]
    parts = [
        f"Bai (1982): {study.solution} solution, {study.inlet} inlet, cells of order {study.order}",
        "\n".join(["Table 1. The meshes: cells, nodes, bandwidth and banded storage", columns(sizes), *notes]),
        "Table 2. The order n in E = A/I^n, with the printed value in brackets\n" + _table(study, found, "n", ".4f"),
        "Table 3. The constant A, with the printed value in brackets\n" + _table(study, found, "A", ".5g"),
    ]
    if study.is_bais:
        parts.append("* differs from the paper. It prints 17.02 for Dirichlet, Pe = 0.01, E4: two digits are swapped.")
    else:
        parts.append("The printed values are for the polynomial, a pinned inlet and order 1, so they need not agree.")
    if (study.inlet, study.order) == ("pinned", 1):
        parts.append("Neumann walls leave out I = 2: its inlet has no interior node to pin, so it has no solution.")
    if exact := [row["error"] for row in found if row["n"] is None]:
        parts.append(f"exact: only round-off is left, at most {max(exact):.0e}.")
    cause = ", which the pinned inlet drains" if study.inlet == "pinned" else ""
    return "\n\n".join([*parts, f"On the finest mesh the heat balance is off by at most {study.imbalance:.0e}{cause}."])


def _table(study: Study, found: list[dict[str, Any]], key: str, style: str) -> str:
    def cell(row: dict[str, Any]) -> str:
        value, paper = row[key], row[f"paper_{key}"]
        shown = "exact" if value is None else format(value, style).replace("e+05", "e5")
        if paper is None:
            return shown
        differs = study.is_bais and abs(value - paper) > (N_TOLERANCE if key == "n" else A_TOLERANCE * paper)
        return f"{shown} ({format(paper, style).replace('e+05', 'e5')}){'*' if differs else ' '}"

    groups = [found[start : start + len(NORMS)] for start in range(0, len(found), len(NORMS))]
    body = [[group[0]["wall"].title(), f"{group[0]['peclet']:g}", *map(cell, group)] for group in groups]
    return columns([["Wall", "Pe", *NORMS], *body])


def write(study: Study, folder: Path) -> list[str]:
    from padfilm.output.plots.canvas import own_style, png  # matplotlib is slow to import

    found = rows(study)
    errors = [
        (each.wall, each.peclet, each.norm, *pair)
        for each in study.series
        for pair in zip(each.divisions, each.errors, strict=True)
    ]
    files: dict[str, Content] = {
        "table-1.csv": as_csv([each.name for each in fields(Size)], map(astuple, study.sizes)),
        "tables-2-3.csv": as_csv(list(found[0]), [list(row.values()) for row in found]),
        "errors.csv": as_csv(["wall", "peclet", "norm", "I", "error"], errors),
    }
    with own_style():
        files |= {
            f"figure-{number}-{wall}.png": png(_figure(study, number, wall)) for number, wall in enumerate(WALLS, 2)
        }
    return publish(folder, "tables", files | {"tables.json": as_json(document(study)).encode()})


def _figure(study: Study, number: int, wall: str) -> "Figure":
    from padfilm.output.plots.canvas import canvas

    figure = canvas(f"Bai's Figure {number}: {wall.title()} walls, {study.inlet} inlet, order {study.order}", 8, 7)
    panels = dict(zip(NORMS, figure.subplots(2, 2, sharex=True, sharey=True).ravel(), strict=True))
    for each in study.series:
        if each.wall == wall:
            rate = "exact" if each.n is None else f"n = {each.n:.2f}"
            # A mesh on which an error vanishes by chance would squash the other points.
            shown = [error if each.n is None or error > ROUND_OFF else float("nan") for error in each.errors]
            panels[each.norm].loglog(each.divisions, shown, "o-", markersize=3, label=f"Pe = {each.peclet:g}, {rate}")
    for norm, axes in panels.items():
        axes.set(title=norm, xlabel="I, cells along x", ylabel="Error")
        axes.set_xticks([2, 4, 6, 10, 20], ["2", "4", "6", "10", "20"])
        axes.set_xticks([], minor=True)
        axes.label_outer()
        axes.grid(alpha=0.3)
        axes.legend(fontsize="small")
    return figure
