"""The keys that name a file of forces over a cycle."""

import numpy as np

from padfilm.case.files import decode
from padfilm.case.table import Table
from padfilm.case.tables.cycles import Rows
from padfilm.case.tables.logs import read_log
from padfilm.case.units import quantities as q


def read_load_file(table: Table, speed: float) -> tuple[Rows, str, list[str]] | None:
    name = str(table.raw("load"))
    if (content := table.file("load", name, 100)) is None:
        return None
    try:
        log = read_log(decode(content))
        rows = np.arange(len(log.rows))
        measures = zip(log.channels, (q.DIRECTION, q.FORCE, q.FORCE), strict=True)
        angles, x, y = (channel.column.converted(rows, measure)[0] for channel, measure in measures)
    except ValueError as reason:
        table.refuse("load", f"{name}: {reason}")
        return None
    return Rows(angles, np.array([x, y]), lambda row: f"line {log.lines[row]}"), f"{name}: ", []
