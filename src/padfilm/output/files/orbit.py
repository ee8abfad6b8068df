"""The files of an orbit: a run's of its thinnest film, one table of its path, and its film in frames."""

from contextlib import closing
from functools import partial
from pathlib import Path

import numpy as np

from padfilm.output.files.folder import publish
from padfilm.output.files.run import Choice, shown_files
from padfilm.output.files.series import Fields
from padfilm.output.orbit import moment, orbit_of
from padfilm.output.orbit_report import orbit_report
from padfilm.output.text.orbit_json import orbit_document
from padfilm.output.text.plain import as_csv, as_json
from padfilm.output.view import Solved


def write_orbit(solved: Solved, choose: Choice, folder: Path) -> list[str]:
    orbit, files = orbit_of(solved), shown_files(solved, choose, orbit_report)
    files |= {"orbit.csv": _table(solved), "results.json": as_json(orbit_document(solved)).encode()}
    # The solids and their temperatures stand still, so only the film is played.
    with closing(Fields(folder, (), solids=False)) as fields:
        worst = orbit.extremes["min_film"], orbit.extremes["peak_pressure"]
        fields.sample(np.degrees(orbit.angles).round(9), partial(moment, solved), worst)
        return publish(folder, "orbit", {**files, **fields.files()})


def _table(solved: Solved) -> bytes:
    orbit, alike = orbit_of(solved), solved.result.worst_pad is None
    table = {"angle [rad]": orbit.angles} | {
        f"{key} [{solved.display.stored(solved.meanings[key].measure)}]": values
        for key, values in orbit.path.items()
        if not (alike and key.startswith("pads["))
    }
    rows = np.column_stack(list(table.values()))
    return as_csv(list(table), np.where(np.isnan(rows), np.array(None), rows).tolist())
