"""CLDF dictionaries and word lists."""

import csv
import io
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

from lexituner.corpus.corrections import Hunk, patched
from lexituner.errors import LexiTunerError, Problem
from lexituner.formats.cldf import Dataset, Row, dataset_of
from lexituner.formats.lexicons.articles import Article, ArticleDocument, Field, misreads
from lexituner.formats.lexicons.document import Changes
from lexituner.formats.lexicons.format import FORMATS, LexiconFormat, Record
from lexituner.formats.lexicons.reading.choices import SETTLE_COLUMNS, choices_for
from lexituner.formats.lexicons.reading.notation import Notation
from lexituner.formats.source import Source
from lexituner.lexicon.entries import Sense

_PRONUNCIATION = r"phon[eo]|pronunc|(^|_)ipa($|_)|transcri"
_SEGMENTS = Notation(marks=frozenset("+_#"))


class CldfDocument(ArticleDocument[Row]):
    """In a word list each variant has a row. In a dictionary they share their entry's cell."""

    def __init__(self, source: Source) -> None:
        dataset, choices = Dataset(source), choices_for(source)
        if (table := dataset.main) is None:
            cause = "This CLDF dataset has neither a table of entries nor one of forms."
            raise LexiTunerError(cause, "Name the metadata of a dictionary or a word list.", source.path)
        super().__init__(table.source.path)
        self._table, self._source, self._aside = table, source, list[Hunk]()
        self._is_list = table.column("headword") is None
        self._meanings = dataset.table("ParameterTable" if self._is_list else "SenseTable")
        self._media = dataset.table("MediaTable")
        segments, word = table.column("segments"), table.column("form" if self._is_list else "headword")
        phones = table.column_like(_PRONUNCIATION) if segments is None else segments
        word, self._phones = choices.columns or (word, phones)
        if word is None or max(word, self._phones or 0) >= len(table.header):
            raise LexiTunerError("The table lacks the column of its headwords or forms.", SETTLE_COLUMNS, self.path, 1)
        self._word = word
        is_segmented = segments is not None and self._phones == segments and not choices.cut
        self.take(self._articles(), choices.cut, _SEGMENTS if is_segmented else None)
        column = "no column" if self._phones is None else table.header[self._phones]
        self.layout = f"the word in {table.header[word]} of {self.path.name}; the phones in {column}, {self.notation}"
        self.converts_to = "cldf" * (table.source is not source)
        self._languages = Counter(table.value(row, "languageReference") for row in table.rows)
        if len(self._languages) > 1:
            cause = f"The table has {len(self._languages):,} languages, which are read as one lexicon."
            self.problems.append(Problem("languages joined", cause, "Keep the rows of one in a copy.", self.path))

    def _articles(self) -> list[Article[Row]]:
        table, glosses, articles = self._table, self._glosses(), dict[object, Article[Row]]()
        files = (
            {self._media.value(row, "id"): self._media.value(row, "name") for row in self._media.rows}
            if self._media
            else {}
        )
        media = table.column("mediaReference") or table.column_like("^media")
        for row in table.rows:
            if not (word := table.value(row, self._word)):
                self.skip(row.line, "skipped line", "The row has no word.", "Write the word on each of its rows.")
            elif not self.unreadable(row.line, word + table.value(row, self._phones)):
                name = table.value(row, "parameterReference" if self._is_list else "id")
                named = (part.strip() for part in table.value(row, media).split(";"))
                sense = Sense(
                    table.value(row, "id"),
                    table.value(row, table.column_like("^homo(graph|nym)")),
                    gloss=glosses.get(name, name if self._is_list and name != word else ""),
                    part_of_speech=table.value(row, "partOfSpeech"),
                    sounds=tuple(files.get(each, each) for each in named if each),
                )
                key = (word, sense[1:5], table.value(row, "languageReference")) if self._is_list else row.start
                article = articles.setdefault(key, Article(word, sense, row.line, row, row, []))
                article.fields.append(Field(table.value(row, self._phones), row))
        return list(articles.values())

    def _glosses(self) -> dict[str, str]:
        found, table = defaultdict(list), self._meanings
        key, text = ("id", "name") if self._is_list else ("entryReference", "description")
        for row in table.rows if table else ():
            assert table
            found[table.value(row, key)].append(table.value(row, text))
        return {name: "; ".join(filter(None, texts)) for name, texts in found.items()}

    def rewrite(self, changes: Changes) -> str:
        content = self._source.text.content
        return content if self.converts_to else patched(content, self.hunks(changes))

    def rewrite_others(self, changes: Changes) -> dict[Path, bytes]:
        self._aside = []
        edits = [(self._table, self.hunks(changes)), (self._meanings, self._aside)]
        sources = [(table.source, hunks) for table, hunks in edits if table and hunks]
        return {
            source.path: source.text.encode(patched(source.text.content, hunks), source.path)
            for source, hunks in sources
            if source is not self._source
        }

    def respelt(self, article: Article[Row], word: str) -> Iterator[Hunk]:
        return (self._table.filled(row, self._word, word) for _, row in article.fields)

    def pronounced(self, article: Article[Row], texts: list[str], more: list[str]) -> Iterator[Hunk]:
        table, column = self._table, self._column()
        if not self._is_list:
            separator = table.separators.get(table.header[column], "; ")
            texts, more = [separator.join(filter(None, [*texts, *more]))], []
        for place, ((former, row), text) in enumerate(zip(article.fields, texts, strict=True)):
            if text != former:
                yield table.filled(row, column, text) if text or not (place or any(texts)) else table.removed(row)
        for text, name in zip(more, table.new_ids(article.sense.id), strict=False):
            yield table.added({table.column("id"): name, column: text}, article.fields[-1].place, like=article.place)

    def removed(self, article: Article[Row]) -> Iterator[Hunk]:
        if (senses := self._meanings) and not self._is_list:
            own = self._table.value(article.place, "id")
            self._aside += [senses.removed(row) for row in senses.rows if senses.value(row, "entryReference") == own]
        return (self._table.removed(row) for _, row in article.fields)

    def added(self, word: str, sense: Sense, texts: list[str], twin: Article[Row] | None) -> Iterator[Hunk]:
        table, cells = self._table, (texts or [""]) if self._is_list else ["; ".join(texts)]
        names = [name for _, name in zip(cells, table.new_ids(word), strict=False)]
        values = {
            self._word: word,
            table.column("languageReference"): max(self._languages, key=self._languages.__getitem__),
            table.column("parameterReference"): self._meaning(names[0], sense.gloss, word),
            table.column("partOfSpeech"): sense.part_of_speech,
        }
        for name, text in zip(names, cells, strict=True):
            own = {table.column("id"): name, self._column() if text else None: text}
            yield table.added(values | own, twin.fields[-1].place if twin else None)

    def _meaning(self, entry: str, gloss: str, word: str) -> str:
        """Adds a new entry's row to the table of senses or concepts if need be, and returns what refers to that."""
        table = self._meanings
        if table is None or not (gloss or self._is_list):
            return gloss or word
        if self._is_list and (known := [name for name, text in self._glosses().items() if text == (gloss or word)]):
            return known[0]
        name, text = next(table.new_ids(entry)), table.column("name" if self._is_list else "description")
        self._aside.append(
            table.added({table.column("id"): name, table.column("entryReference"): entry, text: gloss or word})
        )
        return name

    def _column(self) -> int:
        if self._phones is None:
            cause = "The table has no column for pronunciations."
            raise LexiTunerError(cause, "Add one that is called Pronunciation, or export to another file.", self.path)
        return self._phones


