"""Cross-Linguistic Data Formats: a dataset's tables, whose metadata says which column is which."""

import json
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from lexituner.corpus.corrections import Hunk
from lexituner.errors import LexiTunerError
from lexituner.formats.source import Source
from lexituner.formats.tables import quote, split_rows, unquote
from lexituner.formats.text import read_text

_USUAL = {
    "id": "ID",
    "languageReference": "Language_ID",
    "parameterReference": "Parameter_ID",
    "entryReference": "Entry_ID",
    "partOfSpeech": "Part_Of_Speech",
    "form": "Form",
    "headword": "Headword",
    "segments": "Segments",
    "name": "Name",
    "description": "Description",
}
"""The names that the terms' columns have where no metadata names others."""
_FILES = {"SenseTable": "senses.csv", "ParameterTable": "parameters.csv", "MediaTable": "media.csv"}


class Row(NamedTuple):
    """`cells` are as written, quotes and all. It fills `start:end` of the content, and its line end follows."""

    cells: list[str]
    line: int
    start: int
    end: int


class Table:
    """`description` is the table's own in the metadata, if there is any."""

    def __init__(self, source: Source, description: Mapping[str, Any] | None = None) -> None:
        self.source, self._description = source, description or {}
        self._delimiter = str((self._description.get("dialect") or {}).get("delimiter") or ",")
        columns = (self._description.get("tableSchema") or {}).get("columns", [])
        self._named = _USUAL | {_term(each.get("propertyUrl")): each.get("name", "") for each in columns}
        self.separators = {each.get("name", ""): each["separator"] for each in columns if each.get("separator")}

    @cached_property
    def _all_rows(self) -> list[Row]:
        rows, start, line = [], 0, 1
        for cells, ending in split_rows(self.source.text.content, self._delimiter):
            written = self._delimiter.join(cells)
            rows += [Row(cells, line, start, start + len(written))] * bool(written.strip())
            start, line = start + len(written) + len(ending), line + 1 + written.count("\n")
        return rows

    @cached_property
    def header(self) -> list[str]:
        return [unquote(cell) for row in self._all_rows[:1] for cell in row.cells]

    @property
    def rows(self) -> list[Row]:
        return self._all_rows[1:]

    def column(self, term: str) -> int | None:
        return self.header.index(name) if (name := self._named.get(term)) in self.header else None

    def column_like(self, pattern: str) -> int | None:
        return next((place for place, name in enumerate(self.header) if re.search(pattern, name, re.IGNORECASE)), None)

    def value(self, row: Row, column: int | str | None) -> str:
        """Of a column that is given by its place or its term."""
        place = self.column(column) if isinstance(column, str) else column
        return " ".join(unquote(row.cells[place]).split()) if place is not None and place < len(row.cells) else ""

    def filled(self, row: Row, column: int, value: str) -> Hunk:
        cell = quote(value, self._delimiter, always='"' in value)
        if column >= len(row.cells):
            return Hunk(row.end, row.end, self._delimiter * (column + 1 - len(row.cells)) + cell)
        start = row.start + sum(len(each) + len(self._delimiter) for each in row.cells[:column])
        return Hunk(start, start + len(row.cells[column]), cell)

    def removed(self, row: Row) -> Hunk:
        return Hunk(len(self.source.text.content[: row.start].rstrip("\r\n")), row.end, "")

    def added(self, values: Mapping[int | None, str], after: Row | None = None, *, like: Row | None = None) -> Hunk:
        """A new row, at the end unless it is to come `after` one. Its other cells are empty, or as in `like`."""
        cells = [*(like.cells if like else ()), *[""] * len(self.header)][: len(self.header)]
        for column, value in values.items():
            if column is not None:
                cells[column] = quote(value, self._delimiter, always='"' in value)
        end, content = (after or self._all_rows[-1]).end, self.source.text.content
        return Hunk(end, end, ("\r\n" if "\r\n" in content[:5000] else "\n") + self._delimiter.join(cells))

    def new_ids(self, stem: str) -> Iterator[str]:
        """Those that no row has, in the letters that the specification allows."""
        stem, number = re.sub("[^A-Za-z0-9_-]", "", stem) or "entry", 0
        while True:
            number += 1
            if (found := f"{stem}-{number}") not in self._ids:
                self._ids.add(found)
                yield found

    @cached_property
    def _ids(self) -> set[str]:
        return {self.value(row, "id") for row in self.rows}


class Dataset:
    """Named by its metadata, or by its table of entries or forms. That table is `main`, or None if there is none."""

    def __init__(self, source: Source) -> None:
        self.path, self.main = source.path, None
        self.metadata = source.path if source.suffix == ".json" else None
        self._tables: dict[str, Table] = {}
        for path in [source.path] if self.metadata else sorted(source.path.parent.glob("*metadata.json")):
            tables = _tables(path, source, must_be_whole=bool(self.metadata))
            own = [tables[kind] for kind in ("EntryTable", "FormTable") if kind in tables]
            if own := [table for table in own if self.metadata or table.source is source]:
                self.metadata, self.main, self._tables = path, own[0], tables
                return
        if not self.metadata and _is_usual_header(source.head):
            self.main = Table(source)
            beside = {kind: source.path.with_name(name) for kind, name in _FILES.items()}
            self._tables = {kind: Table(source.beside(path)) for kind, path in beside.items() if path.is_file()}

    def table(self, kind: str) -> Table | None:
        return self._tables.get(kind)

    @property
    def other_files(self) -> list[Path]:
        """Those that the entries are read from, but for the one that was named."""
        tables = [self.main, *map(self.table, _FILES)] if self.main else []
        paths = [table.source.path for table in tables if table] + [self.metadata or self.path] * bool(tables)
        return [path for path in paths if path != self.path and path.is_file()]


def _term(url: object) -> str:
    return str(url).rpartition("#")[2]


def _is_usual_header(head: str) -> bool:
    names = {name.strip('" ') for line in head.splitlines()[:1] for name in line.split(",")}
    return {"ID", "Language_ID"} <= names and ("Headword" in names or {"Form", "Parameter_ID"} <= names)


def _tables(path: Path, named: Source, *, must_be_whole: bool) -> dict[str, Table]:
    """By their kinds. Only files in the dataset's own folder are read."""
    try:
        document, tables = json.loads(read_text(path).content), {}
        for each in document["tables"]:
            file = path.parent / each["url"]
            if file.resolve().is_relative_to(path.parent.resolve()) and (must_be_whole or file.is_file()):
                source = named if file == named.path else named.beside(file)
                tables[_term(each.get("dc:conformsTo"))] = Table(source, {"dialect": document.get("dialect")} | each)
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError, LexiTunerError) as error:
        if must_be_whole:
            cause, line = (
                "This is not the metadata of a CLDF dataset, or it is damaged.",
                getattr(error, "lineno", None),
            )
            raise LexiTunerError(cause, "Check it with `cldf validate`.", path, line) from error
        return {}
    return tables


def dataset_of(source: Source) -> Dataset | None:
    """None unless the file is a dataset's metadata, or its table of entries or forms."""
    with suppress(LexiTunerError):
        is_table = source.suffix == ".csv" or _is_usual_header(source.head)
        if is_table or (source.suffix == ".json" and "cldf.clld.org" in source.text.content):
            return found if (found := Dataset(source)).main else None
    return None
