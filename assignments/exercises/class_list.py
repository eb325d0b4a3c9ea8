"""Reads the students' names from a class list, and makes a file name of each."""

import csv
import io
import re
import sys
import unicodedata
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from ..intake.texts import decode


def read_names(path: Path, columns: Sequence[str] = ()) -> list[str]:
    """One name from each line of a text file, or from these columns of a CSV file."""
    text = decode(path.read_bytes())
    if "\0" in text:
        raise ValueError(f"{path} is not text. Save the class list as CSV, or one name to a line.")
    if columns or path.suffix.lower() in (".csv", ".tsv"):
        lines = from_columns(text, columns, path)
    else:
        lines = text.splitlines()
    names = [unicodedata.normalize("NFC", " ".join(line.split())) for line in lines if line.strip()]
    if not names:
        raise ValueError(f"{path} holds no names.")
    if twice := [name for name, count in Counter(names).items() if count > 1]:
        raise ValueError(
            f"{path} has {twice[0]!r} more than once, and those students would share a sheet. Tell "
            "them apart, for example by a further --column with their student numbers."
        )
    return names


def from_columns(text: str, columns: Sequence[str], path: Path) -> list[str]:
    delimiter = max(",;\t", key=text.partition("\n")[0].count)
    reader = csv.DictReader(io.StringIO(text, newline=""), delimiter=delimiter, restval="")
    headings = reader.fieldnames or []
    if not columns or not set(columns) <= set(headings):
        raise ValueError(
            f"Name the columns that identify a student with --column. {path} has "
            f"{', '.join(map(repr, headings)) or 'none'}. A list without headings must be a .txt "
            "file, with one name to a line."
        )
    return [" ".join(row[column] for column in columns) for row in reader]


def file_names(names: Sequence[str]) -> list[str]:
    """Names without a path in them, distinct even where the file system ignores case."""
    stems, taken, encoding = [], set(), sys.getfilesystemencoding()  # ASCII, in some locales.
    for name in names:
        spelled = name.encode(encoding, "replace").decode(encoding)
        stem = plain = "sheet-" + re.sub(r"[^\w@.]+", "-", spelled).strip("-.")[:50]
        copy = 1
        while stem.casefold() in taken:
            copy += 1
            stem = f"{plain}-{copy}"
        taken.add(stem.casefold())
        stems.append(stem)
    return [f"{stem}.html" for stem in stems]