def _write(records: Sequence[Record], problems: list[Problem]) -> str:
    """A word list that needs no metadata."""
    senses = [entry.sense for entry, _ in records]
    more = {
        "Part_Of_Speech": [sense.part_of_speech for sense in senses],
        "Homograph": [sense.homograph for sense in senses],
        "Media": [";".join(sense.sounds) for sense in senses],
        "Comment": [extras.comment for _, extras in records],
    }
    more = {name: cells for name, cells in more.items() if any(cells)}
    writer = csv.writer(content := io.StringIO(newline=""))
    writer.writerow(["ID", "Language_ID", "Parameter_ID", "Form", "Segments", *more])
    for number, ((entry, _), *cells) in enumerate(zip(records, *more.values(), strict=True), 1):
        writer.writerow([number, "und", entry.sense.gloss or entry.word, entry.word, " ".join(entry.phones), *cells])
    cause = "The language is given as und. A word list without metadata is known to CLDF's tools by its name."
    problems.append(Problem("conversion", cause, "Call the file forms.csv."))
    return content.getvalue()


FORMATS.register(
    LexiconFormat(
        name="cldf",
        title="CLDF",
        suffixes=(".csv",),
        owns_suffixes=False,
        recognises=lambda source: dataset_of(source) is not None,
        read=CldfDocument,
        write=_write,
        holds=("spaces", "senses", "comments"),
        misreads=lambda entry: misreads(entry) or not _SEGMENTS.marks.isdisjoint(entry.phones),
        includes=lambda source: dataset.other_files if (dataset := dataset_of(source)) else [],
    ),
    order=57,
)
