"""Opens a case: a file, an example's name or nested tables."""

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from padfilm.case import document as documents
from padfilm.case import files
from padfilm.case.table import suggestion
from padfilm.errors import CaseError

Source = str | os.PathLike[str] | Mapping[str, Any]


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
