"""The keys that name a file of forces over a cycle, and its columns."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

from padfilm.case.document import canonical, flattened, key_parts, overridden, same_key
from padfilm.case.encodings import decoded
from padfilm.case.parts.logged import is_column, names_a_file
from padfilm.case.table import Table
from padfilm.case.tables.cycles import Rows
from padfilm.case.tables.load_columns import ANGLES, ROLES
from padfilm.case.tables.loads import UNIT_KEYS, Request, load_rows
from padfilm.case.tables.logs import read_log
from padfilm.errors import CaseError

_UNITS = ("unit", *UNIT_KEYS.values())
FILE_KEYS = ("file", *(f"{role}_column" for role in ROLES), *_UNITS)
_RIVALS = (("angle", "time"), *((part, polar) for part in "xy" for polar in ("magnitude", "direction")))
_MEGABYTES = 100
_LOAD = "orbit.load"


def with_file_table(document: Mapping[str, Any], changed: Iterable[str]) -> Mapping[str, Any]:
    """A file's bare name as a table, if one of that table's other keys is about to be set."""
    if not any(list(map(canonical, key_parts(key)[:-1])) == _LOAD.split(".") for key in changed):
        return document
    name = next((each for key, each in flattened(overridden(document, {})).items() if same_key(key, _LOAD)), None)
    return overridden(document, {_LOAD: {"file": name}}) if isinstance(name, str) and names_a_file(name) else document


def read_load_file(table: Table, speed: float) -> tuple[Rows, str, list[str]] | None:
    """Its rows, the words that put its name before a message, and notes. None if it is refused."""
    raw, faults = table.raw("load"), len(table.findings.errors)
    spec = table.nested("load", raw if isinstance(raw, Mapping) else {"file": raw}, dict.fromkeys(FILE_KEYS))
    name, units = spec.text("file").strip(), {key: spec.text(key).strip() for key in _UNITS if key in spec}
    given = [role for role in ROLES if is_column(spec, f"{role}_column")]
    for one, other in (pair for pair in _RIVALS if set(pair) <= set(given)):
        spec.refuse(f"{other}_column", f"it takes the place of {one}_column. Keep one of the two.")
    spec.finish()
    if not name:
        spec.refuse("file", 'it is missing. Name a CSV file, such as "load.csv".')
    if len(table.findings.errors) > faults or (content := table.file("load", name, _MEGABYTES)) is None:
        return None
    if math.isnan(speed):  # which has been refused, and would turn times into angles
        return None
    request = Request({role: spec.raw(f"{role}_column") for role in given}, units, speed, "flip_load" in table)
    doubt = ""
    try:
        saved = decoded(content)
        doubt = f" The cause may be that {saved.doubt}" if saved.guess and not saved.is_western else ""
        rows, notes = load_rows(read_log(saved.text, ANGLES), saved.text, request)
    except (ValueError, CaseError) as reason:
        table.refuse("load", f"{name}: {reason}{doubt}")
        return None
    return rows, f"{name}: ", notes
