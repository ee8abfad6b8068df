"""Opens a case: a file, an example's name, nested tables, or a case that was checked before."""

import os
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from padfilm.case import document as documents
from padfilm.case import files
from padfilm.case.encodings import Decoded, decoded
from padfilm.case.records import Inputs
from padfilm.case.spelling import suggestion
from padfilm.errors import CaseError

Source = str | os.PathLike[str] | Mapping[str, Any] | Inputs


def open_source(source: Source) -> tuple[str, Mapping[str, Any], files.Attachments]:
    """A case's name, its unchecked tables, and where its files are."""
    if isinstance(source, Inputs):
        return source.source, source.document, files.Attachments(Path(source.source).parent, source.files)
    if isinstance(source, Mapping):
        return "the case", source, files.Attachments(None)
    path, name = Path(source), os.fspath(source)
    with naming(name):
        examples = files.examples()
        if name.lower() not in examples or files.is_file(path):
            # A file in another folder is the user's own, even if an example has its name.
            like = suggestion(path.stem, examples) if len(path.parts) == 1 else ""
            saved = decoded(
                files.read(path, megabytes=2, if_missing=f"{like}`padfilm examples` lists the bundled cases.")
            )
            document, attachments = _parsed(saved), files.Attachments(path.parent)
            if saved.guess:
                values = documents.flattened(documents.copied(document))
                attachments.garbled = {key: each for key, each in values.items() if saved.may_garble(f"{key} {each}")}
                attachments.doubt = saved.doubt
            return name, document, attachments
        return name, documents.parse(examples[name.lower()]), files.Attachments(None)


def _parsed(saved: Decoded) -> dict[str, Any]:
    try:
        return documents.parse(saved.text)
    except CaseError as error:
        if saved.guess is None:
            raise
        # In East Asian code pages the second byte of a letter may be that of a backslash.
        with suppress(CaseError):
            return documents.parse(re.sub(r"(?<=[^\0-\x7f])\\", "\ufffd", saved.text))
        raise CaseError(f"{error}\n  The cause may be that {saved.doubt}") from None


@contextmanager
def naming(source: str) -> Iterator[None]:
    """Put the file's name in front of a refusal."""
    try:
        yield
    except CaseError as error:
        raise CaseError(f"{source}: {error}") from None
